"""Left-to-right hidden Markov models whose states are mixtures of diagonal Gaussians."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property, lru_cache
from itertools import starmap

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.acoustic.tree import Tree

SILENCE = "<silence>"
MUSIC = "<music>"
# Any speech at all. It is no unit of a model, but one more column of scores.
FILLER = "<filler>"
STATES_PER_UNIT = 3
_FILLER_STAY = 0.9

# Few enough to stay in the processor's cache.
_SCORES_AT_ONCE = 2**18
_LEAST_WEIGHT = 1e-30


@dataclass(frozen=True, eq=False)
class AcousticModel:
    """A unit has three places in turn, each with one state or, in context, a choice of several.

    The states are in the order of their places. A Gaussian that a state does not use weighs 0.

    Attributes:
        units: The names of the units.
        weights: Shape (states, Gaussians).
        means: Shape (states, Gaussians, dimensions).
        variances: The same shape.
        stay: Each state's probability of lasting another frame.
        tree: Which state a place has in each context; without one, there is no choice.
    """

    units: tuple[str, ...]
    weights: Floats
    means: Floats
    variances: Floats
    self_loop_prob: Floats
    tree: Tree | None = None

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """A worker is sent the parameters, and none of what was worked out from them."""
        return type(self), tuple(getattr(self, field.name) for field in fields(self))

    @property
    def states(self) -> int:
        return len(self.weights)

    @cached_property
    def index(self) -> dict[str, int]:
        return {unit: index for index, unit in enumerate(self.units)}

    @cached_property
    def places(self) -> Ints:
        """Each state's place: three times its unit's index, plus 0, 1 or 2."""
        return np.arange(self.states) if self.tree is None else self.tree.places

    @cached_property
    def first_states(self) -> Ints:
        """A row a unit: the first state of each of its places."""
        return np.flatnonzero(np.diff(self.places, prepend=-1)).reshape(-1, STATES_PER_UNIT)

    def by_phone_state(self, scores: Floats) -> Floats:
        """Where context is unknown, a place's first state gets the best score of them all."""
        if self.tree is None:
            return scores
        pooled, first = np.empty_like(scores), self.first_states.ravel()
        pooled[:, first] = np.maximum.reduceat(scores, first, axis=1)
        return pooled

    def states_in(self, unit: str) -> Ints:
        return np.flatnonzero(self.places // STATES_PER_UNIT == self.index.get(unit, -1))

    @cached_property
    def states_of(self) -> Callable[[tuple[str, ...]], tuple[int, ...]]:
        """The states of a word's units. A unit's context ends at the edges of its word."""

        def look_up(units: tuple[str, ...]) -> tuple[int, ...]:
            if FILLER in units:
                return (self.states,) * STATES_PER_UNIT * len(units)
            contexts = self.contexts_of(units)
            if self.tree is None:
                return tuple(place for place, _, _ in contexts)
            return tuple(starmap(self.tree.state, contexts))

        return lru_cache(2**16)(look_up)

    def contexts_of(self, units: Sequence[str]) -> list[tuple[int, int, int]]:
        """Each place of a word, with the units to its left and right; silence is the edge."""
        indices = [self.index[unit] for unit in (SILENCE, *units, SILENCE)]
        return [
            (STATES_PER_UNIT * unit + step, left, right)
            for left, unit, right in zip(indices, indices[1:], indices[2:], strict=False)
            for step in range(STATES_PER_UNIT)
        ]

    @cached_property
    def transitions(self) -> Floats:
        """The log probabilities of staying in and of leaving each state, and then the filler."""
        self_loop_prob = np.append(self.self_loop_prob, _FILLER_STAY)
        return np.log([self_loop_prob, 1 - self_loop_prob], dtype=np.float32)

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
        return self.coefficients.transpose(2, 1, 0).copy()

    def score(self, vectors: Floats, states: Ints | None = None) -> Floats:
        """Each frame's log likelihood in each state, taken from the state's best Gaussian."""
        terms, table = expand(vectors), self._by_gaussian
        table = table if states is None else table.take(states, axis=2)
        scores = np.empty((len(terms), table.shape[2]), np.float32)
        step = max(_SCORES_AT_ONCE // table[0].size, 64)
        for start in range(0, len(terms), step):
            part = slice(start, start + step)
            gaussians = terms[part] @ table.reshape(len(table), -1)
            gaussians.reshape(len(gaussians), *table.shape[1:]).max(axis=1, out=scores[part])
        return scores


def expand(vectors: Floats) -> Floats:
    """Rows of 1, x and x²: the terms of a Gaussian's log density, and its sufficient statistics."""
    dimensions = vectors.shape[1]
    terms = np.empty((len(vectors), 1 + 2 * dimensions), np.float32)
    terms[:, 0], terms[:, 1 : 1 + dimensions] = 1, vectors
    np.square(vectors, out=terms[:, 1 + dimensions :])
    return terms
