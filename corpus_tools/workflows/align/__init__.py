"""Align transcribed recordings, and write a TextGrid for each."""
