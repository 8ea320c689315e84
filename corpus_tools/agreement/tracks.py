"""A tier as labels that tile a stretch of time, which is what the distance compares."""

import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from operator import attrgetter

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.annotation.model import SLIVER, Segment, Tier
from corpus_tools.annotation.tidying import in_order, subdivided, timed
from lexicon.errors import Fault

SILENCE = ""
UNNAMED_POINT = "•"
Relabel = Callable[[str], Sequence[str]]


@dataclass(frozen=True, eq=False)
class Track:
    """Labels without gaps or overlaps. Label *n* lasts from `edges[n]` to `edges[n + 1]`.

    `edges` is in seconds, of shape (labels + 1,). A gap of the tier has the label `SILENCE`.
    """

    edges: Floats
    labels: Sequence[str]

    @property
    def span(self) -> tuple[float, float]:
        return float(self.edges[0]), float(self.edges[-1])

    def segment(self, index: int) -> Segment:
        return Segment(float(self.edges[index]), float(self.edges[index + 1]), self.labels[index])

    def as_tier(self, name: str) -> Tier:
        spans = zip(pairwise(self.edges.tolist()), self.labels, strict=True)
        return Tier(name, [Segment(start, end, label) for (start, end), label in spans if label])

    def over(self, start: float, end: float) -> "Track":
        """Padded with silence to a span that holds its own."""
        if self.span == (start, end):
            return self
        if not self.labels:
            return Track(np.array([start, end]), [SILENCE])
        edges, labels = self.edges, list(self.labels)
        # Silence at an end is lengthened, and so is a label that falls short by only a sliver.
        if edges[0] - start > SLIVER and labels[0] != SILENCE:
            edges, labels = np.concatenate([[start], edges]), [SILENCE, *labels]
        if end - edges[-1] > SLIVER and labels[-1] != SILENCE:
            edges, labels = np.concatenate([edges, [end]]), [*labels, SILENCE]
        return Track(np.concatenate([[start], edges[1:-1], [end]]), labels)


def joint_span(tracks: Sequence[Track]) -> tuple[float, float]:
    """From the earliest start to the latest end of the tracks that have labels."""
    spans = [track.span for track in tracks if track.labels] or [(0.0, 0.0)]
    return min(start for start, _ in spans), max(end for _, end in spans)


def tiled(
    tier: Tier, end: float = -np.inf, relabel: Relabel | None = None, *, trim: bool = False
) -> tuple[Track, int]:
    """The tier's track, and how many instants had to be left out, lying inside other segments.

    Args:
        end: How long a point tier's last point lasts.
        relabel: Gives a label's new labels, which share its time evenly.
        trim: End a segment where the next one starts, instead of refusing an overlap.
    """
    edges: list[float] = []
    labels: list[str] = []
    hidden, intervals = 0, list(_intervals(tier, end))
    renamed = cache(lambda label: _renamed(label, relabel))
    for start, stop, label in intervals:
        if not (parts := renamed(label)):
            continue
        if not edges:
            edges.append(start)
        elif start - edges[-1] > SLIVER:
            edges.append(start)
            labels.append(SILENCE)
        elif edges[-1] - start > SLIVER:
            if stop == start:
                hidden += 1
                continue
            if not trim:
                raise Fault(
                    0,
                    f'in the tier "{tier.name}", "{label}" starts at {start:g} s, before '
                    f'"{labels[-1]}" ends at {edges[-1]:g} s. Mend it, or add --trim-overlaps',
                )
            edges[-1] = max(start, edges[-2])
        if len(parts) > 1:
            edges += [start + (stop - start) * n / len(parts) for n in range(1, len(parts))]
        edges.append(stop)
        labels += parts
    track = Track(np.maximum.accumulate(edges or [0.0], dtype=float), labels)
    if intervals:
        track = track.over(intervals[0][0], max(intervals[-1][1], *edges[-1:], intervals[0][0]))
    return track, hidden


def plain(label: str) -> str:
    """The form in which labels are compared: composed (NFC), without space at the ends."""
    return unicodedata.normalize("NFC", label.strip())


def _renamed(label: str, relabel: Relabel | None) -> list[str]:
    label = plain(label)
    return [part for part in (relabel(label) if relabel and label else [label]) if part]


def _intervals(tier: Tier, end: float) -> Iterator[tuple[float, float, str]]:
    """A point stands for the stretch up to the next one."""
    segments = in_order(subdivided(timed(tier)).segments)
    if backward := next((segment for segment in segments if segment.end < segment.start), None):
        raise Fault(0, f'"{backward.label}" at {backward.start:g} s ends before it starts')
    if tier.kind == "interval":
        return map(attrgetter("start", "end", "label"), segments)
    stops = [*(point.start for point in segments[1:]), end]
    return (
        (point.start, max(stop, point.start), point.label.strip() or UNNAMED_POINT)
        for point, stop in zip(segments, stops, strict=False)
    )
