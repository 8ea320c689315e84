"""Spoil a script, so that its reader seems to have slipped."""

from collections.abc import Sequence
from typing import NamedTuple

from numpy.random import Generator

from corpus_tools.transcripts.rivals import rivals_of, units_of_word
from lexicon.rivals import SHORT_WORDS

# Each kind's share of all slips. These are a guess, in which a wrong ending is the commonest.
SLIP_SHARES = {
    "ending": 0.35,
    "prefix": 0.03,
    "short word added": 0.14,
    "short word dropped": 0.12,
    "short word changed": 0.04,
    "long word added": 0.05,
    "long word dropped": 0.05,
    "long word changed": 0.19,
    "words swapped": 0.03,
}
_SHORT_LETTERS = 3
# A slip is to one of so many of a word's likeliest other forms.
_LIKELY_FORMS = 14


class Slip(NamedTuple):
    """A script's words, and the position among them at which the speech differs."""

    words: list[str]
    place: int


def spoil(said: Sequence[str], kind: str, others: Sequence[str], random: Generator) -> Slip | None:
    """Make a script from the words that were said; None if they allow no slip of this kind.

    `others` are words from which a long one is drawn.
    """
    is_short = kind.startswith("short")
    pool = SHORT_WORDS if is_short else [w for w in others if len(w) > _SHORT_LETTERS]
    other = pool[random.integers(len(pool))]
    if kind.endswith("dropped"):
        at = int(random.integers(len(said) + 1))
        return Slip([*said[:at], other, *said[at:]], at)
    for at in random.permutation(len(said)).tolist():
        before, word, after = list(said[:at]), said[at], list(said[at + 1 :])
        if kind in ("ending", "prefix"):
            if forms := _forms(word, is_ending=kind == "ending"):
                return Slip([*before, forms[random.integers(len(forms))], *after], at)
        elif kind == "words swapped":
            if after and after[0] != word:
                return Slip([*before, after[0], word, *after[1:]], at)
        elif (len(word) <= _SHORT_LETTERS) == is_short and len(said) > 1 and word != other:
            kept = [other] if kind.endswith("changed") else []
            return Slip([*before, *kept, *after], min(at, len(said) + len(kept) - 2))
    return None


def _forms(word: str, *, is_ending: bool) -> list[str]:
    kinds = ("ending",) if is_ending else ("negation", "prefix")
    rivals = (rival for rival in rivals_of(word, units_of_word(word)) if rival.kind in kinds)
    return [rival.spellings[0] for rival in rivals if rival.rank < _LIKELY_FORMS]
