"""Run the phone network over a long recording, block by block."""

from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.acoustic.gmm import STATES_PER_UNIT, AcousticModel
from corpus_tools.acoustic.network import FRAMES_A_STEP, PhoneNetwork, spliced
from corpus_tools.features.mfcc import Features

# Frames on each side of a block that its CMN sees.
_CMN_MARGIN = 400


class NetworkOutput(NamedTuple):
    """Each has a row a step: the network's input, its last hidden layer, and its state scores."""

    inputs: Floats
    hidden: Floats
    log_likelihoods: Floats


class NetworkScorer:
    """Scores a recording's frames with the phone network, for the states of `model`.

    Args:
        cached_blocks: The outputs for so many ranges of frames are kept.
    """

    def __init__(
        self, network: PhoneNetwork, model: AcousticModel, features: Features, cached_blocks: int
    ) -> None:
        self.network, self.features = network, features
        units = np.array([network.units.index(unit) for unit in model.units])
        unit, position = np.divmod(model.phone_states, STATES_PER_UNIT)
        # The network's output for each of the model's states.
        self.columns = STATES_PER_UNIT * units[unit] + position
        self._is_same_order = np.array_equal(self.columns, np.arange(len(network.log_priors)))
        # A cache of a method would make a cycle, and keep its arrays until the next collection.
        self.output = lru_cache(cached_blocks)(partial(_output, network, features))

    def __len__(self) -> int:
        return len(self.features)

    def scores(self, start: int, end: int) -> Floats:
        end = min(end, len(self))
        return self.by_frame(self.output(start, end).log_likelihoods, end - start)

    def by_frame(self, steps: Floats, frames: int) -> Floats:
        """Turn scores of the shape (steps, phone states) into (frames, states)."""
        steps = steps if self._is_same_order else steps[:, self.columns]
        return np.repeat(steps, FRAMES_A_STEP, axis=0)[:frames]


def _output(network: PhoneNetwork, features: Features, start: int, end: int) -> NetworkOutput:
    first, before = max(start - _CMN_MARGIN, 0), min(start, network.reach)
    log_mel = Features(features.power[first : end + _CMN_MARGIN]).log_mel()
    inputs = spliced(log_mel[start - first - before : end - first + network.reach])
    own = slice(before // FRAMES_A_STEP, -(-(before + end - start) // FRAMES_A_STEP))
    hidden = network.embed(inputs)[own]
    return NetworkOutput(inputs[own], hidden, network.log_likelihoods(hidden))
