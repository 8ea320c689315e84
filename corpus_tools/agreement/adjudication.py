"""Where annotators disagree, and what most of them say."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from statistics import median_low
from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import runs
from corpus_tools.agreement.distance import MATCH, Comparison
from corpus_tools.agreement.study import Item
from corpus_tools.agreement.tracks import SILENCE, Track
from corpus_tools.annotation.model import Annotation, Segment, Tier

_NOTED_SHIFT = 0.02
_LABELS_SHOWN = 6


class Dispute(NamedTuple):
    """A run of edits other than matches, or a boundary between two matches that lies far apart."""

    cost: float
    start: float
    end: float
    first: int
    last: int


def disputes(comparison: Comparison) -> Iterator[Dispute]:
    """`first` and `last` are the cells of the path that bound each."""
    times = np.stack(
        [t.edges[c] for t, c in zip((comparison.a, comparison.b), comparison.cells.T, strict=True)]
    )
    earlier, later = times.min(axis=0), times.max(axis=0)
    spent, differs = np.cumsum([0, *comparison.costs]), comparison.operations != MATCH
    for first, last in runs(differs):
        cost = float(spent[last] - spent[first])
        yield Dispute(cost, float(earlier[first]), float(later[last]), first, last)
    shifted = (later - earlier > _NOTED_SHIFT + 1e-9)[1:-1] & ~differs[1:] & ~differs[:-1]
    for cell in (1 + np.flatnonzero(shifted)).tolist():
        start, end = float(earlier[cell]), float(later[cell])
        yield Dispute(2 * (end - start), start, end, cell, cell)


def described(comparison: Comparison, dispute: Dispute) -> str:
    (i, j), (last_i, last_j) = comparison.cells[[dispute.first, dispute.last]].tolist()
    if dispute.first == dispute.last:
        return f"{1000 * (comparison.b.edges[j] - comparison.a.edges[i]):+.0f} ms"
    sides = comparison.a.labels[i:last_i], comparison.b.labels[j:last_j]
    return " → ".join(
        " ".join(label or "(silence)" for label in own[:_LABELS_SHOWN])
        + " …" * (len(own) > _LABELS_SHOWN)
        or "∅"
        for own in sides
    )


def adjudication(item: Item) -> Annotation:
    tiers = [track.as_tier(annotator) for annotator, track in item.tracks.items()]
    tiers.append(_disagreements(item))
    if len(item.tracks) > 2:
        spent = {
            n: sum(p.comparison.distance for p in item.pairings if n in (p.a, p.b))
            for n in item.tracks
        }
        ranked = [item.tracks[name] for name in sorted(spent, key=spent.__getitem__)]
        tiers.append(consensus(ranked).as_tier("consensus"))
    start, end = next(iter(item.tracks.values())).span
    return Annotation(tiers, start=start, end=end)


def consensus(tracks: Sequence[Track]) -> Track:
    """At each instant the label that most give; of equals, the earliest track's."""
    cuts = np.unique(np.concatenate([track.edges for track in tracks]))
    given = [
        [track.labels[index] for index in np.searchsorted(track.edges, cuts[:-1], "right") - 1]
        for track in tracks
    ]
    winners = [Counter(votes).most_common(1)[0][0] for votes in zip(*given, strict=True)]
    edges, labels, done = [float(cuts[0])], [], 0
    for label, group in groupby(winners):
        done += len(list(group))
        inner = [] if label == SILENCE else _repeats(tracks, label, edges[-1], cuts[done])
        edges += [*inner, float(cuts[done])]
        labels += [label] * (len(inner) + 1)
    return Track(np.array(edges), labels)


def _repeats(tracks: Sequence[Track], label: str, start: float, end: float) -> list[float]:
    """The median boundaries between one label and itself, which a vote on instants cannot see."""
    found = []
    for track in tracks:
        inside = range(
            np.searchsorted(track.edges, start, "right"), np.searchsorted(track.edges, end)
        )
        found.append(
            [track.edges[n] for n in inside if track.labels[n - 1] == track.labels[n] == label]
        )
    count = median_low(map(len, found))
    return [float(time) for time in np.median([own for own in found if len(own) == count], axis=0)]


def _disagreements(item: Item) -> Tier:
    notes = sorted(
        (d.start, d.end, f"{p.a}/{p.b}: " * (len(item.tracks) > 2) + described(p.comparison, d))
        for p in item.pairings
        for d in disputes(p.comparison)
    )
    spans: list[tuple[list[float], list[str]]] = []
    for start, end, note in notes:
        if not spans or start >= spans[-1][0][1]:
            spans.append(([start, end], []))
        spans[-1][0][1] = max(spans[-1][0][1], end)
        spans[-1][1].append(note)
    return Tier("disagreement", [Segment(a, b, "; ".join(own)) for (a, b), own in spans])
