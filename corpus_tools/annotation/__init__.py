"""Segments, tiers and the files that hold them."""
