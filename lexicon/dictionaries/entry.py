"""One pronunciation as a dictionary file gives it."""

import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from lexicon.errors import Diagnostic, InputError

# What word processors and keyboards put in place of the alphabets' own signs.
_LOOK_ALIKES = str.maketrans({"’": "'", "‘": "'", "“": '"', "”": '"', "„": '"'})


class Entry(NamedTuple):
    word: str
    symbols: list[str]
    line: int

    @classmethod
    def checked(cls, word: str, symbols: Iterable[str], name: str, line: int) -> "Entry":
        cleaned = [
            s if s.isascii() else unicodedata.normalize("NFD", s.translate(_LOOK_ALIKES))
            for s in symbols
        ]
        if not cleaned:
            cause = f'"{word}" has no phonemes after it'
            raise InputError(Diagnostic(cause, file=name, place=f"line {line}"))
        return cls(word, cleaned, line)
