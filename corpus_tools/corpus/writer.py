"""Write a sentence's files, a recording's overview, and the lexicons."""

import gzip
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from corpus_tools._util.arrays import Floats
from corpus_tools._util.files import write_bytes, write_text
from corpus_tools.annotation.formats.textgrid import format_long
from corpus_tools.annotation.markers import MARKERS, MISREAD_MARKER, SILENCE_MARKER
from corpus_tools.annotation.model import Annotation, Segment, Tier
from corpus_tools.audio.reading import write_wav
from corpus_tools.corpus.layout import ORIGINALS, REJECTED
from corpus_tools.corpus.records import Entry, Recording
from lexicon import Overrides, format_lexicon
from lexicon.lexicons import written_as
from lexicon.words import pronunciations


def write_sentence(
    root: Path, entry: Entry, samples: Floats, rate: int, tiers: Sequence[Tier]
) -> None:
    duration = len(samples) / rate
    write_wav(root / f"{entry.stem}.wav", samples, rate)
    write_text(
        root / f"{entry.stem}.txt", " ".join(word.label for word in tiers[0].segments) + "\n"
    )
    grid = format_long(
        Annotation([_ending_at(tier, duration) for tier in tiers], end=duration)
    ).encode()
    write_bytes(root / f"{entry.stem}.TextGrid", grid)
    write_bytes(root / original_of(entry), gzip.compress(grid, 1, mtime=0))


def original_of(entry: Entry) -> str:
    return f"{ORIGINALS}/{entry.id}.gz"


def spoken_text(words: Tier) -> str:
    """Without markers, marks and tags."""
    labels = (word.label for word in words.segments if word.label not in MARKERS)
    return " ".join(x.removeprefix(MISREAD_MARKER) for x in labels if not x.startswith(("[", "<")))


def retimed(tiers: Sequence[Tier], start: float, end: float) -> tuple[Tier, ...]:
    """The tiers from `start` to `end`, counted from `start`; what is added is silence."""
    moved, length = [], round(end - start, 4)
    for tier in tiers:
        own = [
            replace(
                s, start=round(max(s.start - start, 0), 9), end=round(min(s.end - start, length), 9)
            )
            for s in tier.segments
            if s.end > start + 1e-4 and s.start < end - 1e-4
        ]
        if tier.kind == "interval" and own and tier.name in ("words", "syllables", "phones"):
            first = own.pop(0).end if own[0].label == SILENCE_MARKER else own[0].start
            last = (
                own.pop().start
                if own and own[-1].label == SILENCE_MARKER
                else own[-1].end
                if own
                else first
            )
            own = [Segment(0.0, first, SILENCE_MARKER), *own, Segment(last, length, SILENCE_MARKER)]
            own = [segment for segment in own if segment.duration > 1e-4]
        moved.append(replace(tier, segments=own))
    return tuple(moved)


def overview(recording: Recording, entries: Iterable[Entry]) -> Annotation:
    """Where people's cuts overlap, the later one is drawn from where the earlier ends."""
    reached, shown = 0.0, []
    for (start, end), _, entry in sorted((e.cut, e.id, e) for e in entries if e.cut):
        if end > reached:
            shown.append((max(start, reached), end, entry))
            reached = end
    status = [Segment(a, b, REJECTED if e.rejected else e.status.value) for a, b, e in shown]
    tiers = [
        Tier("sentences", [Segment(start, end, entry.script) for start, end, entry in shown]),
        Tier("ids", [Segment(start, end, entry.id) for start, end, entry in shown]),
        Tier("status", status),
        Tier("unscripted", recording.unscripted),
    ]
    return Annotation(tiers, end=recording.duration)


def write_overview(
    root: Path, recording: Recording, entries: Iterable[Entry], added: Sequence[Tier] = ()
) -> None:
    if recording.overview:
        ours = overview(recording, entries)
        write_text(
            root / recording.overview, format_long(replace(ours, tiers=[*ours.tiers, *added]))
        )


def write_lexicons(root: Path, entries: Iterable[Entry], overrides: Overrides) -> None:
    """A word keeps all its variants, heard or not, in their order."""
    words = sorted({word for entry in entries for word in entry.text.split()})
    said = {word: pronunciations(word, overrides) for word in words}
    for units in ("phonemes", "syllables"):
        write_text(
            root / "lexicon" / f"{units}.dict", format_lexicon(written_as(said, units=units))
        )


def _ending_at(tier: Tier, duration: float) -> Tier:
    """A cut falls on a whole sample, not a whole frame; the difference must leave no sliver."""
    if tier.kind == "point" or not tier.segments or abs(tier.segments[-1].end - duration) > 0.005:
        return tier
    *others, last = tier.segments
    return replace(tier, segments=[*others, replace(last, end=duration)])
