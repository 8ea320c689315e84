import numpy as np
import pytest
from scipy import stats

from corpus_tools import InputError
from corpus_tools.acoustic.adaptation import FmllrTransform, estimate_fmllr, map_adapt
from corpus_tools.acoustic.stats import GmmStats, WeightedFrames, accumulate
from corpus_tools.acoustic.units import all_units
from corpus_tools.models.file import Model
from corpus_tools.models.loading import STARTING_MODEL
from tests.acoustic.toy import UNITS, say, toy_model


@pytest.fixture
def random():
    return np.random.default_rng(0)


def test_scores_are_scipy_densities_of_the_best_gaussian(random):
    model, vectors = toy_model(random), random.normal(size=(200, 39))
    densities = stats.norm.logpdf(vectors[:, None, None], model.means, np.sqrt(model.variances))
    expected = (densities.sum(axis=3) + np.log(model.weights)).max(axis=2)
    np.testing.assert_allclose(model.score(vectors), expected, rtol=1e-4)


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


def test_the_starting_model_is_small_and_covers_the_alphabet():
    assert STARTING_MODEL.stat().st_size < 5_000_000
    assert Model.load(STARTING_MODEL).acoustic.units == all_units()


def test_a_model_is_stored_without_change(tmp_path):
    Model.load(STARTING_MODEL).save(tmp_path / "m.npz")
    with np.load(STARTING_MODEL) as before, np.load(tmp_path / "m.npz") as after:
        assert all(np.array_equal(before[n], after[n]) for n in before if n != "version")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 99}, "Upgrade garsynas"),
        ({"units": np.array([{}], object)}, "not a garsynas model"),
        (
            {"questions": np.zeros((1, 1)), "nodes": np.zeros((1, 4)), "roots": [0]},
            "not a garsynas",
        ),
        ({"stay": np.zeros(3)}, "not a garsynas model"),
    ],
)
def test_a_newer_pickled_or_inconsistent_model_is_refused(tmp_path, change, message):
    with np.load(STARTING_MODEL) as arrays:
        np.savez(tmp_path / "m.npz", **{**arrays, **change})
    with pytest.raises(InputError, match=message):
        Model.load(tmp_path / "m.npz")
