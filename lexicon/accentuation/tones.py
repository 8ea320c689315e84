"""Where in a syllable each accent is written."""

import re

from lexicon.spelling import ACCENT_MARKS, ACUTE, GRAVE, TILDE

_MARKS = "".join(ACCENT_MARKS)
_VOWEL = "[aąeęėiįyoŏuųū]"
ACCENT = re.compile(f"[{_MARKS}]")
_NUCLEUS = re.compile(
    rf"(?:(?<=[^aąeęėiįyoŏuųū])i(?=[aąoŏuųū]))?"
    rf"(ai|au|ei|ui|ie|uo|[oŏ][iu](?!{_VOWEL})|[aeiu][lmnr](?![-+]?{_VOWEL}|$)|{_VOWEL})"
)
_FALLING_END = re.compile(
    rf"(?:([aeiu])[{GRAVE}{ACUTE}]([iueolmnr])|({_VOWEL}){ACUTE})(?=[^aąeęėiįyoŏuųū]*$)"
)
_SHORT_END = re.compile(rf"(?<=[ae]){GRAVE}(?=[^aąeęėiįyoŏuųū]*$)")


def unstressed(marked: str) -> str:
    """Remove the accent, keeping a short o marked as short: *spòrtas*, *spŏrtù*."""
    return ACCENT.sub("", marked.replace(f"o{GRAVE}", "ŏ"))


def risen(stem: str) -> str:
    """Turn an acute on the last syllable into a circumflex."""
    return _FALLING_END.sub(rf"\1\2\3{TILDE}", stem)


def lengthened(stem: str) -> str:
    """Turn a grave on a or e in the last syllable into a circumflex."""
    return _SHORT_END.sub(TILDE, stem)


def count_syllables(letters: str) -> int:
    return len(_NUCLEUS.findall(letters))


def locate(stem: str) -> tuple[int, str]:
    """How many of a stem's syllables follow its stressed one, and the accent."""
    before, after = ACCENT.split(stem)
    following = sum(found.start(1) >= len(before) for found in _NUCLEUS.finditer(before + after))
    return following, stem[len(before)]


def place(stem: str, following: int, accent: str) -> str:
    """Stress a syllable with `accent`, or with the nearest one that its sounds can bear."""
    nuclei = list(_NUCLEUS.finditer(stem))
    if not nuclei:
        return stem
    nucleus = nuclei[max(len(nuclei) - 1 - following, 0)]
    letters, position = nucleus[1], nucleus.start(1) + 1
    if len(letters) == 2 and letters[0] in "oŏ":
        accent = GRAVE
    elif len(letters) == 2 and (
        accent == TILDE or (accent == GRAVE and letters[1] in "lmnr" and letters[0] == "e")
    ):
        position, accent = position + 1, TILDE
    elif letters[0] in "iuŏ" and letters not in ("ie", "uo"):
        accent = GRAVE
    elif letters in ("a", "e"):
        accent = GRAVE if accent == GRAVE else TILDE
    elif accent == GRAVE and letters != "o":
        accent = ACUTE
    return stem[: position - 1] + stem[position - 1].replace("ŏ", "o") + accent + stem[position:]
