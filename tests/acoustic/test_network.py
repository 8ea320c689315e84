import numpy as np
import pytest
from scipy import special, stats

from corpus_tools.acoustic.discriminant import UNLABELLED, DiscriminantStats, LinearDiscriminant
from corpus_tools.acoustic.network import DILATIONS, INPUTS, spliced
from corpus_tools.acoustic.network_scorer import NetworkScorer
from corpus_tools.audio.reading import open_audio
from corpus_tools.features.mfcc import BANDS, extract_features
from corpus_tools.models.loading import load_model
from corpus_tools.training.backpropagation import (
    Batch,
    Schedule,
    gradients,
    random_network,
    train_network,
)
from tests.helpers import SAMPLE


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
    network, inputs = random_network("ab", random, 8), spliced(random.normal(size=(frames, BANDS)))
    network.hidden[:, -1] = random.normal(size=(len(DILATIONS), 8))
    assert inputs.shape == ((frames + 1) // 2, INPUTS)
    scores = network.log_likelihoods(network.embed(inputs)) + network.log_priors
    np.testing.assert_allclose(scores, plain_logits(network, inputs), atol=1e-4)


def test_the_gradients_equal_finite_differences():
    random = np.random.default_rng(0)
    network = random_network("ab", random, 8)
    batch = Batch(random.normal(size=(20, INPUTS)).astype("f4"), random.dirichlet(np.ones(6), 20))

    def loss():
        log_posteriors = special.log_softmax(plain_logits(network, batch.inputs), axis=1)
        return -np.mean(np.sum(batch.targets * log_posteriors, axis=1))

    slopes = gradients(network, batch, [np.ones((20, 8), "f4")] * 4)
    for weights, slope in zip([network.first, *network.hidden, network.last], slopes, strict=True):
        for place in [(-1, 1), *zip(random.integers(len(weights), size=5), range(5), strict=True)]:
            before, old = loss(), weights[place]
            weights[place] += 1e-4
            expected = (loss() - before) / (weights[place] - old)
            weights[place] = old
            assert slope[place] == pytest.approx(expected, abs=2e-4)


def test_training_learns_a_label_that_only_a_later_step_shows():
    random = np.random.default_rng(0)

    def batch():
        inputs = np.repeat(random.normal(size=(200, 1)), INPUTS, axis=1).astype("f4")
        return Batch(inputs, np.eye(3, dtype="f4")[np.roll(inputs[:, 0] > 0, -3).astype(int)])

    start, batches = random_network("a", random, 16), (batch() for _ in range(200))
    network = train_network(start, batches, Schedule(200, 0.01, 0.0), random)
    inputs, targets = batch()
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
