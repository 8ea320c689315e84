"""Spoil a script, so that its reader seems to have slipped, or its writer to have edited it."""

from collections.abc import Sequence
from typing import NamedTuple

from numpy.random import Generator

from corpus_tools.transcripts.rivals import rivals_of, units_of_word
from corpus_tools.verification.classifier import ErrorKind
from lexicon.rivals import SHORT_WORDS

# What the reader does, with its kind and its share of all slips. The shares are a guess.
SLIPS = {
    "ending": (ErrorKind.ENDING, 0.26),
    "prefix": (ErrorKind.ENDING, 0.02),
    "negation": (ErrorKind.NEGATION, 0.1),
    "short word added": (ErrorKind.SHORT_WORD, 0.12),
    "short word dropped": (ErrorKind.SHORT_WORD, 0.11),
    "short word changed": (ErrorKind.SHORT_WORD, 0.04),
    "long word added": (ErrorKind.OTHER_WORD, 0.09),
    "long word dropped": (ErrorKind.OTHER_WORD, 0.08),
    "long word changed": (ErrorKind.OTHER_WORD, 0.14),
    "words swapped": (ErrorKind.OTHER_WORD, 0.04),
}
_SHORT_LETTERS = 3
# A slip is to one of so many of a word's likeliest other forms.
_LIKELY_FORMS = 20


class Slip(NamedTuple):
    """A script's words, the positions of those at which the speech differs, and how it does."""

    words: list[str]
    places: range
    kind: ErrorKind


def any_slip(said: Sequence[str], others: Sequence[str], random: Generator) -> Slip | None:
    """Spoil a sentence in a way drawn from `SLIPS`. A lone word is mostly another altogether."""
    name = str(random.choice(list(SLIPS), p=[share for _, share in SLIPS.values()]))
    if len(said) == 1 and random.random() < 0.6:
        name = "long word changed"
    return spoil(said, name, others, random)


def spoil(said: Sequence[str], name: str, others: Sequence[str], random: Generator) -> Slip | None:
    """Make a script from the words that were said; None if they allow no such slip.

    `others` are words from which a long one is drawn.
    """
    kind, is_short = SLIPS[name][0], name.startswith("short")
    pool = SHORT_WORDS if is_short else [w for w in others if len(w) > _SHORT_LETTERS]
    # The commonest short words are added far more often than the rest.
    other = pool[int(len(pool) * random.random() ** (2 if is_short else 1))]
    if name.endswith("dropped"):
        at = int(random.integers(len(said) + 1))
        return Slip([*said[:at], other, *said[at:]], range(at, at + 1), kind)
    for at in random.permutation(len(said)).tolist():
        before, word, after = list(said[:at]), said[at], list(said[at + 1 :])
        if name in ("ending", "prefix", "negation"):
            if forms := _forms(word, name):
                form = forms[random.integers(len(forms))]
                return Slip([*before, form, *after], range(at, at + 1), kind)
        elif name == "words swapped":
            if after and after[0] != word:
                return Slip([*before, after[0], word, *after[1:]], range(at, at + 2), kind)
        elif (len(word) <= _SHORT_LETTERS) == is_short and word != other:
            if name.endswith("changed"):
                return Slip([*before, other, *after], range(at, at + 1), kind)
            if len(said) > 1:
                return Slip([*before, *after], range(max(at - 1, 0), at + bool(after)), kind)
    return None


def _forms(word: str, kind: str) -> list[str]:
    rivals = (rival for rival in rivals_of(word, units_of_word(word)) if rival.kind == kind)
    return [rival.spellings[0] for rival in rivals if rival.rank < _LIKELY_FORMS]
