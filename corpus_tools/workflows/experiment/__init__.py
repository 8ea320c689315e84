"""Compare unit sets and mixture counts by recognition."""
