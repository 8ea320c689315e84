"""Measure how a sentence sounds, apart from whether its text and its cut are right."""
