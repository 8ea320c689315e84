import numpy as np
import pytest

from corpus_tools.verification.edit_scores import ADDED, CHANGED, DROPPED, edit_gains


@pytest.mark.parametrize("seed", range(10))
def test_edit_gains_equal_a_search_of_each_edited_chain(seed):
    random = np.random.default_rng(seed)
    llr, other = random.normal(-2, 2, (40, 14)).astype("f4"), random.normal(-1, 1, 40).astype("f4")
    columns = np.column_stack([llr, other])

    def best(chain):
        scores = np.append(0.0, np.full(len(chain), -np.inf))
        for frame in columns:
            scores = np.append(-np.inf, np.maximum(scores[1:], scores[:-1]) + frame[chain])
        return scores[-1]

    chain, words = np.arange(9, dtype=np.int32), np.array([[0, 3], [3, 6], [6, 9]])
    gains = edit_gains(llr, other, llr[:, 13].copy(), chain, np.arange(40) * 9 // 40, words)
    whole, word = best(chain), [14] * 10
    before, after = [0, 1, 2], [6, 7, 8]
    dropped = max(best(before + after), best([*before, 13, *after]))
    assert gains[1, DROPPED] == pytest.approx(dropped - whole, abs=1e-3)
    assert gains[1, CHANGED] == pytest.approx(best(before + word + after) - whole, abs=1e-3)
    assert gains[3, ADDED] == pytest.approx(best([*chain, *word]) - whole, abs=1e-3)
