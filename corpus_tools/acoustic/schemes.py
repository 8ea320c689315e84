"""Unit sets: the phonemes of some phone set, syllables, or whole words as a model's units.

The engine knows only units of three states. A syllable or a word is a sequence of *private* units,
one for each phoneme, which no other syllable or word shares. They are named as in ``vai/2/ai``: the
syllable or word, the position in it, and the phoneme.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast, get_args

from corpus_tools.acoustic.gmm import MUSIC, SILENCE
from corpus_tools.acoustic.units import units_of
from lexicon.phonetics.alphabets import lrn_symbol, phones_by_symbol
from lexicon.phonetics.phones import Phone, PhoneSet, all_phones, in_set
from lexicon.phonetics.syllables import Pronunciation
from lexicon.unit_sets import USUAL_THRESHOLD, Speller, choose_speller

# The names that `--units` has for the language's default phones, and for whole-word models.
USUAL, WORDS = "usual", "words"
# Marks a phoneme's stand-in, which takes its frames so that it does not learn from them.
STAND_IN = "~"
_SYLLABLES = re.compile(
    r"H_?(?P<counting>[12])_?(?P<rewriting>SP|P)?_?(?P<form>[KM])?(?P<separate>d[PT]m)?(?:/(?P<size>\d{1,5}))?"
)
# The phone from which the unit of a whole class of sounds is initialised.
_CLASS_SOUNDS = {"AFFRICATE": "c", "PLOSIVE": "t", "FRICATIVE": "s", "NASAL": "n", "VOWEL": "a"}
_WholeUnit = tuple[str, int, tuple[str, ...]]


@dataclass(frozen=True)
class Scheme:
    """A unit set, and the mapping from pronunciations to its units.

    Attributes:
        name: As `parse_units` returns it.
        kept: Each syllable or word that has private units, with its count and its phonemes.
    """

    name: str = USUAL
    kept: Sequence[_WholeUnit] = ()

    @classmethod
    def of_syllables(
        cls, name: str, entries: Mapping[str, Sequence[Pronunciation]], uses: Mapping[str, int]
    ) -> "Scheme":
        """Choose the syllables of the set `name`, from words' pronunciations and their counts."""
        form = _options(name)
        speller = choose_speller(
            entries, uses if form["counting"] == "2" else Counter(entries.keys()), USUAL_THRESHOLD,
            form["size"] and int(form["size"]), form["rewriting"] or "P", form["form"],
        )[0]  # fmt: skip
        return cls(
            name, [(n, count, tuple(map(lrn_symbol, phones))) for count, n, phones in speller.rows]
        )

    @property
    def has_syllables(self) -> bool:
        return bool(_SYLLABLES.fullmatch(self.name))

    @property
    def separate(self) -> str | None:
        """The name's suffix dPm or dTm, if the phonemes are trained apart from the syllables."""
        return cast("str | None", _options(self.name)["separate"]) if self.has_syllables else None

    def parts(self, phone: Phone) -> int:
        """Count the units that a phone takes."""
        return len(self._sounds(phone))

    def spell(self, pronunciation: Pronunciation) -> tuple[str, ...]:
        """Map a pronunciation to units. A syllable that is not kept falls back on phonemes."""
        if not self.has_syllables:
            return tuple(unit for phone in pronunciation.phones for unit in self._sounds(phone))
        units: list[str] = []
        for name, phones in (u for s in pronunciation.syllables for u in self._speller.divide(s)):
            private = self._private.get((name, tuple(map(lrn_symbol, phones))))
            units += private or map(self._speller.phoneme, phones)
        return tuple(units)

    def of_word(self, word: str, units: tuple[str, ...]) -> tuple[str, ...]:
        """Replace a word's `units` by its private ones, if it has a whole-word model."""
        return self._private.get((word, units), units) if self.name == WORDS else units

    def inventory(self, default_units: Sequence[str]) -> tuple[str, ...]:
        """List every unit that any word may need, given the language's `default_units`."""
        if self.name in (USUAL, WORDS):
            shared = list(default_units)
        else:
            speech = sorted({unit for phone in all_phones() for unit in self._sounds(phone)})
            shared = [SILENCE, MUSIC, *speech]
            if self.separate:
                shared += [STAND_IN + unit for unit in speech]
        return (*shared, *(unit for private in self._private.values() for unit in private))

    def parents(self, unit: str) -> tuple[str, ...]:
        """Return the default units whose states initialise `unit`."""
        sound = sound_of(unit)
        if self.name in (USUAL, WORDS) or sound in (SILENCE, MUSIC):
            return (sound,)
        return units_of(phones_by_symbol("lrn")[_CLASS_SOUNDS.get(sound, sound)])

    def shared_unit(self, unit: str) -> str:
        """Map a syllable's private unit to the shared phoneme; any other unit stays."""
        if not is_private(unit):
            return unit
        return self._speller.phoneme(phones_by_symbol("lrn")[sound_of(unit)])

    def _sounds(self, phone: Phone) -> tuple[str, ...]:
        if self.name in (USUAL, WORDS):
            return units_of(phone)
        if not self.has_syllables:
            return tuple(map(lrn_symbol, in_set([phone], cast("PhoneSet", self.name))))
        return tuple(map(self._speller.phoneme, in_set(in_set([phone], "MD"), "MK")))

    @cached_property
    def _private(self) -> dict[tuple[str, tuple[str, ...]], tuple[str, ...]]:
        """The private units of each kept syllable or word, by its name and phonemes."""
        return {
            (name, sounds): tuple(
                f"{name}/{position}/{sound}" for position, sound in enumerate(sounds, 1)
            )
            for name, _, sounds in self.kept
        }

    @cached_property
    def _speller(self) -> Speller:
        form, phones = _options(self.name), phones_by_symbol("lrn")
        rows = [
            (count, name, tuple(phones[s] for s in sounds)) for name, count, sounds in self.kept
        ]
        return Speller(rows, form["rewriting"] or "P", form["form"])


def parse_units(text: str) -> tuple[str, bool]:
    """Split a value of `--units` into the set's name, and whether "+context" follows it."""
    name = text.removesuffix("+context")
    if name not in (USUAL, WORDS, *get_args(PhoneSet)) and not _SYLLABLES.fullmatch(name):
        raise ValueError(
            f'"{text}" is no set of units. Name a phone set ({", ".join(get_args(PhoneSet))}), '
            "a syllable set (such as H_1P, H_2SP/300, H_1_K, H_1_M, H_1dPm or H_1dTm), words or "
            "usual"
        )
    return name, name != text


def sound_of(unit: str) -> str:
    """Return the phoneme of a private unit or a stand-in; any other unit is its own."""
    if is_private(unit) or unit.startswith(STAND_IN):
        return unit.split("/")[-1].removeprefix(STAND_IN)
    return unit


def is_private(unit: str) -> bool:
    """Tell whether a unit belongs to one syllable or word, as ``vai/2/ai`` does."""
    return bool(re.search(r"/\d+/.", unit))


def whole_units(units: Sequence[str]) -> list[tuple[str, tuple[str, ...]]]:
    """Group private units into their syllables or words; return each name with its units."""
    joined: list[tuple[str, tuple[str, ...]]] = []
    for unit in units:
        name, position, _ = unit.rsplit("/", 2) if is_private(unit) else (unit, "1", "")
        earlier = joined.pop()[1] if position != "1" and joined else ()
        joined.append((name, (*earlier, unit)))
    return joined


def _options(name: str) -> dict[str, Any]:
    """Parse the name of a syllable set into its parts; any other name has none."""
    found = _SYLLABLES.fullmatch(name)
    return found.groupdict() if found else {}
