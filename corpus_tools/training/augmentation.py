"""Synthetic music, noise and rooms, so that a model trained on clean clips expects a broadcast."""

import numpy as np
from scipy import fft, signal

from corpus_tools._util.arrays import Floats
from corpus_tools.training.sounds import gain

_SCALE = np.array([0, 2, 4, 5, 7, 9, 11])


def distort(samples: Floats, rate: int, random: np.random.Generator) -> Floats:
    """The same speech, perhaps in a room, over music, in noise or through a telephone."""
    if random.random() < 0.3:
        samples = _reverberate(samples, rate, random)
    level = np.sqrt(np.mean(samples**2))
    if random.random() < 0.35:
        samples = samples + music(len(samples), rate, random) * level * gain(random, -28, -10)
    if random.random() < 0.6:
        samples = samples + _noise(len(samples), random) * level * gain(random, -35, -12)
    if random.random() < 0.15:
        band = signal.butter(8, [random.uniform(100, 300), 3600], "bandpass", fs=rate, output="sos")
        samples = signal.sosfilt(band, samples) + _noise(len(samples), random) * level / 300
    return samples.astype(np.float32)


def music(length: int, rate: int, random: np.random.Generator) -> Floats:
    """A few voices of random notes and timbres over a beat, at unit power."""
    mix = np.zeros(length)
    beat, key = int(rate * random.uniform(0.15, 0.6)), random.integers(12)
    for _ in range(random.integers(2, 6)):
        duration, octave = beat * int(random.choice([1, 1, 2, 4])), random.integers(5)
        time = np.arange(duration) / rate
        envelope = np.minimum(time / random.uniform(0.002, 0.05), 1)
        envelope *= np.exp(-time * random.uniform(0, 8)) * random.uniform(0.3, 1)
        timbre = random.uniform(0.2, 1, 10) / np.arange(1, 11) ** random.uniform(0.5, 2.5)
        for start in range(0, length, duration):
            pitch = 65 * 2 ** (octave + (key + random.choice(_SCALE)) / 12)
            harmonics = pitch * np.arange(1, min(len(timbre), rate / 2 // pitch) + 1)
            phases = np.outer(time, 2 * np.pi * harmonics).astype(np.float32)
            note = np.sin(phases) @ timbre[: len(harmonics)] * envelope
            mix[start : start + duration] += note[: length - start]
    drums = _noise(length, random) * np.exp(-(np.arange(length) % beat) / rate * 30)
    mix += drums * mix.std() * gain(random, -30, 5)
    return np.asarray(mix / mix.std())


def _noise(length: int, random: np.random.Generator) -> Floats:
    """Anything from white to brown noise, at unit power."""
    spectrum = fft.rfft(random.standard_normal(length))
    slope = (np.linspace(0, 1, len(spectrum)) + 0.01) ** -random.uniform(0, 1)
    noise = fft.irfft(spectrum * slope, length)
    return np.asarray(noise / noise.std())


def _reverberate(samples: Floats, rate: int, random: np.random.Generator) -> Floats:
    decay = np.logspace(0, -3, int(rate * random.uniform(0.15, 0.5)))
    response = random.standard_normal(len(decay)) * decay
    response *= gain(random, -15, -3) / np.linalg.norm(response)
    response[0] = 1
    return np.asarray(signal.fftconvolve(samples, response)[: len(samples)])
