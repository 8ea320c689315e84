"""Describe each frame by what tells noise, music and other voices from the speaker.

Nothing here depends on the gain, and nothing needs a long pause.
"""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.annotation.model import Segment
from corpus_tools.quality import kernels
from corpus_tools.quality.phone_classes import PAUSE, classes_at
from corpus_tools.quality.spectrogram import BAND_HZ, BIN_HZ, Spectrogram

# The cues reach no higher, so that they mean the same at 16 kHz and at any higher rate.
HIGHEST_HZ = 8000
_LEVEL_EDGES_HZ = (0, 125, 250, 375, 500, 750, 1000, 1375, 1750, 2250, 3000, 4000, 5500, HIGHEST_HZ)
# The least power of a band, as a share of the speech's: 60 dB down.
_LEAST_BAND = 1e-6
# Pitch is tried from 65 to 520 Hz, by the harmonics below 1.25 kHz.
_LOWEST_PITCH, _OCTAVES, _PITCH_BINS = 65, 3, 80
# Seconds from a frame's middle at which the phone is looked up; the earlier ones may still echo.
_OFFSETS = np.array([0.0, -0.02, 0.02, -0.12, -0.06, 0.05])


def frame_classes(spectrum: Spectrogram, phones: Sequence[Segment]) -> tuple[Ints, Ints]:
    """The class of phone in the middle of each frame, and those around it (offsets, frames)."""
    around = classes_at(phones, _OFFSETS[:, None] + spectrum.times)
    return around[0], around


def speech_power(spectrum: Spectrogram, classes: Ints) -> float:
    """The mean power below `HIGHEST_HZ` outside the pauses, with the background in it."""
    speaking = classes != PAUSE
    if not speaking.any():
        speaking = ~speaking
    sums = speaking.astype(np.float32) @ spectrum.bands[:, : round(HIGHEST_HZ / BAND_HZ)]
    return float(sums.sum() / np.count_nonzero(speaking))


def frame_cues(spectrum: Spectrogram, around: Ints, power: float) -> Floats:
    """The network's input, (frames, cues). `power` is the positive result of `speech_power`."""
    bin_power, phases = kernels.polar(spectrum.fine, np.float32(power**-0.5))
    log_power = np.log(bin_power)
    peaks = kernels.peak_heights(log_power)
    least = kernels.running_minimum(log_power)
    cues = [
        *_levels(spectrum.bands, power),
        kernels.valleys(log_power, least, kernels.peak_heights(least)),
        kernels.peak_stability(peaks),
        kernels.phase_stability(phases, peaks),
        _harmonics(peaks[:_PITCH_BINS], bin_power[:_PITCH_BINS], around[0]),
        kernels.phone_cues(around),
    ]
    return np.concatenate(cues).T


def _levels(bands: Floats, power: float) -> list[Floats]:
    """The level of each broad band, and its height over the band's floor.

    The floor is a low quantile over the sentence (Stahl, Fischer and Bippus 2000).
    """
    sums = _band_sums()[:, : bands.shape[1]]
    levels = np.log(sums @ bands.T[: sums.shape[1]] / np.float32(power) + np.float32(_LEAST_BAND))
    return [levels, levels - np.sort(levels)[:, len(bands) // 10, None]]


def _harmonics(peaks: Floats, bin_power: Floats, classes: Ints) -> Floats:
    """The strongest pitch, how far it is from the speaker's, and what is left without it.

    A second pitch is sought after the first is cancelled (de Cheveigné 1993).
    """
    combs, gaps = _combs()
    salience = combs @ peaks
    first = kernels.strongest(salience)
    left, power_left = kernels.cancelled(peaks, bin_power, gaps, first)
    rest = combs @ left
    return kernels.pitch_cues(salience, first, rest, kernels.strongest(rest), power_left, classes)


@cache
def _band_sums() -> Floats:
    """The matrix that sums the spectrogram's bands into broad ones, (broad, narrow)."""
    edges = [round(edge / BAND_HZ) for edge in _LEVEL_EDGES_HZ]
    sums = np.zeros((len(edges) - 1, edges[-1]), np.float32)
    for band, (low, high) in enumerate(pairwise(edges)):
        sums[band, low:high] = 1
    return sums


@cache
def _combs() -> tuple[Floats, Floats]:
    """Weights for the harmonics of each pitch, and for the gaps between them, (pitches, bins)."""
    octaves = np.arange(_OCTAVES * kernels.STEPS_PER_OCTAVE) / kernels.STEPS_PER_OCTAVE
    harmonic = np.arange(_PITCH_BINS) * BIN_HZ / (_LOWEST_PITCH * 2 ** octaves[:, None])
    waves = np.cos(2 * np.pi * np.maximum(harmonic, 0.25))
    # High harmonics are blurred by any change of pitch, so they count for less.
    combs = waves / np.sqrt(np.maximum(harmonic, 1))
    combs /= np.linalg.norm(combs, axis=1, keepdims=True)
    return combs.astype(np.float32), (((1 - waves) / 2) ** 2).astype(np.float32)
