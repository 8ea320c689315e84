"""What aligned frames tell about a model's Gaussians. Statistics add up over recordings."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from corpus_tools.acoustic.model import AcousticModel, expand
from corpus_tools.arrays import Floats, Ints


@dataclass(frozen=True)
class Statistics:
    """Sufficient statistics for re-estimating a model.

    Attributes:
        moments: For each state and Gaussian, the frame count, then sums of x and of x².
        entries: How often each state was entered.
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


def accumulate(model: AcousticModel, vectors: Floats, states: Ints) -> Statistics:
    moments = np.zeros(model.coefficients.shape)
    for state, _, terms, shares in by_state(model, vectors, states):
        moments[state] = shares.T @ terms
    entered = states[np.diff(states, prepend=-1) != 0]
    return Statistics(moments, np.bincount(entered, minlength=model.states).astype(float))


def by_state(
    model: AcousticModel, vectors: Floats, states: Ints
) -> Iterator[tuple[int, Ints, Floats, Floats]]:
    """Each state with its frames, their `expand`ed terms and each Gaussian's share of them."""
    order = np.argsort(states, kind="stable")
    for frames in np.split(order, np.flatnonzero(np.diff(states[order])) + 1):
        if len(frames):
            state, terms = int(states[frames[0]]), expand(vectors[frames])
            logs = terms @ model.coefficients[state].T
            # The floor keeps denormal numbers, which are slow, out of later products.
            shares = np.exp(np.maximum(logs - logs.max(axis=1, keepdims=True), -30))
            yield state, frames, terms, shares / shares.sum(axis=1, keepdims=True)
