"""Find users' recordings, scripts and speakers in a source folder."""
