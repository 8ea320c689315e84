"""Mel-frequency cepstra that depend little on the sample rate, the level or the channel.

Frame *i* describes the time from *i* to *i* + 1 hundredths of a second.
"""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from corpus_tools._util.arrays import Flags, Floats, Ints
from corpus_tools._util.jit import compiled
from corpus_tools.audio.reading import Audio
from corpus_tools.features.cmn import sliding_cmn
from corpus_tools.features.vad import energy_vad
from lexicon import InputError

FRAME_RATE = 100
CEPSTRA = 13
DIMENSIONS = 3 * CEPSTRA
BANDS = 24
LOWEST_HZ = 80
# Just under what 11,025 Hz audio holds, so that it matches recordings of any higher rate.
HIGHEST_HZ = 5300

# Shorter than the usual 25 ms, and with differences over 3 frames instead of 5: both sharpen
# boundaries.
_WINDOW_SECONDS = 0.016
_SILENT_POWER = 1e-14
_SHORTEST_FRAMES = 10
_SILENT_DB = -110
_ONES = np.ones(BANDS, np.float32)
_LEAST_CHANGE = 0.1
# A lone word's mean spectrum is its vowel's as much as its channel's. With less speech than this,
# the mean is drawn toward that of speech in general (Common Voice's, in nats).
_FRAMES_FOR_A_MEAN, _MOST_DRAWN, _LONGEST_WORD_FRAMES = 100, 0.6, 170
_USUAL_SPECTRUM = np.array([
    3.6, 3.7, 3.5, 3.4, 2.9, 2.2, 1.1, 0.4, -0.1, -0.5, -0.9, -0.9,
    -0.9, -1.0, -1.2, -1.2, -1.0, -1.2, -1.6, -1.7, -1.8, -2.0, -2.3, -2.5,
], np.float32)  # fmt: skip


@dataclass(frozen=True)
class Features:
    """A recording, one row a frame.

    Attributes:
        power: The power in each mel band.
        voice: The frames that may set the mean spectrum, if it is known which hold speech.
        seconds: The exact length of the sound, where it is known.
    """

    power: Floats
    voice: Flags | None = None
    seconds: float = 0.0

    @cached_property
    def loudness(self) -> Floats:
        """In decibels."""
        return np.asarray(10 * np.log10(self.power @ _ONES + _SILENT_POWER))

    @cached_property
    def cepstra(self) -> Floats:
        loud = energy_vad(self.loudness)
        chosen = loud if self.voice is None else loud & self.voice
        logs = np.log(self.power + np.float32(_SILENT_POWER))
        chosen = chosen if chosen.any() else ~chosen
        drawn = min(1 - chosen.sum() / _FRAMES_FOR_A_MEAN, _MOST_DRAWN)
        if drawn > 0 and len(self) < _LONGEST_WORD_FRAMES:
            own = logs[chosen].mean(axis=0)
            logs += np.float32(drawn) * (_USUAL_SPECTRUM + own.mean() - own)
        masked = sliding_cmn(self.power, logs, chosen)
        return np.asarray(np.log(masked, out=masked) @ cosines())

    def __len__(self) -> int:
        return len(self.power)

    def part(self, start: float, end: float) -> "Features":
        """Between two times in seconds."""
        frames = slice(round(start * FRAME_RATE), round(end * FRAME_RATE))
        return Features(self.power[frames], seconds=end - start)

    def vectors(self, start: int = 0, end: int | None = None) -> Floats:
        """Cepstra with their first and second differences, made on demand to save memory."""
        end = len(self) if end is None else min(end, len(self))
        static = self.cepstra.take(np.arange(start - 2, end + 2), axis=0, mode="clip")
        slope = static[2:] - static[:-2]
        return np.concatenate([static[2:-2], slope[1:-1], slope[2:] - slope[:-2]], axis=1)


def spectral_change(vectors: Floats) -> Floats:
    """The log of how much the spectrum changes at the start of each frame, against the usual."""
    steps = np.zeros((len(vectors), CEPSTRA), np.float32)
    np.subtract(vectors[1:, :CEPSTRA], vectors[:-1, :CEPSTRA], out=steps[1:])
    change = np.sqrt(np.einsum("ij,ij->i", steps, steps))
    return np.asarray(np.log(change / (change.mean() + 1e-9) + _LEAST_CHANGE))


def audible_features(audio: Audio, name: str, shortest: int = _SHORTEST_FRAMES) -> Features:
    """Errors call the audio `name`."""
    features = extract_features(audio)
    if len(features) < shortest:
        seconds = len(features) / FRAME_RATE
        raise InputError(f"{name} holds only {seconds:.2f} s of sound. Copy or export it again.")
    if np.max(features.loudness) < _SILENT_DB:
        raise InputError(f"{name} is silent, or its channels cancel each other. Export it again.")
    return features


def extract_features(audio: Audio, *, vtlp_factor: float = 1.0) -> Features:
    """The power in each mel band, analysed at the audio's own rate.

    A `vtlp_factor` above 1 raises every frequency, as a shorter vocal tract would.
    """
    width, waves, filters = _analysis(audio.rate, vtlp_factor)
    hop = audio.rate / FRAME_RATE
    lead = round((width - hop) / 2)

    held, held_from, done, samples = np.zeros(lead, np.float32), 0, 0, 0
    powers = [np.zeros((0, BANDS), np.float32)]
    blocks = audio.blocks()
    following = next(blocks, None)
    while following is not None:
        block, following = following, next(blocks, None)
        samples += len(block)
        held = np.concatenate([held, block, np.zeros(lead * (following is None), np.float32)])
        candidates = np.arange(done, done + len(held) / hop + 1)
        starts = np.rint(candidates * hop).astype(np.intp) - held_from
        starts = starts[starts + width <= len(held)]
        if len(starts):
            parts = _folded(held, starts, width) @ waves
            np.square(parts, out=parts)
            powers.append((parts[0] + parts[1]) @ filters)
            done += len(starts)
            held, held_from = held[starts[-1] :], held_from + starts[-1]
    return Features(np.concatenate(powers), seconds=samples / audio.rate)


@cache
def _analysis(rate: int, vtlp_factor: float) -> tuple[int, Floats, Floats]:
    """The frame's width, the waves that give its spectrum, and the filters that give the bands.

    For so few frequencies, products with the even and odd parts of a frame are faster than an FFT.
    """
    width = 2 * round(_WINDOW_SECONDS * rate / 2)
    size = min(s for s in (2**k * m for k in range(16) for m in (4, 5, 6)) if s >= width)
    filters = mel_filters(rate, size, vtlp_factor)
    used = np.flatnonzero(filters.any(axis=1))
    phases = 2 * np.pi * np.outer(np.arange(width // 2) - (width - 1) / 2, used) / size
    window = np.hanning(width + 2)[1 : width // 2 + 1, None] ** 0.85 / width
    even, odd = window * np.cos(phases), window * np.sin(phases)
    # With no mean of their own, they take none of the frame's.
    return width, np.array([even - even.mean(axis=0), odd], np.float32), filters[used]


@compiled
def _folded(samples: Floats, starts: Ints, width: int) -> Floats:
    """The first halves of the frames, plus and minus their second halves backward."""
    parts = np.empty((2, len(starts), width // 2), np.float32)
    for frame in range(len(starts)):
        own = samples[starts[frame] : starts[frame] + width]
        backward, even, odd = own[::-1], parts[0, frame], parts[1, frame]
        for at in range(width // 2):
            even[at], odd[at] = own[at] + backward[at], own[at] - backward[at]
    return parts


@cache
def cosines() -> Floats:
    """The orthonormal discrete cosine transform, from bands to cepstra."""
    basis = np.cos(np.outer(np.arange(BANDS) + 0.5, np.arange(CEPSTRA)) * np.pi / BANDS)
    return np.asarray(basis / np.linalg.norm(basis, axis=0), np.float32)


def mel_filters(rate: int, size: int, vtlp_factor: float = 1.0) -> Floats:
    """Triangular filters, one column a band. Bands above the audio's range repeat the last."""
    mels = np.linspace(np.log1p(LOWEST_HZ / 700), np.log1p(HIGHEST_HZ / 700), BANDS + 2)
    edges = 700 * np.expm1(mels) / vtlp_factor
    hertz = np.fft.rfftfreq(size, 1 / rate)
    hertz = hertz[hertz <= edges[-1]]
    last = np.searchsorted(edges[1:-1], 0.47 * rate) - 1
    bands = np.minimum(np.arange(BANDS), last)
    return np.stack([np.interp(hertz, edges[b : b + 3], [0, 1, 0]) for b in bands], 1, dtype="f4")
