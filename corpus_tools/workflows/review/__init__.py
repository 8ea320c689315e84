"""Take a person's corrections back into a corpus."""
