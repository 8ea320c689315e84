"""Endpoint detection: where an isolated word starts and ends, by its energy."""

import numpy as np

from corpus_tools._util.arrays import Floats, moving_mean, runs

# In decibels. A word has a loud core, and reaches out from it as far as the sound is not quiet.
_CORE_UNDER_PEAK, _QUIET_UNDER_PEAK, _QUIET_OVER_NOISE = 15, 40, 4
# The noise level is this percentile of the frames', if so many frames lie near it.
_NOISE_PERCENTILE, _FEWEST_NOISE_FRAMES = 10, 15
# The width of the moving mean over the level.
_SMOOTHING_FRAMES = 3
# In frames: a stop's closure does not end a word, and a click is no core.
_LONGEST_CLOSURE, _SHORTEST_CORE = 15, 5


def endpoints(loudness: Floats) -> slice:
    """Return the frames of the word, given each frame's level in decibels, (frames,).

    An upper threshold finds the word's core and a lower one extends it, as in Rabiner and Sambur
    (1975), but without their zero-crossing rate.
    """
    level = moving_mean(loudness, _SMOOTHING_FRAMES)
    peak, noise = level.max(), np.percentile(level, _NOISE_PERCENTILE)
    # A word that is already cut has no noise to measure, only its own weak sounds.
    has_noise = np.count_nonzero(level < noise + _QUIET_OVER_NOISE) >= _FEWEST_NOISE_FRAMES
    quiet = max(peak - _QUIET_UNDER_PEAK, noise + _QUIET_OVER_NOISE if has_noise else -np.inf)
    cores = runs(level >= peak - _CORE_UNDER_PEAK)
    cores = [core for core in cores if core[1] - core[0] >= _SHORTEST_CORE] or cores
    start, end = cores[0][0], cores[-1][1]
    sounds = runs(level > quiet)
    for first, last in reversed(sounds):
        if last + _LONGEST_CLOSURE >= start:
            start = min(first, start)
    for first, last in sounds:
        if first - _LONGEST_CLOSURE <= end:
            end = max(last, end)
    return slice(start, end)
