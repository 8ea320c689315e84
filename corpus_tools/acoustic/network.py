"""A time-delay neural network (TDNN; Waibel et al. 1989) that scores phone states.

Its posteriors, divided by the states' priors, stand in for likelihoods, as in a hybrid DNN-HMM
(Bourlard and Morgan 1994). It runs at half the frame rate: *step* i covers frames 2i and 2i + 1.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from corpus_tools._util.arrays import Floats
from corpus_tools.features.mfcc import BANDS

FRAMES_A_STEP = 2
# The first layer sees this many frames, centred on the step.
SPLICED_FRAMES = 8
# Each later layer sees the step itself, and one this many steps to each side.
DILATIONS = (1, 2, 3)
TAPS = 3
INPUTS = SPLICED_FRAMES * BANDS
# In frames: how far to each side the sound can change a step's output.
CONTEXT_FRAMES = SPLICED_FRAMES // 2 + FRAMES_A_STEP * sum(DILATIONS)
# Log mel spectra of speech have about this mean and standard deviation after CMN, in nats.
_INPUT_MEAN, _INPUT_SPREAD = -1.0, 2.5


@dataclass(frozen=True, eq=False)
class PhoneNetwork:
    """A TDNN of rectified units with residual connections.

    In each array of weights the last row holds the biases.

    Attributes:
        units: The units whose three states it scores.
        first: (INPUTS + 1, width).
        hidden: (len(DILATIONS), TAPS × width + 1, width).
        last: (width + 1, phone states).
        log_priors: The log share of each phone state in training, (phone states,).
    """

    units: tuple[str, ...]
    first: Floats
    hidden: Floats
    last: Floats
    log_priors: Floats

    @property
    def width(self) -> int:
        return self.first.shape[1]

    def embed(self, log_mel: Floats) -> Floats:
        """Compute the last hidden layer, (steps, width), from `Features.log_mel`."""
        layer = rectified(spliced(log_mel), self.first)
        for weights, dilation in zip(self.hidden, DILATIONS, strict=True):
            layer += rectified(delayed(layer, dilation), weights)
        return layer

    def log_likelihoods(self, embeddings: Floats) -> Floats:
        """Score the output of `embed` as (steps, phone states), up to a constant a step."""
        scores = embeddings @ self.last[:-1]
        scores += self.last[-1] - self.log_priors
        return scores


def spliced(log_mel: Floats) -> Floats:
    """Gather each step's frames into one standardised row, (steps, INPUTS)."""
    reach = (SPLICED_FRAMES - FRAMES_A_STEP) // 2
    frames = np.arange(-reach, len(log_mel) + reach + FRAMES_A_STEP - 1)
    padded = (log_mel.take(frames, axis=0, mode="clip") - _INPUT_MEAN) / _INPUT_SPREAD
    rows = sliding_window_view(padded.ravel(), INPUTS)[:: FRAMES_A_STEP * BANDS]
    return np.ascontiguousarray(rows, np.float32)


def delayed(layer: Floats, dilation: int) -> Floats:
    """Put an earlier and a later row beside each, (steps, TAPS × width); zeros beyond the ends."""
    steps, width = layer.shape
    taps = np.empty((steps, TAPS, width), np.float32)
    taps[:dilation, 0] = taps[-dilation:, 2] = 0
    taps[dilation:, 0], taps[:, 1], taps[:-dilation, 2] = layer[:-dilation], layer, layer[dilation:]
    return taps.reshape(steps, -1)


def rectified(inputs: Floats, weights: Floats) -> Floats:
    """Apply one layer of rectified linear units."""
    sums = inputs @ weights[:-1]
    sums += weights[-1]
    return np.asarray(np.maximum(sums, 0, out=sums))
