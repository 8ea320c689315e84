"""Small random models, and speech drawn from them."""

from dataclasses import dataclass

import numpy as np

from corpus_tools.acoustic.gmm import MUSIC, SILENCE, AcousticModel

UNITS = (SILENCE, MUSIC, "a", "b", "c")


def toy_model(random, gaussians=2, dimensions=39):
    shape = (3 * len(UNITS), gaussians, dimensions)
    return AcousticModel(
        UNITS,
        weights=random.dirichlet(np.full(gaussians, 5), shape[0]),
        means=random.normal(0, 1.5, shape),
        variances=random.uniform(0.5, 1.5, shape),
        self_loop_prob=random.uniform(0.3, 0.8, shape[0]),
    )


def say(model, units, random):
    """Feature vectors, and the state that each came from."""
    states = model.states_of(tuple(units))
    states = np.repeat(states, random.integers(2, 6, len(states)))
    gaussians = [random.choice(model.weights.shape[1], p=model.weights[state]) for state in states]
    vectors = random.normal(
        model.means[states, gaussians], np.sqrt(model.variances[states, gaussians])
    )
    return vectors.astype(np.float32), states


@dataclass(frozen=True)
class Drawn:
    """Stands in for a recording's features."""

    rows: np.ndarray

    def __len__(self):
        return len(self.rows)

    def vectors(self):
        return self.rows

    @property
    def loudness(self):
        return np.pad(np.full(len(self) - 20, 60, np.float32), 10)
