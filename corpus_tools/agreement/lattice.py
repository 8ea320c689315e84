"""The cheapest path through the edit lattice, by dynamic programming in a band, and yet exact.

Cell (*i*, *j*) stands for *i* segments of `a` and *j* of `b` consumed, and its *offset* is the time
between those two boundaries. Every edit costs at least the offsets of the two cells that it joins.
Each row and each column has a *bound*, and the band leaves out only cells whose offset is at least
their row's bound plus their column's. So a *detour*, a stretch of path outside the band, costs at
least twice the bounds of all the rows and columns that it crosses. The search lets a path take a
detour at just that lower bound. If the best path still takes none, no real detour can beat it; if
it does take one, the caller widens the band, as Ukkonen (1985) does for strings.
"""

from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools._util.jit import compiled

_PAIR, _DELETE, _INSERT, _DETOUR = range(4)
# Rounding must not decide between equal paths.
_TIE = 1e-10


class Band(NamedTuple):
    """Row *i* has the columns from `low[i]` to `high[i]`, and its first cell is `first[i]`.

    The others are running sums of bounds, where `b` is ahead (above) and behind (below).
    """

    low: Ints
    high: Ints
    first: Ints
    rows_above: Floats
    columns_above: Floats
    rows_below: Floats
    columns_below: Floats

    @classmethod
    def whole(cls, rows: int, columns: int) -> "Band":
        low, high = np.zeros(rows, np.int64), np.full(rows, columns - 1, np.int64)
        bounds = [np.zeros(count + 1) for count in (rows, columns, rows, columns)]
        return cls(low, high, np.arange(rows + 1, dtype=np.int64) * columns, *bounds)

    @classmethod
    def around(cls, a: Floats, b: Floats, margin: float) -> "Band":
        """`a` and `b` are boundaries, with the same first and last one."""
        high, rows_above, columns_above = _one_side(a, b, margin)
        deepest, columns_below, rows_below = _one_side(b, a, margin)
        low = np.searchsorted(deepest, np.arange(len(a)))
        first = np.concatenate([[0], np.cumsum(high - low + 1)])
        return cls(low, high, first, rows_above, columns_above, rows_below, columns_below)


class Side(NamedTuple):
    """A track's boundaries, its labels as numbers, and what dropping each adds to its offsets."""

    edges: Floats
    labels: Ints
    drops: Floats


class EditCosts(NamedTuple):
    """The parameters of the cost of pairing two segments.

    Attributes:
        weights: Of pairing the labels with the lowest numbers; any others weigh 0 or `unequal`.
        added: A further cost for each cell of the band, or empty.
        timed: Whether offsets count, and weights multiply durations.
        ratio: Whether a substitution's offsets are divided by its durations.
        least_share: No edit costs less than this share of its offsets.
    """

    weights: Floats
    unequal: float
    added: Floats
    timed: bool
    ratio: bool
    least_share: float


def _one_side(a: Floats, b: Floats, margin: float) -> tuple[Ints, Floats, Floats]:
    """Each row's last column, and the running sums of the rows' and columns' bounds beyond it."""
    reach = b[np.searchsorted(b, np.append(a[1:], a[-1]))] + margin
    hold = a[np.searchsorted(a, np.append(b[0], b[:-1]), "right") - 1] - margin
    rows, columns = (np.concatenate([[0], np.cumsum(bounds)]) for bounds in (reach - a, b - hold))
    return np.searchsorted(hold, reach) - 1, rows, columns


@compiled
def cheapest_path(  # noqa: C901 - one loop nest, as in the acoustic search
    a: Side, b: Side, edit_costs: EditCosts, band: Band
) -> tuple[Ints, Floats]:
    """The path's cells, of shape (steps + 1, 2), and its steps' costs, of shape (steps,).

    Both are empty if the band is too narrow to prove that the path is the cheapest.
    """
    low, high, first, rows_above, columns_above, rows_below, columns_below = band
    weights, unequal, added, timed, ratio, share = edit_costs
    a_edges, a_labels, a_drops = a
    b_edges, b_labels, b_drops = b
    rows, columns = len(a_edges), len(b_edges)

    def offset(i: int, j: int) -> float:
        return float(abs(a_edges[i] - b_edges[j])) if timed else 0.0

    def step(i: int, j: int, move: int) -> float:
        if move == _DELETE:
            return offset(i - 1, j) + offset(i, j) + float(a_drops[i - 1])
        if move == _INSERT:
            return offset(i, j - 1) + offset(i, j) + float(b_drops[j - 1])
        one, other = a_labels[i - 1], b_labels[j - 1]
        weight = weights[one, other] if max(one, other) < len(weights) else unequal * (one != other)
        cost = offset(i - 1, j - 1) + offset(i, j)
        length = (a_edges[i] - a_edges[i - 1]) + (b_edges[j] - b_edges[j - 1]) if timed else 1.0
        if not ratio:
            cost += weight * length
        elif one != other and cost > 0:
            cost /= length
        return cost + (float(added[first[i] + j - low[i]]) if len(added) else 0.0)

    moves = np.empty(first[rows], np.uint8)
    before, best = np.empty(columns), np.empty(columns)
    # The cheapest detours under way on each side, less the bounds up to where they began.
    above = below = np.inf
    for i in range(rows):
        last_low, last_high = (low[i - 1], high[i - 1]) if i else (0, -1)
        if i and last_high + 1 < columns and last_high == high[i]:
            bounds = rows_above[i] + columns_above[last_high + 1]
            leaving = before[last_high] + share * (offset(i - 1, last_high) - 2 * bounds)
        else:
            leaving = np.inf
        from_above, from_below = above, below
        for j in range(last_low, low[i]):
            bounds = rows_below[i] + columns_below[min(j + 1, low[i] - 1)]
            below = min(below, before[j] + share * (offset(i - 1, j) - 2 * bounds))
        for j in range(low[i], high[i] + 1):
            paired = before[j - 1] + step(i, j, _PAIR) if last_low < j <= last_high + 1 else np.inf
            deleted = before[j] + step(i, j, _DELETE) if j <= last_high else np.inf
            inserted = best[j - 1] + step(i, j, _INSERT) if j > low[i] else np.inf
            detour = np.inf
            if i and j > last_high:
                bounds = rows_above[i] + columns_above[max(j, last_high + 2)]
                detour = from_above + 2 * share * bounds
            if j and j == low[i]:
                detour = min(detour, below + 2 * share * (rows_below[i + 1] + columns_below[j]))
                if j == last_low:
                    detour = min(
                        detour, from_below + 2 * share * (rows_below[i] + columns_below[j])
                    )
            least, move = paired if i or j else 0.0, _PAIR
            for way, cost in enumerate((deleted, inserted, detour + share * offset(i, j)), 1):
                if cost < least - _TIE:
                    least, move = cost, way
            best[j], moves[first[i] + j - low[i]] = least, move
        if high[i] + 1 < columns:
            bounds = rows_above[i] + columns_above[high[i] + 1]
            above = min(above, leaving, best[high[i]] + share * (offset(i, high[i]) - 2 * bounds))
        before, best = best, before

    # Trace back from the last cell.
    cells, costs = np.zeros((rows + columns - 1, 2), np.int64), np.zeros(rows + columns - 1)
    i, j, at = rows - 1, columns - 1, len(cells) - 1
    while i or j:
        move = moves[first[i] + j - low[i]]
        if move == _DETOUR:
            return cells[:0], costs[:0]
        cells[at, 0], cells[at, 1], costs[at] = i, j, step(i, j, move)
        i, j, at = i - (move != _INSERT), j - (move != _DELETE), at - 1
    return cells[at:], costs[at + 1 :]
