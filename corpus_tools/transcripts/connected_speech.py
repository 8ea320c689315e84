"""How a word's edges change beside its neighbours in fluent Lithuanian (external sandhi).

A variant changes which unit is matched, and never the number of units. So the phones of a word
keep their labels, and a sound that two words share is divided between them.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from corpus_tools.transcripts.words import Choice, Line, Phrase, Word

# In nats. The changes are usual, so this only breaks ties.
_COST = 1.0
_VOICED = {"p": "b", "t": "d", "k": "g", "s": "z", "s2": "z2", "c": "dz", "c2": "dz2"}
_HUSHING = ("s2", "z2", "c2", "dz2")
# Sounds that merge when they meet. A diphthong counts by the end at which it meets the other.
_ENDING_LIKE = {
    **dict.fromkeys(("e", "e3:", "i", "i:", "ie", "ei", "ai"), "front"),
    **dict.fromkeys(("o", "u", "u:", "uo", "au"), "back"),
    "a": "open",
}
_BEGINNING_LIKE = _ENDING_LIKE | {"ai": "open", "au": "open"}
_WEAK_VOWELS, _SHORTEST_CLIPPED = ("a", "e", "i", "i:", "u"), 3
# Locatives, instrumentals, first and second persons, infinitives and reflexives.
_CLIPPED_ENDING = re.compile("..([oėyuū]je|[oėy]se|[aeėiou][mt]e|[iu]mi|ti|si)$")


def with_sandhi(line: Line) -> Line:
    """Add to each phrase the variants that the likeliest words on each side of it allow."""
    said = [phrase.choices[0].words for phrase in line.phrases]
    lasts = ["", *(words[-1].units[-1] if words else "" for words in said)]
    firsts = [*(words[0].units[0] if words else "" for words in said[1:]), ""]
    phrases = [
        Phrase(written, [*choices, *(v for one in choices for v in _variants(one, before, after))])
        for (written, choices), before, after in zip(line.phrases, lasts, firsts, strict=False)
    ]
    return replace(line, phrases=phrases)


def clipped(units: tuple[str, ...]) -> tuple[str, ...]:
    """Give a word without its last vowel, which fluent speech often loses, if that is short."""
    return units[:-1] if len(units) > _SHORTEST_CLIPPED and units[-1] in _WEAK_VOWELS else units


def is_often_clipped(word: str) -> bool:
    """Whether everyday speech shortens this word's ending as a rule: *aikštėj*, *einam*."""
    return bool(_CLIPPED_ENDING.search(word))


def merges(last: str, first: str) -> bool:
    """Whether a word's last unit and the next word's first are said as one sound."""
    if last in _ENDING_LIKE:
        return _ENDING_LIKE[last] == _BEGINNING_LIKE.get(first)
    last, first = _hard(last), _hard(first)
    is_hushed = last in ("s", "z") and first in _HUSHING
    return is_hushed or _VOICED.get(last, last) == _VOICED.get(first, first)


def _variants(choice: Choice, before: str, after: str) -> Iterator[Choice]:
    if not choice.words or not all(word.phones and not word.is_unknown for word in choice.words):
        return
    first, last = choice.words[0], choice.words[-1]
    for unit in _final_units(last.units[-1], after):
        changed = last._replace(units=(*last.units[:-1], unit))
        yield Choice((*choice.words[:-1], changed), choice.cost + _COST)
    for unit in _initial_units(first, before):
        changed = first._replace(units=(unit, *first.units[1:]))
        yield Choice((changed, *choice.words[1:]), choice.cost + _COST)


def _final_units(last: str, after: str) -> list[str]:
    """A last consonant merges with a like one, or takes the voicing of the next."""
    if last in _ENDING_LIKE or not after:
        return []
    if merges(last, after):
        return [after] if after != last else []
    return [_VOICED[last]] if last in _VOICED and _hard(after) in _VOICED.values() else []


def _initial_units(word: Word, before: str) -> list[str]:
    """A first vowel fades into a like one. After a vowel, *į* may also be a mere glide.

    A final *a* is mostly fronted or reduced, so *į* is lost in that too: *konversija į*.
    """
    if before not in _ENDING_LIKE:
        return []
    is_preposition = word.units == ("i:",)
    is_alike = merges(before, word.units[0]) or (is_preposition and before == "a")
    units = [before] if is_alike and before != word.units[0] else []
    return [*units, "j'"] if is_preposition else units


def _hard(unit: str) -> str:
    return unit.removesuffix("'")
