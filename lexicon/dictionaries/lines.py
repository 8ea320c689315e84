"""The formats with a word and its units on each line: HTK, Kaldi and MFA, and Sphinx."""

import re
from collections.abc import Mapping, Sequence

from lexicon.dictionaries.entry import Entry

_Lexicon = Mapping[str, Sequence[Sequence[str]]]

_COMMENT = re.compile(r"\s*(#|;;|[;,]*$)")
# The word, perhaps quoted or numbered; HTK's output symbol; probabilities; and the units.
_LINE = re.compile(
    r"""\s*(?:"(?P<quoted>[^"]+)"|(?P<word>[^\s;,]+?))(?:\(\d+\))?(?:[\s;,]+|$)"""
    r"(?:\[[^\]]*\]\s*)?(?:(?:\d[.,]\d+(?:e-?\d+)?|1)\s+)*(?P<units>.*?)[\s;,]*(?:\s#.*)?"
)
_SILENCES = frozenset(("sil", "sp", "spn", "nsn"))
_HTK_ESCAPE = re.compile(rb"\\([0-3][0-7]{2}|.)")


def parse_lines(text: str, name: str) -> list[Entry]:
    """Read entries in any of the three formats, which do not conflict and may be mixed."""
    entries = []
    for number, line in enumerate(text.split("\n"), 1):
        found = None if _COMMENT.match(line) else _LINE.fullmatch(line.lstrip(";,"))
        if found is None:
            continue
        units = [_unescaped(unit) for unit in found["units"].split()]
        speech = [unit for unit in units if unit.lower() not in _SILENCES]
        if speech or not units:
            word = _unescaped(found["quoted"] or found["word"])
            entries.append(Entry.checked(word, speech, name, number))
    return entries


def format_kaldi(lexicon: _Lexicon) -> str:
    return "".join(f"{word}\t{' '.join(units)}\n" for word in lexicon for units in lexicon[word])


def format_sphinx(lexicon: _Lexicon) -> str:
    """Write Sphinx's format, which numbers a word's variants from the second on."""
    lines = []
    for word, variants in lexicon.items():
        for rank, units in enumerate(variants, 1):
            label = word if rank == 1 else f"{word}({rank})"
            lines.append(f"{label} {' '.join(units)}\n")
    return "".join(lines)


def format_htk(lexicon: _Lexicon) -> str:
    """Write HTK's format: words in byte order, and a leading quote escaped."""
    return "".join(
        f"{_escaped(word)}\t{' '.join(map(_escaped, units))}\n"
        for word in sorted(lexicon, key=str.encode)
        for units in lexicon[word]
    )


def _escaped(text: str) -> str:
    return re.sub(r"""\\|^['"]""", r"\\\g<0>", text)


def _unescaped(text: str) -> str:
    """Undo HTK's escapes. It writes each byte beyond ASCII in octal."""
    if "\\" not in text:
        return text
    data = _HTK_ESCAPE.sub(
        lambda found: bytes([int(found[1], 8)]) if len(found[1]) == 3 else found[1], text.encode()
    )
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1257", "replace")
