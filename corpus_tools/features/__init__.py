"""Describe sound frame by frame: MFCCs, CMN, energy VAD and LPC."""
