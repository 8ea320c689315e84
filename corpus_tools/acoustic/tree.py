"""The decision tree that gives a unit its states in each context."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from corpus_tools._util.arrays import Flags, Ints

LEFT, RIGHT = 0, 1


@dataclass(frozen=True, eq=False)
class Tree:
    """A reference is a row of `nodes`, or for state *s* the negative number ~*s*.

    Attributes:
        questions: Each row is a set of units.
        nodes: Rows of a side, a question, and the references for yes and for no.
        roots: Each place's reference.
    """

    questions: Flags
    nodes: Ints
    roots: Ints

    def state(self, place: int, left: int, right: int) -> int:
        reference = int(self.roots[place])
        while reference >= 0:
            side, question, yes, no = self.nodes[reference].tolist()
            reference = yes if self.questions[question, right if side == RIGHT else left] else no
        return ~reference

    @cached_property
    def places(self) -> Ints:
        """The place that each state is a leaf of."""
        places = np.empty(len(self.roots) + len(self.nodes), np.intp)
        waiting = list(enumerate(self.roots.tolist()))
        for place, reference in waiting:
            if reference < 0:
                places[~reference] = place
            else:
                waiting += [(place, child) for child in self.nodes[reference, 2:].tolist()]
        return places
