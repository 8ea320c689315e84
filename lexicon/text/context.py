"""The words around a number, and the grammatical cost of each form that it could take.

A cost is a penalty without a unit: of a number's readings, the cheapest is the likeliest.
The rules about single words are in `abbreviations`, `government` and `vocabulary`.
"""

from dataclasses import dataclass
from functools import cached_property

from lexicon.grammar import Case, Form, WordClass
from lexicon.spelling import has_vowel
from lexicon.text import vocabulary
from lexicon.text.abbreviations import UNITS, UNITS_AFTER, Unit
from lexicon.text.government import (
    FIXED_CASES,
    SECOND_CASES,
    cases_of,
    forms_of,
    governor,
    is_distributive,
    word_class,
)

# The prior cost of each case: the rarer a case is for a number, the more it costs.
CASE_COSTS = {
    Case.NOMINATIVE: 0.0,
    Case.GENITIVE: 0.5,
    Case.DATIVE: 1.0,
    Case.ACCUSATIVE: 0.4,
    Case.INSTRUMENTAL: 0.9,
    Case.LOCATIVE: 1.2,
}
# Negative, so that the usual case beats the nominative when nothing asks for another.
_USUAL_CASE = -0.5
# The cost of disagreeing with a word grows with how surely that word fixes the case.
_AGAINST_VERB, _AGAINST_HEAD, _AGAINST_PREPOSITION, _AGAINST_NOUN = 1.5, 2.0, 3.0, 4.5
# For each word between a numeral and its noun. An ordinal keeps closer to its noun.
_SKIPPED_BY_CARDINAL, _SKIPPED_BY_ORDINAL = 0.35, 1.2


def _is_measure(word: str) -> bool:
    return word in UNITS or bool(
        vocabulary.MEASURE.match(word) and not vocabulary.QUALITY.match(word)
    )


def _is_attribute(word: str) -> bool:
    """Whether a word is an acronym or a genitive singular, either of which may precede a noun."""
    forms = forms_of(word)
    return not has_vowel(word) or (
        bool(forms) and all(f.case is Case.GENITIVE and not f.plural for f in forms)
    )


@dataclass(frozen=True)
class Context:
    """The words around a number, in lower case, as far as the nearest punctuation.

    Attributes:
        before: The words before the number, nearest first.
        after: The words and abbreviations after it.
        units_read: How many of those are abbreviations to be read out with the number.
        orders: Whether the number must be an ordinal, as a Roman numeral is.
        inherited: The case of a number that this one goes with, as in *nuo 2004 m. gegužės 1 d.*
        precedes_number: Whether another number follows the unit, as in *5 str. 2 d.*
    """

    before: tuple[str, ...] = ()
    after: tuple[str, ...] = ()
    units_read: int = 0
    orders: bool = False
    inherited: Case | None = None
    precedes_number: bool = False

    @property
    def previous(self) -> str:
        return self.before[0] if self.before else ""

    @property
    def noun(self) -> str:
        return self.after[0] if self.after else ""

    @cached_property
    def unit(self) -> Unit | None:
        """The unit that the next word abbreviates, if any."""
        return UNITS_AFTER.get((self.previous, self.noun)) or UNITS.get(self.noun)

    @cached_property
    def counted(self) -> str:
        """The noun, spelled out if it is abbreviated."""
        return self.unit.noun.lemma if self.unit else self.noun

    @cached_property
    def governor(self) -> tuple[str, Case | None]:
        """The word that governs the number, and the case that it asks for, if any."""
        word, case = governor(
            self.before, counts_people=any(map(vocabulary.PEOPLE.search, self.after[:3]))
        )
        if (second := SECOND_CASES.get(word)) and (
            second.nouns.match(self.counted)
            or (second.distributes and is_distributive(word, self.before, self.counted))
        ):
            case = second.case
        return word, case if self.inherited is None else self.inherited

    @cached_property
    def head(self) -> str:
        """The first word after the measure, if the number measures something."""
        if not self.is_measured:
            return ""
        return next((word for word in self.after if not _is_measure(word)), "")

    @cached_property
    def is_part_of_year(self) -> bool:
        """Whether a part or an event of a year follows, as in *2020 m. pavasarį*."""
        names_event = any(map(vocabulary.EVENT_OF_YEAR.match, self.after[1:3]))
        return names_event or bool(vocabulary.PART_OF_YEAR.match(self.head))

    @property
    def suggests_length(self) -> bool:
        """Whether a word nearby speaks of length, so that *m.* is metres and not years."""
        return any(map(vocabulary.LENGTH.match, (*self.before, self.head)))

    @property
    def is_measured(self) -> bool:
        return _is_measure(self.noun)

    def case_cost(self, case: Case, usual: Case = Case.NOMINATIVE) -> float:
        """The cost of the number being in `case`. `usual` is best if nothing governs it."""
        asked, against = self._demand
        if asked is None:
            return _USUAL_CASE if case is usual else CASE_COSTS[case]
        disagreement = 0.0 if case is asked else against
        return disagreement + CASE_COSTS[case] / 2

    def noun_cost(self, form: Form, *, orders: bool) -> float:
        """The cost of a numeral that needs its noun in `form`.

        The noun may come after a few genitives, names and adjectives of its own.
        """
        if self.unit or not any(self._noun_forms):
            return 0.0
        found = (index for index, forms in enumerate(self._noun_forms) if form in forms)
        per_word = _SKIPPED_BY_ORDINAL if orders else _SKIPPED_BY_CARDINAL
        return next((per_word * index for index in found), _AGAINST_NOUN)

    @cached_property
    def _demand(self) -> tuple[Case | None, float]:
        """The case that the context asks for, and the cost of any other."""
        word, case = self.governor
        if vocabulary.QUALITY.match(self.head) or self.noun in vocabulary.GENITIVE_MEASURES:
            return Case.GENITIVE, _AGAINST_NOUN
        if self.inherited is not None or word in FIXED_CASES:
            return case, _AGAINST_PREPOSITION
        if self.is_ordinal_unit:
            return None, 0.0
        # A measure that describes a noun is a genitive: 5 metrų tvora.
        rest = self.after[self.after.index(self.head) :] if self.head else ()
        described = next((word for word in rest[:2] if not _is_attribute(word)), self.head)
        heads = cases_of(described)
        is_described = heads and not heads & {Case.GENITIVE, Case.DATIVE, Case.LOCATIVE}
        is_described = is_described and word_class(described) is not WordClass.ADJECTIVE
        is_age = self.noun == vocabulary.AGE_NOUN and (
            word in vocabulary.AGE_VERBS or (heads and case is None)
        )
        if is_described or is_age:
            return Case.GENITIVE, _AGAINST_HEAD
        return case, _AGAINST_VERB

    @property
    def is_ordinal_unit(self) -> bool:
        return self.orders and self.unit is not None

    @cached_property
    def _noun_forms(self) -> list[frozenset[Form]]:
        """The possible forms of each following word, as far as the end of the noun phrase."""
        found = []
        for word in self.after:
            is_nominal = word_class(word) not in (WordClass.VERB, WordClass.OTHER)
            if not is_nominal and word not in vocabulary.UNDECLINED_NAMES:
                break
            found.append(forms_of(word))
            is_noun = word_class(word) is WordClass.NOUN
            if is_noun and (Case.GENITIVE not in cases_of(word) or vocabulary.MEASURE.match(word)):
                break
        return found
