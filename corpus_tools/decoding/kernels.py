"""The compiled inner loops of the Viterbi beam search, and the packing of its graph.

A token is a node, a score and a record. A record is a back-pointer, a row of `history`: the node
that a token stood on in some frame, and its record in the frame before (-1 at the start). The same
row of `acoustic_scores` holds that frame's score on that node.
"""

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools._util.jit import compiled

# What `Graph.states` holds for a node that emits nothing, and for the final node.
EPSILON = -1
END = -2
# Factors on the beam after each frame: it narrows while too many tokens live, and then recovers.
_BEAM_SHRINK, _BEAM_GROWTH = 0.9, 1.1


@compiled
def advance(  # noqa: C901 - one loop nest, because calls between kernels cost a third of the speed
    states: Ints,
    first_arc: Ints,
    targets: Ints,
    costs: Floats,
    frames: Floats,
    beam: float,
    max_tokens: int,
    final: bool,
    tokens: Ints,
    scores: Floats,
    alive: int,
    history: Ints,
    acoustic_scores: Floats,
    records: int,
) -> tuple[int, int, int]:
    """Pass the first `alive` tokens through `frames`, until these end or the history is full.

    The best token's score is kept at 0, so that float32 suffices.

    Args:
        states: With `first_arc`, `targets` and `costs`, the arrays of a `Graph`.
        frames: Acoustic scores, (frames, score columns).
        final: Whether only the end node accepts tokens.
        tokens: Each token's node and record, (nodes, 2); `scores` is (nodes,). Both are updated.
        history: (capacity, 2), and `acoustic_scores` (capacity,); `records` rows are in use.

    Returns:
        The numbers of frames done, of tokens alive and of records in use.
    """
    nodes = len(states)
    best_in = np.full(nodes, -np.inf, np.float32)
    came_from = np.empty(nodes, np.int32)
    reached = np.empty(nodes, np.int32)
    stack = np.empty(nodes, np.int32)
    is_stacked = np.zeros(nodes, np.bool_)
    width = np.float32(beam)

    for frame in range(len(frames)):
        if records + nodes > len(history):
            return frame, alive, records

        # Follow each token's arcs, and those of every epsilon node that it improves.
        count = depth = token = 0
        while token < alive or depth > 0:
            if token < alive:
                node, score, record = tokens[token, 0], scores[token], tokens[token, 1]
                token += 1
            else:
                depth -= 1
                node = stack[depth]
                score, record = best_in[node], came_from[node]
                is_stacked[node] = False
            for arc in range(first_arc[node], first_arc[node + 1]):
                target, arriving = targets[arc], score - costs[arc]
                if arriving > best_in[target] and arriving > -width:
                    if best_in[target] == -np.inf:
                        reached[count] = target
                        count += 1
                    best_in[target], came_from[target] = arriving, record
                    if states[target] == EPSILON and not is_stacked[target]:
                        stack[depth], is_stacked[target] = target, True
                        depth += 1

        # Add the frame's acoustic score.
        best = np.float32(-np.inf)
        for index in range(count):
            node = reached[index]
            score, best_in[node] = best_in[node], -np.inf
            if final:
                scores[index] = score if states[node] == END else -np.inf
            elif states[node] >= 0:
                scores[index] = score + frames[frame, states[node]]
            else:
                scores[index] = -np.inf
            best = max(best, scores[index])

        # Prune to the beam, and record the survivors.
        alive = 0
        for index in range(count):
            if scores[index] > best - width:
                node = reached[index]
                history[records, 0], history[records, 1] = node, came_from[node]
                acoustic_scores[records] = 0 if final else frames[frame, states[node]]
                tokens[alive, 0], tokens[alive, 1] = node, records
                scores[alive] = scores[index] - best
                alive += 1
                records += 1
        width = np.float32(
            min(beam, float(width) * (_BEAM_SHRINK if alive > max_tokens else _BEAM_GROWTH))
        )
    return len(frames), alive, records


@compiled
def compact(tokens: Ints, alive: int, history: Ints, acoustic_scores: Floats, records: int) -> int:
    """Drop the records that no living token descends from; return how many are left."""
    moved_to = np.full(records, -1, np.int32)
    for token in range(alive):
        record = tokens[token, 1]
        while record >= 0 and moved_to[record] < 0:
            moved_to[record] = 0
            record = history[record, 1]
    kept = 0
    for record in range(records):
        if moved_to[record] == 0:
            before = history[record, 1]
            history[kept, 0] = history[record, 0]
            history[kept, 1] = moved_to[before] if before >= 0 else -1
            acoustic_scores[kept] = acoustic_scores[record]
            moved_to[record] = kept
            kept += 1
    for token in range(alive):
        if tokens[token, 1] >= 0:
            tokens[token, 1] = moved_to[tokens[token, 1]]
    return kept


@compiled
def trace(history: Ints, record: int, frames: int) -> Ints:
    """Follow the back-pointers from `record`; return the record of each frame, (frames,)."""
    path = np.empty(frames, np.int32)
    for frame in range(frames - 1, -1, -1):
        path[frame], record = record, history[record, 1]
    return path


@compiled
def pack_arcs(
    states: Ints, chains: Floats, epsilon_arcs: Floats, transitions: Floats
) -> tuple[Ints, Ints, Floats]:
    """Lay out a graph's arcs as the three arrays of `Arcs`.

    Args:
        states: As `Graph.states`, (nodes,).
        chains: Rows of a source, a target, a cost and the chain's first node, (chains, 4).
        epsilon_arcs: Rows of a source, a target and a cost, (arcs, 3).
        transitions: As `AcousticModel.transitions`, (2, states + 1).
    """
    nodes, filler = len(states), transitions.shape[1] - 1
    first = np.zeros(nodes + 1, np.int32)
    for entry in range(len(chains) + len(epsilon_arcs)):
        source = chains[entry, 0] if entry < len(chains) else epsilon_arcs[entry - len(chains), 0]
        first[int(source) + 1] += 1
    for node in range(nodes):
        # An emitting node has a self-loop and one arc onward.
        first[node + 1] += first[node] + (2 if states[node] >= 0 else 0)
    targets, costs = np.empty(first[nodes], np.int32), np.empty(first[nodes], np.float32)
    taken = np.zeros(nodes, np.int32)
    for entry in range(len(chains) + len(epsilon_arcs)):
        row = chains[entry] if entry < len(chains) else epsilon_arcs[entry - len(chains)]
        source = int(row[0])
        arc = first[source] + taken[source]
        taken[source] += 1
        targets[arc], costs[arc] = row[3] if entry < len(chains) else row[1], row[2]
    for chain in range(len(chains)):
        end = int(chains[chain + 1, 3]) if chain + 1 < len(chains) else nodes
        for node in range(int(chains[chain, 3]), end):
            arc, state = first[node], min(states[node], filler)
            targets[arc], costs[arc] = node, -transitions[0, state]
            targets[arc + 1] = node + 1 if node + 1 < end else int(chains[chain, 1])
            costs[arc + 1] = -transitions[1, state]
    return first, targets, costs
