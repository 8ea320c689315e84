"""Supervised speaker adaptation: an fMLLR transform (Gales 1998) from transcribed clips."""

from collections.abc import Sequence

import numpy as np

from corpus_tools.acoustic.adaptation import FmllrTransform, estimate_fmllr
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.decoding.forced import Transcript, align, with_filler_column
from corpus_tools.features.cache import CachedFeatures, fetched
from corpus_tools.features.mfcc import DIMENSIONS, FRAME_RATE, Features

# With less, a transform costs more time than aligning does, and gains little.
FEWEST_FRAMES = 45 * FRAME_RATE
# A speaker's clips are thinned to about this much at most, which bounds the time.
ENOUGH_FRAMES = 90 * FRAME_RATE
# The second round aligns with the first one's transform.
_ROUNDS = 2


def speaker_fmllr(
    model: AcousticModel, clips: Sequence[tuple[Features | CachedFeatures, Transcript]]
) -> FmllrTransform | None:
    """Estimate one speaker's transform, by turns of forced alignment and fMLLR.

    Returns None if there is too little speech, or none of it can be aligned.
    """
    frames = sum(len(features) for features, _ in clips)
    if frames < FEWEST_FRAMES:
        return None
    chosen = clips[:: 1 + frames // ENOUGH_FRAMES]
    sample = [(fetched(features).vectors(), transcript) for features, transcript in chosen]
    transform = FmllrTransform.identity(DIMENSIONS)
    for _ in range(_ROUNDS):
        aligned = []
        for vectors, transcript in sample:
            scores = with_filler_column(model.score(transform.apply(vectors)))
            if alignment := align(model, scores, transcript):
                aligned.append((vectors, alignment.state_path.states))
        if not aligned:
            return None
        vectors, states = map(np.concatenate, zip(*aligned, strict=True))
        transform = estimate_fmllr(model, vectors, states, transform)
    return transform
