"""What a broadcast does to speech: rooms, backgrounds, lines and compression, drawn at random.

The shares and ranges were chosen to be wider than radio's usual ones, and are not fitted.
"""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Self

import numpy as np
import soundfile
from numpy.random import Generator
from scipy import signal

from corpus_tools._util.arrays import Floats, moving_mean
from corpus_tools.audio.reading import Signal
from corpus_tools.training import augmentation, sounds
from corpus_tools.training.sounds import RATE, gain, unit

_TELEPHONE_RATE = 8000
# libsndfile's formats and subtypes, with the share of telephone lines that use each.
_CODECS = {("WAV", "GSM610"): 0.35, ("WAV", "ALAW"): 0.35, ("WAV", "IMA_ADPCM"): 0.3}
_SYNTHETIC_PIECES, _PIECE_SECONDS = 100, 10
_LONGEST_ECHO_SECONDS = 1.2


@dataclass(frozen=True)
class Backgrounds:
    """Sounds to put behind speech, each at `RATE` and at unit power."""

    music: Sequence[Floats]
    recorded_music: Sequence[Floats]
    noises: Sequence[Floats]
    voices: Sequence[Floats]

    @classmethod
    def around(cls, voices: Sequence[Floats], recorded_music: Sequence[Floats]) -> Self:
        """Add synthetic music and noise to the recorded sounds."""
        music, noises = _synthetic_sounds()
        return cls(music, recorded_music, noises, voices)

    def tune(self, length: int, random: Generator) -> Floats:
        """Music; recorded pieces are few, so they are played at another speed."""
        if self.recorded_music and random.random() < 0.4:
            speed = random.uniform(0.7, 1.4)
            piece = _excerpt(self.recorded_music, int(length * speed) + 2, random)
            return unit(np.interp(np.arange(length) * speed, np.arange(len(piece)), piece))
        return _excerpt(self.music, length, random)

    def noise(self, length: int, random: Generator) -> Floats:
        return _excerpt(self.noises, length, random)

    def talk(self, length: int, talkers: int, random: Generator) -> Floats:
        """People who all talk at once."""
        mix = np.zeros(length, np.float32)
        for _ in range(talkers):
            at = -int(random.integers(RATE))
            while at < length:
                voice = self.voices[int(random.integers(len(self.voices)))]
                part = voice[max(-at, 0) : length - at]
                mix[max(at, 0) : max(at, 0) + len(part)] += part
                at += len(voice)
        return unit(mix)


def broadcast(
    speech: Floats, backgrounds: Backgrounds, random: Generator, clean_share: float = 0.15
) -> Signal:
    """Put speech, at unit power and `RATE`, into a random place, and perhaps on a telephone."""
    length = len(speech)
    mix = speech + backgrounds.noise(length, random) * gain(random, -60, -28)
    if random.random() < clean_share:
        return Signal(mix, RATE)
    if random.random() < 0.35:
        mix = sounds.reverberated(mix, random, _LONGEST_ECHO_SECONDS)
        mix *= speech.std() / mix.std()
    behind = random.choice(
        ["music", "crowd", "voice", "noise", ""], p=[0.25, 0.2, 0.15, 0.15, 0.25]
    )
    if behind == "music":
        mix += backgrounds.tune(length, random) * gain(random, -24, -5)
    elif behind == "crowd":
        mix += backgrounds.talk(length, int(random.integers(3, 9)), random) * gain(random, -22, -6)
    elif behind == "voice":
        mix += backgrounds.talk(length, 1, random) * gain(random, -22, -9)
    elif behind == "noise":
        mix += backgrounds.noise(length, random) * gain(random, -25, -5)
    if random.random() < 0.04:
        limit = gain(random, 3, 12)
        mix = np.clip(mix, -limit, limit)
    return _by_telephone(mix, random) if random.random() < 0.15 else Signal(mix, RATE)


def compressed(power: Floats, random: Generator) -> Floats:
    """Apply a dynamic range compressor to mel power, (frames, BANDS), which raises the pauses."""
    level = power.sum(axis=1)
    level = np.maximum(level, moving_mean(level, int(random.integers(3, 40))))
    threshold = level.mean() * gain(random, -25, 0) ** 2
    slope = 1 - 1 / random.uniform(1.5, 6)
    return np.asarray(power * np.maximum(level / threshold, 1)[:, None] ** -slope, np.float32)


@cache
def _synthetic_sounds() -> tuple[list[Floats], list[Floats]]:
    random, length = np.random.default_rng(0), _PIECE_SECONDS * RATE
    music = [sounds.music(length, random) for _ in range(_SYNTHETIC_PIECES)]
    music += [unit(augmentation.music(length, RATE, random)) for _ in music[::8]]
    return music, [sounds.noise(length, random) for _ in range(_SYNTHETIC_PIECES)]


def _by_telephone(samples: Floats, random: Generator) -> Signal:
    band = [random.uniform(100, 450), random.uniform(2900, 3800)]
    narrow = signal.resample_poly(samples, _TELEPHONE_RATE, RATE)
    sections = signal.butter(random.integers(2, 7), band, "band", fs=_TELEPHONE_RATE, output="sos")
    narrow = signal.sosfilt(sections, narrow)
    container, codec = list(_CODECS)[random.choice(len(_CODECS), p=list(_CODECS.values()))]
    file = io.BytesIO()
    narrow *= gain(random, -20, -1) / np.abs(narrow).max()
    soundfile.write(file, narrow, _TELEPHONE_RATE, codec, format=container)
    file.seek(0)
    with soundfile.SoundFile(file) as coded:
        heard = unit(coded.read(len(narrow), dtype="float32"))
    if random.random() < 0.3:
        return Signal(heard, _TELEPHONE_RATE)
    wide = signal.resample_poly(heard, RATE, _TELEPHONE_RATE)
    floor = random.standard_normal(len(wide), np.float32) * gain(random, -80, -35)
    return Signal(wide + floor, RATE)


def _excerpt(pieces: Sequence[Floats], length: int, random: Generator) -> Floats:
    piece = pieces[int(random.integers(len(pieces)))]
    start = random.integers(len(piece))
    return unit(piece.take(np.arange(start, start + length), mode="wrap"))
