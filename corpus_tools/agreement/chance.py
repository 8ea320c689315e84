"""Agreement beyond chance, on the labels of 10 ms frames.

The counts add up over files. Each formula takes a row of them for each resampling of the files.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.agreement.tracks import Track
from corpus_tools.features.mfcc import FRAME_RATE


class FrameCounts(NamedTuple):
    """Of one file.

    Attributes:
        given: For each annotator, the frames that they gave each label.
        agreed: The frames of each label on which a pair agreed, summed over all pairs.
    """

    frames: int
    given: list[Counter[str]]
    agreed: Counter[str]


def count_frames(tracks: Sequence[Track]) -> FrameCounts:
    """The tracks have one span. A frame has the label at its centre."""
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
    """Cohen's, from two annotators' counts of each label; Fleiss's, if both are everyone's."""
    expected = (one * other).sum(axis=-1) / (one.sum(axis=-1) * other.sum(axis=-1))
    return np.asarray((observed - expected) / (1 - expected))


def alpha(coinciding: Floats, given: Floats) -> Floats:
    """Krippendorff's for nominal labels. `coinciding` is the diagonal of his matrix, summed."""
    total = given.sum(axis=-1)
    expected = (total**2 - (given**2).sum(axis=-1)) / (total - 1)
    return np.asarray(1 - (total - coinciding) / expected)
