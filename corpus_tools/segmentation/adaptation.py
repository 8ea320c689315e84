"""Adapt to the user's speakers, from an excerpt of each recording.

Each recording gets an fMLLR transform, and all together give the statistics for MAP adaptation of
the Gaussians. Both are lightly supervised: they learn only from the words of the script that the
search recognised.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Self

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.acoustic.adaptation import (
    FmllrTransform,
    estimate_fmllr,
    map_adapt,
)
from corpus_tools.acoustic.gmm import SILENCE, AcousticModel
from corpus_tools.acoustic.network import PhoneNetwork
from corpus_tools.acoustic.stats import GmmStats, WeightedFrames, accumulate
from corpus_tools.features.mfcc import DIMENSIONS, Features
from corpus_tools.segmentation.scores import BlockScorer, count_blocks, unadapted_scorer
from corpus_tools.segmentation.search import (
    DecodeResult,
    ScriptDecoder,
    beyond_chance,
    frames_in_words,
)
from corpus_tools.segmentation.settings import SegmentationSettings
from corpus_tools.transcripts.words import Line


@dataclass(frozen=True)
class AdaptationStats:
    """What is learned from one recording: its fMLLR transform, and MAP statistics for each fold."""

    transform: FmllrTransform
    folds: Sequence[GmmStats]


@dataclass(frozen=True)
class AdaptedModels:
    """`held_out_models[f]` is adapted on every fold but `f`, and `whole` on all."""

    whole: AcousticModel
    held_out_models: Sequence[AcousticModel]

    @classmethod
    def from_folds(
        cls, model: AcousticModel, folds: Sequence[GmmStats], settings: SegmentationSettings
    ) -> Self:
        def adapted(chosen: Sequence[GmmStats]) -> AcousticModel:
            stats = reduce(GmmStats.plus, chosen)
            return map_adapt(model, stats, settings.adaptation.map_prior_frames)

        held_out = [adapted([*folds[:fold], *folds[fold + 1 :]]) for fold in range(len(folds))]
        return cls(adapted(folds), held_out)


def adapt_recording(
    features: Features,
    script: Sequence[Line],
    model: AcousticModel,
    network: PhoneNetwork | None,
    settings: SegmentationSettings,
) -> AdaptationStats:
    """Decode an excerpt by the network, if any, and adapt the Gaussians to what it recognises.

    The excerpt grows while it holds too little of the script.
    """
    own, blocks = settings.adaptation, count_blocks(len(features), settings.blocks)
    decoder = ScriptDecoder(model, [line.transcript for line in script], settings.search)
    scorer = unadapted_scorer(model, network, features)
    size = own.usual_blocks
    while True:
        chosen = _spread(blocks, size, settings.blocks.folds)
        excerpt = BlockScorer(model, [scorer], settings.blocks, chosen)
        decoded = decoder.decode(excerpt, is_adapted=False)
        in_words = frames_in_words(decoded.hypotheses, decoded.llr)
        # A word that the dictionary lacks is matched by the filler, which has no Gaussians.
        in_words &= decoded.states < model.states
        if in_words.sum() >= own.enough_word_frames or size >= min(own.most_blocks, blocks - 1):
            break
        size *= 2

    vectors = _excerpt_vectors(features, excerpt)
    frames = np.flatnonzero(in_words)[:: 1 + int(in_words.sum()) // own.fmllr_frames]
    transform = FmllrTransform.identity(DIMENSIONS)
    for _ in range(own.fmllr_passes if len(frames) else 0):
        transform = estimate_fmllr(model, vectors[frames], decoded.states[frames], transform)
    folds = _map_stats(model, transform.apply(vectors), excerpt, decoded, settings)
    return AdaptationStats(transform, folds)


def _spread(blocks: int, wanted: int, folds: int) -> list[int]:
    """Blocks from all over the recording, in every fold by turns."""
    if blocks <= wanted + 1:
        return list(range(blocks))
    middles = (np.arange(wanted) + 0.5) * blocks / wanted
    if blocks < folds * wanted:
        return [int(middle) for middle in middles]
    return [
        int(middle) // folds * folds + turn % folds
        for turn, middle in enumerate(middles - folds / 2)
    ]


def _excerpt_vectors(features: Features, excerpt: BlockScorer) -> Floats:
    size = excerpt.block_frames
    return np.concatenate([features.vectors(b * size, (b + 1) * size) for b in excerpt.blocks])


def _map_stats(
    model: AcousticModel,
    vectors: Floats,
    excerpt: BlockScorer,
    decoded: DecodeResult,
    settings: SegmentationSettings,
) -> list[GmmStats]:
    """From the words that fit, and from pauses; from nothing if the script is another's."""
    states, folds = decoded.states, settings.blocks.folds
    found = beyond_chance(decoded.hypotheses, settings.search)
    used = frames_in_words(found, decoded.llr, settings.search.trusted_gop_cost)
    if used.sum() <= settings.adaptation.least_share_found * decoded.speech.sum():
        return [GmmStats.empty(model)] * folds
    used = (used & (states < model.states)) | np.isin(states, model.states_in(SILENCE))
    fold_of = np.repeat(excerpt.blocks, excerpt.block_frames)[: len(vectors)] % folds
    chosen = (used & (fold_of == fold) for fold in range(folds))
    return [accumulate(model, WeightedFrames.certain(vectors[own], states[own])) for own in chosen]
