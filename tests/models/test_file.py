import numpy as np
import pytest

from corpus_tools import InputError
from corpus_tools.acoustic.units import all_units
from corpus_tools.models.file import Model
from corpus_tools.models.loading import STARTING_MODEL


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
        ({"network_hidden": np.zeros((3, 5, 5))}, "not a garsynas model"),
        ({"network_priors": np.full(162, np.nan)}, "not a garsynas model"),
        ({"rival_hidden": np.zeros((2, 4))}, "not a garsynas model"),
    ],
)
def test_a_newer_pickled_or_inconsistent_model_is_refused(tmp_path, change, message):
    with np.load(STARTING_MODEL) as arrays:
        np.savez(tmp_path / "m.npz", **{**arrays, **change})
    with pytest.raises(InputError, match=message):
        Model.load(tmp_path / "m.npz")
