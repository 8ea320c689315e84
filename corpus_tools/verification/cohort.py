"""Compare each word with a cohort: other words of its length, scored in its place.

This is test normalisation, as in speaker verification (Auckenthaler, Carey and Lloyd-Thomas 2000).
It tells how well any word would fit this sound, and so does not rest on the script being right.
"""

from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.acoustic.gmm import MUSIC, SILENCE, AcousticModel
from corpus_tools.transcripts.rivals import Units, coarse
from corpus_tools.transcripts.words import Word
from corpus_tools.verification.edit_scores import StateChains
from corpus_tools.verification.gop import SentenceScores, signed_root

COHORT_MEASURES = 3
# The column of the measures that is over 0 where a word of the cohort fits better.
BEST_GAIN = 0
# A word that was not said is the best of so many by chance about once in a hundred times.
_WORDS = 100
# In nats, so that a cohort whose words all fit alike does not inflate the standard score.
_LEAST_SPREAD = 5.0
# The measures of a marker or an unknown word, which are those of an ordinary right one.
_UNCOMPARED = (-6.0, -12.0, 3.0)


class Cohort:
    """Scores the words of a `vocabulary`, commonest first, in the states of one model."""

    def __init__(self, model: AcousticModel, vocabulary: Iterable[Units]) -> None:
        words = list(dict.fromkeys(vocabulary))
        phones = [unit for unit in model.units if unit not in (SILENCE, MUSIC)]

        @cache
        def of_length(length: int) -> tuple[list[Units], StateChains]:
            near = (word for word in words if abs(len(word) - length) <= length // 4)
            chosen = sorted(near, key=lambda word: abs(len(word) - length))[:_WORDS]
            # A small vocabulary is filled up with strings of random phones.
            lacking = _WORDS - len(chosen), length
            drawn = np.random.default_rng(length).integers(len(phones), size=lacking)
            chosen += [tuple(phones[n] for n in row) for row in drawn]
            return list(map(coarse, chosen)), StateChains.of(model, chosen)

        self._of_length = of_length

    def measure(self, sentence: SentenceScores, words: Sequence[Word]) -> Floats:
        """Give each word the roots of the best and the mean gain, and its standard score.

        The result has the shape (words, `COHORT_MEASURES`).
        """
        rows = np.tile(_UNCOMPARED, (len(words), 1))
        for index, word in enumerate(words):
            if word.phones and not word.is_unknown:
                others, chains = self._of_length(len(word.units))
                own = coarse(word.units)
                gains = sentence.gains_between(index, index + 1, chains, sentence.lenient)
                gains = gains[[other != own for other in others]]
                spread = max(float(gains.std()), _LEAST_SPREAD)
                rows[index] = *signed_root([gains.max(), gains.mean()]), -gains.mean() / spread
        return rows
