"""New parameters for a model, from statistics."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.acoustic.gmm import STATES_PER_UNIT, AcousticModel
from corpus_tools.acoustic.stats import GmmStats
from corpus_tools.acoustic.tree import Tree

_FRAMES_TO_SPLIT = 100
_FRAMES_TO_UPDATE = 5
_VARIANCE_FLOOR = 0.05
# A state free to grow broad takes over the transitions on both sides of it, and so moves
# boundaries. Each variance is therefore drawn this far toward the pooled one, on a log scale.
_POOLING = 0.45
_SPLIT_DEVIATIONS = 0.2
_STAY_LIMITS = (0.05, 0.98)


def flat_model(units: Sequence[str], vectors: Floats) -> AcousticModel:
    """Every state has the mean and the variance of all the frames."""
    states = STATES_PER_UNIT * len(units)
    return AcousticModel(
        tuple(units),
        weights=np.ones((states, 1)),
        means=np.tile(vectors.mean(axis=0, dtype=float), (states, 1, 1)),
        variances=np.tile(vectors.var(axis=0, dtype=float) + 1e-6, (states, 1, 1)),
        self_loop_prob=np.full(states, 0.5),
    )


def cloned(
    model: AcousticModel, units: Sequence[str], parents: Sequence[tuple[str, ...]]
) -> AcousticModel:
    """New units, each with the first, the middle and the last state of its parents."""
    rows = [model.states_of(own) for own in parents]
    like = [row[place] for row in rows for place in (0, len(row) // 2, -1)]
    return AcousticModel(
        tuple(units),
        model.weights[like],
        model.means[like],
        model.variances[like],
        model.self_loop_prob[like],
    )


def retied(model: AcousticModel, tree: Tree) -> AcousticModel:
    """A state for each leaf, whose Gaussian sums up a state of the same place in `model`."""
    like = np.searchsorted(model.places, tree.places)
    weights = model.weights[like, :, None]
    means = (weights * model.means[like]).sum(axis=1, keepdims=True)
    spread = model.variances[like] + (model.means[like] - means) ** 2
    return AcousticModel(
        model.units,
        np.ones((len(like), 1)),
        means,
        (weights * spread).sum(axis=1, keepdims=True),
        model.self_loop_prob[like],
        tree if len(tree.nodes) else None,
    )


def reestimate(model: AcousticModel, statistics: GmmStats) -> AcousticModel:
    """Maximum likelihood estimates; a Gaussian with too few frames stays as it is."""
    counts, sums, squares = statistics.split()
    enough, divisor = counts >= _FRAMES_TO_UPDATE, np.maximum(counts, 1e-3)
    scatter = squares - sums**2 / divisor
    pooled = scatter.sum(axis=(0, 1)) / counts.sum() + 1e-6
    own = np.maximum(scatter / divisor, _VARIANCE_FLOOR * pooled)
    weights = counts[..., 0] + model.weights
    leaving = (statistics.entries + 1) / (counts.sum(axis=(1, 2)) + 2)
    return replace(
        model,
        weights=weights / weights.sum(axis=1, keepdims=True),
        means=np.where(enough, sums / divisor, model.means),
        variances=np.where(enough, own ** (1 - _POOLING) * pooled**_POOLING, model.variances),
        self_loop_prob=np.where(
            statistics.entries > 0, np.clip(1 - leaving, *_STAY_LIMITS), model.self_loop_prob
        ),
    )


def split_gaussians(model: AcousticModel, statistics: GmmStats) -> AcousticModel:
    """Part each Gaussian that has frames enough; the twins of the others weigh nothing."""
    parted = statistics.split()[0] >= _FRAMES_TO_SPLIT
    shift = parted * _SPLIT_DEVIATIONS * np.sqrt(model.variances)
    given = model.weights * parted[..., 0] / 2
    return replace(
        model,
        weights=np.hstack([model.weights - given, given]),
        means=np.hstack([model.means - shift, model.means + shift]),
        variances=np.hstack([model.variances, model.variances]),
    )
