"""Turn a sentence's measures into the odds that its text or its cut is wrong.

Each way of being wrong is a hypothesis: an error of some kind at a word, one particular rival, or a
wrong end of the cut. A small network gives each its log odds against the transcript, and together
they make one softmax. The starting model's recipe trains them on scripts that it has spoiled.
"""

from collections.abc import Sequence
from enum import IntEnum
from typing import Literal, NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats


class ErrorKind(IntEnum):
    """The kinds of error whose shares are estimated apart, as scripts differ in them."""

    ENDING = 0
    NEGATION = 1
    SHORT_WORD = 2
    OTHER_WORD = 3
    CUT = 4


# The share of the sentences with each kind of error that the log odds assume.
TRAINED_SHARES = np.array([0.04, 0.015, 0.04, 0.055, 0.03])
# Every kind but the last may be at a word.
TEXT_KINDS = len(ErrorKind) - 1


class WordEdit(NamedTuple):
    """A change to a transcript. An added word stands before the word numbered `place`.

    Attributes:
        spellings: The words that sound like what is put there; "" for a dropped word.
        error: The kind of error that the script has if this is what was said.
    """

    kind: Literal["changed", "added", "dropped"]
    place: int
    spellings: tuple[str, ...]
    error: ErrorKind


class MisreadingClassifier(NamedTuple):
    """A perceptron with one hidden layer of rectified units. Each last row holds the biases.

    Attributes:
        hidden: Of the shape (measures + 1, units).
        output: Of the shape (units + 1, hypotheses a row).
    """

    hidden: Floats
    output: Floats

    def log_odds(self, measures: Floats) -> Floats:
        """Score `measures`, (rows, measures), as (rows, hypotheses a row)."""
        layer = np.maximum(measures @ self.hidden[:-1] + self.hidden[-1], 0)
        return np.asarray(layer @ self.output[:-1] + self.output[-1])


class Evidence(NamedTuple):
    """One sentence's measures.

    Attributes:
        words: A row for each word.
        rivals: A row for each of `edits`.
        cuts: A row for its start, and one for its end.
    """

    words: Floats
    edits: Sequence[WordEdit]
    rivals: Floats
    cuts: Floats


class Verifier(NamedTuple):
    """A classifier for each kind of measure in `Evidence`; that of words scores `TEXT_KINDS`."""

    words: MisreadingClassifier
    rivals: MisreadingClassifier
    cuts: MisreadingClassifier
