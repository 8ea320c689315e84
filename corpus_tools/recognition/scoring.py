"""Count a recogniser's errors as NIST's sclite does.

The word error rate (WER) comes with the measures of Laurinčiukaitė (2008): ZAT, the words correct;
ZK, her name for the WER; and ZT, the word accuracy.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from corpus_tools.agreement.distance import (
    DELETION,
    INSERTION,
    MATCH,
    SUBSTITUTION,
    Measure,
    align_tracks,
    compare_tracks,
)
from corpus_tools.agreement.tracks import Track, tiled
from corpus_tools.annotation.model import Tier

Costing = Literal["nist", "htk", "equal", "timed"]
Pair = tuple[str | None, str | None]

# The edit costs of sclite, of HTK's HResults, and of the Levenshtein distance.
_MEASURES = {
    "nist": Measure(timed=False, unequal=4, dropping=3),
    "htk": Measure(timed=False, unequal=10, dropping=7),
    "equal": Measure(timed=False),
}
# The normal quantile of a two-sided 95% interval.
_Z_95 = 1.96


@dataclass(frozen=True)
class Score:
    """Counts of words. Scores add up, with `Score.total`. The measures are percentages.

    Attributes:
        pairs: The alignment of one utterance: a reference word and a recognised one, or None.
    """

    correct: int = 0
    substitutions: int = 0
    deletions: int = 0
    insertions: int = 0
    pairs: Sequence[Pair] = ()

    @classmethod
    def total(cls, scores: Iterable["Score"]) -> "Score":
        rows = [(s.correct, s.substitutions, s.deletions, s.insertions) for s in scores]
        correct, substitutions, deletions, insertions = map(sum, zip((0,) * 4, *rows, strict=True))
        return cls(correct, substitutions, deletions, insertions)

    @property
    def words(self) -> int:
        """The number of words in the reference."""
        return self.correct + self.substitutions + self.deletions

    @property
    def zat(self) -> float:
        """Words correct: the share of the reference that was recognised; NaN if it is empty."""
        return self._share(self.correct)

    @property
    def wer(self) -> float:
        """The word error rate: substitutions, deletions and insertions per 100 reference words.

        >>> Score(correct=7, substitutions=2, deletions=1, insertions=1).wer
        40.0
        """
        return self._share(self.substitutions + self.deletions + self.insertions)

    @property
    def zk(self) -> float:
        """The word error rate under its Lithuanian name; the same as `wer`."""
        return self.wer

    @property
    def zt(self) -> float:
        """Word accuracy: 100 less the WER."""
        return 100 - self.zk

    def margin(self, measure: Literal["zat", "zk", "zt", "wer"] = "zt") -> float:
        """Half the width of the 95% Wald interval; NaN if there are more errors than words."""
        share = getattr(self, measure) / 100
        return (
            100 * _Z_95 * math.sqrt(share * (1 - share) / self.words)
            if 0 <= share <= 1
            else math.nan
        )

    def _share(self, count: int) -> float:
        return 100 * count / self.words if self.words else math.nan


def score_tiers(reference: Tier, hypothesis: Tier, costing: Costing) -> Score:
    """Align two tiers of words by the named costs, and count each kind of edit."""
    if costing == "timed":
        one, other = (tiled(tier, trim=True)[0] for tier in (reference, hypothesis))
        aligned = compare_tracks(one, other, Measure()).label_pairs()
        pairs = [(a or None, b or None) for a, b in aligned if a or b]
    else:
        # Of equal alignments sclite takes an insertion before a deletion, so the two change places.
        one, other = (
            Track(np.arange(len(tier.segments) + 1.0), [word.label for word in tier.segments])
            for tier in (hypothesis, reference)
        )
        pairs = [(b, a) for a, b in align_tracks(one, other, _MEASURES[costing]).label_pairs()]
    kinds = [edit_kind(*pair) for pair in pairs]
    correct, substituted, deleted, inserted = map(
        kinds.count, (MATCH, SUBSTITUTION, DELETION, INSERTION)
    )
    return Score(correct, substituted, deleted, inserted, pairs)


def edit_kind(reference: str | None, hypothesis: str | None) -> int:
    """Tell which edit an aligned pair of words is."""
    if reference is None:
        return INSERTION
    if hypothesis is None:
        return DELETION
    return MATCH if reference == hypothesis else SUBSTITUTION


def across_folds(values: Sequence[float]) -> tuple[float, float]:
    """Give the mean over cross-validation folds, and half its 95% interval by Student's t."""
    from scipy.special import stdtrit

    spread = float(np.std(values, ddof=1)) / math.sqrt(len(values))
    return float(np.mean(values)), float(stdtrit(len(values) - 1, 0.975)) * spread
