"""Learn the user's speakers from an excerpt of each recording.

Each recording gets a feature transform, and all together move the model's Gaussians.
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
from corpus_tools.acoustic.stats import GmmStats, WeightedFrames, accumulate
from corpus_tools.decoding.phone_loop import PhoneLoop
from corpus_tools.features.mfcc import DIMENSIONS, Features
from corpus_tools.segmentation.scores import BLOCK_FRAMES, BlockScorer, block_vectors, count_blocks
from corpus_tools.segmentation.search import (
    DecodeResult,
    Locator,
    SentenceHypothesis,
    beyond_chance,
)
from corpus_tools.transcripts.words import Line

FOLDS = 4
PRIOR_FRAMES = 20

# In blocks: the first look, and the excerpt that is learned from.
_GLANCE, _EXCERPT = 4, 9
_MOST_BLOCKS = 36
_MAX_ROUNDS = 5
_WORTHWHILE_GROWTH = 1.25
_ENOUGH_WORD_FRAMES = 3000
_LEAST_SHARE_FOUND = 0.1
_TRANSFORM_FRAMES = 8000
_VOICE_STRIDE = 5


@dataclass(frozen=True)
class SpeakerAdaptation:
    """How to bring one recording's features near the model.

    Attributes:
        voice: The frames of speech, so that music does not skew the normalisation beside it.
    """

    voice: Flags | None
    transform: FmllrTransform

    def applied_to(self, features: Features) -> AdaptedFeatures:
        return AdaptedFeatures(replace(features, voice=self.voice), self.transform)


@dataclass(frozen=True)
class AdaptationStats:
    """What one recording teaches: its fitting, and statistics for each fold."""

    fitting: SpeakerAdaptation
    folds: Sequence[GmmStats]


@dataclass(frozen=True)
class AdaptedModels:
    """`judges[f]` has learned from every fold but `f`, and `whole` from all."""

    whole: AcousticModel
    judges: Sequence[AcousticModel]

    @classmethod
    def from_folds(cls, model: AcousticModel, folds: Sequence[GmmStats]) -> Self:
        def learned(chosen: Sequence[GmmStats]) -> AcousticModel:
            return map_adapt(model, reduce(GmmStats.plus, chosen), PRIOR_FRAMES)

        return cls(learned(folds), [learned([*folds[:f], *folds[f + 1 :]]) for f in range(FOLDS)])


def study(model: AcousticModel, features: Features, script: Sequence[Line]) -> AdaptationStats:
    """Search an excerpt and refit the features in turn, until the script fits them no better."""
    locator = Locator(model, [line.transcript for line in script])
    adapted = AdaptedFeatures(features, FmllrTransform.identity(DIMENSIONS))
    size, merit_before = _GLANCE, 0.0
    for round_number in range(_MAX_ROUNDS):
        listener = BlockScorer([model], adapted, _spread(count_blocks(len(features)), size))
        survey = locator.survey(listener, lenient=round_number == 0 or not merit_before)
        heard = _in_words(survey.sightings, len(listener))
        if round_number == 1:
            adapted = replace(adapted, plain=replace(features, voice=_voice(model, adapted)))
        adapted = _refit(model, adapted, listener.blocks, survey.states, heard)
        merit = sum(sighting.merit for sighting in survey.sightings) / len(listener)
        is_scant = heard.sum() < _ENOUGH_WORD_FRAMES and size < min(
            _MOST_BLOCKS, count_blocks(len(features))
        )
        if round_number and merit <= _WORTHWHILE_GROWTH * merit_before and not is_scant:
            break
        size, merit_before = 2 * size if is_scant and round_number else max(size, _EXCERPT), merit
    fitting = SpeakerAdaptation(adapted.plain.voice, adapted.transform)
    return AdaptationStats(fitting, _folds(model, adapted, listener.blocks, survey))


def _spread(blocks: int, wanted: int) -> list[int]:
    """Blocks from all over the recording, in every fold by turns."""
    if blocks <= wanted + 1:
        return list(range(blocks))
    middles = (np.arange(wanted) + 0.5) * blocks / wanted
    if blocks < FOLDS * wanted:
        return [int(middle) for middle in middles]
    return [
        int(middle) // FOLDS * FOLDS + turn % FOLDS
        for turn, middle in enumerate(middles - FOLDS / 2)
    ]


def _in_words(sightings: Sequence[SentenceHypothesis], frames: int) -> Flags:
    inside = np.zeros(frames, bool)
    for start, end in (word for sighting in sightings for word in sighting.words):
        inside[start:end] = True
    return inside


def _excerpt(features: AdaptedFeatures, blocks: Sequence[int]) -> Floats:
    return np.concatenate([block_vectors(features, block) for block in blocks])


def _voice(model: AcousticModel, features: AdaptedFeatures) -> Flags:
    """Which frames of the whole recording are speech, judged from a sample of them."""
    phone_loop, blocks = PhoneLoop(model), range(count_blocks(len(features)))
    scores = (model.score(block_vectors(features, block)[::_VOICE_STRIDE]) for block in blocks)
    sampled = [phone_loop.roughly_speech(block, _VOICE_STRIDE) for block in scores]
    return np.repeat(np.concatenate(sampled), _VOICE_STRIDE)[: len(features)]


def _refit(
    model: AcousticModel,
    adapted: AdaptedFeatures,
    blocks: Sequence[int],
    states: Ints,
    heard: Flags,
) -> AdaptedFeatures:
    frames = np.flatnonzero(heard)[:: 1 + int(heard.sum()) // _TRANSFORM_FRAMES]
    if not len(frames):
        return adapted
    plain = _excerpt(replace(adapted, transform=FmllrTransform.identity(DIMENSIONS)), blocks)
    transform = estimate_fmllr(model, plain[frames], states[frames], adapted.transform)
    return replace(adapted, transform=transform)


def _folds(
    model: AcousticModel, features: AdaptedFeatures, blocks: Sequence[int], survey: DecodeResult
) -> list[GmmStats]:
    """Learn from the words that fit, and from pauses; from nothing if the script is another's."""
    taught = _in_words(beyond_chance(survey.sightings), len(survey.states))
    if taught.sum() <= _LEAST_SHARE_FOUND * survey.speech.sum():
        return [GmmStats.empty(model)] * FOLDS
    taught |= np.isin(survey.states, model.states_in(SILENCE))
    vectors = _excerpt(features, blocks)
    folds = np.repeat(blocks, BLOCK_FRAMES)[: len(vectors)] % FOLDS
    chosen = (taught & (folds == fold) for fold in range(FOLDS))
    return [
        accumulate(model, WeightedFrames.certain(vectors[own], survey.states[own]))
        for own in chosen
    ]
