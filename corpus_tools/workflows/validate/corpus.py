"""Check a built corpus, however damaged it is."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

import jsonschema
import soundfile

from corpus_tools._util.diagnostics import Finding
from corpus_tools._util.json import parse_json
from corpus_tools._util.wording import a_few
from corpus_tools.annotation.files import read_named
from corpus_tools.annotation.model import SLIVER
from corpus_tools.annotation.sentence_tiers import SENTENCE_TIERS
from corpus_tools.corpus import layout
from corpus_tools.corpus.changes import has_edit
from corpus_tools.corpus.records import Corpus, Entry, entry_from
from corpus_tools.corpus.store import Stored, read_description, read_lines
from corpus_tools.corpus.writer import spoken_text
from corpus_tools.models.file import Model
from lexicon import InputError
from lexicon.errors import Fault
from lexicon.io.decoding import read_text

_LENGTH_SLACK_SECONDS = 0.011


def check_corpus(path: Path) -> Iterator[Finding]:
    entries: list[Entry] = []
    try:
        yield from _against(
            "corpus", read_description(path), layout.DESCRIPTION, layout.DESCRIPTION
        )
    except InputError as error:
        yield Finding("error", "schema", layout.DESCRIPTION, str(error))
    try:
        yield from _manifest(path, entries)
    except InputError as error:
        yield Finding("error", "missing", layout.MANIFEST, str(error))
    stored = Stored(path, Corpus(entries=entries, recordings=[], problems=[], warnings=[]))
    for entry in (entry for entry in entries if entry.cut):
        yield from _sentence(stored, entry)
    yield from _other_files(stored)
    yield from _overlaps(stored)
    yield from _leaks(entries)
    for units in ("phonemes", "syllables"):
        yield from _lexicon(path, f"lexicon/{units}.dict", entries)


@cache
def _validator(name: str) -> Any:
    # The wheel has the schemas inside the package, a checkout beside it.
    paths = (parent / "schemas" / f"{name}.schema.json" for parent in Path(__file__).parents[2:4])
    schema = json.loads(next(path for path in paths if path.is_file()).read_bytes())
    return jsonschema.Draft202012Validator(schema)


def _against(schema: str, record: Any, file: str, place: str) -> Iterator[Finding]:
    for error in _validator(schema).iter_errors(record):
        field = "/".join(map(str, error.path))
        yield Finding(
            "error", "schema", file, f"{place}: {field}{': ' * bool(field)}{error.message[:200]}."
        )


def _manifest(path: Path, entries: list[Entry]) -> Iterator[Finding]:
    """Adds the sound lines to `entries`."""
    for number, line in read_lines(path / layout.MANIFEST):
        place, faults = f"{layout.MANIFEST}, line {number}", []
        try:
            record = parse_json(line)
            faults = list(_against("manifest", record, layout.MANIFEST, place))
            entries.append(entry_from(record))
        except Fault as fault:
            faults = faults or [
                Finding("error", "schema", layout.MANIFEST, f"{place}: {fault.cause}.")
            ]
        yield from faults
    for id, count in Counter(entry.id for entry in entries).items():
        if count > 1:
            yield Finding(
                "error", "schema", layout.MANIFEST, f"{layout.MANIFEST} has {id} {count} times."
            )


def _sentence(stored: Stored, entry: Entry) -> Iterator[Finding]:
    start, end = entry.cut or (0, 0)
    audio, _, grid = entry.files
    lacking = stored.lacking(entry)
    yield from (
        Finding("error", "missing", n, f"{n} is missing. Build again to restore it.")
        for n in lacking
    )
    if is_edited := not lacking and has_edit(stored, entry):
        yield Finding(
            "warning",
            "edited",
            entry.stem,
            f"{entry.stem} has been changed. Run `garsynas review`.",
        )
    try:
        if (stored.path / audio).is_file():
            header = soundfile.info(stored.path / audio)
            is_right = abs(header.duration - (end - start)) < _LENGTH_SLACK_SECONDS
            if (header.channels, header.subtype, is_right) != (1, "PCM_16", True):
                yield Finding(
                    "error",
                    "audio",
                    audio,
                    f"{audio} is not {end - start:.2f} s of 16-bit mono PCM.",
                )
    except soundfile.LibsndfileError:
        yield Finding("error", "audio", audio, f"{audio} cannot be read as audio.")
    try:
        tiers = (
            read_named(stored.path / grid, grid).tiers if (stored.path / grid).is_file() else None
        )
    except InputError as error:
        yield Finding("error", "annotation", grid, str(error))
        return
    if tiers is not None and tuple(tier.name for tier in tiers[:3]) != SENTENCE_TIERS:
        yield Finding(
            "error",
            "annotation",
            grid,
            f"{grid} lacks some of the tiers {', '.join(SENTENCE_TIERS)}.",
        )
    elif tiers and any(a.end - b.start > SLIVER for t in tiers for a, b in pairwise(t.segments)):
        yield Finding("error", "overlap", grid, f"{grid} has intervals that overlap.")
    elif tiers and not is_edited and spoken_text(tiers[0]) != entry.text:
        yield Finding("error", "annotation", grid, f"{grid} has other words than the manifest.")


def _other_files(stored: Stored) -> Iterator[Finding]:
    for name in stored.checksums:
        is_a_sentences = name.partition("/")[0] in (
            *layout.SENTENCE_FOLDERS,
            layout.ORIGINALS,
            "lexicon",
        )
        if not is_a_sentences and not (stored.path / name).is_file():
            yield Finding(
                "error", "missing", name, f"{name} is missing. Build again to restore it."
            )
        elif name.startswith(layout.RECORDINGS) and stored.is_changed(name):
            yield Finding(
                "warning", "edited", name, f"{name} has been changed. Run `garsynas review`."
            )
    known = {entry.id for entry in stored.corpus.entries if entry.cut}
    for id, names in stored.sentence_files.items():
        if id and names and id not in known:
            yield Finding(
                "warning", "stray", names[0], f"{names[0]} belongs to no sentence in the manifest."
            )
    try:
        if (stored.path / layout.MODEL).is_file():
            Model.load(stored.path / layout.MODEL)
    except InputError as error:
        yield Finding("error", "model", layout.MODEL, str(error))


def _overlaps(stored: Stored) -> Iterator[Finding]:
    """People may talk at once, and one who moves a cut may mean to share a pause."""
    for entries in stored.entries_of.values():
        placed = sorted(
            (e for e in entries if e.start is not None), key=lambda e: (e.speaker, e.start)
        )
        for one, other in pairwise(placed):
            if (
                one.speaker == other.speaker
                and (shared := (one.end or 0) - (other.start or 0)) > SLIVER
            ):
                message = f"{one.id} and {other.id} share {shared:.2f} s of {one.recording}."
                is_meant = one.corrected or other.corrected
                yield Finding(
                    "warning" if is_meant else "error", "overlap", layout.MANIFEST, message
                )


def _leaks(entries: Sequence[Entry]) -> Iterator[Finding]:
    splits = defaultdict(set)
    for entry in entries:
        splits[entry.speaker.casefold()].add(entry.split)
    for speaker, own in splits.items():
        if len(own) > 1:
            message = f'The speaker "{speaker}" is in several splits: {", ".join(sorted(own))}.'
            yield Finding("error", "splits", layout.MANIFEST, message)


def _lexicon(path: Path, name: str, entries: Sequence[Entry]) -> Iterator[Finding]:
    try:
        listed = {
            line.split()[0]
            for line in read_text(path / name, name=name).split("\n")
            if line.strip()
        }
    except InputError as error:
        yield Finding("error", "missing", name, str(error))
        return
    if lacking := sorted({word for entry in entries for word in entry.text.split()} - listed):
        yield Finding("error", "lexicon", name, f"{name} lacks {a_few(lacking)}.")
