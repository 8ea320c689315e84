"""Judge a rival's gain against the gains that rivals reach by chance in the same recording.

Nearly all words are read rightly, so a high quantile of their best rivals' gains measures how
easily this voice, in this room, is misheard. This is score normalisation, as in speaker
verification (Auckenthaler, Carey and Lloyd-Thomas 2000).
"""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from corpus_tools.verification.classifier import CUT_MEASURES, Evidence
from corpus_tools.verification.edit_scores import CHANGED
from corpus_tools.verification.gop import MEASURES
from corpus_tools.verification.rival_scores import GAIN, RIVAL_MEASURES

# How many measures each of the verifier's classifiers takes.
WORD_INPUTS, RIVAL_INPUTS, CUT_INPUTS = MEASURES + 1, RIVAL_MEASURES, CUT_MEASURES + 1

# Of the words and of the gaps. Each leaves room for a slip in half of the sentences.
_WORD_QUANTILE, _GAP_QUANTILE = 0.9, 0.95
# In the units of the measure, the root of the gain: a usual value of those quantiles, which counts
# as so many words, and the least that is believed.
_USUAL_LEVEL, _USUAL_WORDS, _LEAST_LEVEL = 4.5, 40, 2.0


class ChanceLevels(NamedTuple):
    """How much a rival gains by chance in place of a word, and in a gap between two.

    `any_speech` is the same for speech of any kind in a word's place. It is high where sounds come
    and go behind the reader.
    """

    in_words: float
    in_gaps: float
    any_speech: float

    @classmethod
    def of(cls, sentences: Collection[Evidence]) -> "ChanceLevels":
        words = sum(len(sentence.words) for sentence in sentences)
        best: dict[bool, dict[tuple[int, int], float]] = {False: {}, True: {}}
        for number, sentence in enumerate(sentences):
            for edit, gain in zip(sentence.edits, sentence.rivals[:, GAIN].tolist(), strict=True):
                own, place = best[edit.kind == "added"], (number, edit.place)
                own[place] = max(own.get(place, 0.0), gain)

        def level(gains: Collection[float], quantile: float) -> float:
            at_each = [*gains, *[0.0] * max(words - len(gains), 1)]
            found = max(float(np.quantile(at_each, quantile)), _LEAST_LEVEL)
            return (words * found + _USUAL_WORDS * _USUAL_LEVEL) / (words + _USUAL_WORDS)

        changed = [gain for sentence in sentences for gain in sentence.words[:, CHANGED].tolist()]
        return cls(
            level(best[False].values(), _WORD_QUANTILE),
            level(best[True].values(), _GAP_QUANTILE),
            level(changed, _WORD_QUANTILE),
        )

    def normalize(self, sentence: Evidence) -> Evidence:
        """Make the classifiers' input from a sentence's measures.

        Its rivals' gains are scaled up where chance gives little, and else down. Its words and cuts
        get `any_speech` as one more measure.
        """
        levels = [
            self.in_gaps if edit.kind == "added" else self.in_words for edit in sentence.edits
        ]
        rivals = sentence.rivals.copy()
        factors = (_USUAL_LEVEL + 1) / (np.array(levels) + 1)
        rivals[:, GAIN] = (rivals[:, GAIN] + 1) * factors
        words, cuts = (
            np.column_stack([rows, np.full(len(rows), self.any_speech)])
            for rows in (sentence.words, sentence.cuts)
        )
        return Evidence(words, sentence.edits, rivals, cuts)
