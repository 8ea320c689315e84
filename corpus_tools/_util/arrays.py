"""Names for the kinds of array that the package passes around."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]


def runs(flags: Flags) -> list[tuple[int, int]]:
    """The start and end of each stretch of true values."""
    padded = np.concatenate([[False], flags, [False]])
    edges = np.flatnonzero(padded[1:] != padded[:-1])
    return [(start, end) for start, end in edges.reshape(-1, 2).tolist()]


def changes(values: Ints) -> Flags:
    """Where a value differs from the one before it; the first does."""
    differs = np.ones(len(values), bool)
    np.not_equal(values[1:], values[:-1], out=differs[1:])
    return differs


def moving_mean(values: Floats, width: int) -> Floats:
    """The mean of the `width` values around each; the first and last go on beyond the ends."""
    padded = values.take(np.arange(-(width // 2), len(values) + (width - 1) // 2), mode="clip")
    return np.convolve(padded, np.full(width, 1 / width, np.float32), "valid")


def logistic(log_odds: Floats | float) -> Floats:
    return np.asarray(0.5 + 0.5 * np.tanh(np.multiply(log_odds, 0.5)))
