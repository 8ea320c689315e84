"""Turn text into words with their pronunciations."""
