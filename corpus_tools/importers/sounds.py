"""Find recordings that need no text."""

from pathlib import Path
from typing import NamedTuple

from corpus_tools._util.diagnostics import Diagnostics
from corpus_tools._util.errors import FolderError
from corpus_tools._util.files import recordings_under, shown
from corpus_tools.annotation.recordings import by_stem
from corpus_tools.corpus.layout import is_corpus_folder
from corpus_tools.corpus.store import open_corpus
from lexicon import InputError
from lexicon.errors import Diagnostic


class Sound(NamedTuple):
    """A recording without text. `name` is its stem, with its folders if two share a stem."""

    name: str
    speaker: str
    path: Path


def find_sounds(path: Path, diagnostics: Diagnostics) -> list[Sound]:
    """One file, a built corpus's sentences, or a tree in which each folder is a speaker."""
    if not path.exists():
        raise FolderError.about(path, "does not exist")
    if is_corpus_folder(path):
        entries = (entry for entry in open_corpus(path).corpus.entries if entry.duration)
        sounds = [Sound(entry.id, entry.speaker, path / f"{entry.stem}.wav") for entry in entries]
    else:
        sounds = [
            Sound(name, shown(file.parent.relative_to(path)) if path.is_dir() else "", file)
            for name, (file,) in by_stem([recordings_under(path, diagnostics)]).items()
            if file
        ]
    if not sounds:
        raise InputError(Diagnostic("has no recordings", file=str(path), style="predicate"))
    return sounds
