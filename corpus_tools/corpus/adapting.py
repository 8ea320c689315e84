"""Learn the user's speakers from their own recordings.

Each recording gets a feature transform, and all together move the model's Gaussians. A model
that had learned from a misread sentence would vouch for it, so sentences are dealt into folds,
and each is judged by a model adapted on the other folds alone.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Self

import numpy as np

from corpus_tools.acoustic.adaptation import (
    AdaptedFeatures,
    Transform,
    adapt_model,
    estimate_transform,
)
from corpus_tools.acoustic.model import AcousticModel
from corpus_tools.acoustic.statistics import Statistics, accumulate
from corpus_tools.arrays import Flags
from corpus_tools.audio.features import DIMENSIONS, Features
from corpus_tools.corpus.judging import fits, script_belongs
from corpus_tools.corpus.locating import Locator, Survey
from corpus_tools.corpus.script import ScriptSentence
from corpus_tools.corpus.takes import find_takes

FOLDS = 4

_MAX_ROUNDS = 5
_WORTHWHILE_GROWTH = 1.25
_TRANSFORM_WORDS = 400
_PRIOR_FRAMES = 20


@dataclass(frozen=True)
class Fitting:
    """How to bring one recording's features near the model.

    Attributes:
        voice: The frames of speech, so that music does not skew the normalisation beside it.
    """

    voice: Flags
    transform: Transform

    def applied_to(self, features: Features) -> AdaptedFeatures:
        return AdaptedFeatures(replace(features, voice=self.voice), self.transform)


@dataclass(frozen=True)
class Lesson:
    """What one recording teaches: its fitting, and statistics for each fold."""

    fitting: Fitting
    folds: Sequence[Statistics]


@dataclass(frozen=True)
class AdaptedModels:
    """`judges[f]` has learned from every fold but `f`, and `whole` from all."""

    whole: AcousticModel
    judges: Sequence[AcousticModel]

    @classmethod
    def from_folds(cls, model: AcousticModel, folds: Sequence[Statistics]) -> Self:
        def learned(chosen: Sequence[Statistics]) -> AcousticModel:
            return adapt_model(model, reduce(Statistics.plus, chosen), _PRIOR_FRAMES)

        return cls(learned(folds), [learned([*folds[:f], *folds[f + 1 :]]) for f in range(FOLDS)])


def study(model: AcousticModel, features: Features, script: Sequence[ScriptSentence]) -> Lesson:
    """Search and refit the features in turn, until the script fits them no better."""
    locator = Locator(model, [sentence.transcript for sentence in script])
    adapted, merit_before = AdaptedFeatures(features, Transform.identity(DIMENSIONS)), 0.0
    for round_number in range(_MAX_ROUNDS):
        survey = locator.survey(adapted, lenient=round_number == 0)
        adapted = _refit(model, adapted, survey)
        merit = sum(sighting.merit for sighting in survey.sightings)
        if round_number and merit <= _WORTHWHILE_GROWTH * merit_before:
            break
        merit_before = merit

    takes = find_takes([model], adapted, survey, script)
    folds = [Statistics.empty(model)] * FOLDS
    if script_belongs(takes, len(script), int(survey.speech.sum())):
        for fold in range(FOLDS):
            if chosen := [t for index, t in takes.items() if index % FOLDS == fold and fits(t)]:
                vectors = np.concatenate([adapted.vectors(t.cut.start, t.cut.end) for t in chosen])
                states = np.concatenate([take.alignment.states for take in chosen])
                folds[fold] = accumulate(model, vectors, states)
    return Lesson(Fitting(survey.speech, adapted.transform), folds)


def _refit(model: AcousticModel, adapted: AdaptedFeatures, survey: Survey) -> AdaptedFeatures:
    words = [word for sighting in survey.sightings for word in sighting.words]
    features = replace(adapted.plain, voice=survey.speech)
    if not words:
        return AdaptedFeatures(features, adapted.transform)
    sample = words[:: 1 + len(words) // _TRANSFORM_WORDS]
    vectors = np.concatenate([features.vectors(start, end) for start, end in sample])
    states = np.concatenate([survey.states[start:end] for start, end in sample])
    return AdaptedFeatures(features, estimate_transform(model, vectors, states, adapted.transform))
