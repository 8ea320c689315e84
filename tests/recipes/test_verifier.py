from pathlib import Path

import numpy as np

from corpus_tools._util.arrays import logistic
from corpus_tools.verification.classifier import TEXT_KINDS, TRAINED_SHARES, ErrorKind, Evidence
from recipes.common_voice import TrainingClip
from recipes.slips import SLIPS, spoil
from recipes.trials import Trial
from recipes.verifier import fit_verifier


def test_the_verifier_finds_the_true_posteriors_whatever_the_share_of_trials():
    """An error raises one measure by 2, so Bayes' rule has a closed form.

    All the measures of another language are higher by 1, which must not move the Lithuanian odds.
    """
    random = np.random.default_rng(0)

    def trial(kind, language):
        at_words = np.outer(
            np.arange(4) == random.integers(4), [k == kind for k in range(TEXT_KINDS)]
        )
        ends = (np.arange(2) == random.integers(2)) & (kind == ErrorKind.CUT)
        words, cuts = (
            random.normal(2.0 * flags + (language != "lt"))[:, None]
            for flags in (at_words.any(axis=1), ends)
        )
        evidence = Evidence(words, (), random.normal(size=(1, 1)), cuts)
        clip = TrainingClip(Path(), language, "", "", "")
        return Trial(clip, kind, evidence, at_words, np.zeros(1, bool), ends)

    kinds = [*ErrorKind, *[None] * 5] * 1000
    verifier = fit_verifier([trial(k, language) for k in kinds for language in ("lt", "cs")], 0.3)
    measure = np.linspace(0, 3, 7)[:, None]
    priors = np.log(TRAINED_SHARES / (1 - TRAINED_SHARES.sum()))
    for classifier, prior in (
        (verifier.words, priors[:TEXT_KINDS] - np.log(4)),
        (verifier.cuts, priors[TEXT_KINDS:] - np.log(2)),
    ):
        found = logistic(classifier.log_odds(measure))
        np.testing.assert_allclose(found, logistic(prior + 2 * measure - 2), atol=0.06)


def test_every_kind_of_slip_changes_the_script_at_the_place_that_it_names():
    said, random = (
        ["seimas", "vakar", "jau", "pritarė", "šiam", "įstatymui"],
        np.random.default_rng(0),
    )
    for name in list(SLIPS) * 10:
        words, places, _ = spoil(said, name, ["komisija"], random)
        assert words != said and 0 <= places.start < places.stop <= len(words)
        assert words[: places.start] == said[: places.start]
        assert words[places.stop :] == said[len(said) - len(words) + places.stop :]
        assert len(words) - len(said) == name.endswith("dropped") - name.endswith("added")
