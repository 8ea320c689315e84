"""Cut a line of text into words, numbers, abbreviations and signs."""

import re
from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

from lexicon.text.abbreviations import LEADING, TRAILING, UNITS


class Kind(StrEnum):
    DATE = "date"
    CODE = "code"
    NUMBER = "number"
    ABBREVIATION = "abbreviation"
    INITIAL = "initial"
    WORD = "word"
    MARK = "mark"


class Token(NamedTuple):
    kind: Kind
    text: str
    start: int
    end: int

    @property
    def key(self) -> str:
        """The spelling under which the tables list this token."""
        return self.text.lower().replace(" ", "")


def _any_of(spellings: Iterable[str]) -> str:
    longest_first = sorted(spellings, key=lambda spelling: (-len(spelling), spelling))
    spaced = (re.sub(r"(\\\.|°)(?=.)", r"\1 ?", re.escape(text)) for text in longest_first)
    return "|".join(spaced)


_VULGAR = "½⅓⅔¼¾"
_LETTER = rf"(?:[^\W\d_{_VULGAR}²³]|[\u0300-\u036f])"
_COMPOUND_UNITS = (unit for unit in UNITS if not unit.isalpha() and unit[-1] != ".")
_MONTH, _DAY = "(?:0[1-9]|1[0-2])", r"(?:0[1-9]|[12]\d|3[01])"
_ROMAN = re.compile("(?=.)(?!L$|XL$|L[IV]$)(XL|L?X{0,3})(IX|IV|V?I{0,3})")
_ROMAN_TENS = ("", "X", "XX", "XXX", "XL", "L", "LX", "LXX", "LXXX")
_ROMAN_ONES = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_PATTERNS = {
    # Most tokens are plain words and commas; taking them first spares the search for the rest.
    "plain": "[A-Za-zĄ-ž]{3,}+(?=[ ,“]|$)",
    "comma": "[,„“]",
    Kind.DATE: rf"[12]\d{{3}}(?:[-/ ]|\. ?){_MONTH}(?:[-/ ]|\. ?){_DAY}(?!\d)(?: d\.)?"
    rf"|{_DAY}[./]{_MONTH}[./][12]\d{{3}}(?!\d)",
    Kind.CODE: r"(?:\+\d{1,3}|0\d{2,}|8(?= \d{3} \d{5}| \d{1,2} \d{3} ?\d{3,4}(?!\d)))"
    r"(?:[ -]\(?\d{1,8}\)?){2,5}|\+\d{7,}|\d{3}-\d{2,4}-\d{2,5}(?!\d)",
    Kind.NUMBER: rf"(?:\d{{1,3}} (?=[1-9]/[2-9](?!\d)))?\d{{1,3}}/\d{{1,3}}(?![\d/])|\d*[{_VULGAR}]"
    r"|(?:[1-9]\d{0,2}(?:(?:[ .]\d{3}(?!\d))+|(?:,\d{3}(?!\d)){2,})|\d+)"
    rf"(?:(?:[.:]\d+)+|,\d+)?(?:[-‐‑](?!{_LETTER}*\d){_LETTER}+)?",
    Kind.ABBREVIATION: rf"(?i:{_any_of(LEADING | TRAILING)})"
    rf"|(?i:{_any_of(_COMPOUND_UNITS)})(?!(?<={_LETTER}){_LETTER})",
    Kind.INITIAL: r"(?:[A-ZČĖĮŠŪŽ]|Ch|Dž|Ph|Sh|Th|Alf|Alg|Ant|Just|Kaz|St|Vl|Vyt)\.",
    Kind.WORD: rf"{_LETTER}+(?:['’‘`]{_LETTER}+)*",
    Kind.MARK: r"\S",
}
_TOKEN = re.compile(
    r"(?=\S)(?:" + "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _PATTERNS.items()) + ")"
)
_KINDS: dict[str | None, Kind] = {kind: kind for kind in Kind} | {
    "plain": Kind.WORD,
    "comma": Kind.MARK,
}


def roman_value(text: str) -> int:
    """The value of a Roman numeral; 0 for other text, and for L, XL, LI and LV."""
    found = _ROMAN.fullmatch(text)
    return 10 * _ROMAN_TENS.index(found[1]) + _ROMAN_ONES.index(found[2]) if found else 0


def tokenize(text: str) -> list[Token]:
    tokens: list[Token] = []
    for found in _TOKEN.finditer(text):
        kind = _KINDS[found.lastgroup]
        # "M." is a name's initial, unless it follows a number in a script typed in capitals.
        if kind is Kind.ABBREVIATION and re.fullmatch(_PATTERNS[Kind.INITIAL], found[0]):
            follows_number = bool(tokens) and tokens[-1].kind is Kind.NUMBER
            kind = kind if follows_number and text.isupper() else Kind.INITIAL
        tokens.append(Token(kind, found[0], *found.span()))
    return tokens
