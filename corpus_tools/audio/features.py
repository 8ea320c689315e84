"""Mel-frequency cepstra that depend little on the sample rate, the level or the channel.

Frame *i* describes the time from *i* to *i* + 1 hundredths of a second.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, ndimage

from corpus_tools.arrays import Flags, Floats
from corpus_tools.audio.reading import Audio

FRAME_RATE = 100
CEPSTRA = 13
DIMENSIONS = 3 * CEPSTRA
BANDS = 24
LOWEST_HZ = 80
# Just under what 11,025 Hz audio holds, so that it matches recordings of any higher rate.
HIGHEST_HZ = 5300

_WINDOW_SECONDS = 0.025
_SILENT_POWER = 1e-14
_SPEECH_OVER_NOISE_DB = 10
_SPEECH_UNDER_PEAK_DB = 30
_LEVEL_FRAMES = 300
_MEAN_FRAMES = 400
_WHOLE_RECORDING_WEIGHT = 0.02
_MASK_DB = -25
_SLOPE = np.array([-2, -1, 0, 1, 2], np.float32) / 10


@dataclass(frozen=True)
class Features:
    """A recording, one row a frame.

    Attributes:
        power: The power in each mel band.
        voice: The frames that may set the mean spectrum, if it is known which hold speech.
    """

    power: Floats
    voice: Flags | None = None

    @cached_property
    def loudness(self) -> Floats:
        """In decibels."""
        return np.asarray(10 * np.log10(self.power.sum(axis=1) + _SILENT_POWER))

    @cached_property
    def cepstra(self) -> Floats:
        logs, loud = np.log(self.power + _SILENT_POWER), is_loud(self.loudness)
        logs -= _sliding_mean(logs, loud if self.voice is None else loud & self.voice)
        # Masking what lies far under the speech makes a studio's silence and a room's alike.
        masked = np.log(np.exp(logs, out=logs) + np.float32(10 ** (_MASK_DB / 10)), out=logs)
        return np.ascontiguousarray(fft.dct(masked, norm="ortho")[:, :CEPSTRA])

    def __len__(self) -> int:
        return len(self.power)

    def vectors(self, start: int = 0, end: int | None = None) -> Floats:
        """Cepstra with their first and second differences, made on demand to save memory."""
        end = len(self) if end is None else min(end, len(self))
        context = min(start, len(_SLOPE) - 1)
        static = self.cepstra[start - context : end + len(_SLOPE) - 1]
        slope = ndimage.correlate1d(static, _SLOPE, axis=0, mode="nearest")
        curve = ndimage.correlate1d(slope, _SLOPE, axis=0, mode="nearest")
        return np.hstack([static, slope, curve])[context : context + end - start]


def extract_features(audio: Audio, *, warp: float = 1.0) -> Features:
    return Features(mel_power(audio, warp=warp))


def mel_power(audio: Audio, *, warp: float = 1.0) -> Floats:
    """The power in each mel band, analysed at the audio's own rate.

    A `warp` above 1 raises every frequency, as a shorter vocal tract would.
    """
    width = round(_WINDOW_SECONDS * audio.rate)
    size = fft.next_fast_len(round(1.25 * width), real=True)
    window = (np.hanning(width + 2)[1:-1] ** 0.85 / width).astype(np.float32)
    filters = mel_filters(audio.rate, size, warp)
    hop = audio.rate / FRAME_RATE
    lead = round((width - hop) / 2)

    held, held_from, done = np.zeros(lead, np.float32), 0, 0
    powers = [np.zeros((0, BANDS), np.float32)]
    for block in chain(audio.blocks(), [np.zeros(lead, np.float32)]):
        held = np.concatenate([held, block])
        candidates = np.arange(done, done + len(held) / hop + 1)
        starts = np.rint(candidates * hop).astype(np.intp) - held_from
        starts = starts[starts + width <= len(held)]
        if len(starts):
            frames = sliding_window_view(held, width)[starts]
            frames -= frames.mean(axis=1, keepdims=True)
            spectrum = fft.rfft(frames * window, size)[:, : len(filters)]
            powers.append((spectrum.real**2 + spectrum.imag**2) @ filters)
            done += len(starts)
            held, held_from = held[starts[-1] :], held_from + starts[-1]
    return np.concatenate(powers)


def mel_filters(rate: int, size: int, warp: float = 1.0) -> Floats:
    """Triangular filters, one column a band. Bands above the audio's range repeat the last."""
    mels = np.linspace(np.log1p(LOWEST_HZ / 700), np.log1p(HIGHEST_HZ / 700), BANDS + 2)
    edges = 700 * np.expm1(mels) / warp
    hertz = fft.rfftfreq(size, 1 / rate)
    hertz = hertz[hertz <= edges[-1]]
    last = np.searchsorted(edges[1:-1], 0.47 * rate) - 1
    bands = np.minimum(np.arange(BANDS), last)
    return np.stack([np.interp(hertz, edges[b : b + 3], [0, 1, 0]) for b in bands], 1, dtype="f4")


def is_loud(loudness: Floats) -> Flags:
    """The frames that stand out from the noise around them."""
    noise = ndimage.minimum_filter1d(ndimage.uniform_filter1d(loudness, 5), _LEVEL_FRAMES)
    peak = ndimage.maximum_filter1d(loudness, _LEVEL_FRAMES)
    loud: Flags = loudness > np.maximum(noise + _SPEECH_OVER_NOISE_DB, peak - _SPEECH_UNDER_PEAK_DB)
    return loud


def _sliding_mean(logs: Floats, loud: Flags) -> Floats:
    """The mean spectrum of the speech nearby, or of the whole recording where there is none."""
    weights = (loud if loud.any() else ~loud).astype(np.float32)[:, None]
    sums = logs * weights
    overall = sums.sum(axis=0) / max(weights.sum(), 1)
    for _ in range(2):
        sums = ndimage.uniform_filter1d(sums, _MEAN_FRAMES, axis=0, mode="constant")
        weights = ndimage.uniform_filter1d(weights, _MEAN_FRAMES, axis=0, mode="constant")
    mean: Floats = (sums + _WHOLE_RECORDING_WEIGHT * overall) / (weights + _WHOLE_RECORDING_WEIGHT)
    return mean
