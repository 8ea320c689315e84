"""The forward-backward algorithm (Baum et al. 1970; Rabiner 1989) along one chain of states.

It gives the posterior probability of each state in each frame. Baum-Welch training weighs frames by
these, and their sums are expected durations, which are finer than a frame.
"""

from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools._util.jit import compiled
from corpus_tools.acoustic.gmm import STATES_PER_UNIT, AcousticModel

# Acoustic scales. Frames overlap and resemble each other, so their log likelihoods overstate the
# evidence several times.
TRAINING_SCALE, TIMING_SCALE = 0.3, 0.12
# How many states to each side of the best path are weighed.
_REACH = 4
# In nats a unit of `spectral_change`: a phone is likelier to begin where the spectrum changes fast.
_CHANGE_WEIGHT = 1.5
# Stands for the logarithm of 0, and stays finite in sums and differences.
_LOG_ZERO = -1e30
# In nats under the largest term: smaller terms are dropped, which saves their exponentials.
_NEGLIGIBLE = -8.0


class StatePath(NamedTuple):
    """A path through a left-to-right chain of HMM states.

    Attributes:
        chain: The model's states in the order visited, (chain length,).
        positions: Each frame's index into `chain`, (frames,).
    """

    chain: Ints
    positions: Ints

    @property
    def states(self) -> Ints:
        """Each frame's state in the model, (frames,)."""
        return np.asarray(self.chain[self.positions])


class Occupancy(NamedTuple):
    """State posteriors in a band around a path.

    Attributes:
        chain: The model's states in the order visited, (chain length,).
        first: Where in `chain` each frame's band starts, (frames,).
        posteriors: At [t, j], the probability of being at `chain[first[t] + j]` in frame *t*;
            (frames, band width).
        durations: The expected number of frames at each position, (chain length,).
    """

    chain: Ints
    first: Ints
    posteriors: Floats
    durations: Floats

    @classmethod
    def certain(cls, state_path: StatePath) -> "Occupancy":
        """Give all the probability to one path, as Viterbi training does."""
        posteriors = np.ones((len(state_path.positions), 1))
        durations = np.bincount(state_path.positions, minlength=len(state_path.chain)).astype(float)
        return cls(state_path.chain, state_path.positions, posteriors, durations)


def occupancy(
    model: AcousticModel,
    scores: Floats,
    change: Floats,
    state_path: StatePath,
    scale: float,
    reach: int = _REACH,
) -> Occupancy:
    """Sum over every path through a chain that stays within `reach` states of `state_path`.

    Args:
        scores: Log likelihoods, (frames, states), with a filler column if the chain needs one.
        change: From `spectral_change`, (frames,).
        scale: The acoustic scale, by which `scores` are multiplied.
    """
    width = min(2 * reach + 1, len(state_path.chain))
    first = np.minimum(np.maximum(state_path.positions - reach, 0), len(state_path.chain) - width)
    posteriors, durations = _forward_backward(
        scores, scale, change, state_path.chain, model.transitions, first, width
    )
    return Occupancy(state_path.chain, first, posteriors, durations)


@compiled
def _forward_backward(
    scores: Floats,
    scale: float,
    change: Floats,
    chain: Ints,
    transitions: Floats,
    first: Ints,
    width: int,
) -> tuple[Floats, Floats]:
    """Run both passes in the log domain; return `Occupancy`'s posteriors and durations."""

    def log_add(a: float, b: float) -> float:
        best, gap = max(a, b), -abs(a - b)
        return best + np.log1p(np.exp(gap)) if gap > _NEGLIGIBLE and best > _LOG_ZERO / 2 else best

    def log_exit(position: int, frame: int) -> float:
        ends_unit = position % STATES_PER_UNIT == STATES_PER_UNIT - 1
        bonus = _CHANGE_WEIGHT * change[frame] if ends_unit else 0.0
        return float(transitions[1, chain[position]] + bonus)

    # The forward pass. `posteriors` holds log alpha until the backward pass overwrites it.
    frames = len(scores)
    posteriors, durations = np.empty((frames, width)), np.zeros(len(chain))
    for j in range(width):
        posteriors[0, j] = _LOG_ZERO if j else 0.0
    for t in range(1, frames):
        for j in range(width):
            at, was = first[t] + j, first[t] + j - first[t - 1]
            stays = posteriors[t - 1, was] + transitions[0, chain[at]] if was < width else _LOG_ZERO
            comes = (
                posteriors[t - 1, was - 1] + log_exit(at - 1, t) if 0 < was <= width else _LOG_ZERO
            )
            posteriors[t, j] = log_add(stays, comes) + scale * scores[t, chain[at]]

    # The backward pass keeps log beta for two frames only.
    beta, earlier_beta = np.empty(width), np.empty(width)
    for j in range(width):
        beta[j] = 0.0 if j == width - 1 else _LOG_ZERO
    for t in range(frames - 1, -1, -1):
        # Each frame's posteriors are made to add up to 1, or what was neglected would shift time.
        best, total = _LOG_ZERO, 0.0
        for j in range(width):
            best = max(best, posteriors[t, j] + beta[j])
        for j in range(width):
            log_posterior = posteriors[t, j] + beta[j] - best
            posteriors[t, j] = np.exp(log_posterior) if log_posterior > _NEGLIGIBLE else 0.0
            total += posteriors[t, j]
        for j in range(width):
            posteriors[t, j] /= total
            durations[first[t] + j] += posteriors[t, j]
            beta[j] += scale * scores[t, chain[first[t] + j]]
        for j in range(width if t else 0):
            at, will = first[t - 1] + j, first[t - 1] + j - first[t]
            stays = beta[will] + transitions[0, chain[at]] if will >= 0 else _LOG_ZERO
            goes = beta[will + 1] + log_exit(at, t) if 0 <= will + 1 < width else _LOG_ZERO
            earlier_beta[j] = log_add(stays, goes)
        beta, earlier_beta = earlier_beta, beta
    return posteriors, durations
