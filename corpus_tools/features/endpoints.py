"""Where an isolated word starts and ends, by its energy."""

import numpy as np

from corpus_tools._util.arrays import Floats, moving_mean, runs

# In decibels. A word has a loud core, and reaches out from it as far as the sound is not quiet.
_CORE_UNDER_PEAK, _QUIET_UNDER_PEAK, _QUIET_OVER_NOISE = 15, 40, 4
_NOISE_PERCENTILE, _FEWEST_NOISE_FRAMES = 10, 15
# In frames: a stop's closure does not end a word, and a click is no core.
_LONGEST_CLOSURE, _SHORTEST_CORE = 15, 5


def endpoints(loudness: Floats) -> slice:
    level = moving_mean(loudness, 3)
    peak, noise = level.max(), np.percentile(level, _NOISE_PERCENTILE)
    # A word that is already cut has no noise to measure, only its own weak sounds.
    has_noise = np.count_nonzero(level < noise + _QUIET_OVER_NOISE) >= _FEWEST_NOISE_FRAMES
    quiet = max(peak - _QUIET_UNDER_PEAK, noise + _QUIET_OVER_NOISE if has_noise else -np.inf)
    cores = runs(level >= peak - _CORE_UNDER_PEAK)
    cores = [core for core in cores if core[1] - core[0] >= _SHORTEST_CORE] or cores
    start, end = cores[0][0], cores[-1][1]
    sounds = runs(level > quiet)
    for first, last in reversed(sounds):
        start = min(first, start) if last + _LONGEST_CLOSURE >= start else start
    for first, last in sounds:
        end = max(last, end) if first - _LONGEST_CLOSURE <= end else end
    return slice(start, end)
