import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpus_tools.verification.classifier import TEXT_KINDS, TRAINED_SHARES, ErrorKind
from corpus_tools.verification.prior import prior_factors

ASSUMED = TRAINED_SHARES[:TEXT_KINDS] / (1 - TRAINED_SHARES.sum())
NO_FLOOR = np.zeros(TEXT_KINDS)


def odds_of(kinds, random):
    """Bayes' odds from a measure for each kind, which an error of that kind raises by 3."""
    measures = random.normal(3.0 * (kinds[:, None] == np.arange(TEXT_KINDS)))
    return ASSUMED * np.exp(3 * measures - 4.5)


@pytest.mark.parametrize("share", [0.02, 0.2, 0.6, 0.9])
def test_a_scripts_share_of_errors_is_found(share):
    random = np.random.default_rng(0)
    kinds = np.where(random.random(5000) < share, ErrorKind.OTHER_WORD, -1)
    odds = ASSUMED * prior_factors(odds_of(kinds, random), 1, NO_FLOOR)
    assert odds[ErrorKind.OTHER_WORD] / (1 + odds.sum()) == pytest.approx(share, abs=0.02)


@given(st.integers(0, 99), st.integers(2, 60), st.integers(0, TEXT_KINDS - 1))
def test_a_sentence_that_is_plainly_spoiled_lowers_the_odds_of_no_error(seed, sentences, kind):
    odds = odds_of(np.full(sentences, -1), np.random.default_rng(seed))
    odds[0] = 1e-4
    before = prior_factors(odds, 20, NO_FLOOR)
    odds[0, kind] = 1e4
    after = prior_factors(odds, 20, NO_FLOOR)
    assert after[kind] > before[kind] and (after >= 0.99 * before).all()


def test_a_faultless_script_lowers_the_odds_only_to_their_floor():
    least = np.full(TEXT_KINDS, 0.3)
    np.testing.assert_allclose(prior_factors(np.zeros((1000, TEXT_KINDS)), 20, least), least)
