"""A sentence as the choices of words that may be said for each of its phrases."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from corpus_tools.acoustic.gmm import FILLER
from corpus_tools.annotation.markers import MISREAD_MARKER, UNKNOWN_PHONE
from corpus_tools.decoding.forced import SHORTEST_PAUSE, Transcript, Variant, WordIndex


class Word(NamedTuple):
    """`phones` and `syllables` pair each label with the number of units that it spans."""

    text: str
    units: tuple[str, ...]
    phones: tuple[tuple[str, int], ...] = ()
    syllables: tuple[tuple[str, int], ...] = ()

    @classmethod
    def marker(cls, text: str) -> "Word":
        return cls(text, SHORTEST_PAUSE)

    @classmethod
    def unknown(cls, text: str) -> "Word":
        units = (FILLER,) * min(1 + len(text) // 2, 10)
        return cls(text, units, ((UNKNOWN_PHONE, len(units)),))

    @property
    def is_unknown(self) -> bool:
        return self.units[0] == FILLER


class Choice(NamedTuple):
    """`cost` is what the sound must gain, in nats, for these words to be preferred."""

    words: tuple[Word, ...]
    cost: float = 0.0


class Phrase(NamedTuple):
    written: str
    choices: Sequence[Choice]


@dataclass(frozen=True)
class Line:
    text: str
    phrases: Sequence[Phrase]

    @cached_property
    def transcript(self) -> Transcript:
        return [
            [Variant(tuple([word.units for word in words]), cost) for words, cost in phrase.choices]
            for phrase in self.phrases
        ]

    @property
    def likeliest_words(self) -> list[Word]:
        return [word for phrase in self.phrases for word in phrase.choices[0].words]

    @property
    def has_words(self) -> bool:
        return any(word.phones for word in self.likeliest_words)

    @property
    def known_words(self) -> list[str]:
        """The likeliest reading, without markers, marks and what has no pronunciation."""
        said = (word for word in self.likeliest_words if word.phones and not word.is_unknown)
        return [word.text.removeprefix(MISREAD_MARKER) for word in said]

    def word_at(self, place: WordIndex) -> Word:
        return self.phrases[place.phrase].choices[place.variant].words[place.word]

    def for_training(self) -> Transcript:
        """A word marked as mispronounced must not teach its phones."""

        def units(word: Word) -> tuple[str, ...]:
            is_misread = bool(word.phones) and word.text.startswith(MISREAD_MARKER)
            return Word.unknown(word.text).units if is_misread else word.units

        return [
            [Variant(tuple(map(units, words)), cost) for words, cost in phrase.choices]
            for phrase in self.phrases
        ]
