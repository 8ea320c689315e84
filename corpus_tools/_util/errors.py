"""The errors that a user's input can cause."""

from pathlib import Path
from typing import Self

from lexicon.errors import Diagnostic, InputError

__all__ = ["FolderError", "InputError"]


class FolderError(InputError):
    """A path that cannot serve as a command's source or destination; that is wrong usage."""

    @classmethod
    def about(cls, path: Path, cause: str, remedy: str = "") -> Self:
        """The error whose message has `path` as its subject, as in "out is a file"."""
        return cls(Diagnostic(cause, file=str(path), remedy=remedy, style="predicate"))
