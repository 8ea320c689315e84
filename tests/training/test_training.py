from itertools import combinations

import numpy as np
import pytest

from corpus_tools.acoustic.gmm import SILENCE
from corpus_tools.decoding import forward_backward
from corpus_tools.decoding.forced import Variant, align, with_filler_column
from corpus_tools.decoding.forward_backward import StatePath, occupancy
from corpus_tools.models.file import Model
from corpus_tools.parallel.pool import Workers
from corpus_tools.training.baum_welch import Example
from corpus_tools.training.trainer import Size, Trainer
from corpus_tools.verification.edit_scores import ADDED, CHANGED, DROPPED, edit_gains
from tests.acoustic.toy import UNITS, Drawn, say, toy_model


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


@pytest.mark.parametrize("seed", range(10))
def test_edit_gains_equal_a_search_of_each_edited_chain(seed):
    random = np.random.default_rng(seed)
    fit, other = random.normal(-2, 2, (40, 14)).astype("f4"), random.normal(-1, 1, 40).astype("f4")
    columns = np.column_stack([fit, other])

    def best(chain):
        scores = np.append(0.0, np.full(len(chain), -np.inf))
        for frame in columns:
            scores = np.append(-np.inf, np.maximum(scores[1:], scores[:-1]) + frame[chain])
        return scores[-1]

    chain, words = np.arange(9, dtype=np.int32), np.array([[0, 3], [3, 6], [6, 9]])
    gains = edit_gains(fit, other, fit[:, 13].copy(), chain, np.arange(40) * 9 // 40, words)
    whole, word = best(chain), [14] * 10
    before, after = [0, 1, 2], [6, 7, 8]
    dropped = max(best(before + after), best([*before, 13, *after]))
    assert gains[1, DROPPED] == pytest.approx(dropped - whole, abs=1e-3)
    assert gains[1, CHANGED] == pytest.approx(best(before + word + after) - whole, abs=1e-3)
    assert gains[3, ADDED] == pytest.approx(best([*chain, *word]) - whole, abs=1e-3)


def drawn(truth, random, count, colouring=0.0):
    """Sentences of one word; with `colouring`, an a sounds otherwise after b."""
    for _ in range(count):
        word = tuple(random.choice(list("abc"), 6).tolist())
        vectors, states = say(truth, [SILENCE, *word, SILENCE], random)
        unit = np.cumsum((states % 3 == 0) & (np.diff(states, prepend=-1) != 0)) - 2
        after_b = [index for index in range(1, 6) if word[index - 1 : index + 1] == ("b", "a")]
        vectors[np.isin(unit, after_b), 20:] += colouring
        yield Example(Drawn(vectors), [[Variant((word,))]]), states


def test_training_from_a_flat_start_finds_the_true_units():
    random = np.random.default_rng(0)
    examples, answers = zip(*drawn(toy_model(random), random, 60), strict=True)
    with Workers(1) as workers:
        trainer = Trainer(examples[:50], workers)
        model = trainer.mix(trainer.flat_start(UNITS), 2)
    scores = [with_filler_column(model.score(example.vectors())) for example in examples[50:]]
    found = [
        align(model, s, e.transcript).state_path.states
        for s, e in zip(scores, examples[50:], strict=True)
    ]
    assert model.weights.shape[1] == 2
    assert np.mean(np.concatenate(found) // 3 == np.concatenate(answers[50:]) // 3) > 0.95


def test_the_tree_finds_the_context_that_matters_and_is_stored(tmp_path):
    random = np.random.default_rng(0)
    truth = toy_model(random, gaussians=1)
    examples = [example for example, _ in drawn(truth, random, 200, colouring=2.0)]
    with Workers(1) as workers:
        Model(Trainer(examples, workers).grow(truth, Size(18, 1), None), "other").save(
            tmp_path / "m"
        )
    model = Model.load(tmp_path / "m").acoustic
    after_a, after_b, after_c = (set(model.states_of((left, "a"))[3:]) for left in "abc")
    assert model.states == 18
    assert after_a == after_c
    assert not after_a & after_b


def test_the_size_of_a_model_follows_the_amount_of_speech():
    minutes, hours = Size.for_data(48_000, 40), Size.for_data(3_600_000, 40)
    assert minutes == Size(120, 2)
    assert hours.states > 1000
    assert hours.gaussians >= 8
