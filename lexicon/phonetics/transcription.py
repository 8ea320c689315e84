"""Apply the rules to a marked spelling.

A word is cut into vowels and the clusters between them. Each rule reaches only as far as the next
vowel, so every distinct cluster and syllable is worked out once and remembered.
"""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

from lexicon.phonetics import rules
from lexicon.phonetics.phones import DIPHTHONGS, Accent, Phone, diphthong
from lexicon.phonetics.rules import Rule
from lexicon.phonetics.syllables import Pronunciation, Syllable, onset_start, rhyme, unit_name
from lexicon.spelling import ACUTE, GRAVE, PREFIX_SEAM, SEAM, TILDE, VOWELS, unmarked

_REMEMBERED = 2**16
_ACCENTS = {GRAVE: Accent.SHORT, ACUTE: Accent.ACUTE, TILDE: Accent.CIRCUMFLEX}
_ANY = f"[{GRAVE}{ACUTE}{TILDE}]"
# A diphthong is never stressed with a grave on its second letter, nor on a sonorant after it.
_NUCLEUS = re.compile(
    rf"((?:(?<=[^{VOWELS}ŏ{GRAVE}{ACUTE}+-])(?<![{VOWELS}]{TILDE})i(?=[aąoŏuųū]))?"
    rf"(?:(?:{'|'.join(f'{first}{_ANY}?{second}' for first, second in map(tuple, DIPHTHONGS))})"
    rf"(?![{GRAVE}{ACUTE}]|[lmnr]{TILDE})|[{VOWELS}ŏ]){_ANY}?)"
)
_CONSONANT = re.compile(rf"(ch|dz|dž|[^+-]){_ANY}?([+-]?)")
_KIND_OF_VOWEL = {"": ""} | {v: "e" if v in rules.FRONT_VOWELS else "a" for v in VOWELS + "ŏ"}
_GLIDE = Phone("j", soft=True)


@dataclass(frozen=True, eq=False)
class _Margin:
    """The consonants at one side of a vowel."""

    phones: tuple[Phone, ...]
    rules: tuple[Rule, ...] = ()


def pronounce(marked: str, *, prefixes: bool = False) -> Pronunciation:
    """The syllables and phones of a marked spelling. With `prefixes`, those end a syllable."""
    pieces = _pieces(marked, prefixes)
    if len(pieces) == 1:
        coda = _margins("", pieces[0], "")[0]
        return Pronunciation((Syllable(unit_name((), "", coda.phones), coda.phones, coda.rules),))
    pieces.append("")
    syllables = []
    onset = _margins("", pieces[0], _KIND_OF_VOWEL[pieces[1][0]] if pieces[0] else pieces[1][:2])[1]
    for index in range(1, len(pieces) - 1, 2):
        vowel, cluster, following = pieces[index : index + 3]
        # All that a cluster needs to know of its vowels; the less, the more is remembered.
        if len(cluster) > 1 or cluster.isalpha():
            coda, next_onset = _margins("a", cluster, _KIND_OF_VOWEL[following[:1]])
        else:
            coda, next_onset = _margins(unmarked(vowel), cluster, following[:2])
        syllables.append(_syllable(onset, vowel, coda))
        onset = next_onset
    return Pronunciation(tuple(syllables))


def syllable_starts(marked: str, *, prefixes: bool = False) -> list[int]:
    """How many letters come before each syllable but the first."""
    pieces = _pieces(marked, prefixes)
    ends = list(accumulate(len(unmarked(piece)) for piece in pieces))
    starts = []
    for index in range(2, len(pieces) - 1, 2):
        consonants, start = _divide(pieces[index])
        starts.append(ends[index - 1] + len("".join(consonants[:start])))
    return starts


def _pieces(marked: str, prefixes: bool) -> list[str]:
    """Clusters and vowels by turns, beginning and ending with a cluster that may be empty."""
    if prefixes:
        marked = re.sub(rf"(?<=[^{VOWELS}])\+", SEAM, marked)
    elif marked.startswith("ne"):
        # LRN keeps these two whole after ne: ne-iš-lei-do, but i-šlei-do.
        marked = re.sub(rf"(?<=e\+)((i{GRAVE}?š|u{GRAVE}?ž))\+", r"\1-", marked)
    return _NUCLEUS.split(marked)


@lru_cache(_REMEMBERED)
def _divide(cluster: str) -> tuple[list[str], int]:
    """A cluster's consonants, and the first of them that belongs to the next syllable."""
    found = _CONSONANT.findall(cluster.lstrip(SEAM + PREFIX_SEAM))
    consonants = [consonant for consonant, _ in found]
    seams = [index for index, (_, seam) in enumerate(found, 1) if seam == SEAM]
    if cluster.startswith(SEAM):
        seams.append(0)
    return consonants, max(seams, default=onset_start(consonants))


@lru_cache(_REMEMBERED)
def _margins(before: str, cluster: str, following: str) -> tuple[_Margin, _Margin]:
    """The coda and the onset that a cluster gives. A vowel is empty at the edge of a word."""
    consonants, start = _divide(cluster)
    if not following:
        start = len(consonants)
    elif not before:
        start = 0
    if not consonants and following:
        return _NO_CONSONANTS, _empty_onset(before, cluster, following)
    coda_phones: list[Phone] = []
    coda_rules: list[Rule] = []
    onset_phones: list[Phone] = []
    onset_rules: list[Rule] = []
    after, soft = following or rules.END, following[:1] in tuple(rules.FRONT_VOWELS)
    for index in reversed(range(len(consonants))):
        base = consonants[index]
        phones, fired = (onset_phones, onset_rules) if index >= start else (coda_phones, coda_rules)
        for rule, changes, triggers in rules.ASSIMILATIONS:
            if base in changes and after in triggers:
                base = changes[base]
                fired.append(rule)
        if base is not rules.SILENT:
            if soft and base != "j":
                fired.append(rules.SOFTNESS)
            after, soft = base, soft or base == "j"
            phones.insert(0, Phone(base, soft=soft))
    if TILDE in cluster and coda_phones:
        coda_phones[0] = coda_phones[0]._replace(accent=Accent.CIRCUMFLEX)
    return _margin(tuple(coda_phones), tuple(coda_rules)), _margin(
        tuple(onset_phones), tuple(onset_rules)
    )


def _empty_onset(before: str, seam: str, following: str) -> _Margin:
    hiatus = (rules.HIATUS,) if before else ()
    is_ie = following[0] == "i" and following[1:] in ("e", ACUTE)
    if is_ie or (before == "i" and seam != PREFIX_SEAM):
        return _margin((_GLIDE,), (*hiatus, rules.GLIDE))
    return _margin((), hiatus)


# Equal margins are one object, so that a syllable is remembered by identity.
_margin = lru_cache(_REMEMBERED)(_Margin)
_NO_CONSONANTS = _margin((), ())


@lru_cache(_REMEMBERED)
def _syllable(onset: _Margin, letters: str, coda: _Margin) -> Syllable:
    vowel, may_join, fired = _vowel(letters)
    phones = rhyme(vowel, coda.phones, may_join=may_join)
    if len(phones) <= len(coda.phones):
        fired = (*(rule for rule in fired if rule is not rules.LENGTHENING), rules.MIXED_DIPHTHONG)
    unit = unit_name(onset.phones, letters, coda.phones)
    return Syllable(unit, onset.phones + phones, onset.rules + fired + coda.rules)


@lru_cache(_REMEMBERED)
def _vowel(marked: str) -> tuple[Phone, bool, tuple[Rule, ...]]:
    """The phone, whether it can begin a mixed diphthong, and the rules that fired."""
    accent = next((accent for mark, accent in _ACCENTS.items() if mark in marked), Accent.NONE)
    letters = unmarked(marked)
    softened = len(letters) > 1 and letters[0] == "i" and letters != "ie"
    if softened:
        letters = letters[1:]
    base = rules.LONG_VOWELS.get(letters, letters)
    fired = []
    if softened and base in rules.FRONTED:
        base = rules.FRONTED[base]
        fired.append(rules.FRONTING)
    if len(letters) == 2:
        return diphthong(base, accent), False, (*fired, rules.DIPHTHONG)
    if "ŏ" in marked or f"o{GRAVE}" in marked:
        return Phone("o", accent=accent), False, (rules.SHORT_O,)
    if letters in rules.LONG_VOWELS:
        accent = Accent.CIRCUMFLEX if accent is Accent.SHORT else accent
        return Phone(base, long=True, accent=accent), False, (*fired, rules.LENGTH)
    long = accent in (Accent.ACUTE, Accent.CIRCUMFLEX)
    if long:
        fired.append(rules.LENGTHENING)
    return Phone(base, long=long, accent=accent), True, tuple(fired)
