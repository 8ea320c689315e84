"""Simulate seven conditions of a broadcast. They share no code with those used in training.

Tempo and compression need ffmpeg.
"""

import io
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from itertools import cycle, pairwise
from typing import NamedTuple

import numpy as np
import soundfile
from scipy import signal

from benchmarks.harness import DATA
from benchmarks.models import INTERVIEW_LANGUAGE, TEST_MUSIC
from benchmarks.scorers.cuts import TrueEvent, read_truth
from benchmarks.splicing import RATE
from corpus_tools._util.arrays import Floats
from recipes.common_voice import load_samples

_TEMPO = 1.25
_ECHO_SECONDS = 0.8
_STORY_EVENTS = 8


class Bulletin(NamedTuple):
    """Samples at `RATE`, and what happens in them."""

    samples: Floats
    events: Sequence[TrueEvent]

    @classmethod
    def read(cls, name: str, stem: str) -> "Bulletin":
        """Read one of a set in the evaluation data, such as "acted" or "bulletins/hard"."""
        folder = DATA / name
        samples = load_samples(folder / "source" / f"{stem}.flac", RATE)
        return cls(samples, read_truth(folder / "truth" / f"{stem}.tsv"))

    @property
    def sounds(self) -> list[slice]:
        spans = (event.span for event in self.events if event.span)
        return [slice(round(start * RATE), round(end * RATE)) for start, end in spans]

    def over(self, background: Floats, decibels_down: float) -> "Bulletin":
        power = np.mean(np.concatenate([self.samples[sound] for sound in self.sounds]) ** 2)
        behind = np.resize(background, len(self.samples))
        gain = np.sqrt(power / np.mean(behind**2) * 10 ** (-decibels_down / 10))
        return self._replace(samples=self.samples + gain * behind)


def hurried(bulletin: Bulletin) -> Bulletin:
    """Pauses of 60 to 200 ms between sentences, and then everything a quarter faster."""
    random, sounds = np.random.default_rng(0), bulletin.sounds
    is_kept = np.ones(len(bulletin.samples) + RATE, bool)
    for earlier, later in pairwise(sounds):
        each_side = random.integers(RATE * 30 // 1000, RATE * 100 // 1000)
        is_kept[earlier.stop + each_side : later.start - each_side] = False
    seconds = np.cumsum(is_kept) / RATE / _TEMPO

    def moved(time: float) -> float:
        return float(seconds[round(time * RATE)])

    events = [
        replace(event, span=(moved(event.span[0]), moved(event.span[1]))) if event.span else event
        for event in bulletin.events
    ]
    shorter = bulletin.samples[is_kept[: len(bulletin.samples)]]
    return Bulletin(_filtered(shorter, f"atempo={_TEMPO}"), events)


def bed(bulletin: Bulletin) -> Bulletin:
    """Recorded music, 10 dB down."""
    return bulletin.over(load_samples(DATA / "music" / f"{TEST_MUSIC}.ogg", RATE), 10)


def telephone(bulletin: Bulletin) -> Bulletin:
    """From 300 to 3,400 Hz, through the GSM codec."""
    band = signal.butter(4, (300, 3400), "bandpass", fs=RATE, output="sos")
    narrow = signal.resample_poly(signal.sosfilt(band, bulletin.samples), 1, 2)
    file = io.BytesIO()
    soundfile.write(file, narrow.clip(-1, 1), RATE // 2, "GSM610", format="WAV")
    file.seek(0)
    with soundfile.SoundFile(file) as coded:
        wide = signal.resample_poly(coded.read(len(narrow)), 2, 1)
    return bulletin._replace(samples=wide[: len(bulletin.samples)])


def hall(bulletin: Bulletin) -> Bulletin:
    """Echoes with the power of the voice, which fall by 60 dB in 0.8 s."""
    length = round(_ECHO_SECONDS * RATE)
    response = np.random.default_rng(0).normal(size=length) * np.logspace(0, -3, length)
    response[: RATE // 100] = 0
    echo = signal.oaconvolve(bulletin.samples, response / np.linalg.norm(response))
    return bulletin._replace(samples=bulletin.samples + echo[: len(bulletin.samples)])


def crowd(bulletin: Bulletin) -> Bulletin:
    """Six voices at once, 10 dB down."""
    talk = _talk(INTERVIEW_LANGUAGE)
    return bulletin.over(np.sum([np.roll(talk, n * len(talk) // 6) for n in range(6)], axis=0), 10)


def voice_over(bulletin: Bulletin) -> Bulletin:
    """One other voice, 12 dB down."""
    return bulletin.over(_talk(INTERVIEW_LANGUAGE), 12)


def mixed(bulletin: Bulletin) -> Bulletin:
    """Hurried and compressed, with every second story in one of the other five conditions."""
    studio = hurried(bulletin)
    samples, places = studio.samples.copy(), cycle((bed, telephone, hall, crowd, voice_over))
    edges = [*(sound.start for sound in studio.sounds[::_STORY_EVENTS]), len(samples)]
    for (start, end), place in zip(list(pairwise(edges))[1::2], places, strict=False):
        samples[start:end] = place(studio).samples[start:end]
    return studio._replace(samples=_filtered(samples, "acompressor=threshold=0.02:ratio=4"))


CONDITIONS: dict[str, Callable[[Bulletin], Bulletin]] = {
    condition.__name__: condition
    for condition in (hurried, bed, telephone, hall, crowd, voice_over, mixed)
}


@cache
def _talk(language: str) -> Floats:
    paths = sorted((DATA / "commonvoice" / language).glob("*.mp3"))
    return np.concatenate([clip / clip.std() for clip in (load_samples(p, RATE) for p in paths)])


def _filtered(samples: Floats, audio_filter: str) -> Floats:
    raw = ("-f", "f32le", "-ar", str(RATE), "-ac", "1")
    command = ["ffmpeg", "-v", "error", *raw, "-i", "-", "-af", audio_filter, *raw, "-"]
    output = subprocess.check_output(command, input=samples.astype("<f4").tobytes())
    return np.frombuffer(output, "<f4")
