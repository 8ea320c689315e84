"""The errors that a user's input can cause."""

from lexicon import InputError

__all__ = ["FolderError", "InputError"]


class FolderError(InputError):
    """A path that cannot serve as a command's source or destination; that is wrong usage."""
