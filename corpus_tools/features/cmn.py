"""Follow a recording's level and mean spectrum. These loops are compiled, for a short sentence
would otherwise spend more time on calls to NumPy than on arithmetic."""

import numpy as np

from corpus_tools._util.arrays import Flags, Floats
from corpus_tools._util.jit import compiled

# Levels and means are followed from one step to the next, a step being so many frames.
_STEP = 10
_MEAN_REACH = 20
_WHOLE_RECORDING_FRAMES = 0.2
_MASK = 10 ** (-25 / 10)


@compiled
def sliding_cmn(power: Floats, logs: Floats, chosen: Flags) -> Floats:
    """Power over the mean spectrum of the `chosen` frames nearby, or else of all those chosen.

    What lies far under that is masked, which makes a studio's silence and a room's alike.
    """
    frames, bands = power.shape
    steps = -(-frames // _STEP)
    # The last column counts the frames.
    sums, total = np.zeros((steps, bands + 1)), np.zeros(bands + 1)
    for frame in range(frames):
        for band in range(bands + 1 if chosen[frame] else 0):
            value = logs[frame, band] if band < bands else 1.0
            sums[frame // _STEP, band] += value
            total[band] += value
    running = np.zeros((steps + 1, bands + 1))
    for _ in range(2):
        for cell in range(sums.size):
            step, band = divmod(cell, bands + 1)
            running[step + 1, band] = running[step, band] + sums[step, band]
        for cell in range(sums.size):
            step, band = divmod(cell, bands + 1)
            first, last = max(step - _MEAN_REACH, 0), min(step + _MEAN_REACH + 1, steps)
            sums[step, band] = (running[last, band] - running[first, band]) / (2 * _MEAN_REACH)
    result, share = np.empty((frames, bands), np.float32), _WHOLE_RECORDING_FRAMES / total[bands]
    for cell in range(steps * bands):
        step, band = divmod(cell, bands)
        mean = (sums[step, band] + share * total[band]) / (sums[step, bands] + share * total[bands])
        gain = np.exp(-mean)
        for frame in range(step * _STEP, min((step + 1) * _STEP, frames)):
            result[frame, band] = power[frame, band] * gain + _MASK
    return result
