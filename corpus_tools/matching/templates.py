"""Name a word by its nearest template, and verify a speaker by theirs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.matching.dtw import Warping, warped
from corpus_tools.matching.patterns import Analysis, Pattern

_CELLS_AT_ONCE = 2**22


class SpokenWord(NamedTuple):
    """One saying of a word. A test's label may be unknown, and is then empty."""

    name: str
    label: str
    speaker: str
    pattern: Pattern


@dataclass(frozen=True, eq=False)
class Matcher:
    """With `pruning`, an input of length x meets only each speaker's shortest take of each word,
    and of those only the ones of length n ≤ x ≤ pruning·n."""

    templates: Sequence[SpokenWord]
    analysis: Analysis
    warping: Warping
    band: float
    pruning: float | None
    other_speakers: bool

    @cached_property
    def lengths(self) -> Ints:
        return np.array([len(template.pattern.frames) for template in self.templates])

    def candidates(self, test: SpokenWord) -> Ints:
        allowed = [
            n
            for n, own in enumerate(self.templates)
            if not (self.other_speakers and own.speaker == test.speaker)
        ]
        if self.pruning is None:
            return np.array(allowed, np.intp)
        longest_first = sorted(allowed, key=lambda n: -self.lengths[n])
        shortest = np.array(
            sorted(
                {
                    (self.templates[n].label, self.templates[n].speaker): n for n in longest_first
                }.values()
            ),
            np.intp,
        )
        length, own = len(test.pattern.frames), self.lengths[shortest]
        fitting = shortest[(own <= length) & (length <= self.pruning * own)]
        return fitting if len(fitting) else shortest

    def distances(self, test: SpokenWord, chosen: Ints) -> Floats:
        """From each template; inf for one that is not chosen, or that no allowed path reaches."""
        found, frames = np.full(len(self.templates), np.inf), test.pattern.frames
        cells = len(frames) * int(self.lengths[chosen].sum())
        for part in filter(len, np.array_split(chosen, 1 + cells // _CELLS_AT_ONCE)):
            references = np.concatenate([self.templates[n].pattern.frames for n in part])
            edges = np.concatenate([[0], np.cumsum(self.lengths[part])])
            found[part] = warped(
                self.analysis.distortions(frames, references), edges, self.warping, self.band
            )
        return found


def equal_error(genuine: Sequence[float], impostors: Sequence[float]) -> tuple[float, float]:
    """The rate, and the distance up to which a claim is then accepted."""
    thresholds = np.unique([*genuine, *impostors])
    refused = 1 - np.searchsorted(np.sort(genuine), thresholds, "right") / len(genuine)
    admitted = np.searchsorted(np.sort(impostors), thresholds, "right") / len(impostors)
    best = int(np.argmin(np.abs(refused - admitted)))
    return float(refused[best] + admitted[best]) / 2, float(thresholds[best])
