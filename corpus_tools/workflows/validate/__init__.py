"""Check a source before a build, and a corpus after one."""
