"""Find clipping from the histogram of the samples, wherever the limit lay."""

import numpy as np

from corpus_tools._util.arrays import Floats

# Bins between half the peak and the peak.
_BINS = 16
# Resampling and lossy coding leave a ripple on the flat tops, which then lie this many bins
# under the peak at most.
_RIPPLE_BINS = 11
# A bin is a pile if it holds this many times the samples of the emptiest bin below it, and some
# more, as the few samples near the peak of unclipped speech fall unevenly.
_PILE_RATIO, _PILE_MARGIN = 2.0, 25
# This many samples at the very peak are no accident.
_FEWEST_AT_LIMIT = 4
# With a peak this many steps of quantisation high or fewer, equal samples are an accident.
_FEWEST_STEPS = 64
# G.711 has 16 values in an octave, which leaves some bins empty and makes their neighbours look
# like piles. With up to twice as many, the peak's value is compared with the next few instead.
_COARSE_VALUES, _NEXT_VALUES = 32, 3


def clipped_share(samples: Floats) -> float:
    """The share of the samples that lie at a limit.

    The histogram of speech falls toward its ends, and clipping piles samples up there (Aleinik and
    Matveev 2014). Each polarity has its own limit, and neither need be full scale.
    """
    if not len(samples):
        return 0.0
    top, bottom = samples.max(), samples.min()
    upper, lower = samples[samples > max(top / 2, 0)], -samples[samples < min(bottom / 2, 0)]
    clipped = _piled_up(upper) + _piled_up(lower)
    if clipped and top - bottom <= 2 * _FEWEST_STEPS * _quantisation_step(samples):
        return 0.0
    return clipped / len(samples)


def _piled_up(high: Floats) -> int:
    """How many were clipped, of the samples above half their peak."""
    if not (piled := _pile_in_histogram(high)):
        return 0
    counts = np.unique(high, return_counts=True)[1]
    if len(counts) > _COARSE_VALUES:
        return piled
    usual = counts[-1 - _NEXT_VALUES : -1].max(initial=0)
    return int(counts[-1]) if counts[-1] >= _PILE_RATIO * usual + _FEWEST_AT_LIMIT else 0


def _pile_in_histogram(high: Floats) -> int:
    if len(high) < _FEWEST_AT_LIMIT:
        return 0
    peak = high.max()
    at_limit = int(np.count_nonzero(high == peak))
    if at_limit >= _FEWEST_AT_LIMIT:
        return at_limit
    bins = np.minimum(((2 * (high / peak) - 1) * _BINS).astype(np.intp), _BINS - 1)
    counts: list[int] = np.bincount(bins, minlength=_BINS).tolist()
    pile = max(range(_BINS - _RIPPLE_BINS, _BINS), key=counts.__getitem__)
    valley = min(counts[:pile])
    if counts[pile] < _PILE_RATIO * valley + _PILE_MARGIN:
        return 0
    return sum(max(count - valley, 0) for count in counts[counts.index(valley) :])


def _quantisation_step(samples: Floats) -> float:
    """The least distance between two values; infinite if there is only one."""
    return float(np.diff(np.unique(samples)).min(initial=np.inf))
