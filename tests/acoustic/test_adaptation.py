import numpy as np
import pytest

from corpus_tools.acoustic.adaptation import FmllrTransform, estimate_fmllr, map_adapt
from corpus_tools.acoustic.stats import GmmStats, WeightedFrames, accumulate
from tests.acoustic.toy import UNITS, say, toy_model


@pytest.fixture
def random():
    return np.random.default_rng(0)


def test_the_transform_undoes_a_known_distortion(random):
    model = toy_model(random, dimensions=6)
    vectors, states = say(model, random.choice(UNITS, 2000), random)
    distorted = (vectors @ (np.eye(6) + random.normal(0, 0.1, (6, 6))) + 0.5).astype(np.float32)
    transform = FmllrTransform.identity(6)
    for _ in range(3):
        transform = estimate_fmllr(model, distorted, states, transform)
    assert np.abs(distorted - vectors).mean() > 0.5
    assert np.abs(transform.apply(distorted) - vectors).mean() < 0.05


def test_adaptation_weighs_the_old_mean_as_so_many_frames(random):
    model, vectors = toy_model(random, gaussians=1), random.normal(5, 1, (30, 39))
    adapted = map_adapt(
        model, accumulate(model, WeightedFrames.certain(vectors, np.full(30, 7))), prior_frames=10
    )
    expected = model.means.copy()
    expected[7, 0] = (10 * model.means[7, 0] + vectors.sum(axis=0)) / 40
    np.testing.assert_allclose(adapted.means, expected, atol=1e-5)
    unchanged = map_adapt(model, GmmStats.empty(model), prior_frames=10)
    np.testing.assert_allclose(unchanged.variances, model.variances, rtol=1e-5)
