"""Score pronunciations and stress against lists of words with their accepted answers.

Only the first answer for a word counts, and it is right if it equals any accepted one. A word with
no answer is wrong.
"""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path

from benchmarks.scorers.broad_ipa import broaden

_ACCENTS = ("\N{COMBINING GRAVE ACCENT}", "\N{COMBINING ACUTE ACCENT}", "\N{COMBINING TILDE}")
_DOT = "\N{COMBINING DOT ABOVE}"

Reference = Mapping[str, Sequence[str]]


def read_reference(path: Path) -> dict[str, list[str]]:
    """Read lines of a word, a tab and an accepted answer; a word may have several lines."""
    reference = defaultdict(list)
    for word, answer, *_ in (line.split("\t") for line in path.read_text("utf-8").splitlines()):
        reference[word].append(answer)
    return dict(reference)


def pronunciation_accuracy(reference: Reference, lexicon: str, *, length: bool) -> float:
    """The share of words whose broad IPA is right. `lexicon` has lines of a word, a tab and IPA."""
    rows = (line.split("\t") for line in lexicon.splitlines())
    answers = [(row[0].lower(), row[-1]) for row in rows]
    return _accuracy(reference, answers, partial(broaden, length=length))


def stress_accuracy(reference: Reference, stressed: str) -> float:
    """The share of words that have the right accent on the right letter in the text `stressed`."""
    return _accuracy(reference, [(_spelling(word), word) for word in stressed.split()], _accents)


def _accuracy(
    reference: Reference, answers: Sequence[tuple[str, str]], scored: Callable[[str], Hashable]
) -> float:
    first_answers = dict(reversed(answers))
    right = [
        word
        for word, answer in first_answers.items()
        if scored(answer) in map(scored, reference.get(word, ()))
    ]
    return len(right) / len(reference)


def _letters(word: str) -> Iterable[str]:
    """Each letter in lower case, followed by its combining marks."""
    letters: list[str] = []
    for character in unicodedata.normalize("NFD", word.lower()):
        if letters and unicodedata.combining(character):
            letters[-1] += character
        else:
            letters.append(character)
    return letters


def _spelling(word: str) -> str:
    """The word without accents, and without the dot that an accented i or j is printed with."""
    kept = [
        character
        for letter in _letters(word)
        for character in letter
        if character not in _ACCENTS and not (character == _DOT and letter[0] in "ij")
    ]
    return unicodedata.normalize("NFC", "".join(kept))


def _accents(word: str) -> tuple[tuple[int, str], ...]:
    """Each accent, with the index of its letter."""
    return tuple(
        (index, mark)
        for index, letter in enumerate(_letters(word))
        for mark in letter
        if mark in _ACCENTS
    )
