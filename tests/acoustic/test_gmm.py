import numpy as np
import pytest
from scipy import stats

from tests.acoustic.toy import toy_model


@pytest.fixture
def random():
    return np.random.default_rng(0)


def test_scores_are_scipy_densities_of_the_best_gaussian(random):
    model, vectors = toy_model(random), random.normal(size=(200, 39))
    densities = stats.norm.logpdf(vectors[:, None, None], model.means, np.sqrt(model.variances))
    expected = (densities.sum(axis=3) + np.log(model.weights)).max(axis=2)
    np.testing.assert_allclose(model.score(vectors), expected, rtol=1e-4)
