"""Recognition with no transcript: any unit may follow any other.

No transcript can explain the sound much better, so this is the yardstick for how well one fits.
"""

from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Flags, Floats, moving_mean
from corpus_tools.acoustic.gmm import MUSIC, SILENCE, AcousticModel
from corpus_tools.decoding.graph import GraphBuilder
from corpus_tools.decoding.viterbi import Search

_UNIT_COST = 4.0
_BEAM = 30.0
_USUAL_CONTRAST = 15.0
LLR_FLOOR = -12.0
_HOPELESS_FIT = -25.0
_CONTRAST_STRIDE = 12
_SPEECH_WINDOW = 40

# The speechiness of speech is about 6 nats a frame, less in a high voice; that of music is 0.
SPEECH_LLR_THRESHOLD = 1.2


class FrameScores(NamedTuple):
    """What the free path says of each frame.

    Attributes:
        fit: For each frame and state, the log likelihood less that of the free path. It is scaled
            to a usual contrast between states, so one threshold serves clear and noisy sound.
        silence: The frames heard as silence.
        speechiness: How much better phones fit the sound around a frame than silence or music.
    """

    llr: Floats
    silence: Flags
    speech_llr: Floats


class PhoneLoop:
    def __init__(self, model: AcousticModel) -> None:
        builder = GraphBuilder[str](model)
        self._model = model
        for unit, states in zip(model.units, model.first_states, strict=True):
            builder.chain_of_states(builder.start, builder.start, states.tolist(), unit, _UNIT_COST)
        self._graph = builder.build()
        self._is_silence = np.isin(np.arange(model.states), model.states_in(SILENCE))
        self._others = np.concatenate([model.states_in(SILENCE), model.states_in(MUSIC)])
        self._is_phone = ~np.isin(np.arange(model.states), self._others)

    def decode(self, scores: Floats) -> FrameScores:
        search = Search(self._graph, _BEAM)
        search.advance(self._model.by_phone_state(scores))
        path = search.best_path()
        states = self._graph.states[path.nodes]
        is_phone = self._is_phone[states]
        llr = scores - path.scores[:, None]
        llr *= contrast_scale(llr[np.flatnonzero(is_phone)[::_CONTRAST_STRIDE]])
        np.maximum(llr, _HOPELESS_FIT, out=llr)
        other = np.maximum(llr[:, self._others].max(axis=1), LLR_FLOOR)
        other = moving_mean(other, _SPEECH_WINDOW)
        return FrameScores(llr, self._is_silence[states], -other * is_phone)

    def roughly_speech(self, scores: Floats, stride: int) -> Flags:
        """Like `speech_llr` over its margin, from the scores of every `stride`-th frame."""
        margins = scores.max(axis=1) - scores[:, self._others].max(axis=1)
        margins = np.minimum(margins * contrast_scale(scores[margins > 0][::3]), -LLR_FLOOR)
        return np.asarray(moving_mean(margins, _SPEECH_WINDOW // stride) > SPEECH_LLR_THRESHOLD)


def contrast_scale(scores: Floats) -> float:
    """The factor that brings frames of speech to the usual contrast between states."""
    if not len(scores):
        return 1.0
    middle = np.partition(scores, scores.shape[1] // 2, axis=1)[:, scores.shape[1] // 2]
    return _USUAL_CONTRAST / max(float(np.mean(scores.max(axis=1) - middle)), 1.0)
