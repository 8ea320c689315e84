"""Estimate a GMM-HMM's parameters: initial models, the M step of Baum-Welch, and mixing up."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.acoustic.gmm import STATES_PER_UNIT, AcousticModel
from corpus_tools.acoustic.stats import GmmStats
from corpus_tools.acoustic.tree import Tree

# The least occupancy, in frames, at which a Gaussian is split, and at which it is re-estimated.
_FRAMES_TO_SPLIT = 100
_FRAMES_TO_UPDATE = 5
# As a share of the pooled variance: a Gaussian with few or equal frames must not shrink to a point.
_VARIANCE_FLOOR = 0.05
# Guards against division by 0, for a dimension that never varies and a Gaussian with no frames.
_LEAST_VARIANCE, _LEAST_COUNT = 1e-6, 1e-3
# A state free to grow broad takes over the transitions on both sides of it, and so moves
# boundaries. Each variance is therefore drawn this far toward the pooled one, on a log scale.
_POOLING = 0.45
# In standard deviations: how far each half of a split Gaussian moves, as in HTK's mixing up.
_SPLIT_DEVIATIONS = 0.2
# Self-loop probabilities stay in this range, so that no duration becomes impossible.
_SELF_LOOP_LIMITS = (0.05, 0.98)


def flat_model(units: Sequence[str], vectors: Floats) -> AcousticModel:
    """Make a flat start: every state has the mean and variance of `vectors`, (frames, dims)."""
    states = STATES_PER_UNIT * len(units)
    return AcousticModel(
        tuple(units),
        weights=np.ones((states, 1)),
        means=np.tile(vectors.mean(axis=0, dtype=float), (states, 1, 1)),
        variances=np.tile(vectors.var(axis=0, dtype=float) + _LEAST_VARIANCE, (states, 1, 1)),
        self_loop_prob=np.full(states, 0.5),
    )


def cloned(
    model: AcousticModel, units: Sequence[str], parents: Sequence[tuple[str, ...]]
) -> AcousticModel:
    """Make a monophone model of new units, each copied from a sequence of `model`'s units.

    A unit starts with the first, the middle and the last state of its `parents`.
    """
    rows = [model.states_of(parent) for parent in parents]
    sources = [row[position] for row in rows for position in (0, len(row) // 2, -1)]
    return AcousticModel(
        tuple(units),
        model.weights[sources],
        model.means[sources],
        model.variances[sources],
        model.self_loop_prob[sources],
    )


def retied(model: AcousticModel, tree: Tree) -> AcousticModel:
    """Make a model with one tied state of one Gaussian for each leaf of `tree`.

    The Gaussian has the mean and variance of the first mixture that `model` has for the leaf's
    phone state.
    """
    sources = np.searchsorted(model.phone_states, tree.phone_states)
    weights = model.weights[sources, :, None]
    means = (weights * model.means[sources]).sum(axis=1, keepdims=True)
    spread = model.variances[sources] + (model.means[sources] - means) ** 2
    return AcousticModel(
        model.units,
        np.ones((len(sources), 1)),
        means,
        (weights * spread).sum(axis=1, keepdims=True),
        model.self_loop_prob[sources],
        tree if len(tree.nodes) else None,
    )


def reestimate(model: AcousticModel, statistics: GmmStats) -> AcousticModel:
    """Update the parameters from statistics: the M step of Baum-Welch (Rabiner 1989).

    The estimates are those of maximum likelihood, except that variances are floored and smoothed
    toward the pooled one. A Gaussian with too few frames keeps its mean and variance.
    """
    counts, sums, squares = statistics.split()
    enough, divisor = counts >= _FRAMES_TO_UPDATE, np.maximum(counts, _LEAST_COUNT)
    scatter = squares - sums**2 / divisor
    pooled = scatter.sum(axis=(0, 1)) / counts.sum() + _LEAST_VARIANCE
    floored = np.maximum(scatter / divisor, _VARIANCE_FLOOR * pooled)
    weights = counts[..., 0] + model.weights
    exit_prob = (statistics.entries + 1) / (counts.sum(axis=(1, 2)) + 2)
    return replace(
        model,
        weights=weights / weights.sum(axis=1, keepdims=True),
        means=np.where(enough, sums / divisor, model.means),
        variances=np.where(enough, floored ** (1 - _POOLING) * pooled**_POOLING, model.variances),
        self_loop_prob=np.where(
            statistics.entries > 0, np.clip(1 - exit_prob, *_SELF_LOOP_LIMITS), model.self_loop_prob
        ),
    )


def split_gaussians(model: AcousticModel, statistics: GmmStats) -> AcousticModel:
    """Mix up: double the Gaussians of every state, by splitting those with enough frames.

    The copy of any other gets the weight 0, so that the arrays stay rectangular.
    """
    is_split = statistics.split()[0] >= _FRAMES_TO_SPLIT
    shift = np.where(is_split, _SPLIT_DEVIATIONS, 0.0) * np.sqrt(model.variances)
    given = np.where(is_split[..., 0], model.weights / 2, 0)
    return replace(
        model,
        weights=np.hstack([model.weights - given, given]),
        means=np.hstack([model.means - shift, model.means + shift]),
        variances=np.hstack([model.variances, model.variances]),
    )
