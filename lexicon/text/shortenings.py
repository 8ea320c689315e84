"""Read abbreviations, initials, acronyms and signs that no number counts."""

import re
from collections.abc import Sequence

from lexicon.grammar import FORMS, MONTHS, PREPOSITIONS, Case, Form, Noun, WordClass
from lexicon.spelling import has_vowel, respell
from lexicon.text import abbreviations as tables
from lexicon.text import vocabulary
from lexicon.text.context import CASE_COSTS
from lexicon.text.government import forms_of, word_class
from lexicon.text.numerals import Words, adjective

_NOUNS = tables.LEADING_NOUNS | tables.TRAILING_NOUNS
_PHRASES = tables.LEADING_PHRASES | tables.TRAILING_PHRASES | tables.SIGNS
LONGEST_SPELLED_ACRONYM = 6
_V, _C = "[aeiouyėū]", "[^aeiouyėū]"
_SAYABLE = re.compile(rf"{_C}{_V}{_C}|(?=....)(s?{_C}?[lrv]?{_V}+{_C}?)+s?")
# Costs, on the scale of `CASE_COSTS`. The last only breaks a tie between genders.
_AGAINST_NAME, _UNUSUAL_CASE, _FEMININE = 3.0, 1.5, 0.1


def expand(key: str, before: str, after: Sequence[str], *, governed: Case | None) -> list[Words]:
    """The readings of an abbreviation or a sign, likeliest first.

    `before` is the previous word, and `after` the words of a name that may follow.
    """
    if key in _PHRASES:
        return [tuple(phrase.split()) for phrase in _PHRASES[key].split("|")]
    if key not in _NOUNS and key not in tables.LEADING_ADJECTIVES and key not in tables.UNITS:
        return []
    forms = _ranked_forms(key, before, after, governed)
    if stems := tables.LEADING_ADJECTIVES.get(key):
        return [
            (adjective(stem.rstrip("*"), form, definite=stem.endswith("*")),)
            for form in forms[:6]
            for stem in stems.split()
        ]
    nouns = [Noun(lemma) for lemma in _NOUNS.get(key, "").split()]
    if key == "mėn." and (before in MONTHS or before.endswith("į")):
        nouns = [tables.UNITS[key].noun]
    readings: list[Words] = [
        (noun.inflect(form.case, plural=False),)
        for form in forms
        for noun in nouns
        if noun.feminine == form.feminine or key not in tables.LEADING_NOUNS or len(nouns) == 1
    ]
    is_single_letter = len(key) == 1 and key.isalpha()
    if not is_single_letter and (unit := tables.UNITS.get(key)):
        if governed is not None and before in PREPOSITIONS:
            readings.append(unit.words(governed, plural=False))
        readings += [unit.words(case, plural=True) for case in (Case.GENITIVE, *Case)]
    return readings


def read_rate(unit: str, *, is_price: bool) -> list[Words]:
    """The readings of the slash and the unit after it in *Eur/l* or *Eur/mėn.*"""
    noun = tables.UNITS[unit]
    is_time = noun.noun.lemma in tables.TIME_UNITS
    said = noun.words(Case.ACCUSATIVE, plural=unit == "m.")
    links = ("už", "per") if is_price and not is_time else ("per", "už")
    return [(link, *said) for link in links]


def read_initial(key: str, following: str) -> list[Words]:
    """An initial is said as a letter, or left out."""
    name = key.rstrip(".")
    if name == "d" and following.startswith("britanij"):
        forms = sorted(forms_of(following))
        return [*((adjective("didži", form, definite=True),) for form in forms), ("dė",)]
    return [(name,) if has_vowel(name) else letter_by_letter(name), ()]


def read_acronym(word: str) -> list[Words]:
    """Read an acronym as a word, by Lithuanian or English letter names, or in full."""
    if len(word) > LONGEST_SPELLED_ACRONYM and has_vowel(word):
        return [(word,)]
    spelled = [letter_by_letter(word)]
    if word.isascii():
        spelled.append(tuple(tables.ENGLISH_LETTER_NAMES[letter] for letter in word))
    if word in tables.ACRONYMS:
        name, plural = tables.ACRONYMS[word]
        spelled += [name.words(case, plural=plural) for case in Case]
    if not has_vowel(word):
        return spelled
    is_word = word in PREPOSITIONS or (len(word) > 2 and word_class(word) is not None)
    return [(word,), *spelled] if is_word or _SAYABLE.fullmatch(word) else [*spelled, (word,)]


def letter_by_letter(word: str) -> Words:
    return tuple(tables.LETTER_NAMES.get(letter, letter) for letter in word if respell(letter))


def _ranked_forms(key: str, before: str, after: Sequence[str], governed: Case | None) -> list[Form]:
    """The forms of an abbreviated word, likeliest first.

    A title agrees with its name; a word for a place is a genitive before another noun.
    """
    leads = key in tables.LEADING and key not in tables.LABELS
    named = next(filter(None, map(forms_of, after)), frozenset()) if leads else frozenset()
    if key == "tel." and before.startswith(vocabulary.CALLING):
        governed = Case.INSTRUMENTAL
    usual = governed if governed is not None else tables.USUAL_CASES.get(key, Case.NOMINATIVE)
    if (
        not leads
        and after
        and word_class(after[0]) is WordClass.NOUN
        and key in tables.TRAILING_NOUNS
    ):
        usual = Case.GENITIVE
    elif key in tables.TRAILING_NOUNS and governed is None and before:
        usual = Case.LOCATIVE

    def cost(form: Form) -> float:
        against_name = _AGAINST_NAME if named and form not in named else 0.0
        unusual = (0.0 if form.case is usual else _UNUSUAL_CASE) + CASE_COSTS[form.case]
        return against_name + unusual + (_FEMININE if form.feminine else 0.0)

    return sorted((form for form in FORMS if not form.plural or form in named), key=cost)
