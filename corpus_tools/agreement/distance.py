"""The time-weighted segment distance (Dobrišek et al.), and the other edit distances here.

A match costs the offsets between the two segments' starts and between their ends. A substitution
costs their durations too. A deletion or an insertion costs the segment's duration, and the offsets
of its ends from the boundary of the other track at which it is dropped. Without times, this is
the Levenshtein distance (Levenshtein 1966).
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple, get_args

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.agreement.lattice import Band, EditCosts, Side, cheapest_path
from corpus_tools.agreement.pair_costs import acoustic_distances, spelling_distances
from corpus_tools.agreement.tracks import Track, joint_span
from corpus_tools.annotation.model import Segment
from lexicon.errors import Fault, check_choices

Substitution = Literal["sum", "ratio"]
Operation = Literal["match", "substitution", "deletion", "insertion"]
# None is the null unit, with which a label is paired when it is deleted or inserted.
Costs = Mapping[tuple[str | None, str | None], float]

MATCH, SUBSTITUTION, DELETION, INSERTION = range(4)
MAX_TABLE_BYTES = 2**30
# A cell of the lattice takes a byte for its backpointer, and two floats more if costs are added.
_CELL_BYTES, _CELL_BYTES_WITH_ADDED_COSTS = 1, 17
# The band's first margin is the median segment's length plus this, so that it is never zero.
_LEAST_MARGIN_SECONDS = 0.001
# A band that proves too narrow is widened by this factor. That changes the time, not the result.
_WIDENING = 3


@dataclass(frozen=True)
class Measure:
    """The form of the distance. `segment_distance` describes the first five fields.

    Attributes:
        unequal: The weight of a substitution that `costs` does not list.
        dropping: The weight of a deletion or an insertion that `costs` does not list.
    """

    substitution: Substitution = "sum"
    timed: bool = True
    costs: Costs = field(default_factory=dict)
    spelling: float = 0.0
    acoustic: float = 0.0
    unequal: float = 1.0
    dropping: float = 1.0

    def __post_init__(self) -> None:
        check_choices((self.substitution, Substitution))
        if not all(0 <= w < math.inf for w in (self.spelling, self.acoustic, *self.costs.values())):
            raise ValueError("a cost or a weight is negative or not finite")
        if self.substitution == "ratio" and (self.costs or not self.timed):
            raise ValueError("the ratio form needs times, and takes no cost matrix")

    @cached_property
    def matrix(self) -> tuple[dict[str, int], Floats]:
        """A number for each label that `costs` names, and the weights, (labels, labels)."""
        names = sorted({label for pair in self.costs for label in pair if label is not None})
        numbers = {label: number for number, label in enumerate(names)}
        weights = self.unequal * (1 - np.eye(len(names)))
        for (one, other), cost in self.costs.items():
            if one is not None and other is not None:
                weights[numbers[one], numbers[other]] = cost
                weights[numbers[other], numbers[one]] = self.costs.get((other, one), cost)
        return numbers, weights

    def drop(self, pair: tuple[str | None, str | None]) -> float:
        """The weight of a deletion, (label, None), or of an insertion, (None, label)."""
        return self.costs.get(pair, self.costs.get((pair[1], pair[0]), self.dropping))


class Edit(NamedTuple):
    """One step of an alignment. A deletion has no `b`, and an insertion no `a`."""

    operation: Operation
    a: Segment | None
    b: Segment | None
    cost: float


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """The cheapest edits that turn one segmentation into another. Its properties are public.

    Attributes:
        cells: The path: the segments of `a` and of `b` consumed so far, of shape (edits + 1, 2).
        operations: The kind of each edit, of shape (edits,).
        costs: The cost of each edit, of shape (edits,).
    """

    a: Track
    b: Track
    cells: Ints
    operations: Ints
    costs: Floats

    def __repr__(self) -> str:
        return (
            f"Comparison(distance={self.distance:g}, matches={self.matches}, "
            f"substitutions={self.substitutions}, deletions={self.deletions}, "
            f"insertions={self.insertions})"
        )

    @cached_property
    def distance(self) -> float:
        """In seconds, unless times were left out."""
        return round(math.fsum(self.costs.tolist()), 9)

    @property
    def seconds(self) -> float:
        """The length of the time compared."""
        return self.a.span[1] - self.a.span[0]

    @property
    def per_second(self) -> float:
        return self.distance / self.seconds if self.seconds else 0.0

    @property
    def matches(self) -> int:
        return self._count(MATCH)

    @property
    def substitutions(self) -> int:
        return self._count(SUBSTITUTION)

    @property
    def deletions(self) -> int:
        return self._count(DELETION)

    @property
    def insertions(self) -> int:
        return self._count(INSERTION)

    @property
    def edits(self) -> list[Edit]:
        """In the order of time. A gap is a segment with an empty label."""
        return [self.edit(step) for step in range(len(self.costs))]

    def edit(self, step: int) -> Edit:
        (i, j), operation = self.cells[step].tolist(), self.operations[step]
        return Edit(
            get_args(Operation)[operation],
            None if operation == INSERTION else self.a.segment(i),
            None if operation == DELETION else self.b.segment(j),
            float(self.costs[step]),
        )

    def label_pairs(self) -> list[tuple[str | None, str | None]]:
        """The two labels of each edit, with None for the side that has no segment."""
        a, b = self.a.labels, self.b.labels
        steps = zip(*self.cells[:-1].T.tolist(), self.operations.tolist(), strict=True)
        return [
            (None if kind == INSERTION else a[i], None if kind == DELETION else b[j])
            for i, j, kind in steps
        ]

    def _count(self, operation: int) -> int:
        return int(np.count_nonzero(self.operations == operation))


def compare_tracks(
    a: Track, b: Track, measure: Measure, cepstra: Floats | None = None
) -> Comparison:
    """Pad two tracks with silence to one span, and align them."""
    span = joint_span([a, b])
    return align_tracks(a.over(*span), b.over(*span), measure, cepstra)


def align_tracks(a: Track, b: Track, measure: Measure, cepstra: Floats | None = None) -> Comparison:
    """Find the cheapest edits from `a` to `b`. If times count, the tracks must have one span.

    Args:
        cepstra: The recording's MFCCs, of shape (frames, coefficients), for the acoustic form.
    """
    known, weights = measure.matrix
    numbers = dict(known)
    one = _side(a, numbers, measure, is_first=True)
    other = _side(b, numbers, measure, is_first=False)
    longest = sum(np.diff(track.edges).max(initial=0) for track in (a, b))
    ratio = measure.substitution == "ratio"
    # Dividing by durations can bring a cost below its offsets, which the band's bounds must allow.
    share = 1 / max(longest, 1) if ratio else 1.0
    margin = _LEAST_MARGIN_SECONDS + float(np.median(np.diff(a.edges))) if a.labels else 1.0
    is_spelled_only = bool(measure.spelling) and not measure.timed
    while True:
        band = _band(one, other, measure, margin)
        added = _added_costs(band, one, other, list(numbers), measure, cepstra)
        unequal = 0.0 if is_spelled_only else float(measure.unequal)
        edit_costs = EditCosts(weights, unequal, added, bool(measure.timed), ratio, float(share))
        cells, costs = cheapest_path(one, other, edit_costs, band)
        if len(cells):
            return Comparison(a, b, cells, _operations(cells, one.labels, other.labels), costs)
        margin *= _WIDENING


def _side(track: Track, numbers: dict[str, int], measure: Measure, is_first: bool) -> Side:
    """Number a track's labels, adding new ones to `numbers`, and cost the dropping of each."""
    own = {label: numbers.setdefault(label, len(numbers)) for label in dict.fromkeys(track.labels)}
    labels = np.fromiter(map(own.__getitem__, track.labels), np.int64, len(track.labels))
    weights, letters = np.zeros((2, len(numbers)))
    for label, number in own.items():
        weights[number] = measure.drop((label, None) if is_first else (None, label))
        letters[number] = len(label)
    # Without times, dropping a label costs its letters if spelling counts, and else its weight.
    untimed_scale = 0.0 if measure.spelling else 1.0
    scale = np.diff(track.edges) if measure.timed else untimed_scale
    return Side(track.edges, labels, weights[labels] * scale + measure.spelling * letters[labels])


def _band(a: Side, b: Side, measure: Measure, margin: float) -> Band:
    shape = len(a.edges), len(b.edges)
    band = Band.around(a.edges, b.edges, margin) if measure.timed else Band.whole(*shape)
    has_added_costs = measure.spelling or measure.acoustic
    cell_bytes = _CELL_BYTES_WITH_ADDED_COSTS if has_added_costs else _CELL_BYTES
    if band.first[-1] * cell_bytes > MAX_TABLE_BYTES:
        raise Fault(
            0,
            f"aligning {shape[0] - 1} segments with {shape[1] - 1} in this form would take more "
            "than the limit of 1 GB. Compare shorter stretches",
        )
    return band


def _added_costs(
    band: Band, a: Side, b: Side, labels: Sequence[str], measure: Measure, cepstra: Floats | None
) -> Floats:
    """What spelling and sound add to each cell of the band; empty if neither counts."""
    parts = []
    if measure.spelling and labels:
        parts.append(measure.spelling * spelling_distances(band, a.labels, b.labels, labels))
    if measure.acoustic and cepstra is not None and len(b.labels):
        parts.append(measure.acoustic * acoustic_distances(band, a.edges, b.edges, cepstra))
    return np.sum(parts, axis=0) if parts else np.zeros(0)


def _operations(cells: Ints, a: Ints, b: Ints) -> Ints:
    moved = np.diff(cells, axis=0).astype(bool)
    operations = np.where(moved[:, 0], DELETION, INSERTION)
    paired = moved.all(axis=1)
    i, j = cells[:-1][paired].T
    operations[paired] = np.where(a[i] == b[j], MATCH, SUBSTITUTION)
    return operations
