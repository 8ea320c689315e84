"""Left-to-right hidden Markov models whose states are mixtures of diagonal Gaussians."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from corpus_tools.arrays import Floats

SILENCE = "<silence>"
MUSIC = "<music>"
STATES_PER_UNIT = 3

# Few enough frames that their scores for all Gaussians stay in the processor's cache.
_FRAMES_AT_ONCE = 128
_LEAST_WEIGHT = 1e-30


@dataclass(frozen=True, eq=False)
class AcousticModel:
    """Unit *u* owns states 3*u* to 3*u* + 2. A Gaussian that a state does not use weighs 0.

    Attributes:
        units: The names of the units.
        weights: Shape (states, Gaussians).
        means: Shape (states, Gaussians, dimensions).
        variances: The same shape.
        stay: Each state's probability of lasting another frame.
    """

    units: tuple[str, ...]
    weights: Floats
    means: Floats
    variances: Floats
    stay: Floats

    @property
    def states(self) -> int:
        return len(self.weights)

    @cached_property
    def first_state(self) -> dict[str, int]:
        return {unit: STATES_PER_UNIT * index for index, unit in enumerate(self.units)}

    @cached_property
    def coefficients(self) -> Floats:
        """Each weighted Gaussian's log density as a linear function of `expand`'s terms."""
        precisions = 1 / self.variances
        spread = np.log(2 * np.pi * self.variances) + self.means**2 * precisions
        constant = np.log(np.maximum(self.weights, _LEAST_WEIGHT)) - spread.sum(axis=2) / 2
        terms = [constant[..., None], self.means * precisions, -precisions / 2]
        return np.concatenate(terms, axis=2, dtype=np.float32)

    @cached_property
    def _by_gaussian(self) -> Floats:
        """States vary fastest, so the best Gaussian of every state is one vector operation."""
        return self.coefficients.transpose(2, 1, 0).reshape(self.coefficients.shape[2], -1).copy()

    def score(self, vectors: Floats) -> Floats:
        """Each frame's log likelihood in each state, taken from the state's best Gaussian."""
        terms = expand(vectors)
        scores = np.empty((len(terms), self.states), np.float32)
        for start in range(0, len(terms), _FRAMES_AT_ONCE):
            part = slice(start, start + _FRAMES_AT_ONCE)
            gaussians = terms[part] @ self._by_gaussian
            gaussians.reshape(len(gaussians), -1, self.states).max(axis=1, out=scores[part])
        return scores


def expand(vectors: Floats) -> Floats:
    """Rows of 1, x and x²: the terms of a Gaussian's log density, and its sufficient statistics."""
    return np.hstack([np.ones((len(vectors), 1)), vectors, vectors**2], dtype=np.float32)
