"""What spelling and sound add to the cost of pairing two segments (Dobrišek et al.).

Each function gives a value for each cell of a band, of shape (cells,).
"""

from collections.abc import Sequence

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools._util.jit import compiled
from corpus_tools.agreement.lattice import Band
from corpus_tools.features.mfcc import FRAME_RATE
from corpus_tools.matching.dtw import euclidean, warped

# A longer segment is sampled, or one long silence would take longer than all the rest.
_MOST_FRAMES = 200


def spelling_distances(band: Band, a: Ints, b: Ints, spellings: Sequence[str]) -> Floats:
    """Levenshtein distances between labels. `a` and `b` are each segment's index in `spellings`."""
    letters = np.frombuffer("".join(spellings).encode("utf-32-le", "replace"), np.uint32)
    starts = np.cumsum([0, *map(len, spellings)])
    return _levenshtein(band.low, band.high, band.first, a, b, letters, starts)


def acoustic_distances(band: Band, a: Floats, b: Floats, cepstra: Floats) -> Floats:
    """DTW distances in seconds: two wholly unlike stretches cost about their mean length.

    The warping is that of Sakoe and Chiba (1978).

    Args:
        a: With `b`, a track's boundaries in seconds.
        cepstra: The recording's MFCCs, of shape (frames, coefficients).
    """
    centred = cepstra - cepstra.mean(axis=0, dtype=float)
    # After this, two frames drawn at random lie about 1 apart.
    scaled = centred / max(np.sqrt(2 * centred.var(axis=0).sum()), 1e-9)
    (a_frames, a_starts), (b_frames, b_starts) = (_sampled(edges, len(scaled)) for edges in (a, b))
    distances, lengths = np.zeros(band.first[-1]), np.diff(b)
    for i in range(1, len(a)):
        low, high = max(band.low[i], 1), band.high[i]
        starts = b_starts[low - 1 : high + 1]
        own = scaled[a_frames[a_starts[i - 1] : a_starts[i]]]
        local = euclidean(own, scaled[b_frames[starts[0] : starts[-1]]])
        # Rounding in the matrix product leaves a frame a tiny distance from itself.
        local = np.where(local < 1e-6, 0, local).astype(np.float32)
        means = warped(local, starts - starts[0], "sakoe-chiba")
        cells = slice(band.first[i + 1] - len(means), band.first[i + 1])
        distances[cells] = means * (a[i] - a[i - 1] + lengths[low - 1 : high]) / 2
    return distances


def _sampled(edges: Floats, frames: int) -> tuple[Ints, Ints]:
    """The indices of the frames taken, one or more a segment, and where each segment's start."""
    bounds = np.rint(edges * FRAME_RATE).astype(np.int64)
    counts = np.clip(np.diff(bounds), 1, _MOST_FRAMES)
    starts = np.concatenate([[0], np.cumsum(counts)])
    owners = np.repeat(np.arange(len(counts)), counts)
    steps = (np.arange(starts[-1]) - starts[owners]) * np.diff(bounds)[owners] // counts[owners]
    return np.clip(bounds[owners] + steps, 0, frames - 1), starts


@compiled
def _levenshtein(
    low: Ints, high: Ints, first: Ints, a: Ints, b: Ints, letters: Ints, starts: Ints
) -> Floats:
    distances, row = np.zeros(first[-1]), np.empty(np.max(np.diff(starts)) + 1, np.int64)
    for i in range(1, len(low)):
        one = letters[starts[a[i - 1]] : starts[a[i - 1] + 1]]
        for j in range(max(low[i], 1), high[i] + 1):
            other = letters[starts[b[j - 1]] : starts[b[j - 1] + 1]]
            for at in range(len(other) + 1):
                row[at] = at
            for letter in one:
                corner, row[0] = row[0], row[0] + 1
                for at in range(len(other)):
                    paired = corner + (letter != other[at])
                    corner, row[at + 1] = row[at + 1], min(paired, row[at] + 1, row[at + 1] + 1)
            distances[first[i] + j - low[i]] = row[len(other)]
    return distances
