"""Find what a person has changed in a corpus's files."""

import gzip
import zlib
from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from corpus_tools.annotation.files import read_named
from corpus_tools.annotation.formats.textgrid import parse_text
from corpus_tools.annotation.model import Segment, Tier
from corpus_tools.annotation.sentence_tiers import SENTENCE_TIERS
from corpus_tools.annotation.tidying import in_order, lanes, subdivided, timed
from corpus_tools.corpus.records import Entry, Recording
from corpus_tools.corpus.store import Stored
from corpus_tools.corpus.writer import original_of, overview
from lexicon import InputError
from lexicon.errors import Fault, naming
from lexicon.io.decoding import clean, read_text

OVERVIEW_TIERS = ("sentences", "ids", "status")
# ELAN keeps whole milliseconds.
_ROUNDING_SECONDS = 0.00075


@dataclass(frozen=True)
class Edit:
    """A sentence's files as they are now.

    Attributes:
        original: Its tiers as we wrote them.
        tiers: Its tiers now, ours first.
        text: Its .txt, if that says something new.
        folder: Where its files have been moved, if they have.
        files: All its files, with that of its audio first.
    """

    original: Sequence[Tier]
    tiers: Sequence[Tier]
    text: str | None
    folder: str | None
    files: Sequence[str]


def has_edit(stored: Stored, entry: Entry) -> bool:
    """What cannot be read has been changed too."""
    try:
        if not _is_touched(stored, entry):
            return False
        edit = read_edit(stored, entry)
    except InputError:
        return True
    return bool(edit.text or edit.folder) or edit.tiers != edit.original


def has_overview_edit(stored: Stored, recording: Recording) -> bool:
    try:
        return read_overview(stored, recording) is not None
    except InputError:
        return True


def read_edit(stored: Stored, entry: Entry) -> Edit:
    own_folder = entry.stem.partition("/")[0]
    # Of a file that was copied to another folder, the copy is the person's.
    names = sorted(stored.sentence_files[entry.id], key=lambda name: name.startswith(own_folder))
    found = {name.partition(".")[2].lower(): name for name in reversed(names)}
    if lacking := [f"{entry.id}.{s}" for s in ("wav", "TextGrid") if s.lower() not in found]:
        raise InputError(f"{lacking[0]} is missing. Build again to restore it.")
    if stored.is_changed(found["wav"], f"{entry.stem}.wav"):
        raise InputError(
            f"{found['wav']} has been changed, which cannot be taken in. Delete it and build "
            "again, "
            f"then move the cut in recordings/{entry.recording}.TextGrid."
        )
    saved = read_original(stored, entry)
    versions = [
        _tiers(stored, found[suffix], SENTENCE_TIERS, saved or [])
        for suffix in ("textgrid", "eaf")
        if suffix == "textgrid" or (suffix in found and stored.is_changed(found[suffix]))
    ]
    # Without the original, nothing in a changed TextGrid can be taken for ours.
    is_ours = not stored.is_changed(found["textgrid"], f"{entry.stem}.TextGrid")
    original = saved or (versions[0] if is_ours else [Tier(name, []) for name in SENTENCE_TIERS])
    changed = [tiers for tiers in versions if tiers != original]
    if changed[1:] and changed[0] != changed[1]:
        raise InputError(
            f"Both {found['textgrid']} and {found['eaf']} were changed. Delete the .eaf, or undo "
            "the other."
        )
    text = None
    if "txt" in found and stored.is_changed(found["txt"], f"{entry.stem}.txt"):
        if not (words := read_text(stored.path / found["txt"], name=found["txt"]).split()):
            raise InputError(
                f"{found['txt']} is empty. Type its text, or delete it and build again."
            )
        text = " ".join(words) if words != [word.label for word in original[0].segments] else None
    folders = {name.partition("/")[0] for name in names} - {own_folder}
    files = sorted(names, key=lambda name: name != found["wav"])
    return Edit(
        original, changed[0] if changed else original, text, min(folders, default=None), files
    )


def own_tiers(stored: Stored, recording: Recording) -> list[Tier]:
    """Those that a person has added to a recording's TextGrid."""
    if not (recording.overview and stored.is_changed(recording.overview)):
        return []
    tiers = read_named(stored.path / recording.overview, recording.overview).tiers
    return [tier for tier in tiers if tier.name not in (*OVERVIEW_TIERS, "unscripted")]


def read_overview(
    stored: Stored, recording: Recording
) -> tuple[Sequence[Tier], Sequence[Tier]] | None:
    """The tiers of sentences, ids and statuses as we wrote them and as they are, if they differ."""
    names = [recording.overview.removesuffix("TextGrid") + suffix for suffix in ("TextGrid", "eaf")]
    if not recording.overview or not (changed := list(filter(stored.is_changed, names))):
        return None
    written = overview(recording, stored.entries_of[recording.name]).tiers[:3]
    versions = [_tiers(stored, name, OVERVIEW_TIERS, written)[:3] for name in changed]
    versions = [tiers for tiers in versions if tiers != written]
    if versions[1:] and versions[0] != versions[1]:
        raise InputError(
            f"Both {names[0]} and {names[1]} were changed. Delete the .eaf, or undo the other."
        )
    return (written, versions[0]) if versions else None


def _is_touched(stored: Stored, entry: Entry) -> bool:
    return bool(entry.cut) and any(map(stored.is_changed, stored.sentence_files[entry.id]))


def read_original(stored: Stored, entry: Entry) -> list[Tier] | None:
    with (
        suppress(OSError, EOFError, zlib.error, ValueError, Fault),
        gzip.open(stored.path / original_of(entry)) as file,
    ):
        return list(parse_text(file.read(2**26).decode()).tiers)
    return None


def _tiers(stored: Stored, name: str, ours: Sequence[str], original: Sequence[Tier]) -> list[Tier]:
    """Ours first, and with our own times where the file has only rounded them."""
    annotation = read_named(stored.path / name, name)
    times = sorted({time for tier in original for s in tier.segments for time in (s.start, s.end)})

    def exact(time: float) -> float:
        index = bisect_left(times, time - _ROUNDING_SECONDS)
        return (
            times[index]
            if index < len(times) and times[index] - time <= _ROUNDING_SECONDS
            else time
        )

    tiers = []
    with naming(name):
        if (
            ours == SENTENCE_TIERS
            and times
            and annotation.end
            and abs(annotation.end - times[-1]) > 0.05
        ):
            raise Fault(
                0,
                f"it lasts {annotation.end:.2f} s, but its sound {times[-1]:.2f} s. Is it "
                "another's?",
            )
        for wanted in ours:
            found = [t for t in annotation.tiers if t.name == wanted and t.kind == "interval"]
            if len(found) != 1:
                raise Fault(0, f'it should have one interval tier named "{wanted}"')
            segments = [
                Segment(exact(s.start), exact(s.end), label)
                for s in in_order(subdivided(timed(found[0])).segments)
                if (label := " ".join(clean(s.label).split()))
            ]
            tiers.append(Tier(wanted, [segment for segment in segments if segment.duration > 0]))
            if overlapping := lanes(tiers[-1])[1:]:
                raise Fault(
                    0, f'in the tier "{wanted}", intervals overlap at {overlapping[0][0].start:g} s'
                )
        others = [replace(timed(t), parent=None) for t in annotation.tiers if t.name not in ours]
    return [*tiers, *(tier for tier in others if tier.segments)]
