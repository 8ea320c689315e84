"""Isolated-word recognition and speaker verification by dynamic time warping (DTW)."""
