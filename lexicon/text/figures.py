"""Read a figure of any shape: dates, times, scores, decimals, prices, fractions, phone numbers."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from lexicon.grammar import MONTHS, Case, Form, Noun, counted_form
from lexicon.text.abbreviations import CENTS
from lexicon.text.context import Context
from lexicon.text.government import forms_of
from lexicon.text.numerals import LARGEST, Words, cardinal, digit_by_digit, ordinal
from lexicon.text.quantities import Reading, read_whole, read_with_ending, unit_words
from lexicon.text.vocabulary import BEFORE_SCORE, HOUR

_FRACTIONS = {1: 10, 2: 100, 3: 1000}
_VULGAR = {"½": "1/2", "⅓": "1/3", "⅔": "2/3", "¼": "1/4", "¾": "3/4"}
# The added cost of reading 10.37 as a time of day when nothing around suggests one.
_UNLIKELY_CLOCK = 2.0
_GENITIVE_SINGULAR, _GENITIVE_PLURAL = Form(Case.GENITIVE), Form(Case.GENITIVE, plural=True)


def whole_number(written: str) -> int | None:
    digits = re.sub(r"[ .,](?=\d{3}(?!\d))", "", written) if _has_thousands(written) else written
    return int(digits) if digits.isdecimal() and _is_amount(digits, "") else None


def read_figure(written: str, context: Context) -> Iterator[Reading]:
    if (number := whole_number(written)) is not None:
        return read_whole(number, context)
    digits, ending = [*re.split("[-‐‑]", written.lower(), maxsplit=1), ""][:2]
    if ending and (number := whole_number(digits)) is not None:
        return read_with_ending(number, ending, context)
    readings = _with_separators(re.sub(r"[ .](?=\d{3}(?!\d))", "", digits), context)
    return (one._replace(words=(*one.words, ending)) if ending else one for one in readings)


def read_date(written: str, context: Context) -> Iterator[Reading]:
    """Read a date written as 2018-09-29 or 29.09.2018."""
    numbers = [int(number) for number in re.findall(r"\d+", written)]
    year, month, day = numbers if numbers[0] > 31 else numbers[::-1]
    lead = (*ordinal(year, _GENITIVE_PLURAL), "metų", MONTHS[month - 1])
    of_day = Context((lead[-1],), ("d.",), units_read=1, inherited=context.governor[1])
    return (one._replace(words=lead + one.words) for one in read_whole(day, of_day))


def read_code(written: str) -> Iterator[Reading]:
    """A phone number or the like: digit by digit, or group by group."""
    lead = ("plius",) if written.startswith("+") else ()
    groups = re.findall(r"\d+", written)
    yield Reading(0, lead + digit_by_digit("".join(groups)))
    by_group = (
        cardinal(int(group)) if len(group) < 4 and group[0] != "0" else digit_by_digit(group)
        for group in groups
    )
    yield Reading(0.5, lead + tuple(chain(*by_group)))


def _has_thousands(written: str) -> bool:
    return bool(re.fullmatch(r"\d{1,3}(([ .]\d{3})+|(,\d{3}){2,})", written))


def _is_amount(whole: str, separator: str) -> bool:
    """Whether digits are a quantity, and not a code that is too long or has leading zeros."""
    padded = whole.startswith("0") and len(whole) > (2 if separator else 1)
    return len(whole) <= len(str(LARGEST)) and not padded


def _with_separators(digits: str, context: Context) -> Iterator[Reading]:
    if digits[-1] in _VULGAR:
        digits = f"{digits[:-1]} {_VULGAR[digits[-1]]}".strip()
    if found := re.fullmatch(r"(?:(\d{1,9}) )?([1-9]\d?)/([1-9]\d{0,2})", digits):
        whole, top, bottom = (int(number or 0) for number in found.groups())
        if top < bottom:
            return _fraction(whole, top, bottom, context)
    numbers, marks = re.findall(r"\d+", digits), re.findall(r"\D+", digits)
    if all(_is_amount(number.lstrip("0"), "") for number in numbers) and marks:
        if marks in ([","], ["."], [":"]) and _is_amount(numbers[0], marks[0]):
            return _pair(int(numbers[0]), marks[0], numbers[1], context)
        words = tuple(chain(*(cardinal(int(number)) for number in numbers)))
        return iter([Reading(0, words + unit_words(context, _GENITIVE_PLURAL))])
    unit = unit_words(context, _GENITIVE_PLURAL)
    return (one._replace(words=one.words + unit) for one in read_code(digits))


def _pair(whole: int, separator: str, part: str, context: Context) -> Iterator[Reading]:
    """Two numbers joined by a mark: a time, a score, a price or a decimal fraction."""
    says_hour = bool(HOUR.fullmatch(context.noun))
    is_clock = whole <= 24 and len(part) == 2 and int(part) < 60
    is_clock = is_clock and (says_hour or (separator != "," and not context.unit))
    if is_clock:
        is_score = any(map(BEFORE_SCORE.match, context.before))
        is_likely = says_hour or (
            int(part) % 5 == 0 and not is_score and not forms_of(context.noun)
        )
        for reading in _clock(whole, int(part), context):
            yield reading if is_likely else reading._replace(cost=reading.cost + _UNLIKELY_CLOCK)
    if separator == ":":
        for cost, link in ((0, ()), (1, ("prieš",))):
            words = (*cardinal(whole), *link, *cardinal(int(part)))
            yield Reading(cost, words + unit_words(context, _GENITIVE_PLURAL))
    elif not (is_clock and says_hour):
        if len(part) == 2 and context.counted in CENTS:
            yield from _price(whole, int(part), context)
        yield from _decimal(whole, part, context)


def _clock(hour: int, minutes: int, context: Context) -> Iterator[Reading]:
    case = replace(context, orders=True).governor[1] or Case.ACCUSATIVE
    case = Case.ACCUSATIVE if case is Case.INSTRUMENTAL else case
    said_hour = ordinal(hour, Form(case, feminine=True)) if hour else cardinal(0)
    hour_word: Words = (Noun("valanda").inflect(case, plural=False),) if hour else ("valandų",)
    if context.noun.startswith("valand"):
        hour_word = ()
    if not minutes:
        yield Reading(-1.0, said_hour + hour_word, case)
        yield Reading(-0.5, said_hour, case)
        return
    minute_case, plural = counted_form(minutes, case)
    said_minutes = cardinal(minutes, case, feminine=True)
    minute_word = Noun("minutė").inflect(minute_case, plural=plural)
    full = (*said_hour, *hour_word, *said_minutes, minute_word)
    yield Reading(-1.0 if hour_word else 0, full, case)
    yield Reading(-0.7, said_hour + hour_word + cardinal(minutes, feminine=True), case)
    yield Reading(-0.6, said_hour + cardinal(minutes, feminine=True), case)
    yield Reading(-0.5, cardinal(hour) + cardinal(minutes, feminine=True), case)


def _price(whole: int, cents: int, context: Context) -> Iterator[Reading]:
    def counted(number: int, noun: str, case: Case) -> Words:
        noun_case, plural = counted_form(number, case)
        return (*cardinal(number, case), Noun(noun).inflect(noun_case, plural=plural))

    for case in Case:
        major = counted(whole, context.counted, case) if whole or not cents else ()
        minor = counted(cents, CENTS[context.counted], case) if cents else ()
        yield Reading(context.case_cost(case) - 0.5, major + minor, case)


def _decimal(whole: int, part: str, context: Context) -> Iterator[Reading]:
    unit = unit_words(context, _GENITIVE_SINGULAR)
    after_comma = digit_by_digit(part) if part.startswith("0") else cardinal(int(part))
    for case in Case:
        cost, lead = context.case_cost(case), cardinal(whole, case, feminine=_is_feminine(context))
        yield Reading(cost + 0.2, (*lead, "kablelis", *after_comma, *unit), case)
        if part == "5":
            half = (*lead, "su", "puse") if whole > 1 else (_half_word(whole, context),)
            yield Reading(cost + (-0.1 if whole == 1 else 0.3), half + unit, case)
        if len(part) in _FRACTIONS and int(part):
            parts = _parts(int(part), _FRACTIONS[len(part)], case)
            yield Reading(cost, ((*lead, "ir") if whole else ()) + parts + unit, case)


def _half_word(whole: int, context: Context) -> str:
    """The single word for 0.5, or for 1.5, which agrees with its noun."""
    if not whole:
        return "pusė"
    if context.noun == "m.":
        return "pusantrų"
    return "pusantros" if _is_feminine(context) else "pusantro"


def _fraction(whole: int, top: int, bottom: int, context: Context) -> Iterator[Reading]:
    unit = unit_words(context, _GENITIVE_SINGULAR)
    for case in Case:
        cost = context.case_cost(case)
        lead = cardinal(whole, case, feminine=_is_feminine(context)) if whole else ()
        linked = (*lead, "ir") if whole else ()
        yield Reading(cost, (*linked, *_parts(top, bottom, case), *unit), case)
        if (top, bottom) == (1, 2):
            half = (*lead, "su", "puse") if whole else (Noun("pusė").inflect(case, plural=False),)
            yield Reading(cost - 0.2, half + unit, case)


def _parts(top: int, bottom: int, case: Case) -> Words:
    part_case, plural = counted_form(top, case)
    part = ordinal(bottom, Form(part_case, feminine=True, plural=plural), definite=True)
    return cardinal(top, case, feminine=True) + part


def _is_feminine(context: Context) -> bool:
    if context.unit:
        return context.unit.noun.feminine
    return any(form.feminine for form in forms_of(context.noun))
