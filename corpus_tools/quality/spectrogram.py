"""A short-time spectrum with the same resolution in seconds and hertz at every sample rate."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools._util.jit import compiled

# A window of 64 ms parts the harmonics of a low voice, and its middle still fits in a closure.
BIN_HZ = 15.625
FINE_BINS = 194
BINS_PER_BAND = 8
BAND_HZ = BINS_PER_BAND * BIN_HZ
# The bins below 47 Hz hold the offset and rumble, which nobody hears.
FIRST_AUDIBLE_BIN = 3
# Windows are a multiple of this many samples long, which keeps the FFT fast.
_WINDOW_STEP = 32
# Samples transformed at once, few enough to stay in the processor's cache.
_BLOCK_SAMPLES = 2**15


@dataclass(frozen=True)
class Spectrogram:
    """Hann windows that overlap by half, all within the sound.

    Attributes:
        fine: The real and imaginary parts up to 3 kHz, (2, FINE_BINS, frames); zero above half
            the rate.
        bands: The power in bands of about `BAND_HZ` up to half the rate, (frames, bands).
        times: The middle of each frame in seconds, (frames,).
        band_hz: The exact width of a band.
    """

    fine: Floats
    bands: Floats
    times: Floats
    band_hz: float


def spectrogram(samples: Floats, rate: int) -> Spectrogram:
    """Sound shorter than a window is padded to make one frame."""
    size = _WINDOW_STEP * round(rate / BIN_HZ / _WINDOW_STEP)
    hop = size // 2
    if len(samples) < size:
        samples = np.pad(samples, (0, size - len(samples)))
    count = len(samples) // hop - 1
    fine = np.zeros((2, FINE_BINS, count), np.float32)
    bands = np.empty((count, hop // BINS_PER_BAND), np.float32)
    step = max(_BLOCK_SAMPLES // size, 1)
    for first in range(0, count, step):
        frames = _windowed(samples[first * hop : (first + step + 1) * hop], _hann(size))
        # Given a scale, NumPy transforms float32 as it is, which is faster than as float64.
        spectrum = np.fft.rfft(frames, norm="forward").astype(np.complex64, copy=False)
        _store(spectrum, first, fine, bands)
    times = np.arange(1, count + 1) * (hop / rate)
    return Spectrogram(fine, bands, times, BINS_PER_BAND * rate / size)


@compiled
def _windowed(samples: Floats, window: Floats) -> Floats:
    hop = len(window) // 2
    frames = np.empty((len(samples) // hop - 1, len(window)), np.float32)
    for frame in range(len(frames)):
        rest = samples[frame * hop :]
        for i in range(len(window)):
            frames[frame, i] = rest[i] * window[i]
    return frames


@compiled
def _store(spectrum: np.ndarray, first: int, fine: Floats, bands: Floats) -> None:
    """Fill in the frames from `first` on."""
    for frame in range(len(spectrum)):
        row = spectrum[frame]
        row[:FIRST_AUDIBLE_BIN] = 0
        for k in range(min(FINE_BINS, len(row))):
            fine[0, k, first + frame], fine[1, k, first + frame] = row[k].real, row[k].imag
        for band in range(bands.shape[1]):
            power = np.float32(0)
            for k in range(BINS_PER_BAND):
                value = row[np.uintp(band * BINS_PER_BAND + k)]
                power += value.real * value.real + value.imag * value.imag
            bands[first + frame, band] = power


@lru_cache(maxsize=8)
def _hann(size: int) -> Floats:
    return np.hanning(size + 1)[:-1].astype(np.float32)
