"""Whisper's log-mel spectrogram (Radford et al. 2023), from audio at any sample rate.

Mel frame *i* is centred on *i* hundredths of a second, with silence beyond the ends of the audio.
Whisper resamples to 16 kHz first. Analysing the same 25 ms at the audio's own rate gives nearly the
same spectrum, and needs no resampling filter.
"""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from corpus_tools._util.arrays import Floats
from corpus_tools.audio.reading import Audio

MEL_RATE = 100

# Whisper was trained with these: none of them is ours to tune.
_WHISPER_RATE, _WHISPER_WIDTH = 16_000, 400
_SILENT_POWER, _RANGE_BELS = 1e-10, 8
# Slaney's mel scale is linear up to 1 kHz, and logarithmic above.
_KNEE_HZ, _KNEE_MELS, _MELS_PER_NEPER = 1000, 15, 27 / np.log(6.4)

_FRAMES_AT_ONCE = 200


def mel_power(audio: Audio, bands: int) -> Iterator[Floats]:
    """The power in each band, in blocks of the shape (frames, bands).

    The number of frames is odd, and the last is centred at or just after the end of the audio.
    Audio without a sample has no frame.
    """
    # Importing these would slow the start of every command, with an encoder or without.
    from scipy import fft, sparse

    rate = audio.rate
    width = round(_WHISPER_WIDTH * rate / _WHISPER_RATE)
    # The last factor gives a sound the same power at every rate.
    hann = np.hanning(width + 1)[:-1].astype(np.float32) * (_WHISPER_WIDTH / width)
    # A sparse product uses no BLAS, whose threads would take other cores and change the rounding.
    filters = sparse.csr_array(_filters(fft.rfftfreq(width, 1 / rate), bands))
    held: Floats = np.zeros(width // 2, np.float32)
    held_from = done = samples = 0

    def analyse(end: int) -> Iterator[Floats]:
        for first in range(done, end, _FRAMES_AT_ONCE):
            starts = np.arange(first, min(first + _FRAMES_AT_ONCE, end)) * rate // MEL_RATE
            spectra = fft.rfft(sliding_window_view(held, width)[starts - held_from] * hann)
            yield (spectra.real**2 + spectra.imag**2) @ filters

    for block in audio.blocks():
        held, samples = np.concatenate([held, block]), samples + len(block)
        # Always in the same batches, or the rounding would depend on the sizes of the blocks.
        ready = max(samples - width, 0) * MEL_RATE // rate // _FRAMES_AT_ONCE * _FRAMES_AT_ONCE
        yield from analyse(ready)
        keep_from = ready * rate // MEL_RATE
        held, held_from, done = held[keep_from - held_from :], keep_from, ready
    if samples:
        held = np.pad(held, (0, 2 * width))
        pairs = -(-samples * MEL_RATE // (2 * rate))
        yield from analyse(2 * pairs + 1)


def log_mel(power: Floats) -> Floats:
    """The encoder's input for one window: logs floored 80 dB under its peak, and scaled."""
    logs = np.log10(np.maximum(power, _SILENT_POWER))
    return np.asarray((np.maximum(logs, logs.max() - _RANGE_BELS) + 4) / 4, np.float32)


def _filters(hertz: Floats, bands: int) -> Floats:
    """Triangles of equal area up to 8 kHz, of the shape (frequencies, bands)."""
    top = _KNEE_MELS + _MELS_PER_NEPER * np.log(_WHISPER_RATE / 2 / _KNEE_HZ)
    mels = np.linspace(0, top, bands + 2)
    edges = _KNEE_HZ * np.where(
        mels < _KNEE_MELS, mels / _KNEE_MELS, np.exp((mels - _KNEE_MELS) / _MELS_PER_NEPER)
    )
    heights = 2 / (edges[2:] - edges[:-2])
    triangles = [np.interp(hertz, edges[b : b + 3], [0, heights[b], 0]) for b in range(bands)]
    return np.stack(triangles, axis=1, dtype=np.float32)
