"""Adjudication: where annotators disagree, and their consensus by majority vote."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from statistics import median_low
from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import runs
from corpus_tools.agreement.distance import MATCH, Comparison
from corpus_tools.agreement.study import ComparedFile
from corpus_tools.agreement.tracks import SILENCE, Track
from corpus_tools.annotation.model import Annotation, Segment, Tier

# In seconds: the usual tolerance for a phone boundary. A nanosecond more allows for rounding.
_BOUNDARY_TOLERANCE = 0.02 + 1e-9
_LABELS_SHOWN = 6


class Disagreement(NamedTuple):
    """A run of edits other than matches, or a boundary between two matches that lies far apart.

    Attributes:
        start: With `end`, the seconds that it covers in either track.
        first: With `last`, the cells of the alignment's path that bound it; one, for a boundary.
    """

    cost: float
    start: float
    end: float
    first: int
    last: int


def disagreements(comparison: Comparison) -> Iterator[Disagreement]:
    """First the runs of edits, then the boundaries that differ by more than the tolerance."""
    times = np.stack(
        [t.edges[c] for t, c in zip((comparison.a, comparison.b), comparison.cells.T, strict=True)]
    )
    earlier, later = times.min(axis=0), times.max(axis=0)
    spent, differs = np.cumsum([0, *comparison.costs]), comparison.operations != MATCH
    for first, last in runs(differs):
        cost = float(spent[last] - spent[first])
        yield Disagreement(cost, float(earlier[first]), float(later[last]), first, last)
    shifted = (later - earlier > _BOUNDARY_TOLERANCE)[1:-1] & ~differs[1:] & ~differs[:-1]
    for cell in (1 + np.flatnonzero(shifted)).tolist():
        start, end = float(earlier[cell]), float(later[cell])
        # The matches on both sides pay for the boundary.
        yield Disagreement(2 * (end - start), start, end, cell, cell)


def described(comparison: Comparison, disagreement: Disagreement) -> str:
    """A disagreement in words, such as "+35 ms" or "t o → u"."""
    (i, j), (last_i, last_j) = comparison.cells[[disagreement.first, disagreement.last]].tolist()
    if disagreement.first == disagreement.last:
        return f"{1000 * (comparison.b.edges[j] - comparison.a.edges[i]):+.0f} ms"
    return f"{_listed(comparison.a.labels[i:last_i])} → {_listed(comparison.b.labels[j:last_j])}"


def _listed(labels: Sequence[str]) -> str:
    shown = [label or "(silence)" for label in labels[:_LABELS_SHOWN]]
    if len(labels) > _LABELS_SHOWN:
        shown.append("…")
    return " ".join(shown) or "∅"


def adjudication(item: ComparedFile) -> Annotation:
    """Every annotator's tier, a tier of disagreements and, from three annotators, the consensus."""
    tiers = [track.as_tier(annotator) for annotator, track in item.tracks.items()]
    tiers.append(_disagreement_tier(item))
    if len(item.tracks) > 2:
        # A tied vote goes to the annotator who is nearest to the rest.
        distances = {
            name: sum(p.comparison.distance for p in item.pairings if name in (p.a, p.b))
            for name in item.tracks
        }
        ranked = [item.tracks[name] for name in sorted(distances, key=distances.__getitem__)]
        tiers.append(consensus(ranked).as_tier("consensus"))
    start, end = next(iter(item.tracks.values())).span
    return Annotation(tiers, start=start, end=end)


def consensus(tracks: Sequence[Track]) -> Track:
    """The majority's label at each instant. A tie goes to the track that is listed first."""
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


def _disagreement_tier(item: ComparedFile) -> Tier:
    """One interval for each group of overlapping disagreements, with all their descriptions."""
    notes = []
    for pairing in item.pairings:
        who = f"{pairing.a}/{pairing.b}: " if len(item.tracks) > 2 else ""
        for one in disagreements(pairing.comparison):
            notes.append((one.start, one.end, who + described(pairing.comparison, one)))
    groups: list[list[Segment]] = []
    reached = 0.0
    for start, end, note in sorted(notes):
        if not groups or start >= reached:
            groups.append([])
            reached = end
        reached = max(reached, end)
        groups[-1].append(Segment(start, end, note))
    merged = [
        Segment(own[0].start, max(s.end for s in own), "; ".join(s.label for s in own))
        for own in groups
    ]
    return Tier("disagreement", merged)
