"""Adapt to the user's speakers, from an excerpt of each recording.

Each recording gets fMLLR transforms, and all together give the statistics for MAP adaptation of
the Gaussians. Both are lightly supervised: they learn only from the words of the script that the
search recognised.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Self

import numpy as np

from corpus_tools._util.arrays import Flags, Floats, Ints
from corpus_tools.acoustic.adaptation import (
    AdaptedFeatures,
    FmllrTransform,
    estimate_fmllr,
    map_adapt,
)
from corpus_tools.acoustic.gmm import SILENCE, AcousticModel
from corpus_tools.acoustic.scorer import GmmScorer
from corpus_tools.acoustic.stats import GmmStats, WeightedFrames, accumulate
from corpus_tools.decoding.phone_loop import PhoneLoop
from corpus_tools.features.mfcc import DIMENSIONS, Features
from corpus_tools.segmentation.scores import BlockScorer, count_blocks
from corpus_tools.segmentation.search import (
    DecodeResult,
    ScriptDecoder,
    SentenceHypothesis,
    beyond_chance,
)
from corpus_tools.segmentation.settings import SegmentationSettings
from corpus_tools.transcripts.words import Line


@dataclass(frozen=True)
class SpeakerAdaptation:
    """How to bring one recording's features near the model.

    Attributes:
        speech: The frames that CMN averages, so that music does not skew the speech beside it.
        transforms: The fMLLR transform of each stretch of the recording, by its first frame.
    """

    speech: Flags | None
    transforms: dict[int, FmllrTransform]

    def applied_to(self, features: Features) -> AdaptedFeatures:
        (_, first), *changes = sorted(self.transforms.items())
        return AdaptedFeatures(replace(features, voice=self.speech), first, changes)


@dataclass(frozen=True)
class AdaptationStats:
    """What is learned from one recording: its own adaptation, and MAP statistics for each fold."""

    speaker: SpeakerAdaptation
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
    features: Features, script: Sequence[Line], model: AcousticModel, settings: SegmentationSettings
) -> AdaptationStats:
    """Decode an excerpt and re-estimate fMLLR in turn, until the script fits no better."""
    own, blocks = settings.adaptation, count_blocks(len(features), settings.blocks)
    decoder = ScriptDecoder(model, [line.transcript for line in script], settings.search)
    adapted = AdaptedFeatures(features, FmllrTransform.identity(DIMENSIONS))
    size, score_before = own.first_blocks, 0.0
    for number in range(own.most_passes):
        excerpt = _spread(blocks, size, settings.blocks.folds)
        scorer = BlockScorer(model, [GmmScorer(model, adapted)], settings.blocks, excerpt)
        decoded = decoder.decode(scorer, is_adapted=score_before != 0)
        in_words = _in_words(decoded.hypotheses, len(scorer))
        if number == 1:
            speech = _speech_frames(model, adapted, settings)
            adapted = replace(adapted, plain=replace(features, voice=speech))
        adapted = _with_new_fmllr(model, adapted, scorer, decoded.states, in_words, settings)

        score = sum(hypothesis.score for hypothesis in decoded.hypotheses) / len(scorer)
        if number == 0:
            size = max(size, own.usual_blocks)
        elif in_words.sum() < own.enough_word_frames and size < min(own.most_blocks, blocks):
            size *= 2
        elif score <= own.least_improvement * score_before:
            break
        score_before = score
    speaker = SpeakerAdaptation(adapted.plain.voice, {0: adapted.transform})
    return AdaptationStats(speaker, _map_stats(model, adapted, scorer, decoded, settings))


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


def _in_words(hypotheses: Sequence[SentenceHypothesis], frames: int) -> Flags:
    inside = np.zeros(frames, bool)
    for start, end in (word for hypothesis in hypotheses for word in hypothesis.words):
        inside[start:end] = True
    return inside


def _excerpt_vectors(features: AdaptedFeatures, excerpt: BlockScorer) -> Floats:
    size = excerpt.block_frames
    return np.concatenate([features.vectors(b * size, (b + 1) * size) for b in excerpt.blocks])


def _speech_frames(
    model: AcousticModel, features: AdaptedFeatures, settings: SegmentationSettings
) -> Flags:
    """Model-based VAD of the whole recording, from a sample of its frames."""
    phone_loop, size = PhoneLoop(model), settings.blocks.frames
    stride, sampled = settings.adaptation.vad_stride, []
    for start in range(0, len(features), size):
        scores = model.score(features.vectors(start, start + size)[::stride])
        sampled.append(phone_loop.roughly_speech(scores, stride))
    return np.repeat(np.concatenate(sampled), stride)[: len(features)]


def _with_new_fmllr(
    model: AcousticModel,
    adapted: AdaptedFeatures,
    excerpt: BlockScorer,
    states: Ints,
    in_words: Flags,
    settings: SegmentationSettings,
) -> AdaptedFeatures:
    stride = 1 + int(in_words.sum()) // settings.adaptation.fmllr_frames
    frames = np.flatnonzero(in_words)[::stride]
    if not len(frames):
        return adapted
    unadapted = replace(adapted, transform=FmllrTransform.identity(DIMENSIONS))
    vectors = _excerpt_vectors(unadapted, excerpt)[frames]
    transform = estimate_fmllr(model, vectors, states[frames], adapted.transform)
    return replace(adapted, transform=transform)


def _map_stats(
    model: AcousticModel,
    features: AdaptedFeatures,
    excerpt: BlockScorer,
    decoded: DecodeResult,
    settings: SegmentationSettings,
) -> list[GmmStats]:
    """From the words that fit, and from pauses; from nothing if the script is another's."""
    states, folds = decoded.states, settings.blocks.folds
    used = _in_words(beyond_chance(decoded.hypotheses, settings.search), len(states))
    if used.sum() <= settings.adaptation.least_share_found * decoded.speech.sum():
        return [GmmStats.empty(model)] * folds
    used |= np.isin(states, model.states_in(SILENCE))
    vectors = _excerpt_vectors(features, excerpt)
    fold_of = np.repeat(excerpt.blocks, excerpt.block_frames)[: len(vectors)] % folds
    chosen = (used & (fold_of == fold) for fold in range(folds))
    return [accumulate(model, WeightedFrames.certain(vectors[own], states[own])) for own in chosen]
