"""The commands' work, from a folder to a folder."""
