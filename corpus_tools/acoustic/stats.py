"""Sufficient statistics of a GMM-HMM: the E step of Baum-Welch. They add up over recordings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.acoustic.gmm import AcousticModel, expand

# In nats under a state's best Gaussian. It keeps denormal numbers, which are slow, out of products.
_LOG_POSTERIOR_FLOOR = -30


class WeightedFrames(NamedTuple):
    """Frames assigned to states. A frame has a row for each state that it may belong to.

    Attributes:
        vectors: Feature vectors, (rows, dims).
        states: (rows,).
        weights: The posterior probability of the state in that frame, (rows,).
    """

    vectors: Floats
    states: Ints
    weights: Floats

    @classmethod
    def certain(cls, vectors: Floats, states: Ints) -> "WeightedFrames":
        """Assign each frame wholly to one state, as a Viterbi alignment does."""
        return cls(vectors, states, np.ones(len(states), np.float32))

    @classmethod
    def joined(cls, parts: Sequence["WeightedFrames"]) -> "WeightedFrames":
        """Concatenate the rows of several."""
        return cls(*map(np.concatenate, zip(*parts, strict=True)))


@dataclass(frozen=True)
class GmmStats:
    """Sufficient statistics for re-estimating or adapting a model.

    Attributes:
        moments: The occupancy, then the sums of x and of x²; (states, Gaussians, 1 + 2 × dims).
        entries: How often each state was entered, where that was counted; (states,).
    """

    moments: Floats
    entries: Floats

    @classmethod
    def empty(cls, model: AcousticModel) -> Self:
        return cls(np.zeros(model.coefficients.shape), np.zeros(model.states))

    def plus(self, other: Self) -> Self:
        return type(self)(self.moments + other.moments, self.entries + other.entries)

    def split(self) -> tuple[Floats, Floats, Floats]:
        """Return the occupancies, (states, Gaussians, 1), and the sums of x and of x².

        Both sums have the shape (states, Gaussians, dims).
        """
        counts, sums, squares = np.split(self.moments, [1, 1 + self.moments.shape[2] // 2], axis=2)
        return counts, sums, squares


def accumulate(model: AcousticModel, frames: WeightedFrames, entered: ArrayLike = ()) -> GmmStats:
    """Sum the statistics of `frames` under `model`. The filler's frames are left out.

    `entered` lists a state once for each time that it was entered, for the transition
    probabilities.
    """
    moments = np.zeros(model.coefficients.shape)
    for state, rows, terms, posteriors in by_state(model, frames.vectors, frames.states):
        moments[state] = (posteriors * frames.weights[rows, None]).T @ terms
    entries = np.bincount(np.asarray(entered, np.intp), minlength=model.states)[: model.states]
    return GmmStats(moments, entries.astype(float))


def by_state(
    model: AcousticModel, vectors: Floats, states: Ints
) -> Iterator[tuple[int, Ints, Floats, Floats]]:
    """Group `vectors`, (frames, dims), by their `states`, (frames,), leaving out the filler.

    Yields:
        A state; the indices of its n frames; their `expand`ed terms, (n, 1 + 2 × dims); and the
            posteriors of its Gaussians, (n, Gaussians).
    """
    order = np.argsort(states, kind="stable")
    edges = np.searchsorted(states[order], np.arange(model.states + 1))
    terms = expand(vectors[order])
    for state in np.flatnonzero(np.diff(edges)).tolist():
        rows = slice(edges[state], edges[state + 1])
        logs = terms[rows] @ model.coefficients[state].T
        posteriors = np.exp(
            np.maximum(logs - logs.max(axis=1, keepdims=True), _LOG_POSTERIOR_FLOOR)
        )
        yield state, order[rows], terms[rows], posteriors / posteriors.sum(axis=1, keepdims=True)
