"""Names for the kinds of array that the package passes around, and small operations on them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]


def runs(flags: Flags) -> list[tuple[int, int]]:
    """Return the start and the exclusive end of each stretch of true values in a 1-D array."""
    padded = np.concatenate([[False], flags, [False]])
    edges = np.flatnonzero(padded[1:] != padded[:-1])
    return [(start, end) for start, end in edges.reshape(-1, 2).tolist()]


def changes(values: Ints) -> Flags:
    """Mark each value of a 1-D array that differs from the one before it, and the first."""
    differs = np.ones(len(values), bool)
    np.not_equal(values[1:], values[:-1], out=differs[1:])
    return differs


def moving_mean(values: Floats, width: int) -> Floats:
    """Average the `width` values around each of a 1-D array, repeating its ends as padding."""
    padded = values.take(np.arange(-(width // 2), len(values) + (width - 1) // 2), mode="clip")
    return np.convolve(padded, np.full(width, 1 / width, np.float32), "valid")


def logistic(log_odds: Floats | float) -> Floats:
    """Like `scipy.special.expit`, whose import would slow every start (`benchmarks.imports`)."""
    return np.asarray(0.5 + 0.5 * np.tanh(np.multiply(log_odds, 0.5)))
