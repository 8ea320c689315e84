"""Synthetic music, noise and rooms of many kinds, all at `RATE`."""

import numpy as np
from numpy.random import Generator
from scipy import fft, signal

from corpus_tools._util.arrays import Floats

RATE = 16_000
_SCALES = ((0, 2, 4, 5, 7, 9, 11), (0, 2, 3, 5, 7, 8, 10), (0, 3, 5, 7, 10))
_WAVETABLE = 2048


def gain(random: Generator, least_db: float, most_db: float) -> float:
    return float(10 ** (random.uniform(least_db, most_db) / 20))


def unit(sound: Floats) -> Floats:
    """The sound at unit power."""
    return np.asarray(sound / (sound.std() + 1e-12), np.float32)


def coloured(sound: Floats, random: Generator, spread_db: float, slope_db: float = 0) -> Floats:
    """Through a random smooth equaliser that also rises by `slope_db` an octave."""
    size = fft.next_fast_len(len(sound), real=True)
    hertz = fft.rfftfreq(size, 1 / RATE)
    octaves = np.arange(9)
    decibels = random.normal(0, spread_db, len(octaves)) + slope_db * octaves
    curve = np.interp(hertz, 50 * 2.0**octaves, 10 ** (decibels / 20), left=0).astype(np.float32)
    return np.asarray(fft.irfft(fft.rfft(sound, size) * curve, size)[: len(sound)])


def reverberated(
    sound: Floats, random: Generator, longest: float, room: Floats | None = None
) -> Floats:
    """Add an echo that falls by 60 dB within `longest` seconds.

    Its fine structure is that of a `room`'s impulse response, or else of noise.
    """
    decay = np.logspace(0, -3, int(RATE * random.uniform(0.1, longest)))
    if room is None:
        room = coloured(random.standard_normal(len(decay)), random, 2, -random.uniform(0, 2))
    response = room[: len(decay)] * decay[: len(room)]
    response[: random.integers(30, 400)] = 0
    response *= gain(random, -15, 5) / np.linalg.norm(response)
    response[0] = 1
    return np.asarray(signal.fftconvolve(sound, response.astype(np.float32))[: len(sound)])


def noise(length: int, random: Generator) -> Floats:
    """Hiss or rumble, which may swell, clatter or hum."""
    time = np.arange(length) / RATE
    sound = unit(coloured(random.standard_normal(length), random, 4, random.uniform(-7, 1)))
    kind = random.choice(["steady", "swelling", "clatter", "hum"], p=[0.5, 0.2, 0.15, 0.15])
    if kind == "swelling":
        knots = np.arange(0, time[-1] + 1, random.uniform(0.1, 1))
        sound = sound * np.exp(np.interp(time, knots, random.normal(0, 0.5, len(knots))))
    elif kind == "clatter":
        hits = (random.random(length) < random.uniform(1, 20) / RATE) * random.random(length)
        envelope = signal.lfilter([1], [1, -np.exp(-random.uniform(20, 200) / RATE)], hits)
        sound = sound * (envelope + gain(random, -40, -15))
    elif kind == "hum":
        pitch = random.choice([50, 60, 100, 120, random.uniform(40, 400)])
        hum = _wavetable(random, pitch)[(time * pitch * _WAVETABLE).astype(int) % _WAVETABLE]
        sound = sound + unit(hum) * gain(random, -10, 20)
    return unit(sound)


def music(length: int, random: Generator) -> Floats:
    """Bass, chords and melodies in one key, perhaps with drums and in a hall."""
    beat = int(RATE * random.uniform(0.11, 0.4))
    scale = np.add.outer(12 * np.arange(8), _SCALES[random.integers(len(_SCALES))]).ravel()
    pitches = 41 * 2 ** ((scale + random.uniform(0, 12)) / 12)
    mix = np.zeros(length, np.float32)
    for _ in range(random.integers(1, 6)):
        lowest = 45 * 2 ** random.uniform(0, 4)
        notes = pitches[pitches > lowest][:12]
        mix += _part(length, beat, notes, random) * gain(random, -12, 0)
    if random.random() < 0.6:
        mix = unit(mix) + _drums(length, beat, random) * gain(random, -18, 4)
    if random.random() < 0.15:
        mix = np.tanh(unit(mix) * gain(random, -6, 10))
    if random.random() < 0.7:
        mix = reverberated(mix, random, 2.0)
    return unit(coloured(mix, random, 5, random.uniform(-4, 2)))


def _part(length: int, beat: int, pitches: Floats, random: Generator) -> Floats:
    """One instrument, which plucks or holds single notes or chords."""
    step = beat * int(random.choice([1, 1, 2, 2, 4, 8]))
    time = np.arange(int(step * random.uniform(0.7, 2.5))) / RATE
    envelope = np.minimum(time / 10 ** random.uniform(-2.7, -0.8), 1)
    envelope *= np.exp(-time * random.choice([0, 1, 3, 8, 16]) * random.uniform(0.5, 1.5))
    envelope *= np.minimum((time[-1] - time) / 0.03, 1)
    speed = 2 * np.pi * random.uniform(3, 7)
    vibrato = random.choice([0, 0, 0.003, 0.012]) * np.sin(speed * time) / speed
    glide = random.choice([0, 0, 0, 0.06])
    tunings = (1.0, 1 + random.uniform(0.001, 0.008)) if random.random() < 0.35 else (1.0,)
    chord = 2 * np.arange(random.choice([1, 1, 2, 3]))
    table = _wavetable(random, pitches[-1])
    sound = np.zeros(length + len(time), np.float32)
    for start in range(0, length, step):
        if start and random.random() < 0.15:
            continue
        notes = pitches.take(random.integers(len(pitches)) + chord, mode="wrap")
        slide = random.normal(0, glide) * (1 - np.exp(-25 * time)) / 25
        cycles = np.outer(np.outer(notes, tunings), time + vibrato + slide) + random.random()
        waves = table[(cycles * _WAVETABLE).astype(int) % _WAVETABLE].sum(axis=0)
        sound[start : start + len(time)] += waves * envelope * random.uniform(0.5, 1)
    if random.random() < 0.25:
        tremolo = np.sin(2 * np.pi * random.uniform(1, 8) * np.arange(len(sound)) / RATE)
        sound *= 1 + random.uniform(0.3, 1) * tremolo
    return unit(sound[:length])


def _wavetable(random: Generator, highest_pitch: float) -> Floats:
    """One period of a random timbre."""
    harmonics = np.arange(1, max(min(int(RATE / 2 / highest_pitch), 40), 1) + 1)
    spectrum = np.zeros(_WAVETABLE // 2 + 1, complex)
    strengths = random.lognormal(0, 0.7, len(harmonics)) / harmonics ** random.uniform(0.4, 2.5)
    spectrum[harmonics] = strengths * np.exp(2j * np.pi * random.random(len(harmonics)))
    return unit(fft.irfft(spectrum))


def _drums(length: int, beat: int, random: Generator) -> Floats:
    """A bass drum and two bursts of noise, each in a pattern of eight beats."""
    time = np.arange(RATE // 3) / RATE
    cycles = random.uniform(45, 80) * time + random.uniform(0, 3) * (1 - np.exp(-30 * time))
    hisses = (coloured(random.standard_normal(len(time)), random, 4, slope) for slope in (-2, 4))
    sound = np.zeros(length + len(time), np.float32)
    for drum in (np.sin(2 * np.pi * cycles), *hisses):
        hit = unit(drum * np.exp(-time * random.uniform(10, 50))) * gain(random, -12, 0)
        pattern = random.random(8) < random.uniform(0.2, 0.8)
        for number, start in enumerate(range(0, length, beat)):
            if pattern[number % len(pattern)]:
                sound[start : start + len(hit)] += hit
    return unit(sound[:length])
