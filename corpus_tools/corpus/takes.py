"""Align a sentence inside its cut, and measure how well the text fits the sound."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from corpus_tools.acoustic.adaptation import AdaptedFeatures
from corpus_tools.acoustic.alignment import Alignment, Transcript, align
from corpus_tools.acoustic.free_loop import SPEECH_MARGIN, FreeLoop
from corpus_tools.acoustic.model import STATES_PER_UNIT, AcousticModel
from corpus_tools.arrays import Flags, Floats
from corpus_tools.corpus.cutting import Cut, find_cuts
from corpus_tools.corpus.locating import Sighting, Survey
from corpus_tools.corpus.script import ScriptSentence

# A phone that was never said is squeezed into the fewest frames possible, where it fits badly
# too briefly to stand out.
_SQUEEZED_MISFIT = 3.0
_VOICE_UNDER_WORDS_DB = 10
_LEAST_RANGE_DB = 5


@dataclass(frozen=True)
class Take:
    """A sentence as heard. Frames count from the start of the cut.

    Attributes:
        misfit: How much worse than the free path the text explains each frame, in nats.
        in_word: The frames that belong to a word.
    """

    sighting: Sighting
    cut: Cut
    alignment: Alignment
    misfit: Floats
    in_word: Flags

    @property
    def mean_misfit(self) -> float:
        return float(self.misfit.sum() / self.in_word.sum())


def find_takes(
    models: Sequence[AcousticModel],
    features: AdaptedFeatures,
    survey: Survey,
    script: Sequence[ScriptSentence],
) -> dict[int, Take]:
    """The takes in the order of time, by sentence number. Sentences use the models in turn."""
    listeners = [_Listener(model) for model in models]
    takes = {}
    for sighting, cut in zip(survey.sightings, find_cuts(survey, features.plain), strict=True):
        vectors = features.vectors(cut.start, cut.end)
        loudness = features.plain.loudness[cut.start : cut.end]
        listener = listeners[sighting.sentence % len(listeners)]
        transcript = script[sighting.sentence].transcript
        if take := listener.take(sighting, cut, vectors, loudness, transcript):
            takes[sighting.sentence] = take
    return takes


class _Listener:
    def __init__(self, model: AcousticModel) -> None:
        self._model = model
        self._free_loop = FreeLoop(model)

    def take(
        self,
        sighting: Sighting,
        cut: Cut,
        vectors: Floats,
        loudness: Floats,
        transcript: Transcript,
    ) -> Take | None:
        """None if the cut's frames cannot hold the transcript, or are too even to be speech."""
        if np.ptp(np.percentile(loudness, (10, 90))) < _LEAST_RANGE_DB:
            return None
        scores = self._model.score(vectors)
        alignment = align(self._model, scores, transcript)
        if alignment is None or not alignment.words:
            return None
        hearing = self._free_loop.hear(scores)
        misfit = -hearing.fit[np.arange(len(scores)), alignment.states]
        in_word = np.zeros(len(scores), bool)
        for word in alignment.words:
            in_word[word.start : word.end] = True
            for start, end in pairwise(word.edges):
                misfit[start:end] += _SQUEEZED_MISFIT * (end - start == STATES_PER_UNIT)
        # In a pause only a voice counts against the text; breaths and noise do not.
        voiced = hearing.speechiness > SPEECH_MARGIN
        voiced &= loudness > np.median(loudness[in_word]) - _VOICE_UNDER_WORDS_DB
        return Take(sighting, cut, alignment, misfit * (in_word | voiced), in_word)
