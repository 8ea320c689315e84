"""Estimate how often a script is wrong, which is the prior of each of its sentences."""

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.verification.classifier import TEXT_KINDS, TRAINED_SHARES

_EM_ITERATIONS = 30


def prior_factors(odds: Floats, prior_sentences: float, least: Floats) -> Floats:
    """Find how much likelier each kind of error is in this script than the classifiers assume.

    The shares are found by expectation-maximisation (Saerens, Latinne and Decaestecker 2002). They
    have no upper limit, so that a worse script is always judged more strictly.

    Args:
        odds: Each sentence's odds of each kind of error in its text, (sentences, `TEXT_KINDS`).
        prior_sentences: The assumed shares count as so many sentences.
        least: The lowest factor for each kind, so that a careful reader's one slip is caught.
    """
    assumed = np.append(TRAINED_SHARES[:TEXT_KINDS], 1 - TRAINED_SHARES.sum())
    weights, factors = np.column_stack([odds, np.ones(len(odds))]), np.ones(len(assumed))
    for _ in range(_EM_ITERATIONS):
        posteriors = weights * factors
        posteriors /= posteriors.sum(axis=1, keepdims=True)
        factors = posteriors.sum(axis=0) / assumed + prior_sentences
        factors = np.maximum(factors / factors[-1], np.append(least, 1))
    return factors[:-1]
