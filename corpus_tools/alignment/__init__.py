"""Align sentences that are already cut, and turn alignments into tiers."""
