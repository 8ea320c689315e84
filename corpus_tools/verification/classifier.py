"""Turn a sentence's measures into the odds that its text or its cut is wrong.

Each way of being wrong is a hypothesis: some error at a word, or one particular rival. A small
network gives each its log odds against the transcript, and together they make one softmax. The
starting model's recipe trains them on transcripts that it has spoiled on purpose.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.verification.rival_scores import Edit

CUT_MEASURES = 17
# The share of sentences with a misreading that the log odds assume.
TRAINED_SLIP_SHARE = 0.15


class MisreadingClassifier(NamedTuple):
    """A perceptron with one hidden layer of rectified units.

    Attributes:
        hidden: Of the shape (measures + 1, units); the last row holds the biases.
        output: Of the shape (units + 1,); the last value is the bias.
    """

    hidden: Floats
    output: Floats

    def log_odds(self, measures: Floats) -> Floats:
        """The log odds of each row's hypothesis, from `measures`, (rows, measures)."""
        layer = np.maximum(measures @ self.hidden[:-1] + self.hidden[-1], 0)
        return np.asarray(layer @ self.output[:-1] + self.output[-1])


class Evidence(NamedTuple):
    """One sentence's measures.

    Attributes:
        words: (words, `MEASURES`).
        rivals: (edits, `RIVAL_MEASURES`), a row for each of `edits`.
        cuts: (2, `CUT_MEASURES`), for its start and its end.
    """

    words: Floats
    edits: Sequence[Edit]
    rivals: Floats
    cuts: Floats


class Verifier(NamedTuple):
    """A classifier for each kind of measure in `Evidence`."""

    words: MisreadingClassifier
    rivals: MisreadingClassifier
    cuts: MisreadingClassifier
