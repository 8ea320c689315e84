"""Tell whether the words of a transcript were said: GOP and a misreading classifier."""
