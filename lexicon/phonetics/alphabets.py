"""How each alphabet writes a phone."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Literal

from lexicon.phonetics.phones import (
    DIPHTHONGS,
    MIXED_DIPHTHONGS,
    Accent,
    Phone,
    PhoneSet,
    all_phones,
    in_set,
)

Alphabet = Literal["lrn", "sampa", "ipa"]

_LRN = str.maketrans({"č": "c2", "š": "s2", "ž": "z2", "ŋ": "w", "ė": "e3"})
_SAMPA = {
    "ė": "E", "c": "ts", "č": "tS", "dž": "dZ", "š": "S", "ž": "Z", "ch": "x", "h": "G", "ŋ": "N",
}  # fmt: skip
_SAMPA_ACCENTS = {Accent.NONE: "", Accent.SHORT: '"', Accent.ACUTE: '"', Accent.CIRCUMFLEX: "^"}
_IPA = {
    "a": "ɐ", "e": "ɛ", "i": "ɪ", "o": "ɔ", "u": "ʊ", "ie": "iɛ", "uo": "uɔ", "g": "ɡ", "v": "ʋ",
    "c": "t͡s", "č": "t͡ʃ", "dz": "d͡z", "dž": "d͡ʒ", "š": "ʃ", "ž": "ʒ", "ch": "x", "h": "ɣ",
}  # fmt: skip
_IPA_LONG = {"a": "a", "e": "æ", "ė": "e", "i": "i", "o": "o", "u": "u"}
_FALLING, _RISING = "\u0302", "\u030c"
_IPA_TONES = {Accent.ACUTE: _FALLING, Accent.CIRCUMFLEX: _RISING}


def lrn_symbol(phone: Phone) -> str:
    """A phone in SAMPA-LT as the LRN corpus writes it (Laurinčiukaitė 2008, appendix A)."""
    # LRN has one symbol for a stressed eu.
    accent = Accent.SHORT if phone.base == "eu" and phone.accent else phone.accent
    softness = "'" if phone.soft else ""
    if phone.base not in DIPHTHONGS + MIXED_DIPHTHONGS:
        symbol = phone.base + (":" if phone.long else "") + softness + accent
    elif accent is Accent.CIRCUMFLEX:
        symbol = phone.base + (":" if phone.base in DIPHTHONGS else softness) + accent
    else:
        length = ":" if accent is Accent.ACUTE else ""
        symbol = phone.base[0] + length + accent + phone.base[1] + softness
    return symbol.translate(_LRN)


def _sampa_symbols(phone: Phone) -> str:
    """A mixed diphthong is two symbols, the second with a full stop."""
    if phone.base in MIXED_DIPHTHONGS:
        vowel, sonorant = phone.parts
        closing = _sampa_symbols(sonorant._replace(soft=False))
        return f"{_sampa_symbols(vowel)} {closing}." + ("'" if phone.soft else "")
    mark = _SAMPA_ACCENTS[phone.accent]
    if phone.base in DIPHTHONGS:
        first, second = phone.base[0], phone.base[1]
        return first + mark + second if phone.accent is Accent.CIRCUMFLEX else mark + phone.base
    softness = "'" if phone.soft and phone.base != "j" else ""
    return mark + _SAMPA.get(phone.base, phone.base) + (":" if phone.long else "") + softness


def _ipa_symbol(phone: Phone) -> str:
    stress = "ˈ" if phone.accent else ""
    tone = _IPA_TONES.get(phone.accent, "")
    softness = "ʲ" if phone.soft and phone.base != "j" else ""
    if phone.long:
        return f"{stress}{_IPA_LONG[phone.base]}{tone}ː"
    if phone.base not in DIPHTHONGS + MIXED_DIPHTHONGS:
        return stress + _IPA.get(phone.base, phone.base) + tone + softness
    first, second = [_IPA.get(part, part) for part in _IPA.get(phone.base, phone.base)]
    first = phone.base[0] if phone.base in _IPA else first
    half_long = "" if phone.base in _IPA else "ˑ"
    if phone.accent is Accent.ACUTE:
        first = _IPA_LONG[phone.base[0]] + tone + half_long
    elif phone.accent is Accent.CIRCUMFLEX:
        second, softness = second + tone, softness + half_long
    return stress + first + second + softness


_WRITERS: dict[Alphabet, Callable[[Phone], str]] = {
    "lrn": lrn_symbol,
    "sampa": _sampa_symbols,
    "ipa": _ipa_symbol,
}


def symbols_of(phones: Iterable[Phone], alphabet: Alphabet, phone_set: PhoneSet) -> list[str]:
    return [symbol for phone in phones for symbol in _written(phone, alphabet, phone_set)]


@cache
def _written(phone: Phone, alphabet: Alphabet, phone_set: PhoneSet) -> list[str]:
    return " ".join(map(_WRITERS[alphabet], in_set([phone], phone_set))).split()


@cache
def phones_by_symbol(alphabet: Alphabet) -> dict[str, Phone]:
    """What each symbol means. Where two phones share one, it is the first."""
    found: dict[str, Phone] = {}
    for phone in all_phones():
        symbols = _WRITERS[alphabet](phone).split()
        parts = phone.parts if len(symbols) > 1 else (phone,)
        for symbol, part in zip(symbols, parts, strict=True):
            found.setdefault(symbol, part._replace(soft=part.soft or part.base == "j"))
    if alphabet == "lrn":
        found["e:2u"], found["eu:1"] = (
            Phone("eu", accent=accent) for accent in (Accent.ACUTE, Accent.CIRCUMFLEX)
        )
    return found
