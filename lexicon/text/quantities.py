"""Rank the ways in which a whole number, with its unit, can be read in its context.

Every kind of numeral is tried in every form and charged for each disagreement with the
words before it and the noun after it. The cheapest reading comes first.
"""

from collections.abc import Iterator
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from lexicon.grammar import FORMS, MONTHS, Case, Form, counted_form
from lexicon.text.abbreviations import BEFORE_COMMON_ERA, UNITS
from lexicon.text.context import Context
from lexicon.text.government import cases_of, forms_of
from lexicon.text.numerals import Words, cardinal, collective, compound_stems, ordinal
from lexicon.text.vocabulary import HOUR, LASTING, NUMBERED, PLURAL_ONLY, YEAR


class Reading(NamedTuple):
    cost: float
    words: Words
    case: Case | None = None


class Numeral(Enum):
    CARDINAL = auto()
    COLLECTIVE = auto()
    ORDINAL = auto()
    DEFINITE = auto()


class Choice(NamedTuple):
    """A kind of numeral in one form, and the form of the noun after it."""

    cost: float
    numeral: Numeral
    form: Form
    noun_form: Form


# Costs, on the scale of `context.CASE_COSTS`.
_UNLIKELY_NUMERAL = 2.5
_AGAINST_UNIT = 3.0
# These two only settle what the noun leaves open.
_FEMININE, _PLURAL_ORDINAL = 0.3, 0.5
# A year is a masculine plural, and a genitive before a part of it.
_YEAR_NOT_GENITIVE, _YEAR_NOT_MASCULINE_PLURAL = 4.0, 5.0
# For an ordinal that disagrees with a noun which is left out, abbreviated, or before it.
_AGAINST_IMPLIED_NOUN = 2.0
_MOST_CHOICES = 14


def read_whole(number: int, context: Context) -> Iterator[Reading]:
    for cost, numeral, form, noun_form in choices(number, context):
        words, unit = spell(number, numeral, form), unit_words(context, noun_form)
        case = context.governor[1] if context.noun in ("m.", "str.") else form.case
        yield Reading(cost, words + unit, case)
        if numeral in (Numeral.CARDINAL, Numeral.COLLECTIVE):
            yield from (Reading(cost + 1, said + unit, case) for said in _casual(number, words))


def read_range(first: int, last: int, context: Context) -> Iterator[Reading]:
    """Both numbers take the form that the last one has; or the dash is read as *iki*."""
    for cost, numeral, form, noun_form in choices(last, context):
        start, end = spell(first, numeral, form), spell(last, numeral, form)
        end += unit_words(context, noun_form)
        yield Reading(cost, start + end, form.case)
        if form.case is Case.GENITIVE:
            lead = () if context.previous == "nuo" else ("nuo",)
            yield Reading(cost / 2 + 1, (*lead, *start, "iki", *end), form.case)


def read_with_ending(number: int, ending: str, context: Context) -> Iterator[Reading]:
    """`2-ąją` and `29-erių` give a numeral's last letters; `13-metis` is a compound."""
    costs = {
        Numeral.ORDINAL: 0,
        Numeral.DEFINITE: 0.1,
        Numeral.COLLECTIVE: 0.5,
        Numeral.CARDINAL: 1,
    }
    if not forms_of(context.noun) and context.previous not in MONTHS and not context.unit:
        costs[Numeral.ORDINAL] = 1.2
    for numeral, cost in costs.items():
        for form in FORMS:
            words = spell(number, numeral, form)
            if words[-1].endswith(ending):
                counts = numeral in (Numeral.CARDINAL, Numeral.COLLECTIVE)
                case, plural = (
                    counted_form(number, form.case) if counts else (form.case, form.plural)
                )
                noun_form = Form(case, form.feminine, plural)
                fit = context.noun_cost(noun_form, orders=not counts) + context.case_cost(form.case)
                if not _suits_unit(noun_form, not counts, context):
                    fit += _AGAINST_UNIT
                yield Reading(cost + fit, words + unit_words(context, noun_form), form.case)
    *lead, last = cardinal(number)
    unit = unit_words(context, Form(Case.GENITIVE, plural=True))
    if last.endswith("dešimt") and ending in ("čia", "čiai"):
        yield Reading(0, (*lead, last[:-1] + ending, *unit))
    elif len(ending) > 3 or ending.startswith("uk"):
        yield from (Reading(10, (*lead, stem + ending, *unit)) for stem in compound_stems(number))
    yield Reading(11, (*lead, last, ending, *unit))


def choices(number: int, context: Context) -> list[Choice]:
    """The likeliest kinds and forms of numeral, cheapest first."""
    found = []
    is_year, ordering = _is_year(number, context), replace(context, orders=True)
    numeral_costs = _numeral_costs(number, is_year, context)
    for form in FORMS:
        as_ordinal = _order_cost(form, is_year, ordering)
        for numeral, cost in numeral_costs.items():
            orders = numeral is Numeral.ORDINAL or numeral is Numeral.DEFINITE
            if orders:
                noun_form, cost = form, cost + as_ordinal
            elif not form.plural:
                case, plural = counted_form(number, form.case)
                noun_form = Form(case, form.feminine, plural or numeral is Numeral.COLLECTIVE)
                cost += context.case_cost(form.case)
            else:
                continue
            if _suits_unit(noun_form, orders, context):
                gender_cost = _FEMININE if form.feminine else 0.0
                cost += context.noun_cost(noun_form, orders=orders) + gender_cost
                found.append(Choice(cost, numeral, form, noun_form))
    return sorted(found, key=lambda choice: choice.cost)[:_MOST_CHOICES]


def spell(number: int, numeral: Numeral, form: Form) -> Words:
    if numeral is Numeral.CARDINAL:
        return cardinal(number, form.case, feminine=form.feminine)
    if numeral is Numeral.COLLECTIVE:
        return collective(number, form.case, feminine=form.feminine)
    return ordinal(number, form, definite=numeral is Numeral.DEFINITE)


def unit_words(context: Context, form: Form) -> Words:
    if context.unit is None or not context.units_read:
        return ()
    words = context.unit.words(form.case, plural=form.plural or context.noun == "m.")
    if context.units_read == 2:
        words += UNITS[context.after[1]].words(Case.GENITIVE, plural=True)
    return words


def _casual(number: int, words: Words) -> Iterator[Words]:
    """Speakers often decline only the last word of a numeral, and leave round tens alone."""
    plain = cardinal(number)
    if number % 100:
        yield (*plain[:-1], words[-1])
    if plain[-1].endswith("dešimt"):
        yield (*words[:-1], plain[-1])
    if words[-1] == "vienerių":
        yield (*words[:-1], "vienų")


def _is_year(number: int, context: Context) -> bool:
    if YEAR.fullmatch(context.noun):
        return 1000 <= number < 2200 or (number > 100 and context.head in BEFORE_COMMON_ERA)
    is_alone = not context.is_measured and not any(form.plural for form in forms_of(context.noun))
    return 1800 <= number < 2100 and is_alone and context.previous not in ("nr.", "numeris")


def _numeral_costs(number: int, is_year: bool, context: Context) -> dict[Numeral, float]:
    is_hour = (
        number <= 24 and HOUR.fullmatch(context.noun) and not LASTING.match(context.governor[0])
    )
    is_day = number <= 31 and context.previous in MONTHS and context.noun != "m."
    may_be_plural = context.noun.endswith("ų") or (number > 1 and context.noun.endswith("s"))
    is_numbered = NUMBERED.fullmatch(context.noun) and not may_be_plural
    if context.orders or is_year or is_hour or is_day or is_numbered:
        is_epithet = context.orders and not cases_of(context.noun) and not context.unit
        is_definite = is_epithet or (is_day and not context.after) or number % 1000 == 0
        definite = -0.2 if is_definite else 0.2
        return {Numeral.ORDINAL: 0, Numeral.DEFINITE: definite, Numeral.CARDINAL: _UNLIKELY_NUMERAL}
    if context.unit and context.unit.noun.lemma == "dalis":
        return {Numeral.ORDINAL: 0, Numeral.DEFINITE: 0.2}
    counting = Numeral.COLLECTIVE if PLURAL_ONLY.fullmatch(context.noun) else Numeral.CARDINAL
    unlikely = (Numeral.CARDINAL, Numeral.ORDINAL, Numeral.DEFINITE)
    # A large number is less often an ordinal than a small one is.
    cost = _UNLIKELY_NUMERAL - 0.6 + (1 if number > 100 else 0)
    return dict.fromkeys(unlikely, cost) | {counting: 0}


def _order_cost(form: Form, is_year: bool, context: Context) -> float:
    """The cost of an ordinal in `form`.

    Times and dates have a case of their own, and a gender even when their noun is left out.
    """
    if is_year:
        if context.is_part_of_year or context.noun in (*MONTHS, "metų"):
            cost = 0.0 if form.case is Case.GENITIVE else _YEAR_NOT_GENITIVE
        else:
            cost = context.case_cost(form.case, Case.INSTRUMENTAL)
        return cost if form.plural and not form.feminine else cost + _YEAR_NOT_MASCULINE_PLURAL
    usual = Case.NOMINATIVE
    if context.counted in ("amžius", "straipsnis", "dalis") and context.unit:
        if context.precedes_number or (context.after[1:] and forms_of(context.after[1])):
            return 0.0 if form.case is Case.GENITIVE else _AGAINST_IMPLIED_NOUN
        usual = Case.LOCATIVE
    elif context.previous in MONTHS or HOUR.fullmatch(context.noun):
        cost = context.case_cost(form.case, Case.ACCUSATIVE)
        return cost if form.feminine and not form.plural else cost + _AGAINST_IMPLIED_NOUN
    elif not context.unit and not cases_of(context.noun) and forms_of(context.previous):
        cost = 0.0 if form in forms_of(context.previous) else _AGAINST_IMPLIED_NOUN
        return cost + context.case_cost(form.case) / 2
    return context.case_cost(form.case, usual) + (_PLURAL_ORDINAL if form.plural else 0.0)


def _suits_unit(form: Form, orders: bool, context: Context) -> bool:
    if context.unit is None:
        return True
    plural_only = context.noun == "m."
    number_suits = form.plural == plural_only if orders else form.plural or not plural_only
    return number_suits and form.feminine == context.unit.noun.feminine
