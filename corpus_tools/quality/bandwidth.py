"""Find the highest frequency that carries speech."""

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.quality.phone_classes import PAUSE, VOICELESS_FRICATIVE, VOICELESS_STOP, VOWEL
from corpus_tools.quality.spectrogram import Spectrogram

# A band carries speech if it is this many times as strong in vowels or fricatives as in pauses
# and closures (5 dB). Steady noise alone seldom varies so much.
_OVER_BACKGROUND = 3.0
# Decibels under the strongest band at which nothing is heard any more.
_RANGE_DB = 65
# Speech does not fall by this many decibels within this many bands (750 Hz) and stay down; a
# filter does. What lies beyond is leakage and the images that a resampler leaves.
_CLIFF_DB, _CLIFF_BANDS = 24, 6
# A voice can fall as steeply above its second or third formant, but no channel ends so low.
_LOWEST_CLIFF_HZ = 3000
# A gentle filter starts to fall before the cliff. Its slope is followed back while it loses this
# many decibels in this many bands, about as a fourth-order low-pass does, for 1 kHz at most.
_SLOPE_DB, _SLOPE_BANDS, _LONGEST_SLOPE = 3, 2, 8
# The edge of a filter is taken where it is this many decibels down. Speech itself varies by less
# between near bands.
_EDGE_DB = 10
_FEWEST_FRAMES = 3


def speech_bandwidth(spectrum: Spectrogram, classes: Ints) -> float:
    """In hertz; 0 if no band carries speech. `classes` has each frame's class of phone.

    This is where the long-term spectrum of the speech sinks into the background, or out of
    hearing, or is cut off by a filter, whichever comes first.
    """
    bands = spectrum.bands
    speech = _mean_of(bands, classes != PAUSE)
    for phone_class in (VOWEL, VOICELESS_FRICATIVE):
        if np.count_nonzero(chosen := classes == phone_class) >= _FEWEST_FRAMES:
            speech = np.maximum(speech, _mean_of(bands, chosen))
    audible = speech > speech.max() * 10 ** (-_RANGE_DB / 10)
    carries = audible & (speech > _OVER_BACKGROUND * _background(bands, classes))
    # One band alone may stand out by chance.
    pairs = np.flatnonzero(carries[1:] & carries[:-1])
    if not len(pairs):
        return 0.0
    return min(int(pairs[-1]) + 2, _filter_edge(speech, spectrum.band_hz)) * spectrum.band_hz


def _mean_of(bands: Floats, chosen: np.ndarray) -> Floats:
    return np.asarray(chosen.astype(np.float32) @ bands / max(int(np.count_nonzero(chosen)), 1))


def _background(bands: Floats, classes: Ints) -> Floats:
    """The power of each band in the quietest frames, if possible those of pauses and closures."""
    quiet = bands[(classes == PAUSE) | (classes == VOICELESS_STOP)]
    if len(quiet) < 2 * _FEWEST_FRAMES:
        quiet = bands
    count = max(len(quiet) // 3, 1)
    return np.asarray(quiet[np.argsort(quiet.sum(axis=1), kind="stable")[:count]].mean(axis=0))


def _filter_edge(speech: Floats, band_hz: float) -> int:
    """The number of bands below the first cliff; all of them if there is none."""
    envelope = np.maximum.accumulate(speech[::-1])[::-1]
    first = round(_LOWEST_CLIFF_HZ / band_hz)
    fallen = envelope[first + _CLIFF_BANDS :] * 10 ** (_CLIFF_DB / 10)
    cliffs = np.flatnonzero(fallen < envelope[first : first + len(fallen)])
    if not len(cliffs):
        return len(speech)
    top = cliff = first + int(cliffs[0])
    steep = 10 ** (_SLOPE_DB / 10)
    while cliff - top < _LONGEST_SLOPE and envelope[top - _SLOPE_BANDS] > steep * envelope[top]:
        top -= 1
    return int(np.count_nonzero(envelope > envelope[top] * 10 ** (-_EDGE_DB / 10)))
