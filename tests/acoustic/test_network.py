import numpy as np
import pytest
import torch
from scipy import special, stats

from corpus_tools.acoustic.discriminant import UNLABELLED, DiscriminantStats, LinearDiscriminant
from corpus_tools.acoustic.network import INPUTS, spliced
from corpus_tools.acoustic.network_scorer import NetworkScorer
from corpus_tools.audio.reading import open_audio
from corpus_tools.features.mfcc import BANDS, extract_features
from corpus_tools.models.loading import load_model
from corpus_tools.training.network import Runs, forward, random_network, train_network
from corpus_tools.training.optimization import Layer, Schedule
from tests.helpers import SAMPLE

DILATIONS = (1, 2, 3)


def plain_logits(network, inputs):
    """The network's definition, a step at a time and in double precision."""
    layer = np.maximum(inputs.astype(float) @ network.first[:-1] + network.first[-1], 0)
    for weights, dilation in zip(network.hidden, DILATIONS, strict=True):
        padded = np.pad(layer, [(dilation, dilation), (0, 0)])
        rows = [padded[n : n + 2 * dilation + 1 : dilation].ravel() for n in range(len(layer))]
        layer = layer + np.maximum(rows @ weights[:-1] + weights[-1], 0)
    return layer @ network.last[:-1] + network.last[-1]


@pytest.mark.parametrize("frames", [1, 2, 5, 41])
def test_the_network_follows_its_definition_at_any_length(frames):
    random = np.random.default_rng(frames)
    network, inputs = (
        random_network("ab", 8, DILATIONS, random),
        spliced(random.normal(size=(frames, BANDS))),
    )
    network.hidden[:, -1] = random.normal(size=(len(DILATIONS), 8))
    assert inputs.shape == ((frames + 1) // 2, INPUTS)
    scores = network.log_likelihoods(network.embed(inputs)) + network.log_priors
    np.testing.assert_allclose(scores, plain_logits(network, inputs), atol=1e-4)


def test_training_runs_the_network_that_inference_does():
    random = np.random.default_rng(0)
    network, inputs = (
        random_network("ab", 8, DILATIONS, random),
        random.normal(size=(2, 20, INPUTS)),
    )
    network.hidden[:, -1] = random.normal(size=(len(DILATIONS), 8))
    weights = map(torch.from_numpy, [network.first, *network.hidden, network.last])
    layers = [Layer(own[:-1], own[-1]) for own in weights]
    logits = forward(layers, torch.from_numpy(inputs).float(), DILATIONS)
    np.testing.assert_allclose(logits, [plain_logits(network, run) for run in inputs], atol=1e-4)


def test_training_learns_a_label_that_only_a_later_step_shows():
    random = np.random.default_rng(0)

    def batch():
        inputs = np.repeat(random.normal(size=(200, 1)), INPUTS, axis=1).astype("f4")
        targets = np.eye(3, dtype="f4")[np.roll(inputs[:, 0] > 0, -3).astype(int)]
        return Runs(inputs[None], targets[None])

    start, batches = random_network("a", 16, DILATIONS, random), (batch() for _ in range(200))
    network = train_network(start, batches, Schedule(200, 0.01))
    (inputs,), (targets,) = batch()
    assert np.mean(plain_logits(network, inputs).argmax(axis=1) == targets.argmax(axis=1)) > 0.9


def test_blocks_leave_no_seam():
    model, features = load_model(None), extract_features(open_audio(SAMPLE / "rytas.flac"))
    scorer = NetworkScorer(model.network, model.acoustic, features, 0)
    blocks = np.concatenate([scorer.scores(n, n + 1000) for n in range(0, len(features), 1000)])
    whole = scorer.scores(0, len(features))
    assert blocks.shape == (len(features), model.acoustic.states)
    np.testing.assert_allclose(blocks[990:1010], whole[990:1010], atol=0.2)


def test_the_discriminant_gives_the_posteriors_of_gaussians_with_one_covariance():
    random = np.random.default_rng(0)
    means, mixing = random.normal(size=(3, 4)), np.eye(4) + random.normal(0, 0.2, (4, 4))
    labels = random.integers(3, size=30_000)
    rows = (means[labels] + random.normal(size=(len(labels), 4)) @ mixing).astype("f4")
    flat = np.zeros((len(rows), 3), "f4")
    labels[::7] = UNLABELLED
    good, misleading = (DiscriminantStats.of(rows * sign, labels, flat) for sign in (1, -1))
    discriminant = LinearDiscriminant.estimate(good.plus(misleading).without(misleading), 10, 1)
    true = [stats.multivariate_normal(mean, mixing.T @ mixing).logpdf(rows[:99]) for mean in means]
    found = special.softmax(discriminant.log_likelihoods(rows[:99]), axis=1)
    np.testing.assert_allclose(found, special.softmax(true, axis=0).T, atol=0.03)
