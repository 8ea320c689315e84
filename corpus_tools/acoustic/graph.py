"""Search graphs: junctions joined by chains of units, compiled to arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from corpus_tools.acoustic.kernels import END, JUNCTION
from corpus_tools.acoustic.model import STATES_PER_UNIT, AcousticModel
from corpus_tools.arrays import Floats, Ints

Label = TypeVar("Label")

_FILLER_STAY = 0.9


@dataclass(frozen=True)
class Visit(Generic[Label]):
    """One pass through a chain. `edges` are the frames at which its units start, then its end."""

    label: Label
    edges: tuple[int, ...]

    @property
    def start(self) -> int:
        return self.edges[0]

    @property
    def end(self) -> int:
        return self.edges[-1]


class Arcs(NamedTuple):
    """Node *n*'s arcs lie from `first[n]` to `first[n + 1]`."""

    first: Ints
    targets: Ints
    costs: Floats


@dataclass(frozen=True)
class Graph(Generic[Label]):
    """Junctions come first among the nodes, then each chain's states in order.

    Attributes:
        states: The score column that each node reads, or `JUNCTION` or `END`.
        chain_starts: Each chain's first node.
    """

    states: Ints
    arcs: Arcs
    chain_starts: Ints
    labels: Sequence[Label]

    def visits(self, path: Ints) -> list[Visit[Label]]:
        """Read a path, one node a frame, as the chains that it went through."""
        entered = np.diff(path, prepend=-1) != 0
        starts = np.flatnonzero(entered & ((path - self.chain_starts[0]) % STATES_PER_UNIT == 0))
        chains = np.searchsorted(self.chain_starts, path[starts], side="right") - 1
        opening = np.flatnonzero(self.chain_starts[chains] == path[starts]).tolist()
        edges = [*starts.tolist(), len(path)]
        return [
            Visit(self.labels[chains[first]], tuple(edges[first : last + 1]))
            for first, last in pairwise([*opening, len(starts)])
        ]


class GraphBuilder(Generic[Label]):
    """Paths run from `start` to `end`. Costs are in nats; those of links are never negative.

    `fillers` name units outside the model. Each reads one more column of scores, in order.
    """

    start = 0
    end = 1

    def __init__(self, model: AcousticModel, fillers: Sequence[str] = ()) -> None:
        self._states = {
            unit: range(first, first + STATES_PER_UNIT) for unit, first in model.first_state.items()
        } | {name: [model.states + index] * STATES_PER_UNIT for index, name in enumerate(fillers)}
        self._stay = np.append(model.stay, [_FILLER_STAY] * len(fillers))
        self._junctions = 2
        self._links: list[tuple[int, int, float]] = []
        self._chains: list[tuple[int, int, float]] = []
        self._labels: list[Label] = []
        self._lengths: list[int] = []
        self._node_states: list[int] = []

    def junction(self) -> int:
        self._junctions += 1
        return self._junctions - 1

    def link(self, source: int, target: int, cost: float = 0.0) -> None:
        """A way between two junctions that takes no time."""
        self._links.append((source, target, cost))

    def chain(
        self, source: int, target: int, units: Sequence[str], label: Label, cost: float = 0.0
    ) -> None:
        """A way between two junctions through one or more units."""
        self._chains.append((source, target, cost))
        self._labels.append(label)
        self._lengths.append(STATES_PER_UNIT * len(units))
        for unit in units:
            self._node_states += self._states[unit]

    def build(self) -> Graph[Label]:
        states = np.array(self._node_states)
        nodes = self._junctions + np.arange(len(states))
        last = np.cumsum(self._lengths) - 1
        chain_starts = nodes[last + 1 - self._lengths]
        sources, targets, costs = np.array(self._chains).T
        following = nodes + 1
        following[last] = targets
        arcs = np.hstack(
            [
                [nodes, nodes, -np.log(self._stay[states])],
                [nodes, following, -np.log1p(-self._stay[states])],
                [sources, chain_starts, costs],
                np.reshape(self._links, (-1, 3)).T,
            ]
        )
        arcs = arcs[:, np.argsort(arcs[0], kind="stable")]
        states = np.concatenate([np.full(self._junctions, JUNCTION), states], dtype=np.int32)
        states[self.end] = END
        first = np.searchsorted(arcs[0], np.arange(len(states) + 1))
        packed = Arcs(first.astype(np.int32), arcs[1].astype(np.int32), arcs[2].astype(np.float32))
        return Graph(states, packed, chain_starts, self._labels)
