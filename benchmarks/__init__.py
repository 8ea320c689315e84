"""Measurements of accuracy, speed and memory, and the test material that they use."""
