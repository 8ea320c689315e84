"""The phone loop: recognition with no transcript, in which any unit may follow any other.

No transcript can explain the sound much better, so its best path is the reference against which a
transcript is scored, as in goodness of pronunciation (GOP; Witt and Young 2000).
"""

from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Flags, Floats, Ints, moving_mean
from corpus_tools.acoustic.gmm import MUSIC, SILENCE, AcousticModel
from corpus_tools.decoding.graph import GraphBuilder
from corpus_tools.decoding.viterbi import Path, Search

# In nats, after scaling: the phone insertion penalty, and the beam of the search.
_UNIT_COST = 4.0
_BEAM = 20.0
# In nats a frame. The contrast is how far the best state lies over the median one in speech; noise
# lowers it, so scores are scaled to this value.
REFERENCE_CONTRAST = 15.0
# In nats a frame: floors, so that a few outlying frames cannot decide a sum. The first is for
# measures of fit, the second for the scores that are searched.
LLR_FLOOR = -12.0
_SEARCH_LLR_FLOOR = -25.0
# The contrast is a mean, so one speech frame in so many is enough.
_CONTRAST_STRIDE = 12
# In nats a frame: over the GOP cost of nearly all right words, and under that of wrong ones.
_FILLER_COST = 3.0
# In frames: the width of the moving mean in `speech_llr`.
_SPEECH_WINDOW = 40

# The `speech_llr` of speech is about 6 nats a frame, less in a high voice; that of music is 0.
SPEECH_LLR_THRESHOLD = 1.2


class FrameScores(NamedTuple):
    """Each frame's scores, relative to the phone loop's best path.

    Attributes:
        llr: Log-likelihood ratios, (frames, states): each state's log likelihood less that of the
            path. They are scaled by `contrast_scale`, so one threshold serves clear and noisy
            sound.
        silence: The frames that the path spends in silence, (frames,).
        speech_llr: How much better phones fit the sound around a frame than silence or music does,
            in nats a frame, (frames,); 0 where the path is in no phone.
    """

    llr: Floats
    silence: Flags
    speech_llr: Floats


def with_filler(scores: FrameScores) -> FrameScores:
    """Append the column that the filler of a word with no pronunciation reads."""
    filler = np.full((len(scores.llr), 1), -_FILLER_COST, scores.llr.dtype)
    return scores._replace(llr=np.hstack([scores.llr, filler]))


class PhoneLoop:
    """A decoder over all of a model's units, without context or a language model."""

    def __init__(self, model: AcousticModel) -> None:
        builder = GraphBuilder[str](model)
        self._model = model
        for unit, states in zip(model.units, model.first_states, strict=True):
            builder.chain_of_states(builder.start, builder.start, states.tolist(), unit, _UNIT_COST)
        self._graph = builder.build()
        self._is_silence = np.isin(np.arange(model.states), model.states_in(SILENCE))
        self._non_speech = np.concatenate([model.states_in(SILENCE), model.states_in(MUSIC)])
        self._is_phone = ~np.isin(np.arange(model.states), self._non_speech)

    def best_states(self, scores: Floats) -> Ints:
        """Find each frame's state on the best path, from log likelihoods (frames, states)."""
        return np.asarray(self._graph.states[self._best_path(self._scaled(scores)).nodes])

    def decode(self, scores: Floats) -> FrameScores:
        """Find the best path for log likelihoods (frames, states), and measure them against it."""
        scores = self._scaled(scores)
        path = self._best_path(scores)
        states = self._graph.states[path.nodes]
        is_phone = self._is_phone[states]
        llr = np.subtract(scores, path.scores[:, None], out=scores)
        np.maximum(llr, _SEARCH_LLR_FLOOR, out=llr)
        non_speech = np.maximum(llr[:, self._non_speech].max(axis=1), LLR_FLOOR)
        non_speech = moving_mean(non_speech, _SPEECH_WINDOW)
        return FrameScores(llr, self._is_silence[states], -non_speech * is_phone)

    def _scaled(self, scores: Floats) -> Floats:
        sample = scores[::_CONTRAST_STRIDE]
        scale = contrast_scale(sample[self._is_phone[sample.argmax(axis=1)]])
        return scores * np.float32(scale)

    def _best_path(self, scores: Floats) -> Path:
        search = Search(self._graph, _BEAM)
        search.advance(self._model.by_phone_state(scores))
        return search.best_path()


def contrast_scale(scores: Floats) -> float:
    """Find the factor that brings speech scores, (frames, states), to the reference contrast."""
    if not len(scores):
        return 1.0
    median = np.partition(scores, scores.shape[1] // 2, axis=1)[:, scores.shape[1] // 2]
    return REFERENCE_CONTRAST / max(float(np.mean(scores.max(axis=1) - median)), 1.0)
