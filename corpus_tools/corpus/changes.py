"""Find what a person has changed in a corpus's files.

A checksum tells that a file was saved again. Its tiers are then compared with those that we wrote,
because Praat and ELAN also rewrite files in which nothing was changed.
"""

import gzip
import zlib
from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from corpus_tools.annotation.files import read_named
from corpus_tools.annotation.formats.textgrid import parse_text
from corpus_tools.annotation.model import Annotation, Segment, Tier
from corpus_tools.annotation.sentence_tiers import SENTENCE_TIERS, SentenceTiers
from corpus_tools.annotation.tidying import in_order, lanes, subdivided, timed
from corpus_tools.corpus.overview import (
    OVERVIEW_TIERS,
    UNSCRIPTED,
    OverviewTiers,
    draw_overview,
    overview_eaf,
)
from corpus_tools.corpus.records import Entry, Recording
from corpus_tools.corpus.store import Stored
from corpus_tools.corpus.writer import original_of
from lexicon import InputError
from lexicon.errors import Diagnostic, Fault, naming
from lexicon.io.decoding import clean, read_text

_Tiers = TypeVar("_Tiers", SentenceTiers, OverviewTiers)

# ELAN keeps whole milliseconds, so a time this near one of ours has only been rounded.
_ROUNDING_SECONDS = 0.00075
# An annotation whose length is further than this from its sentence's belongs to another sound.
_LENGTH_TOLERANCE_SECONDS = 0.05
# Far more than any sentence's TextGrid, so that a damaged archive cannot fill the memory.
_MAX_ORIGINAL_BYTES = 2**26


@dataclass(frozen=True)
class SentenceEdit:
    """A sentence's files as they are now, beside the tiers that we wrote.

    Attributes:
        original: Its tiers as we wrote them.
        tiers: Its tiers now.
        text: The text of its .txt, if that says something new.
        folder: The folder that its files have been moved to, if they have.
        audio_file: The path of its WAV in the corpus.
        files: The paths of all its files.
    """

    original: SentenceTiers
    tiers: SentenceTiers
    text: str | None
    folder: str | None
    audio_file: str
    files: Sequence[str]


class OverviewEdit(NamedTuple):
    """A recording's overview as we wrote it, and as it is now."""

    original: OverviewTiers
    tiers: OverviewTiers


def has_edit(stored: Stored, entry: Entry) -> bool:
    """Whether a sentence's files hold a change. One that cannot be read counts as changed."""
    try:
        if not entry.cut or not any(map(stored.is_changed, stored.sentence_files[entry.id])):
            return False
        edit = read_sentence_edit(stored, entry)
    except InputError:
        return True
    return bool(edit.text or edit.folder) or edit.tiers != edit.original


def has_overview_edit(stored: Stored, recording: Recording) -> bool:
    """Whether a recording's overview holds a change. One that cannot be read counts as changed."""
    try:
        return read_overview_edit(stored, recording) is not None
    except InputError:
        return True


def read_sentence_edit(stored: Stored, entry: Entry) -> SentenceEdit:
    """Read a sentence's files, wherever they lie; `InputError` if they cannot be taken in."""
    home = folder_of(entry.stem)
    # Of a file that was copied to another folder, the copy is the person's, so it comes first.
    names = sorted(stored.sentence_files[entry.id], key=lambda name: folder_of(name) == home)
    by_extension: dict[str, str] = {}
    for name in names:
        by_extension.setdefault(extension_of(name), name)
    _check_files(stored, entry, by_extension)
    original, tiers = _sentence_tiers(stored, entry, by_extension)
    return SentenceEdit(
        original=original,
        tiers=tiers,
        text=_new_text(stored, entry, by_extension.get("txt"), original.words),
        folder=min(set(map(folder_of, names)) - {home}, default=None),
        audio_file=by_extension["wav"],
        files=names,
    )


def read_overview_edit(stored: Stored, recording: Recording) -> OverviewEdit | None:
    """Read a recording's overview, or the .eaf beside it. None if neither holds a change."""
    if not recording.overview:
        return None
    saved_again = list(filter(stored.is_changed, (recording.overview, overview_eaf(recording))))
    if not saved_again:
        return None
    original = draw_overview(stored.entries_of[recording.name])
    versions = {}
    for name in saved_again:
        annotation = read_named(stored.path / name, name)
        with naming(name):
            tiers = _tidied_tiers(annotation, OVERVIEW_TIERS, _boundaries(original))
        versions[name] = OverviewTiers.of(tiers)
    edited = _edited_version(original, versions)
    return None if edited == original else OverviewEdit(original, edited)


def added_overview_tiers(stored: Stored, recording: Recording) -> list[Tier]:
    """The tiers that a person has added to a recording's overview."""
    if not (recording.overview and stored.is_changed(recording.overview)):
        return []
    tiers = read_named(stored.path / recording.overview, recording.overview).tiers
    return [tier for tier in tiers if tier.name not in (*OVERVIEW_TIERS, UNSCRIPTED)]


def read_original(stored: Stored, entry: Entry) -> list[Tier] | None:
    """A sentence's tiers as we last wrote them; None if that copy is lost or damaged."""
    with (
        suppress(OSError, EOFError, zlib.error, ValueError, Fault),
        gzip.open(stored.path / original_of(entry)) as file,
    ):
        return list(parse_text(file.read(_MAX_ORIGINAL_BYTES).decode()).tiers)
    return None


def folder_of(name: str) -> str:
    """The folder of a path in the corpus, such as "review"."""
    return name.partition("/")[0]


def extension_of(name: str) -> str:
    """All that follows the first dot, in lower case."""
    return name.partition(".")[2].lower()


def _check_files(stored: Stored, entry: Entry, by_extension: Mapping[str, str]) -> None:
    """A sentence needs its TextGrid, and its WAV as we wrote it."""
    for extension in ("wav", "TextGrid"):
        if extension.lower() not in by_extension:
            name, remedy = f"{entry.id}.{extension}", "Build again to restore it"
            raise InputError(Diagnostic("is missing", file=name, remedy=remedy, style="predicate"))
    if stored.is_changed(by_extension["wav"], f"{entry.stem}.wav"):
        raise InputError(
            Diagnostic(
                "has been changed, which cannot be taken in",
                file=by_extension["wav"],
                remedy="Delete it and build again, "
                f"then move the cut in recordings/{entry.recording}.TextGrid",
                style="predicate",
            )
        )


def _sentence_tiers(
    stored: Stored, entry: Entry, by_extension: Mapping[str, str]
) -> tuple[SentenceTiers, SentenceTiers]:
    """The tiers as we wrote them, and as the TextGrid or the .eaf has them now."""
    textgrid, eaf = by_extension["textgrid"], by_extension.get("eaf")
    saved = read_original(stored, entry) or []
    versions = {textgrid: _read_sentence_file(stored, textgrid, saved)}
    if eaf and stored.is_changed(eaf):
        versions[eaf] = _read_sentence_file(stored, eaf, saved)
    if {tier.name for tier in saved}.issuperset(SENTENCE_TIERS):
        original = SentenceTiers.of(saved)
    elif stored.is_changed(textgrid, f"{entry.stem}.TextGrid"):
        # Without our copy, everything in a changed TextGrid has to count as the person's.
        original = SentenceTiers.empty()
    else:
        original = versions[textgrid]
    return original, _edited_version(original, versions)


def _read_sentence_file(stored: Stored, name: str, original: Iterable[Tier]) -> SentenceTiers:
    annotation, times = read_named(stored.path / name, name), _boundaries(original)
    with naming(name):
        if times and annotation.end and abs(annotation.end - times[-1]) > _LENGTH_TOLERANCE_SECONDS:
            lengths = f"it lasts {annotation.end:.2f} s, but its sound {times[-1]:.2f} s"
            raise Fault(0, f"{lengths}. Is it another's?")
        return SentenceTiers.of(_tidied_tiers(annotation, SENTENCE_TIERS, times))


def _edited_version(original: _Tiers, versions: Mapping[str, _Tiers]) -> _Tiers:
    """Of the tiers of a TextGrid and its .eaf, by file, those that differ from the original."""
    edited = [tiers for tiers in versions.values() if tiers != original]
    if any(tiers != edited[0] for tiers in edited):
        cause = f"Both {' and '.join(versions)} were changed"
        raise InputError(Diagnostic(cause, remedy="Delete the .eaf, or undo the other"))
    return edited[0] if edited else original


def _new_text(stored: Stored, entry: Entry, name: str | None, words: Tier) -> str | None:
    """The text of the .txt `name`, if it differs from the labels of `words`."""
    if name is None or not stored.is_changed(name, f"{entry.stem}.txt"):
        return None
    typed = read_text(stored.path / name, name=name).split()
    if not typed:
        remedy = "Type its text, or delete it and build again"
        raise InputError(Diagnostic("is empty", file=name, remedy=remedy, style="predicate"))
    return None if typed == words.labels else " ".join(typed)


def _boundaries(tiers: Iterable[Tier]) -> list[float]:
    return sorted({time for tier in tiers for time in tier.boundaries})


def _tidied_tiers(
    annotation: Annotation, required: Sequence[str], our_times: Sequence[float]
) -> list[Tier]:
    """The `required` tiers in the form that we write, then the others that are not empty."""
    tiers = [_tidied_tier(annotation, name, our_times) for name in required]
    others = [replace(timed(t), parent=None) for t in annotation.tiers if t.name not in required]
    return [*tiers, *(tier for tier in others if tier.segments)]


def _tidied_tier(annotation: Annotation, name: str, our_times: Sequence[float]) -> Tier:
    """Undo what an editor does on saving: rounded times, blank intervals and stray spaces."""
    found = [tier for tier in annotation.tiers if tier.name == name and tier.kind == "interval"]
    if len(found) != 1:
        raise Fault(0, f'it should have one interval tier named "{name}"')
    segments = []
    for segment in in_order(subdivided(timed(*found)).segments):
        start, end = (_unrounded(time, our_times) for time in segment.span)
        label = " ".join(clean(segment.label).split())
        if label and end > start:
            segments.append(Segment(start, end, label))
    tier = Tier(name, segments)
    _, *overlapping = lanes(tier)
    if overlapping:
        raise Fault(0, f'in the tier "{name}", intervals overlap at {overlapping[0][0].start:g} s')
    return tier


def _unrounded(time: float, our_times: Sequence[float]) -> float:
    """The one of `our_times`, which are sorted, that was rounded to `time`; else `time`."""
    index = bisect_left(our_times, time - _ROUNDING_SECONDS)
    if index < len(our_times) and our_times[index] - time <= _ROUNDING_SECONDS:
        return our_times[index]
    return time
