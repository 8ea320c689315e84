"""A small network that turns the cues of a sentence's frames into judgements of its background."""

from dataclasses import dataclass, fields
from functools import cache
from pathlib import Path

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools._util.jit import compiled

SHIPPED_NETWORK = Path(__file__).with_name("network.npz")
# The columns of the output: the log odds of music, those of another voice, and the SNR.
MUSIC, OVERLAP, SNR = OUTPUTS = range(3)
# The SNR is given in units of this many decibels, which makes it about as large as the log odds.
SNR_UNIT_DB = 10
# Frames to each side that count as near: 0.4 s, which mostly holds a closure or a pause.
NEAR_FRAMES = 12


@dataclass(frozen=True)
class Network:
    """Two layers see one frame. A third also sees their means nearby and over the sentence.

    Weights have the shape (inputs, outputs). The field names are those of the stored arrays.
    """

    first_weights: Floats
    first_bias: Floats
    second_weights: Floats
    second_bias: Floats
    third_weights: Floats
    third_bias: Floats
    output_weights: Floats
    output_bias: Floats

    def outputs(self, cues: Floats) -> Floats:
        """Judge `cues`, (frames, cues), as (frames, `OUTPUTS`)."""
        first = _rectified(cues @ self.first_weights, self.first_bias)
        second = _rectified(first @ self.second_weights, self.second_bias)
        context = with_context(second)
        third = _rectified(context @ self.third_weights, self.third_bias)
        return np.asarray(third @ self.output_weights + self.output_bias)

    def arrays(self) -> list[Floats]:
        return [getattr(self, field.name) for field in fields(self)]

    def save(self, path: Path) -> None:
        np.savez(path, **{field.name: getattr(self, field.name) for field in fields(self)})


@cache
def shipped_network() -> Network:
    with np.load(SHIPPED_NETWORK, allow_pickle=False) as arrays:
        return Network(**arrays)


@compiled
def with_context(rows: Floats) -> Floats:
    """Each row, the mean of those near it, and the mean of all: (frames, 3 * columns)."""
    frames, columns = rows.shape
    totals = np.zeros((frames + 1, columns))
    for frame in range(frames):
        before, after = totals[frame], totals[frame + 1]
        for i in range(columns):
            after[i] = before[i] + rows[frame, i]
    mean = totals[frames] / frames
    context = np.empty((frames, 3, columns), rows.dtype)
    for frame in range(frames):
        start, end = max(frame - NEAR_FRAMES, 0), min(frame + NEAR_FRAMES + 1, frames)
        weight = 1 / (end - start)
        for i in range(columns):
            context[frame, 0, i] = rows[frame, i]
            context[frame, 1, i] = (totals[end, i] - totals[start, i]) * weight
            context[frame, 2, i] = mean[i]
    return context.reshape(frames, 3 * columns)


@compiled
def _rectified(sums: Floats, bias: Floats) -> Floats:
    """Add the bias and zero what is negative, in place."""
    for frame in range(len(sums)):
        for i in range(len(bias)):
            sums[frame, i] = max(sums[frame, i] + bias[i], np.float32(0))
    return sums
