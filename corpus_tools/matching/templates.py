"""Choose the templates that a test word is compared with, and compute its DTW distances."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.matching.dtw import Warping, warped
from corpus_tools.matching.patterns import Analysis, Pattern

# Local distortions held at once, which bounds the memory: 16 MB of float32.
_CELLS_AT_ONCE = 2**22


class SpokenWord(NamedTuple):
    """One take of a word. A test's label may be unknown, and is then empty."""

    name: str
    label: str
    speaker: str
    pattern: Pattern


@dataclass(frozen=True, eq=False)
class Matcher:
    """Templates, and the settings of DTW against them.

    Attributes:
        pruning: Popovych's pruning by length. A test of x frames is compared only with each
            speaker's shortest take of each word, and only if its length n has n ≤ x ≤ pruning·n.
        other_speakers: Leave out the templates of the test's own speaker.
    """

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
        """Give the indices of the templates to compare: all shortest takes if no length fits."""
        allowed = [
            n
            for n, own in enumerate(self.templates)
            if not (self.other_speakers and own.speaker == test.speaker)
        ]
        if self.pruning is None:
            return np.array(allowed, np.intp)
        longest_first = sorted(allowed, key=lambda n: -self.lengths[n])
        # A later, shorter take replaces an earlier one.
        takes = {(self.templates[n].label, self.templates[n].speaker): n for n in longest_first}
        shortest = np.array(sorted(takes.values()), np.intp)
        length, own = len(test.pattern.frames), self.lengths[shortest]
        fitting = shortest[(own <= length) & (length <= self.pruning * own)]
        return fitting if len(fitting) else shortest

    def distances(self, test: SpokenWord, chosen: Ints) -> Floats:
        """Compute the DTW distance to each template; the shape is (templates,).

        It is inf for a template that is not chosen, or that no allowed path reaches.
        """
        found, frames = np.full(len(self.templates), np.inf), test.pattern.frames
        cells = len(frames) * int(self.lengths[chosen].sum())
        for part in filter(len, np.array_split(chosen, 1 + cells // _CELLS_AT_ONCE)):
            references = np.concatenate([self.templates[n].pattern.frames for n in part])
            edges = np.concatenate([[0], np.cumsum(self.lengths[part])])
            found[part] = warped(
                self.analysis.distortions(frames, references), edges, self.warping, self.band
            )
        return found
