"""Pair the boundaries of two tracks along their alignment."""

import numpy as np

from corpus_tools._util.arrays import Flags, Floats, Ints, changes
from corpus_tools.agreement.distance import Comparison

# The tolerances at which studies of phone segmentation usually report agreement.
TOLERANCES_MS = (10, 20, 25, 50)


def paired_boundaries(comparison: Comparison) -> tuple[Ints, Floats]:
    """Pair the inner boundaries that are each other's nearest on the alignment's path.

    Returns the pairs' indices among the edges of `a` and `b`, of shape (pairs, 2), and the seconds
    by which `b`'s boundary is later, of shape (pairs,).
    """
    cells, a, b = comparison.cells, comparison.a.edges, comparison.b.edges
    later = np.round(b[cells[:, 1]] - a[cells[:, 0]], 9)
    inner = (cells > 0).all(axis=1) & (cells < cells[-1]).all(axis=1)
    chosen = inner & _nearest(cells[:, 0], np.abs(later)) & _nearest(cells[:, 1], np.abs(later))
    return cells[chosen], later[chosen]


def _nearest(boundaries: Ints, offsets: Floats) -> Flags:
    """Flag, for each boundary, the one of its cells that has the least offset."""
    order = np.lexsort((offsets, boundaries))
    flags = np.zeros(len(order), bool)
    flags[order[changes(boundaries[order])]] = True
    return flags
