"""The training of the network that judges the background."""

import numpy as np
import pytest
import soundfile

from corpus_tools import read_annotation
from corpus_tools.quality.network import Network, shipped_network
from corpus_tools.starter.quality import mixtures
from corpus_tools.starter.quality.fitting import gradients, random_network, train_network
from corpus_tools.starter.quality.mixtures import Example, Sentence


def loss(network, example):
    outputs = network.activations(example.cues).outputs
    entropy = np.logaddexp(0, outputs[:, :2]) - example.present * outputs[:, :2]
    error = abs(outputs[:, 2].mean() - example.snr / 10)
    return entropy.sum(axis=1).mean() + (error - 0.1 if error > 0.2 else error**2 / 0.4)


def test_the_gradients_agree_with_finite_differences():
    random = np.random.default_rng(0)
    network = Network(*(array.astype(float) for array in random_network(5, random).arrays()))
    example = Example(random.standard_normal((40, 5)), random.random((40, 2)) < 0.5, 12.0)
    for array, gradient in zip(network.arrays(), gradients(network, example), strict=True):
        step = 1e-7 * random.standard_normal(array.shape)
        before = loss(network, example)
        array += step
        assert loss(network, example) - before == pytest.approx((gradient * step).sum(), rel=1e-2)
        array -= step


def test_the_recipe_makes_a_network_of_the_shipped_shape(built, monkeypatch):
    monkeypatch.setattr(mixtures, "_BANK_PIECES", 2)
    sentences = [
        Sentence(
            soundfile.read(path, dtype="float32")[0],
            read_annotation(path.with_suffix(".TextGrid")).tiers,
        )
        for path in sorted(built.glob("sentences/*.wav"))[:3]
    ]
    trained = train_network(sentences, examples=16, epochs=2).arrays()
    assert [a.shape for a in trained] == [a.shape for a in shipped_network().arrays()]
    assert all(np.isfinite(array).all() for array in trained)
