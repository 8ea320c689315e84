"""Read users' text, in any encoding or document format."""
