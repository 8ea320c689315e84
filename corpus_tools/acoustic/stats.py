"""What aligned frames tell about a model's Gaussians. Statistics add up over recordings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.acoustic.gmm import AcousticModel, expand


class WeightedFrames(NamedTuple):
    """Rows of a frame's vector, a state, and the probability that the one came from the other."""

    vectors: Floats
    states: Ints
    weights: Floats

    @classmethod
    def certain(cls, vectors: Floats, states: Ints) -> "WeightedFrames":
        return cls(vectors, states, np.ones(len(states), np.float32))

    @classmethod
    def joined(cls, parts: Sequence["WeightedFrames"]) -> "WeightedFrames":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))


@dataclass(frozen=True)
class GmmStats:
    """Sufficient statistics for re-estimating a model.

    Attributes:
        moments: For each state and Gaussian, the frame count, then sums of x and of x².
        entries: How often each state was entered, where that was counted.
    """

    moments: Floats
    entries: Floats

    @classmethod
    def empty(cls, model: AcousticModel) -> Self:
        return cls(np.zeros(model.coefficients.shape), np.zeros(model.states))

    def plus(self, other: Self) -> Self:
        return type(self)(self.moments + other.moments, self.entries + other.entries)

    def split(self) -> tuple[Floats, Floats, Floats]:
        """Counts (with a last axis of 1, to broadcast), sums and sums of squares."""
        counts, sums, squares = np.split(self.moments, [1, 1 + self.moments.shape[2] // 2], axis=2)
        return counts, sums, squares


def accumulate(model: AcousticModel, evidence: WeightedFrames, entered: ArrayLike = ()) -> GmmStats:
    moments = np.zeros(model.coefficients.shape)
    for state, rows, terms, posteriors in by_state(model, evidence.vectors, evidence.states):
        moments[state] = (posteriors * evidence.weights[rows, None]).T @ terms
    entries = np.bincount(np.asarray(entered, np.intp), minlength=model.states)[: model.states]
    return GmmStats(moments, entries.astype(float))


def by_state(
    model: AcousticModel, vectors: Floats, states: Ints
) -> Iterator[tuple[int, Ints, Floats, Floats]]:
    """Each state with its rows, their `expand`ed terms and its Gaussians' shares."""
    order = np.argsort(states, kind="stable")
    edges, terms = (
        np.searchsorted(states[order], np.arange(model.states + 1)),
        expand(vectors[order]),
    )
    for state in np.flatnonzero(np.diff(edges)).tolist():
        own = slice(edges[state], edges[state + 1])
        logs = terms[own] @ model.coefficients[state].T
        # The floor keeps denormal numbers, which are slow, out of later products.
        posteriors = np.exp(np.maximum(logs - logs.max(axis=1, keepdims=True), -30))
        yield state, order[own], terms[own], posteriors / posteriors.sum(axis=1, keepdims=True)
