"""How much better the sound would fit if one word of its transcript were otherwise."""

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools._util.jit import compiled

DROPPED, CHANGED, ADDED = range(3)
_NEVER = -1e9
_REACH = 45
_SHORTEST_WORD = 10


@compiled
def edit_gains(
    llr: Floats, other: Floats, pause: Floats, chain: Ints, positions: Ints, words: Ints
) -> Floats:
    """For each word, the nats gained by dropping it, by changing it, and by adding one before it.

    The last row is for a word added at the end. One sweep each way along the chain gives the best
    score up to and on from every word's edge; an edit joins two edges by other speech.

    Args:
        other: Each frame's score as speech that is not in the transcript, or as a pause.
        pause: Its score as a pause.
        words: Each word's first position in the chain, and the one after its last.
    """
    frames, length, count = len(llr), len(chain), len(words)
    # before[w, t]: frames up to t hold the words before w. after[w, t]: the rest hold w onward.
    before, after = (
        np.full((count + 1, frames + 1), _NEVER),
        np.full((count + 1, frames + 1), _NEVER),
    )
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
