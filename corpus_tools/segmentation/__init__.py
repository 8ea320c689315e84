"""Find a script's sentences in a long recording. All in memory; no file is touched."""
