"""The phonetic decision tree, which maps a phone state in context to a tied state."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from corpus_tools._util.arrays import Flags, Ints

LEFT, RIGHT = 0, 1


@dataclass(frozen=True, eq=False)
class Tree:
    """A binary tree for each phone state (Young, Odell and Woodland 1994), stored as arrays.

    A reference is a row of `nodes` or, for the leaf of tied state *s*, the negative number ~*s*.

    Attributes:
        questions: Each row is a set of units, (questions, units).
        nodes: Rows of a side (`LEFT` or `RIGHT`), a question, and the references for yes and for
            no; (nodes, 4).
        roots: Each phone state's reference, (phone states,).
    """

    questions: Flags
    nodes: Ints
    roots: Ints

    def state(self, phone_state: int, left: int, right: int) -> int:
        """Find the tied state of a phone state between the units of index `left` and `right`."""
        reference = int(self.roots[phone_state])
        while reference >= 0:
            side, question, yes, no = self.nodes[reference].tolist()
            reference = yes if self.questions[question, right if side == RIGHT else left] else no
        return ~reference

    @cached_property
    def phone_states(self) -> Ints:
        """The phone state that each tied state is a leaf of, (states,)."""
        phone_states = np.empty(len(self.roots) + len(self.nodes), np.intp)
        queue = list(enumerate(self.roots.tolist()))
        for phone_state, reference in queue:
            if reference < 0:
                phone_states[~reference] = phone_state
            else:
                queue += [(phone_state, child) for child in self.nodes[reference, 2:].tolist()]
        return phone_states
