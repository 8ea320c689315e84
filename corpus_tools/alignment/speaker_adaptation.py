"""Adapt to a speaker from their transcribed clips."""

from collections.abc import Sequence

import numpy as np

from corpus_tools.acoustic.adaptation import FmllrTransform, estimate_fmllr
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.decoding.forced import Transcript, align, with_filler_column
from corpus_tools.features.cache import CachedFeatures, fetched
from corpus_tools.features.mfcc import DIMENSIONS, FRAME_RATE, Features

# With less, a transform costs more time than aligning does, and gains little.
FEWEST_FRAMES = 45 * FRAME_RATE
ENOUGH_FRAMES = 90 * FRAME_RATE
_ROUNDS = 2


def speaker_fmllr(
    model: AcousticModel, clips: Sequence[tuple[Features | CachedFeatures, Transcript]]
) -> FmllrTransform | None:
    """None if there is too little speech."""
    frames = sum(len(features) for features, _ in clips)
    if frames < FEWEST_FRAMES:
        return None
    chosen = clips[:: 1 + frames // ENOUGH_FRAMES]
    sample = [(fetched(features).vectors(), transcript) for features, transcript in chosen]
    transform = FmllrTransform.identity(DIMENSIONS)
    for _ in range(_ROUNDS):
        aligned = [
            (vectors, alignment.state_path.states)
            for vectors, transcript in sample
            if (
                alignment := align(
                    model, with_filler_column(model.score(transform.apply(vectors))), transcript
                )
            )
        ]
        if not aligned:
            return None
        vectors, states = map(np.concatenate, zip(*aligned, strict=True))
        transform = estimate_fmllr(model, vectors, states, transform)
    return transform
