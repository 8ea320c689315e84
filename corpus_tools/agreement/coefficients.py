"""Chance-corrected agreement on the labels of 10 ms frames: kappa and alpha.

The counts add up over files. Each formula takes a row of them for each bootstrap resample.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.agreement.tracks import Track
from corpus_tools.features.mfcc import FRAME_RATE


class FrameCounts(NamedTuple):
    """The counts of one file's frames.

    Attributes:
        given: For each annotator, the frames that they gave each label.
        agreed: The frames of each label on which a pair agreed, summed over all pairs.
    """

    frames: int
    given: list[Counter[str]]
    agreed: Counter[str]


def count_frames(tracks: Sequence[Track]) -> FrameCounts:
    """Count frames by the label at their centres. The tracks must have one span."""
    bounds = [np.ceil(np.round(track.edges * FRAME_RATE, 6) - 0.5) for track in tracks]
    cuts = np.unique(np.concatenate(bounds))
    lengths, numbers = np.diff(cuts), dict[str, int]()
    labels = [
        np.array([numbers.setdefault(label, len(numbers)) for label in track.labels], np.intp)[
            np.searchsorted(own, cuts[:-1], "right") - 1
        ]
        for track, own in zip(tracks, bounds, strict=True)
    ]

    def tally(own: np.ndarray, weights: Floats) -> Counter[str]:
        sums = np.bincount(own, weights, len(numbers)).astype(int).tolist()
        return Counter({label: n for label, n in zip(numbers, sums, strict=True) if n})

    agreed: Counter[str] = Counter()
    for index, own in enumerate(labels[:-1], 1):
        agreed += tally(own, lengths * sum(own == other for other in labels[index:]))
    return FrameCounts(int(lengths.sum()), [tally(own, lengths) for own in labels], agreed)


def kappa(observed: Floats, one: Floats, other: Floats) -> Floats:
    """Cohen's kappa (Cohen 1960); Fleiss's (Fleiss 1971), if both counts are of all annotators.

    Args:
        observed: The share of agreement, of shape (resamples,).
        one: With `other`, an annotator's frames of each label, of shape (resamples, labels).
    """
    expected = (one * other).sum(axis=-1) / (one.sum(axis=-1) * other.sum(axis=-1))
    return np.asarray((observed - expected) / (1 - expected))


def alpha(coinciding: Floats, given: Floats) -> Floats:
    """Krippendorff's alpha for nominal labels (Krippendorff 2004).

    Args:
        coinciding: The trace of the coincidence matrix, of shape (resamples,).
        given: All annotators' frames of each label, of shape (resamples, labels).
    """
    total = given.sum(axis=-1)
    expected = (total**2 - (given**2).sum(axis=-1)) / (total - 1)
    return np.asarray(1 - (total - coinciding) / expected)
