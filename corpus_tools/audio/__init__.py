"""Read, decode and write sound files."""
