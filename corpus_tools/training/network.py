"""Train a `PhoneNetwork` by cross-entropy, against labels or a teacher's posteriors."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor
from torch.nn import functional

from corpus_tools._util.arrays import Floats
from corpus_tools.acoustic.gmm import STATES_PER_UNIT
from corpus_tools.acoustic.network import FRAMES_A_STEP, INPUTS, TAPS, PhoneNetwork, spliced
from corpus_tools.features.mfcc import BANDS
from corpus_tools.training.optimization import Layer, Schedule, minimize, random_layer
from corpus_tools.training.scenes import LabelledFrames

# A batch is so many runs of so many steps, each from another scene.
RUNS, RUN_STEPS = 32, 96
_SLOWEST_TEMPO, _FASTEST_TEMPO = 0.75, 1.5
# The priors are a moving mean over about this many batches.
_PRIOR_BATCHES = 300
# The share of the runs in which a few bands are masked (SpecAugment; Park et al. 2019), and the
# most bands.
_MASKED_SHARE, _MOST_MASKED = 0.3, 4


class Runs(NamedTuple):
    """A batch: `inputs`, (runs, steps, inputs), and target posteriors, (runs, steps, states)."""

    inputs: Floats
    targets: Floats


def random_network(
    units: Sequence[str],
    width: int,
    dilations: Sequence[int],
    random: Generator,
    inputs: int = INPUTS,
) -> PhoneNetwork:
    """Make an untrained network, whose residual layers start small."""
    states = STATES_PER_UNIT * len(units)
    return PhoneNetwork(
        tuple(units),
        random_layer(inputs, width, 1, random),
        np.array([random_layer(TAPS * width, width, 0.4, random) for _ in dilations]),
        random_layer(width, states, 0.3, random),
        np.full(states, -np.log(states), np.float32),
        tuple(dilations),
    )


def train_network(
    start: PhoneNetwork, batches: Iterable[Runs], schedule: Schedule, dropout: float = 0.0
) -> PhoneNetwork:
    """Train a copy of `start`. The weights are rounded to half precision, as in a model file."""
    priors = np.exp(start.log_priors)

    def counted() -> Iterator[Runs]:
        for batch in batches:
            priors[:] += (batch.targets.mean(axis=(0, 1)) - priors) / _PRIOR_BATCHES
            yield batch

    loss = partial(_cross_entropy, dilations=start.dilations, dropout=dropout)
    trained = minimize([start.first, *start.hidden, start.last], loss, counted(), schedule)
    first, *hidden, last = (own.astype(np.float16).astype(np.float32) for own in trained)
    return replace(
        start, first=first, hidden=np.array(hidden), last=last, log_priors=np.log(priors)
    )


def forward(
    layers: Sequence[Layer], inputs: Tensor, dilations: Sequence[int], dropout: float = 0.0
) -> Tensor:
    """Compute the logits of `PhoneNetwork` for `inputs` of the shape (runs, steps, inputs)."""
    first, *hidden, last = layers
    layer = functional.relu(first(functional.dropout(inputs, dropout)))
    for (weights, biases), dilation in zip(hidden, dilations, strict=True):
        kernel = weights.T.reshape(len(biases), 1, TAPS, -1).permute(0, 3, 1, 2)
        # As an image of runs by steps with its channels innermost, which convolves fastest.
        seen = functional.dropout(layer, dropout)[None].permute(0, 3, 1, 2)
        sums = functional.conv2d(seen, kernel, biases, 1, (0, dilation), (1, dilation))
        layer = layer + functional.relu(sums.permute(0, 2, 3, 1).squeeze(0))
    return last(functional.dropout(layer, dropout))


def augmented_runs(frames: LabelledFrames, targets: Floats, random: Generator) -> Iterator[Runs]:
    """Draw batches without end; `targets` has the posteriors of each label, (labels, states).

    Each run gets a tempo and a spectral colour of its own, so the same scene is new each time.
    """
    length, bands = RUN_STEPS * FRAMES_A_STEP, np.arange(BANDS)
    knots = np.linspace(0, BANDS, 5)
    colours = np.array([np.interp(bands, knots, row) for row in np.eye(len(knots))], np.float32)
    while True:
        tempos = np.exp(random.uniform(np.log(_SLOWEST_TEMPO), np.log(_FASTEST_TEMPO), (RUNS, 1)))
        starts = random.uniform(0, len(frames.labels) - length * _FASTEST_TEMPO - 1, (RUNS, 1))
        times = starts + tempos * np.arange(length)
        earlier, share = times.astype(int), (times % 1).astype(np.float32)[..., None]
        log_mel = frames.log_mel[earlier] * (1 - share) + frames.log_mel[earlier + 1] * share
        # CMN leaves some of the channel behind where speakers take turns.
        log_mel += random.normal(0, 0.3, (RUNS, 1, len(knots))).astype(np.float32) @ colours
        for run in np.flatnonzero(random.random(RUNS) < _MASKED_SHARE):
            masked = slice(low := random.integers(BANDS), low + random.integers(_MOST_MASKED) + 1)
            log_mel[run, :, masked] = log_mel[run, :, masked].mean()
        middles = np.rint(times[:, ::FRAMES_A_STEP] + tempos / 2).astype(int)
        inputs = spliced(log_mel.reshape(-1, BANDS)).reshape(RUNS, RUN_STEPS, INPUTS)
        yield Runs(inputs, targets[frames.labels[middles]])


def _cross_entropy(
    layers: Sequence[Layer], batch: Runs, dilations: Sequence[int], dropout: float
) -> Tensor:
    # A processor that multiplies 16-bit floats itself trains about three times as fast with them.
    has_bfloat16 = any(has for name, has in torch.cpu.get_capabilities().items() if "bf16" in name)
    with torch.autocast("cpu", enabled=has_bfloat16):
        logits = forward(layers, torch.from_numpy(batch.inputs), dilations, dropout)
    targets = torch.from_numpy(batch.targets)
    return -(functional.log_softmax(logits.float(), dim=-1) * targets).sum(dim=-1).mean()
