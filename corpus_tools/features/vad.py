"""Voice activity detection (VAD) by energy."""

import numpy as np

from corpus_tools._util.arrays import Flags, Floats
from corpus_tools._util.jit import compiled

_STEP = 10
_LEVEL_REACH = 15
_SPEECH_OVER_NOISE_DB = 10
_SPEECH_UNDER_PEAK_DB = 30


@compiled
def energy_vad(loudness: Floats) -> Flags:
    """The frames that stand out from the noise around them."""
    frames, steps = len(loudness), -(-len(loudness) // _STEP)
    means, peaks = np.zeros(steps), np.zeros(steps)
    for frame in range(frames):
        step = frame // _STEP
        means[step] += loudness[frame] / min(_STEP, frames - step * _STEP)
        peaks[step] = max(peaks[step], loudness[frame]) if frame % _STEP else loudness[frame]
    loud = np.empty(frames, np.bool_)
    for step in range(steps):
        noise, peak = means[step], peaks[step]
        for near in range(max(step - _LEVEL_REACH, 0), min(step + _LEVEL_REACH + 1, steps)):
            noise, peak = min(noise, means[near]), max(peak, peaks[near])
        least = max(noise + _SPEECH_OVER_NOISE_DB, peak - _SPEECH_UNDER_PEAK_DB)
        for frame in range(step * _STEP, min((step + 1) * _STEP, frames)):
            loud[frame] = loudness[frame] > least
    return loud
