"""A phone as a value with features, and the phone sets as views of it."""

from collections.abc import Iterable, Iterator
from enum import StrEnum
from functools import cache
from itertools import product
from typing import Literal, NamedTuple

PhoneSet = Literal["MKD", "MD", "KD", "D", "MK", "K"]

SHORT_VOWELS = ("a", "e", "i", "o", "u")
DIPHTHONGS = ("ai", "au", "ei", "eu", "ie", "ui", "uo")
SONORANTS = ("l", "m", "n", "ŋ", "r")
MIXED_DIPHTHONGS = tuple(vowel + sonorant for vowel in "aeiu" for sonorant in SONORANTS)
VOICED = {"p": "b", "t": "d", "k": "g", "c": "dz", "č": "dž", "s": "z", "š": "ž", "ch": "h"}
VOICELESS = {voiced: voiceless for voiceless, voiced in VOICED.items()}
CONSONANTS = (*VOICED, *VOICELESS, *SONORANTS, "f", "v", "j")


class Accent(StrEnum):
    """The value is the digit that LRN writes."""

    NONE = ""
    SHORT = "0"
    CIRCUMFLEX = "1"
    ACUTE = "2"


class Phone(NamedTuple):
    """A vowel, consonant or diphthong. `base` is in Lithuanian letters, with ŋ for velar n."""

    base: str
    long: bool = False
    soft: bool = False
    accent: Accent = Accent.NONE

    @property
    def is_consonant(self) -> bool:
        return self.base in CONSONANTS

    @property
    def parts(self) -> tuple["Phone", ...]:
        """A mixed diphthong's vowel and sonorant; any other phone itself."""
        if self.base not in MIXED_DIPHTHONGS:
            return (self,)
        vowel, sonorant = Phone(self.base[0]), Phone(self.base[1], soft=self.soft)
        if self.accent is Accent.CIRCUMFLEX:
            return vowel, sonorant._replace(accent=self.accent)
        return vowel._replace(long=self.accent is Accent.ACUTE, accent=self.accent), sonorant


def diphthong(base: str, accent: Accent, *, soft: bool = False) -> Phone:
    """Make a diphthong. An acute is short on i and u, except in the gliding ie and uo."""
    if accent is Accent.ACUTE and base[0] in "iu" and base not in ("ie", "uo"):
        accent = Accent.SHORT
    return Phone(base, soft=soft, accent=accent)


def in_set(phones: Iterable[Phone], phone_set: PhoneSet) -> Iterator[Phone]:
    """Reduce phones to a set, whose name lists what stays: M softness, K stress, D mixed
    diphthongs (Laurinčiukaitė 2008, table 5.10).
    """
    for phone in phones:
        for part in (phone,) if "D" in phone_set else phone.parts:
            accent = part.accent if "K" in phone_set else Accent.NONE
            yield part._replace(soft=part.soft and "M" in phone_set, accent=accent)


@cache
def all_phones() -> tuple[Phone, ...]:
    """Every phone of every set."""
    long_accents = (Accent.NONE, Accent.CIRCUMFLEX, Accent.ACUTE)
    phones = [
        *(Phone(b, accent=a) for b, a in product(SHORT_VOWELS, (Accent.NONE, Accent.SHORT))),
        *(Phone(b, long=True, accent=a) for b, a in product((*SHORT_VOWELS, "ė"), long_accents)),
        *(diphthong(b, a) for b, a in product(DIPHTHONGS, (*long_accents, Accent.SHORT))),
        *(diphthong(b, a, soft=s) for b, a, s in product(MIXED_DIPHTHONGS, Accent, (False, True))),
        *(Phone(base, soft=soft) for base, soft in product(CONSONANTS, (False, True))),
    ]
    return tuple(dict.fromkeys([*phones, *(part for phone in phones for part in phone.parts)]))
