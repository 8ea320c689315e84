"""Template matching by DTW."""
