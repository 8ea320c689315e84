"""Sharpen the scores of clips with a pretrained encoder, which learns from their first alignment.

It works in any language, as the phone states are learned from the clips themselves.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.acoustic.discriminant import UNLABELLED, DiscriminantStats, LinearDiscriminant
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.decoding.forced import with_filler_column

# Pieces of at most 10 s are dealt into folds, and each is scored by what the other folds teach.
_PIECE_FRAMES, _FOLDS = 1000, 6
# As for a build, but in frames.
_PRIOR_FRAMES, _RIDGE = 20, 6.0
# The factor that makes posteriors of the Gaussians' log likelihoods.
_ACOUSTIC_SCALE = 0.3
# The discriminant's log likelihoods vary about this many times as much as the Gaussians'.
_SPREAD = 4.0
# Its share of the scores is at most this, and half of that with so many labelled frames.
_MOST_SHARE, _HALF_SHARE_FRAMES = 0.7, 5000


class EncodedClip(NamedTuple):
    """A clip after its first alignment.

    Attributes:
        encoded: As in `Features`.
        scores: From `with_filler_column`, (frames, states + 1).
        states: Each frame's aligned state.
    """

    encoded: Floats
    scores: Floats
    states: Ints


def rescored(model: AcousticModel, clips: Sequence[EncodedClip]) -> list[Floats]:
    """Mix each clip's scores with those of a linear discriminant of its encoding."""
    pieces = [
        (number, slice(start, min(start + _PIECE_FRAMES, len(clip.scores))))
        for number, clip in enumerate(clips)
        for start in range(0, len(clip.scores), _PIECE_FRAMES)
    ]
    folds = [pieces[fold::_FOLDS] for fold in range(min(_FOLDS, len(pieces)))]
    stats = [reduce(DiscriminantStats.plus, _stats(model, clips, fold)) for fold in folds]
    total, results = reduce(DiscriminantStats.plus, stats), [clip.scores.copy() for clip in clips]
    for fold, others in zip(folds, map(total.without, stats), strict=True):
        discriminant = LinearDiscriminant.estimate(others, _PRIOR_FRAMES, _RIDGE)
        frames = float(others.counts.sum())
        share = _MOST_SHARE * frames / (frames + _HALF_SHARE_FRAMES)
        for number, piece in fold:
            own = discriminant.log_likelihoods(_by_frame(clips[number].encoded, piece))
            mixed = (1 - share) * clips[number].scores[piece, :-1]
            mixed += share / _SPREAD * own[:, model.phone_states]
            results[number][piece] = with_filler_column(mixed)
    return results


def _stats(
    model: AcousticModel, clips: Sequence[EncodedClip], pieces: Sequence[tuple[int, slice]]
) -> Iterator[DiscriminantStats]:
    labels = np.append(model.phone_states, UNLABELLED)
    for number, piece in pieces:
        encoded, scores, states = clips[number]
        pooled = np.maximum.reduceat(scores[piece, :-1], model.first_states.ravel(), axis=1)
        yield DiscriminantStats.of(
            _by_frame(encoded, piece), labels[states[piece]], _ACOUSTIC_SCALE * pooled
        )


def _by_frame(encoded: Floats, frames: slice) -> Floats:
    """Interpolate an encoding, which has a row at the start of every second frame."""
    middles = (np.arange(frames.start, frames.stop, dtype=np.float32) + 0.5) / 2
    earlier, share = middles.astype(int), (middles % 1)[:, None]
    before, after = (encoded.take(earlier + step, axis=0, mode="clip") for step in (0, 1))
    return np.asarray(before * (1 - share) + after * share, np.float32)
