"""Describe sound with a pretrained speech encoder. It needs the extra `neural`."""
