"""Voice activity detection (VAD) by energy."""

import numpy as np

from corpus_tools._util.arrays import Flags, Floats
from corpus_tools._util.jit import compiled

# The threshold is computed once for each step of this many frames.
_STEP = 10
# In steps to each side: the noise and the peak are those within 1.5 s.
_LEVEL_REACH = 15
# Speech is at threshold this far over the noise, and at most this far under the peak.
_SPEECH_OVER_NOISE_DB = 10
_SPEECH_UNDER_PEAK_DB = 30


@compiled
def energy_vad(loudness: Floats) -> Flags:
    """Mark the frames that stand out from the noise around them.

    `loudness` is in decibels, (frames,), and the result has its shape. The noise level is the mean
    of the quietest step nearby, so the threshold follows a changing level.
    """
    frames, steps = len(loudness), -(-len(loudness) // _STEP)
    means, peaks = np.zeros(steps), np.zeros(steps)
    for frame in range(frames):
        step = frame // _STEP
        means[step] += loudness[frame] / min(_STEP, frames - step * _STEP)
        peaks[step] = max(peaks[step], loudness[frame]) if frame % _STEP else loudness[frame]
    is_speech = np.empty(frames, np.bool_)
    for step in range(steps):
        noise, peak = means[step], peaks[step]
        for near in range(max(step - _LEVEL_REACH, 0), min(step + _LEVEL_REACH + 1, steps)):
            noise, peak = min(noise, means[near]), max(peak, peaks[near])
        threshold = max(noise + _SPEECH_OVER_NOISE_DB, peak - _SPEECH_UNDER_PEAK_DB)
        for frame in range(step * _STEP, min((step + 1) * _STEP, frames)):
            is_speech[frame] = loudness[frame] > threshold
    return is_speech
