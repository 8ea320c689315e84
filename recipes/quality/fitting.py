"""Fit the network that judges the background."""

from collections.abc import Iterator, Sequence

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor
from torch.nn import functional

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.parallel.pool import reproducible_arithmetic
from corpus_tools.quality.measures import SNR_CEILING
from corpus_tools.quality.network import (
    MUSIC,
    NEAR_FRAMES,
    OUTPUTS,
    OVERLAP,
    SNR,
    SNR_UNIT_DB,
    Network,
)
from corpus_tools.training.optimization import Layer, Schedule, minimize, random_layer
from recipes.quality.mixtures import Mixture, Sentence, Simulator

_UNITS = 96, 48, 48
_BATCH, _LEARNING_RATE = 16, 3e-3
# The SNR's loss is Huber's: square up to this error (2 dB), and beyond it linear.
_HUBER = 0.2
# The target lies a little over the ceiling, so that clean speech reaches the ceiling.
_HIGHEST_TARGET_DB = SNR_CEILING + 3


def train_network(sentences: Sequence[Sentence], examples: int, epochs: int) -> Network:
    """Simulate so many mixtures from clean sentences, and fit a network to them."""
    random = np.random.default_rng(0)
    with reproducible_arithmetic():
        simulator = Simulator(sentences, random)
        return _fit([simulator.mixture() for _ in range(examples)], epochs, random)


def forward(layers: Sequence[Layer], cues: Tensor, lengths: Ints) -> Tensor:
    """Compute the outputs of `Network` for the cues of several sentences, end to end."""
    first, second, third, output = layers
    rows = second(first(cues).relu()).relu()
    ends = np.repeat(np.cumsum(lengths), lengths)
    starts, frames = ends - np.repeat(lengths, lengths), np.arange(len(cues))
    near = np.maximum(frames - NEAR_FRAMES, starts), np.minimum(frames + NEAR_FRAMES + 1, ends)
    context = [rows, _means(rows, *near), _means(rows, starts, ends)]
    return output(third(torch.hstack(context)).relu())


def _fit(mixtures: Sequence[Mixture], epochs: int, random: Generator) -> Network:
    some = np.concatenate([mixture.cues for mixture in mixtures[:2000]], dtype=float)
    mean, spread = some.mean(axis=0).astype(np.float32), some.std(axis=0).astype(np.float32)

    def batches() -> Iterator[list[Mixture]]:
        while True:
            chosen = (mixtures[n] for n in random.integers(len(mixtures), size=_BATCH))
            yield [one._replace(cues=(one.cues - mean) / spread) for one in chosen]

    first, second, third = _UNITS
    shapes = (len(mean), first), (first, second), (3 * second, third), (third, len(OUTPUTS))
    start = [random_layer(*shape, 1, random) for shape in shapes]
    layers = minimize(
        start, _loss, batches(), Schedule(epochs * len(mixtures) // _BATCH, _LEARNING_RATE)
    )
    # The scaling of the cues becomes part of the first layer.
    layers[0][:-1] /= spread[:, None]
    layers[0][-1] -= mean @ layers[0][:-1]
    arrays: list[Floats] = [part for layer in layers for part in (layer[:-1], layer[-1])]
    return Network(*arrays)


def _loss(layers: Sequence[Layer], batch: Sequence[Mixture]) -> Tensor:
    """Each sentence's mean cross-entropy for music and overlap, and Huber's loss of its SNR."""
    lengths = np.array([len(one.cues) for one in batch])
    outputs = forward(
        layers, torch.from_numpy(np.concatenate([one.cues for one in batch])), lengths
    )
    present = torch.from_numpy(np.concatenate([one.present for one in batch])).float()
    entropies = functional.binary_cross_entropy_with_logits(
        outputs[:, [MUSIC, OVERLAP]], present, reduction="none"
    )
    ends = np.cumsum(lengths)
    entropy, snr = _means(
        torch.stack([entropies.sum(1), outputs[:, SNR]], 1), ends - lengths, ends
    ).T
    true_snr = torch.tensor([min(one.snr, _HIGHEST_TARGET_DB) / SNR_UNIT_DB for one in batch])
    return entropy.mean() + functional.smooth_l1_loss(snr, true_snr, beta=_HUBER)


def _means(rows: Tensor, starts: Ints, ends: Ints) -> Tensor:
    totals = functional.pad(rows.cumsum(0), (0, 0, 1, 0))
    first, last = torch.from_numpy(starts), torch.from_numpy(ends)
    return (totals.index_select(0, last) - totals.index_select(0, first)) / (last - first)[:, None]
