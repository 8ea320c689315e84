"""Bulletins from Common Voice and espeak-ng: men's and women's voices, long scripts."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle
from pathlib import Path

import numpy as np

from benchmarks.models import INTERVIEW_LANGUAGE, TEST_LANGUAGES
from benchmarks.splicing import (
    RATE,
    Event,
    jingle,
    misread,
    read,
    speak,
    write_bulletin,
)
from recipes.common_voice import TrainingClip, load_samples
from recipes.voices import raised


class Material:
    def __init__(self, data: Path, clips: Sequence[TrainingClip]) -> None:
        self._clips = clips
        self._music = jingle(6)
        news = (data / "text" / "news.txt").read_text("utf-8").splitlines()
        words = (re.findall(r"(?<= )[a-pr-vyząčęėįšųūž]+(?=[ ,])", line) for line in news)
        self._short_news = list(dict.fromkeys(_sentence(w[:5]) for w in words if len(w) >= 5))
        self._interviews = [_event(c) for c in clips if c.language == INTERVIEW_LANGUAGE]

    def own_voices(self, speakers: Sequence[str]) -> list[Event]:
        """The sentences of these speakers, as recorded."""
        return [_event(clip) for clip in self._clips if clip.speaker in speakers]

    def raised_voices(self, speakers: Sequence[str]) -> list[Event]:
        """Lithuanian men, given a woman's pitch and formants by Praat."""
        events = self.own_voices(speakers)
        return [replace(event, samples=raised(event.samples, RATE)) for event in events]

    def real_women(self) -> list[Event]:
        """Women reading other languages, with a script in Lithuanian spelling."""
        clips = (c for c in self._clips if c.language in TEST_LANGUAGES and c.gender == "female")
        return [_event(clip) for clip in clips]

    def synthetic_long(self) -> list[Event]:
        """250 five-word sentences from the news, in one of espeak-ng's female voices."""
        return [read(text, speak(text, "lt+f2")) for text in self._short_news[500:750]]

    def write(self, folder: Path, stem: str, events: Sequence[Event], *, hard: bool) -> None:
        music = Event("music", samples=self._music)
        paths = folder / "source" / f"{stem}.flac", folder / "truth" / f"{stem}.tsv"
        if hard:
            troubled = [music, *self._with_troubles(events, music), music]
            write_bulletin(*paths, troubled, hiss_db=-28, bed=self._music)
        else:
            write_bulletin(*paths, [music, *events, music])

    def _with_troubles(self, events: Sequence[Event], music: Event) -> Iterator[Event]:
        random = np.random.default_rng(len(events))
        unread = iter(self._short_news[::-1])
        interviews = cycle(Event("unscripted", samples=e.samples) for e in self._interviews)
        for event in events:
            trouble = random.random()
            if trouble < 0.08:
                yield from (Event("unread", next(unread)) for _ in range(random.integers(1, 4)))
            elif trouble < 0.13:
                yield from (next(interviews) for _ in range(random.integers(2, 7)))
            elif trouble < 0.16:
                yield music
            fate = random.random()
            if fate < 0.07:
                yield Event("unscripted", samples=event.samples)
            elif fate < 0.2:
                yield misread(event, max(next(unread).lower()[:-1].split(), key=len), random)
            else:
                yield event


def _sentence(words: Sequence[str]) -> str:
    return " ".join(words).capitalize() + "."


def _event(clip: TrainingClip) -> Event:
    # Standing alone, a Slavic preposition without a vowel would be read as a letter's name.
    words = re.sub(r"\b([^\saąeęėiįyouųū]+) ", r"\1", clip.words)
    return read(_sentence(words.split()), load_samples(clip.path, RATE))
