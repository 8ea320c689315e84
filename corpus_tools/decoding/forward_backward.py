"""The forward-backward algorithm: how likely each state of a chain is in each frame.

Baum-Welch training weighs frames by it, and its sums are durations finer than a frame.
"""

from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools._util.jit import compiled
from corpus_tools.acoustic.gmm import STATES_PER_UNIT, AcousticModel

# Frames overlap and resemble each other, so their scores overstate the evidence several times.
TRAINING_SCALE, TIMING_SCALE = 0.3, 0.12
# How many states to each side of the best path are weighed.
NEAR = 4
# A phone is likelier to begin where the spectrum changes fast.
_CHANGE_WEIGHT = 1.5
_NEVER, _NEGLIGIBLE = -1e30, -8.0


class StatePath(NamedTuple):
    """A chain of states, and where in it each frame is."""

    chain: Ints
    positions: Ints

    @property
    def states(self) -> Ints:
        return np.asarray(self.chain[self.positions])


class Occupancy(NamedTuple):
    """`shares[t, j]` is the probability of being at `chain[first[t] + j]` in frame *t*."""

    chain: Ints
    first: Ints
    posteriors: Floats
    durations: Floats

    @classmethod
    def certain(cls, state_path: StatePath) -> "Occupancy":
        posteriors = np.ones((len(state_path.positions), 1))
        durations = np.bincount(state_path.positions, minlength=len(state_path.chain)).astype(float)
        return cls(state_path.chain, state_path.positions, posteriors, durations)


def occupancy(
    model: AcousticModel,
    scores: Floats,
    change: Floats,
    state_path: StatePath,
    scale: float,
    reach: int = NEAR,
) -> Occupancy:
    """Weigh every path through the route's chain that stays within `reach` states of it."""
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
    def either(a: float, b: float) -> float:
        best, gap = max(a, b), -abs(a - b)
        return best + np.log1p(np.exp(gap)) if gap > _NEGLIGIBLE and best > _NEVER / 2 else best

    def leaving(position: int, frame: int) -> float:
        ends_unit = position % STATES_PER_UNIT == STATES_PER_UNIT - 1
        return float(transitions[1, chain[position]] + ends_unit * _CHANGE_WEIGHT * change[frame])

    frames = len(scores)
    posteriors, durations = np.empty((frames, width)), np.zeros(len(chain))
    for j in range(width):
        posteriors[0, j] = _NEVER if j else 0.0
    for t in range(1, frames):
        for j in range(width):
            at, was = first[t] + j, first[t] + j - first[t - 1]
            stays = posteriors[t - 1, was] + transitions[0, chain[at]] if was < width else _NEVER
            comes = posteriors[t - 1, was - 1] + leaving(at - 1, t) if 0 < was <= width else _NEVER
            posteriors[t, j] = either(stays, comes) + scale * scores[t, chain[at]]

    later, now = np.empty(width), np.empty(width)
    for j in range(width):
        later[j] = 0.0 if j == width - 1 else _NEVER
    for t in range(frames - 1, -1, -1):
        # Each frame's shares are made to add up to 1, or what was neglected would shift time.
        best, whole = _NEVER, 0.0
        for j in range(width):
            best = max(best, posteriors[t, j] + later[j])
        for j in range(width):
            share = posteriors[t, j] + later[j] - best
            posteriors[t, j] = np.exp(share) if share > _NEGLIGIBLE else 0.0
            whole += posteriors[t, j]
        for j in range(width):
            posteriors[t, j] /= whole
            durations[first[t] + j] += posteriors[t, j]
            later[j] += scale * scores[t, chain[first[t] + j]]
        for j in range(width if t else 0):
            at, will = first[t - 1] + j, first[t - 1] + j - first[t]
            stays = later[will] + transitions[0, chain[at]] if will >= 0 else _NEVER
            goes = later[will + 1] + leaving(at, t) if 0 <= will + 1 < width else _NEVER
            now[j] = either(stays, goes)
        later, now = now, later
    return posteriors, durations
