"""Build a corpus from a source folder, or add to one."""
