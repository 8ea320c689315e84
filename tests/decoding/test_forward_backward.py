from itertools import combinations

import numpy as np
import pytest

from corpus_tools.decoding import forward_backward
from corpus_tools.decoding.forward_backward import StatePath, occupancy
from tests.acoustic.toy import toy_model


def paths(frames, states):
    for cuts in combinations(range(1, frames), states - 1):
        yield np.searchsorted(cuts, np.arange(frames), side="right")


@pytest.mark.parametrize("seed", range(10))
def test_forward_backward_equals_the_sum_over_every_path(seed):
    random = np.random.default_rng(seed)
    model, chain = toy_model(random), random.integers(15, size=6).astype(np.int32)
    scores, change = random.normal(0, 3, (11, 15)).astype("f4"), random.normal(size=11).astype("f4")
    expected = np.zeros((11, 6))
    for path in paths(11, 6):
        moves = np.diff(path)
        log = 0.3 * scores[np.arange(11), chain[path]].sum()
        log += model.transitions[moves, chain[path[:-1]]].sum()
        log += forward_backward._CHANGE_WEIGHT * change[np.searchsorted(path, 3)]
        expected[np.arange(11), path] += np.exp(log)
    expected /= expected[0].sum()
    found = occupancy(model, scores, change, StatePath(chain, path), 0.3, reach=6)
    np.testing.assert_allclose(found.posteriors, expected, atol=2e-3)
    np.testing.assert_allclose(found.durations, expected.sum(axis=0), atol=5e-3)
