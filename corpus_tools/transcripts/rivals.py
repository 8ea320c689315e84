"""The words that may be said in place of a written one, in acoustic units."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from corpus_tools.acoustic.schemes import Scheme
from lexicon.common_words import common_words
from lexicon.phonetics.transcription import pronounce
from lexicon.rivals import SHORT_WORDS, rival_forms, shared_length
from lexicon.spelling import VOWELS, respell
from lexicon.words import pronunciations

Units = tuple[str, ...]

# A word of at most so many letters may be swapped for any of the common short words.
_SHORT_LETTERS = 4
_CACHED = 2**13
# The last vowel that a consonant follows. No rule of pronunciation reaches across a vowel.
_LAST_CLOSED_SYLLABLE = re.compile(f"i?[{VOWELS}]+[^{VOWELS}]+[{VOWELS}]*$")


class RivalWord(NamedTuple):
    """One way to sound, and the words that sound so, likeliest first.

    Attributes:
        kind: As in `lexicon.rivals`, or "short" for a common short word.
        rank: Its place among the rivals of that kind, from 0.
    """

    spellings: tuple[str, ...]
    units: Units
    kind: str
    rank: int


@cache
def short_words() -> list[RivalWord]:
    """The words that readers add, commonest first."""
    return [
        RivalWord((word,), units_of_word(word), "short", n) for n, word in enumerate(SHORT_WORDS)
    ]


@cache
def common_units() -> list[Units]:
    """The units of common words, commonest first."""
    return [Scheme().spell(pronounce(word)) for word in common_words()]


@lru_cache(_CACHED)
def rivals_of(text: str, units: Units) -> list[RivalWord]:
    """List the rivals of a word that is said as `units`.

    Those that differ only in softness or in a vowel's length are left out. Many speakers shorten
    unstressed endings, so the sound cannot be trusted to tell them apart.
    """
    found: dict[Units, RivalWord] = {}
    own = coarse(units)
    for rank, (other, kind) in enumerate(rival_forms(text) if respell(text) == text else ()):
        said = _with_ending(text, units, other) if kind == "ending" else units_of_word(other)
        if said in found:
            found[said] = found[said]._replace(spellings=(*found[said].spellings, other))
        elif said and coarse(said) != own:
            found[said] = RivalWord((other,), said, kind, rank if kind == "ending" else 0)
    if len(text) <= _SHORT_LETTERS:
        for rival in short_words():
            if coarse(rival.units) != own:
                found.setdefault(rival.units, rival)
    return list(found.values())


def coarse(units: Units) -> Units:
    """The units without softness, and without the length of *i* and *u*."""
    return tuple(map(_coarse_unit, units))


@cache
def _coarse_unit(unit: str) -> str:
    return unit[0] if unit in ("i:", "u:") else unit.removesuffix("'")


def _with_ending(text: str, units: Units, other: str) -> Units:
    """Change only the end of `units`, so that the stem is said as the lexicon or the user says it.

    Returns nothing if the word does not end as it is spelled.
    """
    shared = _LAST_CLOSED_SYLLABLE.search(text[: shared_length(text, other)])
    if not shared:
        return units_of_word(other)
    old, new = _by_rule(text[shared.start() :]), _by_rule(other[shared.start() :])
    # The last unit may have been changed by the next word.
    if coarse(units[1 - len(old) : -1]) != coarse(old[1:-1]) or len(old) > len(units):
        return ()
    return (*units[: len(units) - len(old) + 1], *new[1:])


@lru_cache(_CACHED)
def _by_rule(letters: str) -> Units:
    """The units of a word's end, from a vowel on. A consonant is put first, and taken off again."""
    return Scheme().spell(pronounce("t" + letters))[1:]


@lru_cache(_CACHED)
def units_of_word(word: str) -> Units:
    """The units of a word's likeliest pronunciation."""
    return Scheme().spell(pronunciations(word)[0])
