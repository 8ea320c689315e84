"""Dynamic time warping (DTW) of one sequence of frames against several that lie end to end.

The endpoints are fixed. The local constraints are those of Itakura (1975), the symmetric ones of
Sakoe and Chiba (1978), or none: linear time alignment keeps to the diagonal.
"""

from typing import Literal, get_args

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools._util.jit import compiled

Warping = Literal["itakura", "sakoe-chiba", "linear"]
_ITAKURA, _SAKOE_CHIBA, _LINEAR = range(3)


def euclidean(frames: Floats, others: Floats) -> Floats:
    """Compute all Euclidean distances by one matrix product.

    The shapes (n, dims) and (m, dims) give (n, m).
    """
    squares = frames @ (-2 * others.T)
    squares += np.einsum("ij,ij->i", frames, frames)[:, None]
    squares += np.einsum("ij,ij->i", others, others)
    return np.asarray(np.sqrt(np.maximum(squares, 0, out=squares), out=squares))


def warped(local: Floats, edges: Ints, warping: Warping, band: float = 1.0) -> Floats:
    """Compute the DTW distance to each reference: the mean distortion along the best path.

    Args:
        local: The local distortions, of shape (frames, all the references' frames). It is
            overwritten with the accumulated distortions.
        edges: The column at which each reference starts, and then the last one's end.
        band: How far a path may stray from the diagonal, as a share of the reference's length.

    Returns:
        The distances, of shape (references,); inf where the constraints allow no path.
    """
    return _accumulate(local, edges, get_args(Warping).index(warping), band)


def best_path(local: Floats, warping: Warping, band: float = 1.0) -> Ints:
    """Trace back the best path through local distortions of shape (frames, reference frames).

    The result has the shape (steps, 2): a frame and a reference frame. It is empty if the
    constraints allow no path.
    """
    sums = local.copy()
    if not np.isfinite(warped(sums, np.array([0, local.shape[1]]), warping, band)[0]):
        return np.zeros((0, 2), np.intp)
    row, column = len(local) - 1, local.shape[1] - 1
    path = [(row, column)]
    while row or (column and warping == "sakoe-chiba"):
        if warping == "linear":
            ways = [(0.0, [(row - 1, int(np.isfinite(sums[row - 1]).argmax()))])]
        elif warping == "itakura":
            ways = _itakura_ways(local, sums, row, column)
        else:
            steps = [(row - 1, column - 1), (row - 1, column), (row, column - 1)]
            extras = [local[row, column], 0, 0]
            ways = [(sums[s] + x, [s]) for s, x in zip(steps, extras, strict=True) if min(s) >= 0]
        path += min(ways, key=lambda way: way[0])[1]
        row, column = path[-1]
    return np.array(path[::-1])


def _itakura_ways(
    local: Floats, sums: Floats, row: int, column: int
) -> list[tuple[float, list[tuple[int, int]]]]:
    """List the ways into a cell: each one's cost, and its cells from the last to the first."""
    stay, before = (row - 1, column), range(max(column - 2, 0), column)
    ways = [(sums[row - 1, other], [(row - 1, other)]) for other in before]
    if stay == (0, 0):
        ways.append((sums[stay], [stay]))
    elif row > 1 and np.isfinite(sums[stay]):
        ways += [(sums[row - 2, other] + local[stay], [stay, (row - 2, other)]) for other in before]
    return ways


@compiled
def _accumulate(local: Floats, edges: Ints, rule: int, band: float) -> Floats:
    frames, unreachable = len(local), np.float32(np.inf)
    means = np.full(len(edges) - 1, np.inf)
    # With two columns of padding: the row above, and the part of it that was reached by a move.
    above, moved = np.empty((2, np.max(np.diff(edges)) + 2), np.float32)
    for block in range(len(means)):
        start, length = edges[block], edges[block + 1] - edges[block]
        if not (length and frames):
            continue
        slope = (length - 1) / max(frames - 1, 1)
        reach = 0.0 if rule == _LINEAR else max(band * length, slope, 1.0)
        above[:], moved[:] = unreachable, unreachable
        above[1], total = 0, np.float32(0)
        for frame in range(frames):
            row = local[frame, start : start + length]
            centre = slope * frame if frames > 1 else length - 1.0
            first = max(int(np.floor(centre - reach + 0.5)), 0)
            last = min(int(np.floor(centre + reach + 0.5)) + 1, length)
            row[:first], row[last:] = unreachable, unreachable
            if rule == _LINEAR:
                total = row[first] = total + row[first]
            elif rule == _ITAKURA:
                # The reference moves on by one or two frames, or stays, but never twice running.
                for at in range(length):
                    moving = row[at] + (
                        min(above[at], above[at + 1]) if frame or not at else unreachable
                    )
                    row[at], moved[at] = min(moving, row[at] + moved[at]), moving
            else:
                # A diagonal step counts twice, so that every path has the same weight.
                left, own, up = unreachable, row[first:last], above[first + 1 : last + 2]
                for at in range(last - first):
                    left = min(min(up[at] + own[at], up[at + 1]), left) + own[at]
                    own[at] = left
            above[1] = unreachable
            for at in range(length):
                above[at + 2] = row[at]
        path_weight = frames + length if rule == _SAKOE_CHIBA else frames
        means[block] = above[length + 1] / path_weight
    return means
