"""Linear discriminant analysis (LDA) of embeddings, learned from the recording that it scores.

Each phone state is a Gaussian, and all share one full covariance. That has a closed form, so every
part of a recording can be scored by means that were estimated without it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats, Ints

# The label of a step whose phone state is not known.
UNLABELLED = -1


class Part(NamedTuple):
    """A stretch of steps that is left out together.

    Attributes:
        embeddings: (steps, dims).
        labels: Each step's phone state by the transcript, or `UNLABELLED`; (steps,).
        posteriors: Of each phone state by the sound alone, (steps, phone states).
    """

    embeddings: Floats
    labels: Ints
    posteriors: Floats


class LinearDiscriminant:
    """Scores each of `parts` with what the labels of the other parts teach.

    Args:
        prior_steps: A state's mean is drawn by this many steps toward the mean under the
            posteriors, which needs no label. That serves the states that are rare here.
        ridge: The share of the mean variance that is added to every variance.
    """

    def __init__(self, parts: Sequence[Part], prior_steps: float, ridge: float) -> None:
        states, dims = parts[0].posteriors.shape[1], parts[0].embeddings.shape[1]
        self._prior_steps = prior_steps
        self._counts = np.zeros((len(parts), states, 1), np.float32)
        self._sums = np.zeros((len(parts), states, dims), np.float32)
        scatter, soft_sums, soft_counts = np.zeros((dims, dims)), np.zeros((states, dims)), 1e-6
        for counts, sums, part in zip(self._counts, self._sums, parts, strict=True):
            order = np.argsort(part.labels, kind="stable")[np.sum(part.labels == UNLABELLED) :]
            known, rows = part.labels[order], part.embeddings[order]
            present, firsts, steps = np.unique(known, return_index=True, return_counts=True)
            counts[present, 0] = steps
            sums[present] = np.add.reduceat(rows, firsts) if len(rows) else 0
            scatter += rows.T @ rows
            soft_sums += part.posteriors.T @ part.embeddings
            soft_counts += part.posteriors.sum(axis=0)[:, None]
        self._total_counts = self._counts.sum(axis=0)
        total = self._sums.sum(axis=0, dtype=float)
        self._total_sums = (total + prior_steps * soft_sums / soft_counts).astype(np.float32)
        within = scatter - total.T @ (total / np.maximum(self._total_counts, 1))
        within /= max(self.steps - np.count_nonzero(self._total_counts), 1)
        within += np.eye(dims) * (ridge * np.trace(within) / dims + 1e-6)
        self._precision = np.linalg.inv(within).astype(np.float32)

    @property
    def steps(self) -> int:
        """How many labelled steps it has learned from."""
        return int(self._total_counts.sum())

    def log_likelihoods(self, part: int, embeddings: Floats) -> Floats:
        """Score a part's embeddings as (steps, phone states), up to a constant a step."""
        counts = self._total_counts - self._counts[part] + np.float32(self._prior_steps)
        means = (self._total_sums - self._sums[part]) / counts
        weights = means @ self._precision
        scores = embeddings @ weights.T
        scores -= np.einsum("ij,ij->i", weights, means) / 2
        return scores
