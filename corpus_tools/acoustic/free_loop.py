"""Recognition with no transcript: any unit may follow any other.

No transcript can explain the sound much better, so this is the yardstick for how well one fits.
"""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from corpus_tools.acoustic.graph import GraphBuilder
from corpus_tools.acoustic.model import MUSIC, SILENCE, STATES_PER_UNIT, AcousticModel
from corpus_tools.acoustic.search import Search
from corpus_tools.arrays import Flags, Floats

_UNIT_COST = 4.0
_BEAM = 30.0
_USUAL_CONTRAST = 15.0
_WORST_FIT = -12.0
_SPEECH_WINDOW = 40

# The speechiness of speech is about 9 nats a frame, and that of music about 0.
SPEECH_MARGIN = 3.0


@dataclass(frozen=True)
class Hearing:
    """What the free path says of each frame.

    Attributes:
        fit: For each frame and state, the log likelihood less that of the free path. It is scaled
            to a usual contrast between states, so one threshold serves clear and noisy sound.
        silence: The frames heard as silence.
        speechiness: How much better phones fit the sound around a frame than silence or music.
    """

    fit: Floats
    silence: Flags
    speechiness: Floats


class FreeLoop:
    def __init__(self, model: AcousticModel) -> None:
        builder = GraphBuilder[str](model)
        for unit in model.units:
            builder.chain(builder.start, builder.start, [unit], unit, _UNIT_COST)
        self._graph = builder.build()
        unit_of_state = np.repeat(model.units, STATES_PER_UNIT)
        self._is_silence = unit_of_state == SILENCE
        self._is_phone = ~self._is_silence & (unit_of_state != MUSIC)

    def hear(self, scores: Floats) -> Hearing:
        search = Search(self._graph, _BEAM)
        search.advance(scores)
        path = search.best_path()
        states = self._graph.states[path.nodes]
        is_phone = self._is_phone[states]
        fit = scores - path.scores[:, None]
        if len(sample := fit[is_phone][::4]):
            contrast = np.mean(sample.max(axis=1) - np.median(sample, axis=1))
            fit *= _USUAL_CONTRAST / max(float(contrast), 1.0)
        np.maximum(fit, _WORST_FIT, out=fit)
        other = ndimage.uniform_filter1d(fit[:, ~self._is_phone].max(axis=1), _SPEECH_WINDOW)
        return Hearing(fit, self._is_silence[states], -other * is_phone)
