"""The training of the network that judges the background."""

import numpy as np
import soundfile
import torch

from corpus_tools import read_annotation
from corpus_tools.quality.network import shipped_network
from corpus_tools.training.optimization import Layer
from recipes.quality.fitting import forward, train_network
from recipes.quality.mixtures import Sentence


def test_training_runs_the_network_that_inference_does():
    network, random, lengths = shipped_network(), np.random.default_rng(0), np.array([40, 3, 17])
    cues = [random.standard_normal((n, len(network.first_weights)), np.float32) for n in lengths]
    arrays = list(map(torch.from_numpy, network.arrays()))
    outputs = forward(
        list(map(Layer, arrays[::2], arrays[1::2])), torch.tensor(np.vstack(cues)), lengths
    )
    expected = np.vstack([network.outputs(own) for own in cues])
    np.testing.assert_allclose(outputs, expected, atol=0.01)


def test_the_recipe_makes_a_network_of_the_shipped_shape(built):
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
