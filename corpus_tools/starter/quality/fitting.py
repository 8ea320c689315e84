"""Fit the network by backpropagation."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from numpy.random import Generator

from corpus_tools._util.arrays import Floats, logistic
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
from corpus_tools.starter.quality.mixtures import Example, Sentence, Simulator

_UNITS = 96, 48, 48
_BATCH, _LEARNING_RATE, _WEIGHT_DECAY = 16, 3e-3, 0.1
_MOMENTUM, _SQUARES_MOMENTUM = 0.9, 0.99
# The SNR's loss is Huber's: square up to this error (2 dB), and beyond it linear.
_HUBER = 0.2
# The target lies a little over the ceiling, so that clean speech reaches the ceiling.
_HIGHEST_TARGET_DB = SNR_CEILING + 3


def train_network(sentences: Sequence[Sentence], examples: int, epochs: int) -> Network:
    """Simulate so many examples from clean sentences, and fit a network to them."""
    random = np.random.default_rng(0)
    with reproducible_arithmetic():
        simulator = Simulator(sentences, random)
        return fit([simulator.example() for _ in range(examples)], epochs, random)


def fit(examples: Sequence[Example], epochs: int, random: Generator) -> Network:
    """AdamW (Loshchilov and Hutter 2019), at a rate that falls to zero."""
    some = np.concatenate([example.cues for example in examples[:2000]], dtype=float)
    mean, spread = some.mean(axis=0).astype(np.float32), some.std(axis=0).astype(np.float32)
    network = random_network(len(mean), random)
    arrays = network.arrays()
    means, squares = ([np.zeros_like(array) for array in arrays] for _ in range(2))
    order = np.concatenate([random.permutation(len(examples)) for _ in range(epochs)])
    batches = np.array_split(order, len(order) // _BATCH)
    for step, batch in enumerate(batches, 1):
        scaled = (examples[i]._replace(cues=(examples[i].cues - mean) / spread) for i in batch)
        each = [gradients(network, example) for example in scaled]
        rate = _LEARNING_RATE * (1 - step / len(batches))
        for number, array in enumerate(arrays):
            gradient = sum(one[number] for one in each) / len(each)
            means[number] += (1 - _MOMENTUM) * (gradient - means[number])
            squares[number] += (1 - _SQUARES_MOMENTUM) * (gradient**2 - squares[number])
            size = np.sqrt(squares[number] / (1 - _SQUARES_MOMENTUM**step)) + 1e-8
            array -= rate * (means[number] / (1 - _MOMENTUM**step) / size + _WEIGHT_DECAY * array)
    # The scaling of the cues becomes part of the first layer.
    weights = network.first_weights / spread[:, None]
    return replace(network, first_weights=weights, first_bias=network.first_bias - mean @ weights)


def random_network(cues: int, random: Generator) -> Network:
    first, second, third = _UNITS
    arrays: list[Floats] = []
    for shape in ((cues, first), (first, second), (3 * second, third), (third, len(OUTPUTS))):
        weights = random.normal(0, shape[0] ** -0.5, shape)
        arrays += weights.astype(np.float32), np.zeros(shape[1], np.float32)
    return Network(*arrays)


def gradients(network: Network, example: Example) -> list[Floats]:
    """For each of the network's arrays, the gradient of one sentence's loss.

    The loss is the frames' mean cross-entropy for music and for overlap, plus Huber's loss of their
    mean SNR.
    """
    layers = network.activations(example.cues)
    frames = len(example.cues)
    output = np.empty_like(layers.outputs)
    output[:, [MUSIC, OVERLAP]] = logistic(layers.outputs[:, [MUSIC, OVERLAP]]) - example.present
    error = layers.outputs[:, SNR].mean() - min(example.snr, _HIGHEST_TARGET_DB) / SNR_UNIT_DB
    output[:, SNR] = min(max(error / _HUBER, -1), 1)
    output /= frames
    third = output @ network.output_weights.T * (layers.third > 0)
    own, near, whole = (third @ part.T for part in network.third_weights.reshape(3, -1, _UNITS[2]))
    second = (own + _near_weights(frames).T @ near + whole.mean(axis=0)) * (layers.second > 0)
    first = second @ network.second_weights.T * (layers.first > 0)
    inputs = example.cues, layers.first, layers.context, layers.third
    return [
        gradient
        for below, above in zip(inputs, (first, second, third, output), strict=True)
        for gradient in (below.T @ above, above.sum(axis=0))
    ]


@cache
def _near_weights(frames: int) -> Floats:
    """The matrix that takes the mean of the frames near each."""
    near = np.abs(np.subtract.outer(np.arange(frames), np.arange(frames))) <= NEAR_FRAMES
    return np.asarray(near / near.sum(axis=1, keepdims=True), np.float32)
