"""A time-delay neural network (TDNN; Waibel et al. 1989) that scores phone states.

Its posteriors, divided by the states' priors, stand in for likelihoods, as in a hybrid DNN-HMM
(Bourlard and Morgan 1994). It runs at half the frame rate: *step* i covers frames 2i and 2i + 1.
"""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from corpus_tools._util.arrays import Floats
from corpus_tools._util.jit import compiled
from corpus_tools.features.mfcc import BANDS

FRAMES_A_STEP = 2
# The first layer sees this many frames, centred on the step.
SPLICED_FRAMES = 8
# Each later layer sees the step itself, and one to each side at the layer's dilation.
TAPS = 3
INPUTS = SPLICED_FRAMES * BANDS
# Log mel spectra of speech have about this mean and standard deviation after CMN, in nats.
_INPUT_MEAN, _INPUT_SPREAD = -1.0, 2.5


@dataclass(frozen=True, eq=False)
class PhoneNetwork:
    """A TDNN of rectified units with residual connections.

    In each array of weights the last row holds the biases.

    Attributes:
        units: The units whose three states it scores.
        first: (INPUTS + 1, width).
        hidden: (len(dilations), TAPS × width + 1, width).
        last: (width + 1, phone states).
        log_priors: The log share of each phone state in training, (phone states,).
        dilations: How many steps to each side each hidden layer looks.
    """

    units: tuple[str, ...]
    first: Floats
    hidden: Floats
    last: Floats
    log_priors: Floats
    dilations: tuple[int, ...]

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """A worker is sent the weights, and not the cache, which another thread may be filling."""
        return type(self), tuple(getattr(self, field.name) for field in fields(self))

    @property
    def width(self) -> int:
        return int(self.first.shape[1])

    @property
    def reach(self) -> int:
        """How many frames on each side of a step can change its scores."""
        return SPLICED_FRAMES // 2 + FRAMES_A_STEP * sum(self.dilations)

    def embed(self, inputs: Floats) -> Floats:
        """Compute the last hidden layer, (steps, width), from the rows of `spliced`."""
        layer = rectified(inputs, self.first)
        for by_tap, biases, dilation in zip(
            self._by_tap, self.hidden[:, -1], self.dilations, strict=True
        ):
            _add_layer(layer, layer @ by_tap, biases, dilation)
        return layer

    @cached_property
    def _by_tap(self) -> Floats:
        """The hidden weights as (layers, width, TAPS × width), which spares copying the inputs."""
        by_tap = self.hidden[:, :-1].reshape(len(self.dilations), TAPS, self.width, self.width)
        return by_tap.transpose(0, 2, 1, 3).reshape(len(self.dilations), self.width, -1)

    def posteriors(self, embeddings: Floats) -> Floats:
        """Give the probability of each phone state for the output of `embed`; (steps, states)."""
        scores = embeddings @ self.last[:-1] + self.last[-1]
        scores = np.exp(scores - scores.max(axis=1, keepdims=True))
        return np.asarray(scores / scores.sum(axis=1, keepdims=True))

    def log_likelihoods(self, embeddings: Floats) -> Floats:
        """Score the output of `embed` as (steps, phone states), up to a constant a step."""
        scores = embeddings @ self.last[:-1]
        scores += self.last[-1] - self.log_priors
        return scores


def spliced(log_mel: Floats) -> Floats:
    """Gather each step's frames of `Features.log_mel` in one scaled row, (steps, INPUTS)."""
    reach = (SPLICED_FRAMES - FRAMES_A_STEP) // 2
    frames = np.arange(-reach, len(log_mel) + reach + FRAMES_A_STEP - 1)
    padded = (log_mel.take(frames, axis=0, mode="clip") - _INPUT_MEAN) / _INPUT_SPREAD
    rows = sliding_window_view(padded.ravel(), INPUTS)[:: FRAMES_A_STEP * BANDS]
    return np.ascontiguousarray(rows, np.float32)


@compiled
def _add_layer(layer: Floats, products: Floats, biases: Floats, dilation: int) -> None:
    """Add to each step the rectified sum of three products: an earlier, its own and a later."""
    steps, width = layer.shape
    zeros = np.zeros(width, np.float32)
    for step in range(steps):
        earlier = products[step - dilation, :width] if step >= dilation else zeros
        later = products[step + dilation, 2 * width :] if step + dilation < steps else zeros
        own, row = products[step, width : 2 * width], layer[step]
        for unit in range(width):
            row[unit] += max(earlier[unit] + own[unit] + later[unit] + biases[unit], np.float32(0))


def rectified(inputs: Floats, weights: Floats) -> Floats:
    """Apply one layer of rectified linear units."""
    sums = inputs @ weights[:-1]
    sums += weights[-1]
    return np.asarray(np.maximum(sums, 0, out=sums))
