"""Train a `PhoneNetwork` on labelled frames: cross-entropy, dropout and AdamW.

See Srivastava et al. (2014), Kingma and Ba (2015), and Loshchilov and Hutter (2019). It is written
in NumPy so that the starting model's recipe runs on the plain install.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from corpus_tools._util.arrays import Floats
from corpus_tools.acoustic.gmm import STATES_PER_UNIT
from corpus_tools.acoustic.network import (
    DILATIONS,
    INPUTS,
    TAPS,
    PhoneNetwork,
    rectified,
)

# As wide as the speed of a build allows: scoring an hour takes about 3 s on one core.
WIDTH = 224
# Adam's usual decay rates for the mean and the square of the gradient.
_MEAN_DECAY, _SQUARE_DECAY = 0.9, 0.99
_WEIGHT_DECAY = 0.1
# The share of the updates over which the learning rate rises; it then falls linearly to 0.
_WARM_UP = 0.04
# The priors are a moving mean over about this many batches.
_PRIOR_BATCHES = 300


class Batch(NamedTuple):
    """Consecutive steps: `inputs` from `spliced`, and target posteriors (steps, phone states)."""

    inputs: Floats
    targets: Floats


class Schedule(NamedTuple):
    """The number of updates, the peak learning rate, and the share of outputs that are dropped."""

    updates: int
    rate: float
    dropout: float

    def scaled(self, factor: float) -> "Schedule":
        """The same with `factor` times the updates."""
        return self._replace(updates=max(round(self.updates * factor), 1))


def random_network(units: Sequence[str], random: Generator, width: int = WIDTH) -> PhoneNetwork:
    """Make an untrained network, whose residual layers start small."""

    def layer(inputs: int, outputs: int, gain: float) -> Floats:
        weights = random.normal(0, gain / np.sqrt(inputs), (inputs, outputs))
        return np.vstack([weights, np.zeros(outputs)], dtype=np.float32)

    states = STATES_PER_UNIT * len(units)
    hidden = np.array([layer(TAPS * width, width, 0.5) for _ in DILATIONS])
    log_priors = np.full(states, -np.log(states), np.float32)
    return PhoneNetwork(
        tuple(units), layer(INPUTS, width, 1), hidden, layer(width, states, 0.3), log_priors
    )


def train_network(
    start: PhoneNetwork, batches: Iterable[Batch], schedule: Schedule, random: Generator
) -> PhoneNetwork:
    """Train a copy of `start`, on one batch for each update."""
    updates, rate = schedule.updates, schedule.rate
    network = replace(
        start, first=start.first.copy(), hidden=start.hidden.copy(), last=start.last.copy()
    )
    weights = [network.first, *network.hidden, network.last]
    means, squares = ([np.zeros_like(own) for own in weights] for _ in range(2))
    priors, masks = np.exp(start.log_priors), _DropoutMasks(schedule.dropout, random)
    for update, batch in zip(range(1, updates + 1), batches, strict=False):
        done = update / updates
        step = np.float32(rate * min(done / _WARM_UP, 1 - done + 1 / updates))
        unbiased = np.float32(np.sqrt(1 - _SQUARE_DECAY**update) / (1 - _MEAN_DECAY**update))
        dropout = [masks.draw(len(batch.inputs), network.width) for _ in weights[:-1]]
        slopes = gradients(network, batch, dropout)
        for own, slope, mean, square in zip(weights, slopes, means, squares, strict=True):
            mean += (1 - _MEAN_DECAY) * (slope - mean)
            square += (1 - _SQUARE_DECAY) * (slope * slope - square)
            own *= 1 - step * np.float32(_WEIGHT_DECAY)
            own -= step * unbiased * mean / np.sqrt(square + np.float32(1e-16))
        priors += (batch.targets.mean(axis=0) - priors) / _PRIOR_BATCHES
    return replace(network, log_priors=np.log(priors))


def gradients(network: PhoneNetwork, batch: Batch, dropout: Sequence[Floats]) -> list[Floats]:
    """Find the slope of the mean cross-entropy for each layer's weights, first to last.

    `dropout` has a factor for each output of each layer but the last, (steps, width).
    """
    inputs, outputs = [batch.inputs], [rectified(batch.inputs, network.first) * dropout[0]]
    layer = outputs[0]
    for weights, dilation, mask in zip(network.hidden, DILATIONS, dropout[1:], strict=True):
        inputs.append(_delayed(layer, dilation))
        outputs.append(rectified(inputs[-1], weights) * mask)
        layer = layer + outputs[-1]
    error = layer @ network.last[:-1] + network.last[-1]
    np.exp(error - error.max(axis=1, keepdims=True), out=error)
    error /= error.sum(axis=1, keepdims=True)
    error = (error - batch.targets) / np.float32(len(error))

    slopes, back = [_slope(layer, error)], error @ network.last[:-1].T
    for number in reversed(range(len(inputs))):
        error = back * dropout[number] * (outputs[number] > 0)
        slopes.append(_slope(inputs[number], error))
        if number:
            dilation = DILATIONS[number - 1]
            taps = (error @ network.hidden[number - 1, :-1].T).reshape(len(error), TAPS, -1)
            back += taps[:, 1]
            back[:-dilation] += taps[dilation:, 0]
            back[dilation:] += taps[:-dilation, 2]
    return slopes[::-1]


def _delayed(layer: Floats, dilation: int) -> Floats:
    """Put an earlier and a later row beside each, (steps, TAPS × width); zeros beyond the ends."""
    steps, width = layer.shape
    taps = np.empty((steps, TAPS, width), np.float32)
    taps[:dilation, 0] = taps[-dilation:, 2] = 0
    taps[dilation:, 0], taps[:, 1], taps[:-dilation, 2] = layer[:-dilation], layer, layer[dilation:]
    return taps.reshape(steps, -1)


def _slope(inputs: Floats, error: Floats) -> Floats:
    return np.vstack([inputs.T @ error, error.sum(axis=0)])


class _DropoutMasks:
    """Slices of one long random mask, which cost far less than drawing each anew."""

    _LENGTH = 2**22

    def __init__(self, share: float, random: Generator) -> None:
        self._random = random
        self._factors = ((random.random(self._LENGTH) > share) / (1 - share)).astype("f4")

    def draw(self, rows: int, columns: int) -> Floats:
        start = self._random.integers(self._LENGTH - rows * columns)
        return self._factors[start : start + rows * columns].reshape(rows, columns)
