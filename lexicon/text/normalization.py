"""Turn written text into the words that a reader says."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from lexicon.grammar import MONTHS, PREPOSITIONS, Case, WordClass
from lexicon.io.decoding import clean
from lexicon.overrides import NO_OVERRIDES, Overrides, reading_key
from lexicon.spelling import LETTERS, VOWELS, has_vowel, key_of, respell
from lexicon.text.abbreviations import CURRENCY_STARTS, SUBDIVIDED_UNITS, UNITS, WITHOUT_VOWELS
from lexicon.text.context import Context
from lexicon.text.figures import read_code, read_date, read_figure, whole_number
from lexicon.text.government import word_class
from lexicon.text.numerals import Words, cardinal
from lexicon.text.quantities import Reading, read_range
from lexicon.text.shortenings import expand, letter_by_letter, read_acronym, read_initial, read_rate
from lexicon.text.tokens import Kind, Token, roman_value, tokenize
from lexicon.text.vocabulary import BEFORE_PHONE_NUMBER, SCALES

MAX_READINGS = 16

_DASHES = frozenset("-–—−‑⎯")
_SIGNS = _DASHES | {"+", "~"}
_LINKS = _DASHES | {",", "ir", "ar", "arba", "bei", "iki", "/"}
_NEVER_READ = frozenset(',;:!?()„“"')
_CURRENCIES = frozenset("€$£")
_ORDINARY_WORD = re.compile(f"(?=.*[{VOWELS}])[{LETTERS.upper()}]?[{LETTERS}]+")
_DOMAINS = ("lt", "com", "eu", "org", "net", "gov", "info", "uk")
_NOMINALS = (WordClass.NOUN, WordClass.ADJECTIVE)
# The cost of reading "m." as the less likely of metres and years.
_OTHER_UNIT = 2.0
# In tokens: how far a number's context reaches, and the longest entry of an exception list.
_REACH = 5
_LONGEST_EXCEPTION = 6
_NOTHING = Token(Kind.MARK, "", 0, 0)

_Read = tuple[Iterable[Reading], int]


class Phrase(NamedTuple):
    """A word, or a number with its unit, and its readings, likeliest first. One may be empty.

    A reading's cost says how much worse than the first it suits the grammar.
    """

    written: str
    readings: tuple[Words, ...]
    costs: tuple[float, ...] = (0.0,)


def normalize(text: str, *, overrides: Overrides = NO_OVERRIDES) -> str:
    """The likeliest spoken form of a sentence, in lower case and without punctuation.

    >>> normalize("Kainos padidėjo 14 proc.")
    'kainos padidėjo keturiolika procentų'
    """
    return " ".join(spoken_words(text, overrides))


def readings(text: str, *, overrides: Overrides = NO_OVERRIDES) -> list[tuple[str, list[str]]]:
    """Each written phrase with the ways to say it, likeliest first; none for an unread sign.

    >>> [(written, said[:2]) for written, said in readings("iš 12")]
    [('iš', ['iš']), ('12', ['dvylikos', 'dvylikto'])]
    """
    phrases = _Reader(text, overrides).phrases()
    return [(phrase.written, list(map(" ".join, phrase.readings))) for phrase in phrases]


def spoken_words(text: str, overrides: Overrides = NO_OVERRIDES) -> Sequence[str]:
    if _ORDINARY_WORD.fullmatch(text) and not overrides.readings:
        return [text.lower()]
    return [word for phrase in read_aloud(text, overrides) for word in phrase.readings[0]]


def read_aloud(text: str, overrides: Overrides = NO_OVERRIDES) -> list[Phrase]:
    """The spoken phrases of a sentence, each with the readings that the audio chooses among."""
    return [phrase for phrase in _Reader(text, overrides).phrases() if phrase.readings]


class _Reader:
    """Walks through a sentence, remembering the case of the last number."""

    def __init__(self, text: str, overrides: Overrides) -> None:
        self.text = " ".join(clean(text).split())
        self.tokens = tokenize(self.text)
        if not _CURRENCIES.isdisjoint(text):
            _put_currency_last(self.tokens)
        self.overrides = overrides
        self.in_capitals = text.isupper() and len(self.tokens) > 2
        self.position = 0
        self.last_case: Case | None = None

    def peek(self, offset: int) -> Token:
        index = self.position + offset
        return self.tokens[index] if 0 <= index < len(self.tokens) else _NOTHING

    def phrases(self) -> Iterator[Phrase]:
        has_exceptions = bool(self.overrides.readings)
        while self.position < len(self.tokens):
            token, length = self.tokens[self.position], 1
            if not has_exceptions and (phrase := _ordinary(token.text)):
                yield phrase
            elif has_exceptions or token.text not in _NEVER_READ:
                found, length = self.listed() or self.read(token)
                if phrase := self.ranked(found, length):
                    yield phrase
            self.position += length

    def ranked(self, found: Iterable[Reading], length: int) -> Phrase | None:
        """The next `length` tokens with their readings in order; None for punctuation."""
        covered = self.tokens[self.position : self.position + length]
        written = self.text[min(t.start for t in covered) : max(t.end for t in covered)]
        ranked = sorted(found, key=lambda reading: reading.cost)
        if not any(reading.words for reading in ranked):
            is_punctuation = unicodedata.category(written[0])[0] in "PMC" or written in {
                *"`´^",
                *_DASHES,
            }
            return None if is_punctuation else Phrase(written, (), ())
        if covered[0].kind in (Kind.NUMBER, Kind.DATE):
            self.last_case = ranked[0].case
        costs: dict[Words, float] = {}
        for reading in ranked:
            costs.setdefault(reading.words, reading.cost - ranked[0].cost)
        return Phrase(written, tuple(costs)[:MAX_READINGS], tuple(costs.values())[:MAX_READINGS])

    def listed(self) -> _Read | None:
        """The longest run of tokens from here that the exception list has."""
        if not self.overrides.readings:
            return None
        for length in range(min(_LONGEST_EXCEPTION, len(self.tokens) - self.position), 0, -1):
            written = "".join(self.peek(offset).text for offset in range(length))
            for key in (reading_key(written), reading_key(written.lower())):
                if key in self.overrides.readings:
                    return _in_order(self.overrides.readings[key]), length
        return None

    def read(self, token: Token) -> _Read:
        """The readings of what starts at `token`, and how many tokens they cover."""
        if token.kind is Kind.DATE:
            return read_date(token.text, Context(self.words(-1, -1))), 1
        is_dialled = token.kind is Kind.NUMBER and self.peek(-1).key in BEFORE_PHONE_NUMBER
        if token.kind is Kind.CODE or (is_dialled and len(token.text) > 3):
            return read_code(token.text), 1
        if token.kind is Kind.NUMBER or self.roman(0):
            return self.read_quantity(token)
        if token.kind is Kind.INITIAL:
            return _in_order(read_initial(token.key, self.peek(1).key)), 1
        if token.kind is Kind.WORD:
            return _in_order(self.read_word(token)), 1
        if token.text == "/" and self.peek(1).key in UNITS and self.peek(-1).end == token.start:
            is_price = self.peek(-1).key.startswith(CURRENCY_STARTS)
            return _in_order(read_rate(self.peek(1).key, is_price=is_price)), 2
        if token.kind is Kind.MARK and (found := self.read_mark(token)):
            return _in_order(found), 1
        if token.text in (".", *_DASHES):
            return [], 1
        return _in_order(self.expand(token.key)), 1

    def words(self, start: int, step: int) -> tuple[str, ...]:
        """The words from an offset on, forward or backward, up to a mark or a number."""
        found = []
        for token in (self.peek(start + step * count) for count in range(_REACH)):
            is_sign = token.text in _SIGNS and step < 0 and token.end == self.peek(0).start
            if token.kind is Kind.NUMBER or (token.kind is Kind.MARK and token.key not in UNITS):
                if not (is_sign or token.text == "„" or (token.text == "“" and step < 0)):
                    break
            elif token.kind is not Kind.INITIAL or step > 0:
                found.append(token.text if token.kind is Kind.INITIAL else token.key)
        return tuple(found)

    def expand(self, key: str) -> list[Words]:
        before = self.words(-1, -1)
        # A preposition reaches over the genitives of a place's name: iki Vilniaus g.
        is_genitive = self.peek(-1).text[:1].isupper() or self.peek(-1).key in MONTHS
        reach = before[: 3 if is_genitive else 1]
        governed = next((PREPOSITIONS[word] for word in reach if word in PREPOSITIONS), None)
        after = [word for word in self.words(1, 1) if word[-1] != "."]
        return expand(key, before[0] if before else "", after[:2], governed=governed)

    def value(self, offset: int) -> int | None:
        token = self.peek(offset)
        return whole_number(token.text) if token.kind is Kind.NUMBER else self.roman(offset) or None

    def roman(self, offset: int) -> int:
        """The value of the token at an offset if it is a Roman numeral here, else 0."""
        token, following = self.peek(offset), self.peek(offset + 1)
        if len(token.text) != 1 or not roman_value(token.text):
            return roman_value(token.text)
        # A lone I, V or X is more often a letter, unless it orders a noun or goes with another.
        orders = following.key in UNITS or word_class(following.text) in _NOMINALS
        in_range = following.text in _DASHES and roman_value(self.peek(offset + 2).text)
        is_epithet = token.text == "I" and self.peek(offset - 1).text.istitle()
        is_epithet = is_epithet and not following.text[:1].isupper()
        ends_range = offset > 0 and following.text[:1].islower()
        in_order = (orders and following.text[:1].islower()) or following.key == "a."
        return roman_value(token.text) if in_order or in_range or is_epithet or ends_range else 0

    def read_quantity(self, token: Token) -> _Read:
        first, orders = self.value(0), token.kind is Kind.WORD
        before = self.peek(-1)
        is_label = before.kind is Kind.WORD and before.end == token.start
        if first is not None and not orders and (is_label or before.key in ("nr.", "№")):
            return [Reading(0, cardinal(first)), *read_code(token.text)], 1
        last = self.value(2) if self.peek(1).text in _DASHES else None
        if first is not None and last is not None and first < last:
            context = self.context(3, orders)
            return read_range(first, last, context), 3 + context.units_read
        # Numbers in a row share the noun after the last: 33, 34 ir 39 metų.
        end = 1
        while self.peek(end).key in _LINKS and self.value_follows(end + 1) and end < 2 * _REACH:
            end += 2
        context = self.context(end, orders)
        if end > 1:
            context = replace(context, units_read=0)
        if orders and before.text.istitle() and not self.peek(1).text.islower():
            context = replace(context, after=(), units_read=0)
        written = str(first) if orders else token.text
        found: Iterable[Reading] = read_figure(written, context)
        if context.noun == "m." and (first is None or first < 1000):
            metres = read_figure(written, replace(context, after=("m", *context.after[1:])))
            is_length = context.suggests_length or (first is None and "," in written)
            likely, unlikely = (metres, found) if is_length else (found, metres)
            found = [*likely, *(one._replace(cost=one.cost + _OTHER_UNIT) for one in unlikely)]
        return found, 1 + context.units_read

    def value_follows(self, offset: int) -> bool:
        return self.peek(offset).kind is Kind.NUMBER or bool(self.roman(offset))

    def context(self, end: int, orders: bool) -> Context:
        """The context of a number from here, whose noun would be at offset `end`."""
        before, noun = self.words(-1, -1), self.peek(end)
        is_model_name = len(noun.text) == 1 and noun.text.isupper() and not self.in_capitals
        is_title = noun.key == "p." and self.peek(end + 1).text[:1].isupper()
        after = () if is_model_name or is_title else self.words(end, 1)
        units = list(takewhile(UNITS.__contains__, after[:2]))
        # Only a scale has a second unit after it: 5 mln. Eur.
        has_scale = bool(units) and UNITS[units[0]].noun.lemma in SCALES
        units_read = len(units) if has_scale else min(len(units), 1)
        precedes_number = self.peek(end + units_read).kind is Kind.NUMBER
        return Context(before, after, units_read, orders, self.inherited(), precedes_number)

    def inherited(self) -> Case | None:
        """A day takes the case asked of its date, minutes that of their hour, and so on."""
        previous = self.peek(-1)
        if previous.key in MONTHS:
            asker = self.last_case if self.peek(-2).key in ("m.", "metų") else None
            return PREPOSITIONS.get(self.peek(-2).key, asker)
        continues = previous.key in SUBDIVIDED_UNITS or (
            previous.key in _LINKS - {"iki"} and self.peek(-2).kind is Kind.NUMBER
        )
        return self.last_case if continues else None

    def read_word(self, token: Token) -> list[Words]:
        word = key_of(token.text)
        if not respell(word):
            return []
        if word in self.overrides.dictionary or word in self.overrides.spellings:
            return [(word,)]
        is_acronym = token.text.isupper() and len(word) > 1 and word.isalpha()
        if has_vowel(word):
            return read_acronym(word) if is_acronym and not self.in_capitals else [(word,)]
        if word in WITHOUT_VOWELS and not is_acronym:
            return [tuple(WITHOUT_VOWELS[word].split()), letter_by_letter(word)]
        spelled = read_acronym(word) if is_acronym else [letter_by_letter(word)]
        expanded = [*self.expand(word), *self.expand(word + ".")]
        is_name = len(word) == 1 or is_acronym or self.peek(-1).end == token.start > 0
        return spelled + expanded if is_name else expanded + spelled

    def read_mark(self, token: Token) -> list[Words]:
        before, after = self.peek(-1), self.peek(1)
        is_inside = before.end == token.start and token.end == after.start
        if token.text == "." and is_inside and (after.text in _DOMAINS or before.text == "www"):
            return [("taškas",), ()]
        if token.text in _DASHES and after.kind is Kind.NUMBER:
            if before.kind is Kind.NUMBER:
                return [(), ("iki",)]
            if token.end == after.start and (before.kind is Kind.MARK or not is_inside):
                return [("minus",), ()]
        return []


@lru_cache(2**16)
def _ordinary(word: str) -> Phrase | None:
    return Phrase(word, ((word.lower(),),)) if _ORDINARY_WORD.fullmatch(word) else None


def _in_order(found: Sequence[Words]) -> list[Reading]:
    """Give costs to readings that are already ranked: 0 for the first, then 1.1, 1.2 and on."""
    return [Reading(min(rank, 1) + 0.1 * rank, words) for rank, words in enumerate(found)]


def _put_currency_last(tokens: list[Token]) -> None:
    """€5 mln. is read as 5 mln. €."""
    for index in reversed(range(len(tokens) - 1)):
        sign, amount = tokens[index : index + 2]
        if sign.text in _CURRENCIES and amount.kind is Kind.NUMBER and sign.end == amount.start:
            scale = UNITS.get(tokens[index + 2].key) if tokens[index + 2 :] else None
            moved = 2 if scale and scale.noun.lemma in SCALES else 1
            tokens.insert(index + moved, tokens.pop(index))
