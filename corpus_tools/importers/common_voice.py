"""A Common Voice release: tables of sentences, and a folder of clips."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from corpus_tools._util.diagnostics import Diagnostics
from corpus_tools._util.files import AUDIO_SUFFIXES, safe_path
from corpus_tools._util.tables import read_table
from corpus_tools.corpus.splits import Split, split_named
from lexicon import InputError
from lexicon.errors import Diagnostic, naming
from lexicon.io.decoding import read_text

_MAX_TABLE_BYTES = 2**30
_TABLES = ("train", "dev", "test", "validated")
_UNCHECKED = ("other", "invalidated", "reported", "clip_durations", "speakers")
_COLUMNS = {"path": ("file", "filename"), "sentence": ("text",), "client id": ("speaker",)}
# Of an id that is a hash; enough to tell millions of speakers apart.
_HASH_DIGITS = 16
# An id as long as SHA-256 in hexadecimal is taken for a hash.
_SHORTEST_HASH = 64
# Characters in which a tab is looked for; the header lies within them.
_HEADER_CHARACTERS = 2000


class ReleaseRow(NamedTuple):
    audio: Path
    table: Path
    speaker: str
    text: str
    split: Split | None


def is_release(folder: Path) -> bool:
    return any(table.stem.lower() in (*_TABLES, "sentences") for table in _tables(folder))


def read_release(folder: Path, diagnostics: Diagnostics) -> list[ReleaseRow]:
    """The validated clips. A speaker of the train, dev or test table stays in that split."""
    tables = _tables(folder)
    known = [table for name in _TABLES for table in tables if table.stem.lower() == name]
    if not (tables := known or [t for t in tables if t.stem.lower() not in _UNCHECKED]):
        raise InputError(
            Diagnostic(
                "has no Common Voice table, such as validated.tsv",
                file=str(folder),
                style="predicate",
            )
        )
    clips: dict[Path, ReleaseRow] = {}
    for table in tables:
        for clip in _clips(folder, table, diagnostics):
            clips.setdefault(clip.audio, clip)
    return sorted(clips.values())


def _tables(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.suffix.lower() in (".tsv", ".csv"))


def _clips(folder: Path, table: Path, diagnostics: Diagnostics) -> Iterator[ReleaseRow]:
    text = read_text(table, name=table.name, limit=_MAX_TABLE_BYTES)
    with naming(table.name):
        # Common Voice itself quotes nothing, and its sentences may open with a quotation mark.
        is_quoted = "\t" not in text[:_HEADER_CHARACTERS]
        rows = read_table(text, _COLUMNS, ("path", "sentence"), quoted=is_quoted)
    places = [Path(p.name) for p in folder.iterdir() if p.name.lower() == "clips"] or [Path()]
    for line, row in rows:
        audio = safe_path(places[0], row["path"].strip())
        audio = audio if audio.suffix.lower() in AUDIO_SUFFIXES else Path(f"{audio}.mp3")
        speaker = row.get("client id", "").strip()
        speaker = speaker[:_HASH_DIGITS] if len(speaker) >= _SHORTEST_HASH else speaker
        if (folder / audio).is_file():
            yield ReleaseRow(
                audio, Path(table.name), speaker, row["sentence"], split_named(table.stem)
            )
        else:
            cause = f"{audio.as_posix()} is not there"
            diagnostics.add(Diagnostic(cause, file=table.name, place=f"line {line}"))
