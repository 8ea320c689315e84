"""Simulate sentences with a known background."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import signal

from corpus_tools._util.arrays import Flags, Floats
from corpus_tools.annotation.model import Segment, Tier, tier_named
from corpus_tools.annotation.sentence_tiers import PHONES
from corpus_tools.quality.cues import frame_classes, frame_cues, speech_power
from corpus_tools.quality.phone_classes import PAUSE, classes_at, spoken
from corpus_tools.quality.spectrogram import spectrogram
from corpus_tools.training.augmentation import (
    TELEPHONE_RATE,
    Backgrounds,
    by_telephone_codec,
    telephone_band,
)
from corpus_tools.training.sounds import RATE, coloured, gain, unit

# Samples are passed off as having one of these rates, which changes the voice and the tempo.
_APPARENT_RATES = (14_000, 15_000, 16_000, 16_000, 16_000, 17_500, 18_000, 20_000)
_NOISE_FRAME = RATE // 50


@dataclass(frozen=True)
class Sentence:
    """A clean recording at `RATE` with its pauses left on, and its aligned tiers."""

    samples: Floats
    tiers: Sequence[Tier]

    @property
    def phones(self) -> list[Segment]:
        return spoken(tier_named(self.tiers, PHONES).segments)

    @property
    def span(self) -> tuple[int, int]:
        """The samples from the first word to the last."""
        phones = self.phones
        return int(phones[0].start * RATE), int(phones[-1].end * RATE)

    def powers(self) -> tuple[float, float]:
        """The power of the speech, and of the noise that was recorded with it."""
        count = len(self.samples) // _NOISE_FRAME
        power = self.samples[: count * _NOISE_FRAME].reshape(count, -1).var(axis=1)
        pause = classes_at(self.phones, (np.arange(count) + 0.5) * _NOISE_FRAME / RATE) == PAUSE
        noise = np.median(power[pause]) if pause.any() else power.min()
        return float(power[~pause].mean()), float(noise)


class Mixture(NamedTuple):
    """The cues (frames, cues); whether each frame has music and overlap (frames, 2); the SNR."""

    cues: Floats
    present: Flags
    snr: float


class Simulator:
    """Draws a room, a background and a channel for a sentence. Other voices are other sentences."""

    def __init__(self, sentences: Sequence[Sentence], random: Generator) -> None:
        self._random = random
        self._sentences = sentences
        self._voices = [unit(one.samples[slice(*one.span)]) for one in sentences]
        self._backgrounds = Backgrounds(self._voices)

    def mixture(self) -> Mixture:
        random = self._random
        number = int(random.integers(len(self._sentences)))
        sentence = self._sentences[number]
        speech = sentence.samples
        if random.random() < 0.5:
            speech = coloured(speech, random, 3)
        band = telephone_band(RATE, random) if random.random() < 0.15 else None
        speech = _filtered(speech, band)
        power, own_noise = Sentence(speech, sentence.tiers).powers()
        if random.random() < 0.3:
            speech = self._backgrounds.reverberated(speech, random)
        speech = speech / np.float32(np.sqrt(Sentence(speech, sentence.tiers).powers()[0]))
        start, end = self._cut(sentence)
        background, present = self._background(end - start, number)
        if random.random() < 0.7:
            background = _filtered(background, band)
        snr = -10 * np.log10(background.var() + own_noise / power + 1e-6)
        samples, rate = self._transmitted(speech[start:end] + background, narrow=band is not None)
        apparent = int(random.choice(_APPARENT_RATES)) / RATE
        spectrum = spectrogram(samples, round(rate * apparent))
        classes, around = frame_classes(spectrum, self._realigned(sentence, start, apparent))
        cues = frame_cues(spectrum, around, speech_power(spectrum, classes))
        middles = (spectrum.times * apparent * RATE).astype(int)
        return Mixture(cues, present.take(middles, axis=0, mode="clip"), float(snr))

    def _cut(self, sentence: Sentence) -> tuple[int, int]:
        """Up to five seconds of the sentence, with little or no pause at the ends."""
        random = self._random
        start, end = sentence.span
        longest = int(RATE * (random.uniform(0.3, 2) if random.random() < 0.15 else 5))
        if end - start > longest:
            start = int(random.integers(start, end - longest))
            end = start + longest
        before, after = random.uniform(0, random.choice([0.05, 0.2, 0.4]) * RATE, 2).astype(int)
        return max(start - before, 0), min(end + after, len(sentence.samples))

    def _realigned(self, sentence: Sentence, start: int, speed: float) -> list[Segment]:
        """The phones of the cut, with the errors that an aligner makes in noise."""
        phones = sentence.phones
        edges = sorted({time for phone in phones for time in (phone.start, phone.end)})
        errors = self._random.normal(0, self._random.uniform(0, 0.015), len(edges))
        errors[[0, -1]] *= 3
        times = (np.sort(edges + errors) - start / RATE) / speed
        moved = dict(zip(edges, times.tolist(), strict=True))
        return [Segment(moved[phone.start], moved[phone.end], phone.label) for phone in phones]

    def _background(self, length: int, speaker: int) -> tuple[Floats, Flags]:
        """For speech of unit power; and where it has music and voices, (samples, 2)."""
        random = self._random
        sound, present = np.zeros(length, np.float32), np.zeros((length, 2), bool)
        loudest_noise = 5.0
        for column in np.flatnonzero(random.random(2) < 0.35):
            if column == 0:
                layer, active = self._backgrounds.tune(length, random), np.ones(length, bool)
            else:
                layer, active = self._talkers(length, speaker)
            if random.random() < 0.25:
                part = np.arange(length) < random.uniform(0.15, 0.85) * length
                part = part if random.random() < 0.5 else ~part
                layer, active = layer * part, active & part
            level = random.uniform(-25, 2)
            # What is labelled must not be drowned.
            loudest_noise = min(loudest_noise, level - 3)
            sound += layer * np.float32(10 ** (level / 20))
            present[:, column] = active
        if random.random() < (0.4 if present.any() else 0.6):
            sound += self._backgrounds.noise(length, random) * gain(random, -40, loudest_noise)
        return sound, present

    def _talkers(self, length: int, speaker: int) -> tuple[Floats, Flags]:
        random = self._random
        sound, active = np.zeros(length, np.float32), np.zeros(length, bool)
        count = int(random.choice([1, 1, 1, 1, 2, 3, 5, 8]))
        for _ in range(count):
            position = -int(random.integers(RATE))
            while position < length:
                other = (speaker + random.integers(1, len(self._voices))) % len(self._voices)
                start = max(position, 0)
                said = self._voices[other][start - position : length - position]
                sound[start : start + len(said)] += said
                active[start : start + len(said)] = True
                position += len(self._voices[other]) + int(random.uniform(0.1, 1.5) * RATE)
        sound /= np.float32(np.sqrt(count))
        if random.random() < 0.25:
            sound = self._backgrounds.reverberated(sound, random)
        return sound, active

    def _transmitted(self, samples: Floats, *, narrow: bool) -> tuple[Floats, int]:
        """Perhaps compressed, clipped, coded or resampled; and the new rate."""
        random = self._random
        if random.random() < 0.2:
            smoothing = np.exp(-1 / (RATE * random.uniform(0.02, 0.2)))
            power = signal.lfilter([1 - smoothing], [1, -smoothing], samples**2, zi=[1.0])[0]
            samples = samples * np.maximum(power, gain(random, -30, 0)) ** -random.uniform(
                0.1, 0.35
            )
        samples = samples / np.abs(samples).max()
        if random.random() < 0.07:
            samples = np.clip(samples * gain(random, 2, 14), -1, 1)
        rates = (
            (TELEPHONE_RATE, TELEPHONE_RATE, RATE)
            if narrow
            else (4000, 8000, *[11_000] * 5, *[RATE] * 18)
        )
        rate = int(random.choice(rates))
        samples = signal.resample_poly(samples, rate, RATE) / 2
        if narrow and rate != RATE:
            samples = by_telephone_codec(samples, random) * samples.std()
        return samples.astype(np.float32), rate


def _filtered(sound: Floats, band: Floats | None) -> Floats:
    return sound if band is None else np.asarray(signal.sosfilt(band, sound), np.float32)
