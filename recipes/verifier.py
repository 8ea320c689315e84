"""Fit the verifier's classifiers to trials, by maximum likelihood, so that they are calibrated."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor

from corpus_tools._util.arrays import Flags, Floats, Ints
from corpus_tools.training.optimization import Layer, Schedule, minimize, random_layer
from corpus_tools.verification.classifier import (
    TRAINED_SHARES,
    ErrorKind,
    MisreadingClassifier,
    Verifier,
)
from recipes.trials import Trial

# So small a network depends on where it starts, so the mean of several is taken.
_UNITS, _STARTS = 24, 4
_SCHEDULE = Schedule(updates=2500, rate=1e-2, weight_decay=0.04)
_BATCH_TRIALS = 256
# The Lithuanian trials come from only a hundred sentences, so the others count for this share.
_FOREIGN_SHARE = 0.3
# The log odds that every hypothesis starts from.
_FIRST_BIAS = -6.0


class _Rows(NamedTuple):
    """One classifier's rows, of all the trials or of a batch.

    Attributes:
        inputs: The standardised measures, and last whether the speech is in another language.
        is_true: Of the shape (rows, hypotheses a row).
        trials: The trial that each row belongs to.
    """

    inputs: Floats
    is_true: Flags
    trials: Ints


def fit_verifier(trials: Sequence[Trial], effort: float = 1.0) -> Verifier:
    """Fit the three classifiers jointly, with each kind of error drawn by its assumed share.

    They are told which trials are of other languages, whose respelled texts fit worse. That input
    is then dropped, which leaves the odds for Lithuanian.
    """
    measures = [[t.evidence.words for t in trials], [t.evidence.rivals for t in trials]]
    measures.append([t.evidence.cuts for t in trials])
    truths = zip(
        *((t.true_words, t.true_rivals[:, None], t.wrong_ends[:, None]) for t in trials),
        strict=True,
    )
    is_foreign = np.array([not trial.is_lithuanian for trial in trials])
    tables, scales = [], []
    for own, is_true in zip(measures, truths, strict=True):
        rows, owners = np.concatenate(own), np.repeat(range(len(own)), list(map(len, own)))
        centre, spread = rows.mean(axis=0), rows.std(axis=0) + 1e-6
        inputs = np.column_stack([(rows - centre) / spread, is_foreign[owners]]).astype(np.float32)
        tables.append(_Rows(inputs, np.concatenate(is_true), owners))
        scales.append((centre, spread))
    weights = _weights(trials)
    fits = [_fit(tables, weights, effort, np.random.default_rng(seed)) for seed in range(_STARTS)]
    return Verifier(
        *(_mean_of([fit[2 * n : 2 * n + 2] for fit in fits], *own) for n, own in enumerate(scales))
    )


def _weights(trials: Sequence[Trial]) -> Floats:
    shares = {None: 1 - TRAINED_SHARES.sum(), **dict(zip(ErrorKind, TRAINED_SHARES, strict=True))}
    counts = Counter((trial.kind, trial.is_lithuanian) for trial in trials)
    weights = np.array(
        [
            shares[trial.kind]
            * (1 - _FOREIGN_SHARE if trial.is_lithuanian else _FOREIGN_SHARE)
            / counts[trial.kind, trial.is_lithuanian]
            for trial in trials
        ]
    )
    return np.asarray(weights / weights.sum())


def _fit(
    tables: Sequence[_Rows], weights: Floats, effort: float, random: Generator
) -> list[Floats]:
    start = []
    for inputs, is_true, _ in tables:
        start.append(random_layer(inputs.shape[1], _UNITS, 1, random))
        start.append(random_layer(_UNITS, is_true.shape[1], 0.3, random))
    return minimize(start, _loss, _batches(tables, weights, random), _SCHEDULE.scaled(effort))


def _batches(
    tables: Sequence[_Rows], weights: Floats, random: Generator
) -> Iterator[tuple[list[_Rows], Floats]]:
    """Draw all trials alike, as the rare wrong ones teach the most, and give their weights."""
    edges = [np.searchsorted(rows.trials, np.arange(len(weights) + 1)) for rows in tables]
    while True:
        chosen, batch = random.integers(len(weights), size=_BATCH_TRIALS), []
        for (inputs, is_true, _), own in zip(tables, edges, strict=True):
            counts = own[chosen + 1] - own[chosen]
            owners = np.repeat(np.arange(_BATCH_TRIALS), counts)
            rows = np.arange(len(owners)) + (own[chosen + 1] - np.cumsum(counts))[owners]
            batch.append(_Rows(inputs[rows], is_true[rows], owners))
        yield batch, weights[chosen] * len(weights)


def _loss(layers: Sequence[Layer], batch: tuple[Sequence[_Rows], Floats]) -> Tensor:
    """A trial's hypotheses compete with one another and with "nothing is wrong", whose odds are 1.

    The likelihood is that of its true ones, or of "nothing" if it has none.
    """
    tables, weights = batch
    total, true = (torch.zeros(len(weights), dtype=torch.float64) for _ in range(2))
    for hidden, output, rows in zip(layers[::2], layers[1::2], tables, strict=True):
        inputs, is_true, trials = map(torch.from_numpy, rows)
        odds = (output(hidden(inputs).relu()).double() + _FIRST_BIAS).clamp(-200, 200).exp()
        total = total.index_add(0, trials, odds.sum(dim=1))
        true = true.index_add(0, trials, (odds * is_true).sum(dim=1))
    return (torch.from_numpy(weights) * (total.log1p() - (true + (true == 0)).log())).mean()


def _mean_of(
    members: Sequence[Sequence[Floats]], centre: Floats, spread: Floats
) -> MisreadingClassifier:
    """The mean of several perceptrons' log odds is one perceptron with all their hidden units."""
    hidden, outputs = np.hstack([own for own, _ in members]), np.array([own for _, own in members])
    scaled = hidden[:-2] / spread[:, None]
    weights = np.concatenate(outputs[:, :-1]) / len(members)
    return MisreadingClassifier(
        np.vstack([scaled, hidden[-1] - centre @ scaled], dtype=np.float32),
        np.vstack([weights, outputs[:, -1].mean(axis=0) + _FIRST_BIAS], dtype=np.float32),
    )
