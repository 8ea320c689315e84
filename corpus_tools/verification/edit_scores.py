"""How much better the sound would fit if one word of its transcript were otherwise.

One Viterbi sweep each way along the aligned chain of states gives the best score up to and on from
every word's edge. An edit then only has to join two edges, so thousands can be tried.
"""

import itertools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools._util.jit import compiled
from corpus_tools.acoustic.gmm import AcousticModel

DROPPED, CHANGED, ADDED = range(3)
_NEVER = -1e9
# How many states a sweep may stray from the alignment.
_REACH = 45
# In frames: the least that an unknown word takes.
_SHORTEST_WORD = 10
# In nats: the price of a pause beside a rival word.
_PAUSE_COST = 5.0


class EdgeScores(NamedTuple):
    """The best scores at the words' edges. Both arrays have the shape (words + 1, frames + 1).

    Attributes:
        before: At [w, t], that of frames up to *t* holding the words before *w*.
        after: At [w, t], that of the frames from *t* holding word *w* and those after it.
        total: The score of the whole transcript.
    """

    before: Floats
    after: Floats
    total: float


class StateChains(NamedTuple):
    """The HMM states of several words end to end, and where each word's stop."""

    states: Ints
    ends: Ints

    @classmethod
    def of(cls, model: AcousticModel, words: Iterable[Sequence[str]]) -> "StateChains":
        each = [model.states_of(tuple(units)) for units in words]
        states = np.fromiter(itertools.chain.from_iterable(each), np.int32)
        return cls(states, np.fromiter(itertools.accumulate(map(len, each)), np.int32))


@compiled
def sweep(llr: Floats, chain: Ints, positions: Ints, words: Ints) -> tuple[Floats, Floats, float]:
    """Compute the fields of `EdgeScores`.

    Args:
        chain: With `positions`, the alignment's `StatePath`.
        words: Each word's first position in the chain, and the one after its last.
    """
    frames, length, count = len(llr), len(chain), len(words)
    before = np.full((count + 1, frames + 1), _NEVER)
    after = np.full((count + 1, frames + 1), _NEVER)
    best = np.full(length + 2, _NEVER)
    before[0, 0] = best[0] = 0
    for t in range(frames):
        low, high = max(positions[t] - _REACH, 0), min(positions[t] + _REACH, length)
        for at in range(high, low, -1):
            best[at] = max(best[at], best[at - 1]) + llr[t, chain[at - 1]]
        best[low] = _NEVER
        for w in range(count):
            before[w + 1, t + 1] = best[words[w, 1]] if low < words[w, 1] <= high else _NEVER
    total = best[length]
    for at in range(length + 2):
        best[at] = _NEVER
    after[count, frames] = best[length] = 0
    for t in range(frames - 1, -1, -1):
        low, high = max(positions[t] - _REACH, 0), min(positions[t] + _REACH, length)
        for at in range(low, high):
            best[at] = max(best[at], best[at + 1]) + llr[t, chain[at]]
        best[high] = _NEVER
        for w in range(count):
            after[w, t] = best[words[w, 0]] if low <= words[w, 0] < high else _NEVER
    return before, after, total


@compiled
def edit_gains(before: Floats, after: Floats, total: float, other: Floats, pause: Floats) -> Floats:
    """For each word, the nats gained by dropping it, by changing it, and by adding one before it.

    The last row is for a word added at the end.

    Args:
        other: Each frame's score as speech that is not in the transcript, or as a pause.
        pause: Its score as a pause.
    """
    count, frames = len(before) - 1, len(other)
    gains = np.full((count + 1, 3), _NEVER)
    running = np.zeros(frames + 1)
    for w in range(count + 1):
        for edit in range(DROPPED if w < count else ADDED, ADDED + 1):
            filler, least = (pause, 0) if edit == DROPPED else (other, _SHORTEST_WORD)
            rest = after[w] if edit == ADDED else after[w + 1]
            reached = _NEVER
            for t in range(frames + 1):
                running[t] = running[t - 1] + filler[t - 1] if t else 0.0
                if t >= least:
                    reached = max(reached, before[w, t - least] - running[t - least])
                gains[w, edit] = max(gains[w, edit], reached + running[t] + rest[t] - total)
    return gains


@compiled
def with_pauses(before: Floats, after: Floats, pause: Floats) -> tuple[Floats, Floats]:
    """Extend the two arrays of `EdgeScores` by an optional pause at each edge."""
    before, after, frames = before.copy(), after.copy(), len(pause)
    for w in range(len(before)):
        pausing = _NEVER
        for t in range(frames):
            pausing = max(pausing, before[w, t] - _PAUSE_COST) + pause[t]
            before[w, t + 1] = max(before[w, t + 1], pausing)
        pausing = _NEVER
        for t in range(frames - 1, -1, -1):
            pausing = max(pausing, after[w, t + 1] - _PAUSE_COST) + pause[t]
            after[w, t] = max(after[w, t], pausing)
    return before, after


@compiled
def chain_scores(llr: Floats, before: Floats, after: Floats, states: Ints, ends: Ints) -> Floats:
    """Score the whole sentence with each of several chains between two edges.

    Args:
        llr: The frames in which a chain may lie, (frames, states).
        before: With `after`, the two edges' scores over those frames, (frames + 1,).
        states: The chains, end to end; `ends` has where each stops. One may be empty.
    """
    # All the chains advance together in one row, each behind a slot that holds its way in. Chain n
    # has the slots from `entries[n]` to `exits[n]`. Unsigned indices let the loop be vectorised.
    chains, frames = len(ends), len(llr)
    entries, exits = np.empty(chains, np.uint32), np.empty(chains, np.uint32)
    columns = np.zeros(len(states) + chains, np.uint32)
    for n in range(chains):
        start = ends[n - 1] if n else 0
        entries[n], exits[n] = start + n, ends[n] + n
        for at in range(start, ends[n]):
            columns[at + n + 1] = states[at]
    best, following = np.full(len(columns), _NEVER, np.float32), np.empty(len(columns), np.float32)
    scores = np.full(chains, _NEVER)
    for t in range(frames + 1):
        for n in range(chains):
            best[entries[n]] = before[t]
            scores[n] = max(scores[n], best[exits[n]] + after[t])
        if t < frames:
            row, own, earlier, into, read = llr[t], best[1:], best[:-1], following[1:], columns[1:]
            for at in range(len(own)):
                into[at] = max(own[at], earlier[at])
            for at in range(len(own)):
                into[at] += row[read[at]]
            best, following = following, best
    return scores
