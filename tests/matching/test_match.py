import math
from functools import cache

import numpy as np
import pytest
from scipy import linalg, signal

from benchmarks.harness import DATA
from corpus_tools import Utterance, match
from corpus_tools.features import lpc as prediction
from corpus_tools.features.endpoints import endpoints
from corpus_tools.matching.decisions import equal_error
from corpus_tools.matching.dtw import best_path, warped
from tests.helpers import garsynas


def plain_warp(local, warping):
    @cache
    def least(i, j, may_stay=True):
        if min(i, j) < 0:
            return math.inf
        if (i, j) == (0, 0):
            return local[0, 0] * (2 if warping == "sakoe-chiba" else 1)
        if warping == "sakoe-chiba":
            return local[i, j] + min(
                least(i - 1, j), least(i, j - 1), least(i - 1, j - 1) + local[i, j]
            )
        stay = least(i - 1, j, False) if may_stay else math.inf
        return local[i, j] + min(least(i - 1, j - 1), least(i - 1, j - 2), stay)

    rows, columns = local.shape
    return least(rows - 1, columns - 1) / (rows + columns * (warping == "sakoe-chiba"))


@pytest.mark.parametrize("warping", ["itakura", "sakoe-chiba"])
def test_warping_equals_its_definition_and_its_path_has_that_cost(warping):
    for seed in range(60):
        chance = np.random.default_rng(seed)
        edges = np.cumsum([0, *chance.integers(1, 12, 3)])
        local = chance.random((chance.integers(1, 12), edges[-1])).astype(np.float32)
        blocks = np.split(local, edges[1:-1], axis=1)
        expected = [plain_warp(block, warping) for block in blocks]
        assert warped(local.copy(), edges, warping) == pytest.approx(expected, rel=1e-5)
        assert (warped(local.copy(), edges, warping, 0.2) >= np.array(expected) - 1e-5).all()
        if len(path := best_path(blocks[0], warping)):
            weights = (
                np.diff(path, axis=0, prepend=-1).sum(axis=1) if warping == "sakoe-chiba" else None
            )
            assert np.average(blocks[0][tuple(path.T)], weights=weights) == pytest.approx(
                expected[0], rel=1e-5
            )


def test_linear_alignment_follows_the_diagonal():
    local = np.arange(15, dtype=np.float32).reshape(3, 5)
    assert best_path(local, "linear").tolist() == [[0, 0], [1, 2], [2, 4]]


def test_prediction_equals_scipy_and_its_roots_lie_on_the_circle_and_interlace():
    sound = signal.lfilter([1], [1, -1.2, 0.9], np.random.default_rng(0).normal(size=2000))
    lags = prediction.autocorrelations(sound, 8000, 0.045, 9)
    polynomials, _ = prediction.predictors(lags)
    assert -polynomials[9, 1:] == pytest.approx(linalg.solve_toeplitz(lags[9, :-1], lags[9, 1:]))
    p, q = (prediction.root_angles(polynomials, symmetric=s)[9] for s in (True, False))
    singular = np.append(polynomials[9], 0) + np.append(0, polynomials[9, ::-1])
    assert abs(np.polyval(singular, np.exp(1j * p))).max() < 1e-6
    assert (p[:-1] < q).all() and (q < p[1:]).all()


def test_endpoints_bridge_a_closure_and_leave_out_a_click():
    level = np.full(200, -70.0)
    level[10:12], level[60:90], level[98:106] = -10, -10, -40
    found = endpoints(level)
    assert (found.start, found.stop) == pytest.approx((60, 106), abs=1)


def test_the_equal_error_rate():
    assert equal_error([1, 2, 3, 6], [4, 5, 7, 8]) == (0.25, 4)


def tone(hertz, seconds, text=""):
    time = np.arange(int(8000 * seconds)) / 8000
    sound = np.pad(signal.chirp(time, hertz[0], seconds, hertz[1]), 2400)
    return Utterance(sound + np.random.default_rng(0).normal(0, 1e-3, len(sound)), 8000, text)


@pytest.mark.parametrize("features", ["mfcc", "mel", "lpc", "formants"])
def test_a_slower_glide_is_named_and_pruning_skips_other_lengths(features):
    up, down = (400, 2000), (2000, 400)
    templates = [
        tone(up, 0.3, "up"),
        tone(up, 0.5, "up"),
        tone(down, 0.3, "down"),
        tone(up, 1.5, "long"),
    ]
    found = match(templates, [tone(down, 0.45), tone(up, 0.4)], features=features, pruning=2)
    assert ([one.label for one in found.matches.values()], found.saved) == (["down", "up"], 0.5)


@pytest.mark.needs("data")
def test_real_digits_and_their_speakers(tmp_path):
    folders = DATA / "digits" / "templates", DATA / "digits" / "tests"
    result = garsynas("match", *folders)
    truth = {path.stem: path.read_text().strip() for path in folders[1].rglob("*.txt")}
    heard = dict(line.split("\t") for line in result.stdout.splitlines())
    assert sum(heard[stem] == label for stem, label in truth.items()) >= 0.96 * len(truth)
    verdicts = garsynas("match", *folders, "--verify")
    assert "Equal error rate" in verdicts.stderr and verdicts.stdout.count("accepted") > 200
    garsynas("match", folders[0], min(folders[1].glob("*/*.[wf]*")), "--figures", tmp_path)
    assert len(list(tmp_path.glob("*.png"))) == 1
