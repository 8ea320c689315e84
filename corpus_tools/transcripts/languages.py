"""Turn text into words with their units: Lithuanian by rule, any other language by dictionary."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import islice, product

from anyascii import anyascii

from corpus_tools.acoustic.gmm import SILENCE
from corpus_tools.acoustic.schemes import Scheme
from corpus_tools.acoustic.units import all_units
from corpus_tools.annotation.markers import MARKERS, MISREAD_MARKER
from corpus_tools.transcripts.words import Choice, Line, Phrase, Word
from lexicon import Overrides
from lexicon.accentuation.stressing import Setting
from lexicon.lexicons import written_as
from lexicon.phonetics.alphabets import lrn_symbol
from lexicon.phonetics.syllables import Pronunciation
from lexicon.text.normalization import read_aloud
from lexicon.words import pronunciations

Dictionary = Mapping[str, Sequence[Sequence[str]]]

_MAX_CHOICES = 32
# In nats: the price of any reading but the first, and of each point that the grammar holds
# against it; and the price of any pronunciation but the first.
_OTHER_READING, _AGAINST_GRAMMAR, _OTHER_PRONUNCIATION = 4.0, 4.0, 3.0
_REMEMBERED = 2**16
_USUAL = Scheme()
_MARKED = re.compile(r"(?<!\S)(_[^\W_]\S*|\[[^\s\]]+\]|<[^\s>]+>)")
_MARKERS = {anyascii(marker): marker for marker in MARKERS}
_PUNCTUATION_AT_EDGES = re.compile(r"^[\W_]+|[^\w\u0300-\u036f\u0900-\u0dff]+$")
_ARPABET_STRESS = re.compile(r"(?<=^[A-Z]{2})[012]$")


def read_transcript(text: str, language: "Language") -> Line:
    """Obey LRN's markers: a pause, a breath, or a word that was mispronounced.

    A tag such as [noise] is any sound, unless the dictionary has it.
    """
    phrases = []
    for index, piece in enumerate(_MARKED.split(text)):
        if index % 2 == 0:
            phrases += language.phrases(piece) if piece.strip() else []
        elif not piece.startswith(MISREAD_MARKER):
            is_listed = isinstance(language, ByDictionary) and piece.lower() in language.dictionary
            any_sound = [Phrase(piece, [Choice((Word.unknown(piece),))])]
            phrases += language.phrases(piece) if is_listed else any_sound
        elif marker := _MARKERS.get(anyascii(piece).lower().rstrip(".,;:!?")):
            phrases.append(Phrase("", [Choice((Word.marker(marker),))]))
        else:
            phrases += map(_as_misread, language.phrases(piece.removeprefix(MISREAD_MARKER)))
    return Line(text, phrases)


def _as_misread(phrase: Phrase) -> Phrase:
    choices = [
        Choice(tuple(word._replace(text=MISREAD_MARKER + word.text) for word in words), cost)
        for words, cost in phrase.choices
    ]
    return Phrase(MISREAD_MARKER + phrase.written, choices)


class Lithuanian:
    def __init__(self, overrides: Overrides, scheme: Scheme = _USUAL) -> None:
        self.overrides, self.scheme = overrides, scheme
        self._alone = lru_cache(_REMEMBERED)(self._words)

    def __reduce__(self) -> tuple[type, tuple[Overrides, Scheme]]:
        return type(self), (self.overrides, self.scheme)

    @property
    def units(self) -> tuple[str, ...]:
        return self.scheme.inventory(all_units())

    @property
    def dictionary(self) -> Dictionary:
        """The words that the user has overridden."""
        words = sorted({*self.overrides.dictionary, *self.overrides.spellings})
        return written_as({word: pronunciations(word, self.overrides) for word in words})

    def in_scheme(self, scheme: Scheme) -> "Lithuanian":
        return Lithuanian(self.overrides, scheme)

    def spellings(self, word: str) -> list[tuple[str, ...]]:
        return [variant.units for variant in self._alone(word)[0]]

    def phrases(self, text: str) -> list[Phrase]:
        phrases = read_aloud(text, self.overrides)
        likeliest = [(), *(phrase.readings[0] for phrase in phrases), ()]
        found = []
        for index, (written, readings, costs) in enumerate(phrases):
            before, after = "".join(likeliest[index][-1:]), "".join(likeliest[index + 2][:1])
            choices = (
                choice
                for rank, (reading, cost) in enumerate(zip(readings, costs, strict=True))
                for choice in self._choices(
                    (before, *reading, after),
                    _OTHER_READING + _AGAINST_GRAMMAR * cost if rank else 0,
                )
            )
            found.append(Phrase(written, list(islice(choices, _MAX_CHOICES))))
        return found

    def _choices(self, around: Sequence[str], cost: float) -> Iterator[Choice]:
        options = []
        for before, word, after in zip(around, around[1:], around[2:], strict=False):
            words, is_homograph = self._alone(word)
            options.append(self._words(word, Setting(before, after))[0] if is_homograph else words)
        for rank, words in enumerate(product(*options)):
            yield Choice(words, cost + _OTHER_PRONUNCIATION * bool(rank))

    def _words(self, text: str, setting: Setting | None = None) -> tuple[tuple[Word, ...], bool]:
        """Where the model cannot hear stress, the grammar's choice among homographs stands."""
        found = pronunciations(text, self.overrides, setting)
        audible: dict[tuple[str, ...], Word] = {}
        for word in (self._word(text, pronunciation) for pronunciation in found):
            audible.setdefault(word.units, word)
        return tuple(audible.values()), len(audible) < len(found)

    def _word(self, text: str, pronunciation: Pronunciation) -> Word:
        phones = tuple(
            (lrn_symbol(phone), self.scheme.parts(phone)) for phone in pronunciation.phones
        )
        syllables = tuple(
            (syllable.unit, sum(map(self.scheme.parts, syllable.phones)))
            for syllable in pronunciation.syllables
        )
        return Word(
            text, self.scheme.of_word(text, self.scheme.spell(pronunciation)), phones, syllables
        )


class ByDictionary:
    """Words are what lies between spaces. One that the dictionary lacks is any speech at all."""

    def __init__(self, dictionary: Dictionary, scheme: Scheme = _USUAL) -> None:
        self.dictionary, self.scheme = dictionary, scheme
        self._read = lru_cache(_REMEMBERED)(self._phrases_in)

    def __reduce__(self) -> tuple[type, tuple[Dictionary, Scheme]]:
        return type(self), (self.dictionary, self.scheme)

    @property
    def units(self) -> tuple[str, ...]:
        symbols = {s for variants in self.dictionary.values() for said in variants for s in said}
        return self.scheme.inventory((SILENCE, *sorted(set(map(unit_of, symbols)) - {SILENCE})))

    def in_scheme(self, scheme: Scheme) -> "ByDictionary":
        return ByDictionary(self.dictionary, scheme)

    def spellings(self, word: str) -> list[tuple[str, ...]]:
        return list(
            dict.fromkeys(self._listed(word, said).units for said in self.dictionary.get(word, ()))
        )

    def phrases(self, text: str) -> list[Phrase]:
        return [phrase for token in text.split() for phrase in self._read(token)]

    def _phrases_in(self, token: str) -> list[Phrase]:
        key = word_key(token)
        word = key if key in self.dictionary else bare_word(key)
        if word in self.dictionary:
            choices = [Choice((self._listed(word, symbols),)) for symbols in self.dictionary[word]]
            return [Phrase(token, choices)]
        parts = re.split("(?<=[-–—/])", token)
        if word and len(parts := list(filter(None, parts))) > 1:
            return [phrase for part in parts for phrase in self._read(part)]
        return [Phrase(token, [Choice((Word.unknown(word),))])] if word else []

    def _listed(self, text: str, symbols: Sequence[str]) -> Word:
        units = self.scheme.of_word(text, tuple(map(unit_of, symbols)))
        return Word(text, units, tuple((symbol, 1) for symbol in symbols))


Language = Lithuanian | ByDictionary


def word_key(word: str) -> str:
    return unicodedata.normalize("NFC", word.lower()).replace("’", "'")


def bare_word(token: str) -> str:
    return _PUNCTUATION_AT_EDGES.sub("", token)


def unit_of(symbol: str) -> str:
    """CMUdict's AH0 and AH1 are labelled apart, but modelled together."""
    return _ARPABET_STRESS.sub("", symbol)
