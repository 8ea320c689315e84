import numpy as np

from corpus_tools.acoustic.gmm import SILENCE
from corpus_tools.decoding.forced import Variant, align, with_filler_column
from corpus_tools.models.file import Model
from corpus_tools.parallel.pool import Workers
from corpus_tools.training.baum_welch import Example
from corpus_tools.training.trainer import Size, Trainer
from tests.acoustic.toy import UNITS, Drawn, say, toy_model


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
        Model(Trainer(examples, workers).tie_states(truth, Size(18, 1), None), "other").save(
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
