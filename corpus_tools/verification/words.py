"""Check each word of an aligned sentence: against a free decoding, a cohort and its rivals."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.transcripts.rivals import common_units
from corpus_tools.transcripts.words import Line, Word
from corpus_tools.verification.classifier import Evidence
from corpus_tools.verification.cohort import BEST_GAIN, COHORT_MEASURES, Cohort
from corpus_tools.verification.gop import (
    GOP_MEASURES,
    SENTENCE_MEASURES,
    SentenceScores,
    measure_words,
)
from corpus_tools.verification.rival_scores import RIVAL_MEASURES, RivalScorer

_CUT_MEASURES = 25
# How many measures each of the verifier's classifiers takes.
WORD_INPUTS, RIVAL_INPUTS, CUT_INPUTS = (
    own + SENTENCE_MEASURES
    for own in (GOP_MEASURES + COHORT_MEASURES, RIVAL_MEASURES, _CUT_MEASURES)
)
# The column of a word's measures that is over 0 where a word of its cohort fits better.
COHORT_GAIN = GOP_MEASURES + BEST_GAIN


class WordChecker(NamedTuple):
    """Measures sentences that are aligned by `model`. Only Lithuanian words have `rivals`."""

    model: AcousticModel
    cohort: Cohort
    rivals: RivalScorer | None

    @classmethod
    def lithuanian(cls, model: AcousticModel) -> Self:
        return cls(model, Cohort(model, common_units()), RivalScorer(model))

    @classmethod
    def of(cls, model: AcousticModel, script: Iterable[Line]) -> Self:
        """For any other language, whose cohort is the script's own words."""
        words = (word for line in script for word in line.likeliest_words)
        return cls(
            model, Cohort(model, (w.units for w in words if w.phones and not w.is_unknown)), None
        )

    def evidence(self, scores: SentenceScores, words: Sequence[Word], cuts: Floats) -> Evidence:
        """Measure the words, and put the measures of the whole sentence after those of each row."""

        def with_summary(*parts: Floats) -> Floats:
            return np.hstack([*parts, np.tile(scores.summary, (len(parts[0]), 1))])

        edits, gains = (
            self.rivals.measure(scores, words)
            if self.rivals
            else ([], np.zeros((0, RIVAL_MEASURES)))
        )
        at_words = with_summary(measure_words(scores), self.cohort.measure(scores, words))
        return Evidence(at_words, edits, with_summary(gains), with_summary(cuts))
