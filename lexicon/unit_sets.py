"""Choose a set of syllables and phonemes as recognition units, and rewrite a lexicon in it.

The method is that of Laurinčiukaitė (2008), sections 3.5.3 and 5.4.2.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, combinations
from typing import Literal, NamedTuple

from lexicon.errors import check_choices
from lexicon.lexicons import Lexicon, words_of
from lexicon.overrides import NO_OVERRIDES, Overrides
from lexicon.phonetics.alphabets import lrn_symbol
from lexicon.phonetics.phones import Phone, in_set
from lexicon.phonetics.syllables import Pronunciation, Syllable
from lexicon.words import pronunciations

Counting = Literal["H_1", "H_2"]
Rewriting = Literal["SP", "P"]
Form = Literal["K", "M"]

USUAL_THRESHOLD = 50

# Laurinčiukaitė's table 5.22, which puts h and j with the vowels, and l, r and v with the stops.
_CLASSES = {
    base: name
    for name, bases in {
        "AFFRICATE": "c č dz dž",
        "PLOSIVE": "p b t d k g l r v",
        "FRICATIVE": "s š z ž f ch",
        "NASAL": "m n ŋ",
    }.items()
    for base in bases.split()
}

_Phones = tuple[Phone, ...]


class UnitCount(NamedTuple):
    """A syllable's count, and the share of all syllables that it and the commoner ones make."""

    syllable: str
    occurrences: int
    coverage: float
    kept: bool


@dataclass(frozen=True)
class UnitSet:
    """A set of recognition units, and the lexicon written in them.

    `units` counts each unit's uses in the rewritten text; `coverage` is the share of the
    counted syllables that are kept whole.
    """

    lexicon: Lexicon
    units: dict[str, int]
    syllables: list[UnitCount]
    coverage: float


def choose_units(
    text: str,
    *,
    counting: Counting = "H_2",
    threshold: int = USUAL_THRESHOLD,
    size: int | None = None,
    rewriting: Rewriting = "SP",
    form: Form | None = None,
    context: bool = False,
    prefixes: bool = False,
    overrides: Overrides = NO_OVERRIDES,
) -> UnitSet:
    """Keep the commonest syllables, and write the others with smaller units.

    The lexicon has the words of `text` and those of the dictionary in `overrides`.

    Args:
        counting: H_1 counts syllables in the lexicon, H_2 in the text.
        threshold: Keep the syllables that are counted more often than this.
        size: Keep this many of the commonest instead.
        rewriting: P writes other syllables as phonemes, SP as a kept syllable and phonemes.
        form: K pools the phonemes into five classes, M drops the marks of softness.
        context: Name each unit with its neighbours' nearest phonemes, as in a-mai+n.

    >>> choose_units("vaikai vaišės vaidmenį", threshold=1).lexicon["vaidmenį"]
    [('vai', "d'", "m'", 'e', "n'", 'i:')]
    """
    check_choices((counting, Counting), (rewriting, Rewriting), (form, Form))
    if threshold < 0 or (size or 0) < 0:
        raise ValueError("threshold and size cannot be negative")
    uses = Counter(words_of(text, overrides))
    words = sorted(uses.keys() | overrides.dictionary.keys())
    entries = {word: pronunciations(word, overrides, prefixes=prefixes) for word in words}
    weights = uses if counting == "H_2" else Counter(words)
    speller, syllables = choose_speller(entries, weights, threshold, size, rewriting, form)
    lexicon = {
        word: list(dict.fromkeys(speller.spell(variant, context) for variant in variants))
        for word, variants in entries.items()
    }
    units = Counter({unit: 0 for variants in lexicon.values() for v in variants for unit in v})
    for word, count in weights.items():
        for unit in lexicon[word][0]:
            units[unit] += count
    coverage = sum(speller.kept.values()) / max(sum(row.occurrences for row in syllables), 1)
    return UnitSet(lexicon, dict(units.most_common()), syllables, coverage)


def choose_speller(
    entries: Mapping[str, Sequence[Pronunciation]],
    weights: Mapping[str, int],
    threshold: int,
    size: int | None,
    rewriting: Rewriting,
    form: Form | None,
) -> tuple["Speller", list[UnitCount]]:
    counted = ((entries[word][0], count) for word, count in weights.items())
    syllables = _ranked(counted, form, threshold, size)
    kept = {row.syllable: row.occurrences for row in syllables if row.kept}
    heard = {s for variants in entries.values() for v in variants for s in v.syllables}
    named = {(_name(syllable, form), _phonemes(syllable)) for syllable in heard}
    rows = sorted((kept[name], name, phones) for name, phones in named if name in kept)
    return Speller(rows, rewriting, form), syllables


def _ranked(
    counted: Iterable[tuple[Pronunciation, int]],
    form: Form | None,
    threshold: int,
    size: int | None,
) -> list[UnitCount]:
    counts: Counter[str] = Counter()
    for pronunciation, count in counted:
        for syllable in pronunciation.syllables:
            # A syllable of one sound is that phoneme.
            if len(_phonemes(syllable)) > 1:
                counts[_name(syllable, form)] += count
    ranked, total = sorted(counts, key=lambda name: (-counts[name], name)), counts.total()
    covered = accumulate(counts[name] for name in ranked)
    return [
        UnitCount(
            name,
            counts[name],
            so_far / total,
            counts[name] > threshold if size is None else rank < size,
        )
        for rank, (name, so_far) in enumerate(zip(ranked, covered, strict=True))
    ]


def _name(syllable: Syllable, form: Form | None) -> str:
    return syllable.unit.rstrip("'") if form == "M" else syllable.unit


@lru_cache(2**16)
def _phonemes(syllable: Syllable) -> _Phones:
    """A syllable's phonemes without stress, length that stress gives, or mixed diphthongs."""
    phones = in_set(in_set(syllable.phones, "MD"), "MK")
    is_nasal = "ą" in syllable.unit or "ę" in syllable.unit
    return tuple(p._replace(long=is_nasal) if p.base in ("a", "e") else p for p in phones)


class Speller:
    """Writes pronunciations with the kept syllables and with phonemes.

    `rows` are the kept syllables, rarest first, each a count, a name and its phonemes.
    """

    def __init__(
        self, rows: Sequence[tuple[int, str, _Phones]], rewriting: Rewriting, form: Form | None
    ) -> None:
        self.rows, self.form = rows, form
        self.kept = {name: count for count, name, _ in rows}
        self.parts = {phones: name for _, name, phones in rows if rewriting == "SP"}

    def spell(self, pronunciation: Pronunciation, context: bool) -> tuple[str, ...]:
        units = [unit for syllable in pronunciation.syllables for unit in self.divide(syllable)]
        if not context:
            return tuple(name for name, _ in units)
        lefts = ["", *(f"{self.phoneme(phones[-1])}-" for _, phones in units[:-1])]
        rights = [*(f"+{self.phoneme(phones[0])}" for _, phones in units[1:]), ""]
        return tuple(a + name + b for a, (name, _), b in zip(lefts, units, rights, strict=True))

    def divide(self, syllable: Syllable) -> Iterator[tuple[str, _Phones]]:
        """Split a syllable into units, each a name and its phonemes.

        It has one vowel, so it holds at most one kept syllable: the longest, then the commonest.
        """
        phones, name = _phonemes(syllable), _name(syllable, self.form)
        start, end = 0, len(phones)
        if name not in self.kept:
            spans = combinations(range(len(phones) + 1), 2)
            inner = [(a, b, self.parts[phones[a:b]]) for a, b in spans if phones[a:b] in self.parts]
            start, end, name = max(
                inner, key=lambda part: (part[1] - part[0], self.kept[part[2]]), default=(0, 0, "")
            )
        yield from ((self.phoneme(phone), (phone,)) for phone in phones[:start])
        if name:
            yield name, phones[start:end]
        yield from ((self.phoneme(phone), (phone,)) for phone in phones[end:])

    def phoneme(self, phone: Phone) -> str:
        if self.form == "K":
            return _CLASSES.get(phone.base, "VOWEL")
        return lrn_symbol(phone._replace(soft=False) if self.form == "M" else phone)
