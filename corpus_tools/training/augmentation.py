"""Data augmentation: rooms, backgrounds, lines and compression, drawn at random as on air.

The shares and ranges were chosen to be wider than radio's usual ones, and are not fitted.
"""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import soundfile
from numpy.random import Generator
from scipy import signal

from corpus_tools._util.arrays import Floats, moving_mean
from corpus_tools.audio.reading import Signal
from corpus_tools.training import sounds
from corpus_tools.training.sounds import RATE, gain, unit

TELEPHONE_RATE = 8000
# libsndfile's formats and subtypes, with the share of telephone lines that use each.
_CODECS = {("WAV", "GSM610"): 0.35, ("WAV", "ALAW"): 0.35, ("WAV", "IMA_ADPCM"): 0.3}
_STREAM_CODECS = (("MP3", "MPEG_LAYER_III"), ("OGG", "VORBIS"))
_SYNTHETIC_PIECES, _PIECE_SECONDS = 100, 10
_LONGEST_ECHO_SECONDS = 1.2


@dataclass(frozen=True)
class Backgrounds:
    """Recorded sounds to put behind speech, each at `RATE` and at unit power.

    Synthetic music, noises and rooms are used beside them, and in place of any that are lacking.

    Attributes:
        rooms: Impulse responses, each from its direct sound on.
    """

    voices: Sequence[Floats]
    music: Sequence[Floats] = ()
    noises: Sequence[Floats] = ()
    rooms: Sequence[Floats] = ()

    def tune(self, length: int, random: Generator) -> Floats:
        """Music; recorded pieces are few, so they are played at another speed."""
        if self.music and random.random() < 0.4:
            speed = random.uniform(0.7, 1.4)
            piece = _excerpt(self.music, int(length * speed) + 2, random)
            return unit(np.interp(np.arange(length) * speed, np.arange(len(piece)), piece))
        return _excerpt(_synthetic_sounds()[0], length, random)

    def noise(self, length: int, random: Generator, recorded_share: float = 0.5) -> Floats:
        is_recorded = self.noises and random.random() < recorded_share
        return _excerpt(self.noises if is_recorded else _synthetic_sounds()[1], length, random)

    def reverberated(self, sound: Floats, random: Generator) -> Floats:
        """Put a sound in a room, and keep its power."""
        is_recorded = self.rooms and random.random() < 0.5
        room = self.rooms[int(random.integers(len(self.rooms)))] if is_recorded else None
        echoing = sounds.reverberated(sound, random, _LONGEST_ECHO_SECONDS, room)
        return np.asarray(unit(echoing) * sound.std())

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
    mix = speech + backgrounds.noise(length, random, recorded_share=0) * gain(random, -60, -28)
    if random.random() < clean_share:
        return Signal(mix, RATE)
    if random.random() < 0.35:
        mix = backgrounds.reverberated(mix, random)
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
    return transmitted(mix, random)


def transmitted(sound: Floats, random: Generator) -> Signal:
    """Send sound of about unit power on: perhaps clipped, and by telephone or a lossy codec."""
    if random.random() < 0.04:
        limit = gain(random, 3, 12)
        sound = np.clip(sound, -limit, limit)
    line = random.choice(["telephone", "stream", ""], p=[0.15, 0.05, 0.8])
    if line == "stream":
        codec = _STREAM_CODECS[random.integers(len(_STREAM_CODECS))]
        return Signal(_coded(sound, RATE, codec, random, random.uniform(0.7, 0.98)), RATE)
    return _by_telephone(sound, random) if line == "telephone" else Signal(sound, RATE)


def compressed(power: Floats, random: Generator) -> Floats:
    """Apply a dynamic range compressor to mel power, (frames, BANDS), which raises the pauses."""
    level = power.sum(axis=1)
    level = np.maximum(level, moving_mean(level, int(random.integers(3, 40))))
    threshold = level.mean() * gain(random, -25, 0) ** 2
    slope = 1 - 1 / random.uniform(1.5, 6)
    return np.asarray(power * np.maximum(level / threshold, 1)[:, None] ** -slope, np.float32)


def telephone_band(rate: int, random: Generator) -> Floats:
    """Draw a telephone's band-pass filter, as second-order sections."""
    band = [random.uniform(100, 450), random.uniform(2900, 3800)]
    return np.asarray(signal.butter(random.integers(2, 7), band, "band", fs=rate, output="sos"))


def by_telephone_codec(samples: Floats, random: Generator) -> Floats:
    """Encode and decode sound that is at `TELEPHONE_RATE`."""
    codec = list(_CODECS)[random.choice(len(_CODECS), p=list(_CODECS.values()))]
    return _coded(samples, TELEPHONE_RATE, codec, random)


@cache
def _synthetic_sounds() -> tuple[list[Floats], list[Floats]]:
    random, length = np.random.default_rng(0), _PIECE_SECONDS * RATE
    music = [sounds.music(length, random) for _ in range(_SYNTHETIC_PIECES)]
    return music, [sounds.noise(length, random) for _ in range(_SYNTHETIC_PIECES)]


def _by_telephone(samples: Floats, random: Generator) -> Signal:
    narrow = signal.resample_poly(samples, TELEPHONE_RATE, RATE)
    heard = by_telephone_codec(
        signal.sosfilt(telephone_band(TELEPHONE_RATE, random), narrow), random
    )
    if random.random() < 0.3:
        return Signal(heard, TELEPHONE_RATE)
    wide = signal.resample_poly(heard, RATE, TELEPHONE_RATE)
    floor = random.standard_normal(len(wide), np.float32) * gain(random, -80, -35)
    return Signal(wide + floor, RATE)


def _coded(
    samples: Floats,
    rate: int,
    codec: tuple[str, str],
    random: Generator,
    compression: float | None = None,
) -> Floats:
    """Encode and decode a sound at a random level. The result has unit power."""
    file, (container, subtype) = io.BytesIO(), codec
    samples = samples * gain(random, -20, -1) / np.abs(samples).max()
    with soundfile.SoundFile(
        file, "w", rate, 1, subtype, format=container, compression_level=compression
    ) as sound:
        # The Vorbis encoder overflows its stack if it is given minutes at once.
        for start in range(0, len(samples), rate):
            sound.write(samples[start : start + rate])
    file.seek(0)
    with soundfile.SoundFile(file) as sound:
        return unit(sound.read(len(samples), dtype="float32"))


def _excerpt(pieces: Sequence[Floats], length: int, random: Generator) -> Floats:
    piece = pieces[int(random.integers(len(pieces)))]
    start = random.integers(len(piece))
    return unit(piece.take(np.arange(start, start + length), mode="wrap"))
