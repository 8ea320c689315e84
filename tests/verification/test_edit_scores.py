import numpy as np
import pytest

from corpus_tools.verification.edit_scores import (
    ADDED,
    CHANGED,
    DROPPED,
    chain_scores,
    edit_gains,
    sweep,
    with_pauses,
)

CHAIN, WORDS = np.arange(9, dtype=np.int32), np.array([[0, 3], [3, 6], [6, 9]])
BEFORE, AFTER, PAUSE, OTHER = [0, 1, 2], [6, 7, 8], 13, 14


def best(columns, chain):
    """The textbook Viterbi recursion along one chain of states."""
    scores = np.append(0.0, np.full(len(chain), -np.inf))
    for frame in columns:
        scores = np.append(-np.inf, np.maximum(scores[1:], scores[:-1]) + frame[chain])
    return scores[-1]


@pytest.fixture(params=range(10))
def columns(request):
    return np.random.default_rng(request.param).normal(-2, 3, (40, 15)).astype("f4")


def test_edit_gains_equal_a_search_of_each_edited_chain(columns):
    edges = sweep(columns, CHAIN, np.arange(40) * 9 // 40, WORDS)
    gains = edit_gains(*edges, columns[:, OTHER].copy(), columns[:, PAUSE].copy())
    whole, word = best(columns, CHAIN), [OTHER] * 10
    dropped = max(best(columns, BEFORE + AFTER), best(columns, [*BEFORE, PAUSE, *AFTER]))
    changed, added = best(columns, BEFORE + word + AFTER), best(columns, [*CHAIN, *word])
    found = gains[1, DROPPED], gains[1, CHANGED], gains[3, ADDED]
    assert found == pytest.approx(np.array([dropped, changed, added]) - whole, abs=1e-3)


def test_a_rivals_score_equals_a_search_of_the_whole_sentence_with_it(columns):
    before, after, _ = sweep(columns, CHAIN, np.arange(40) * 9 // 40, WORDS)
    before, after = with_pauses(before, after, columns[:, PAUSE].copy())
    rivals = [[3, 4, 5], [], [9], [3, 4, 10, 11, 12, 3]]
    states, ends = (
        np.concatenate(rivals).astype("i4"),
        np.cumsum(list(map(len, rivals)), dtype="i4"),
    )
    pauses = ([], [PAUSE])
    expected = [
        max(
            best(columns, BEFORE + first + rival + last + AFTER) - 5 * len(first + last)
            for first in pauses
            for last in pauses
        )
        for rival in rivals
    ]
    scores = chain_scores(columns, before[1], after[2], states, ends)
    assert scores == pytest.approx(expected, abs=1e-3)
