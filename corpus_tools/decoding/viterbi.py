"""Viterbi beam search (Viterbi 1967) by token passing (Young, Russell and Thornton 1989).

This one search serves training, alignment, segmentation and recognition. It takes scores block by
block, and discards the back-pointers of dead paths as it goes.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.decoding import kernels
from corpus_tools.decoding.graph import Graph, GraphBuilder

# With more active tokens than this the beam narrows, which bounds the time that a frame takes.
_MAX_TOKENS = 5000
# In records: the first size of the back-pointer table. It grows unless compacting leaves it this
# many times larger than what is in use, so that compacting stays rare.
_LEAST_HISTORY = 2**16
_HISTORY_HEADROOM = 3
# In nats: prunes nothing, and is finite in float32.
_WIDEST_BEAM = 1e30


class Path(NamedTuple):
    """A path through a graph: each frame's node and its acoustic score there, both (frames,)."""

    nodes: Ints
    scores: Floats


class Search:
    """A search in progress. Its memory grows with the best path, not with frames times states.

    Args:
        beam: Tokens more than this many nats under the best one are pruned.
        most_tokens: The beam narrows while more are active, like Kaldi's `max-active`.
    """

    def __init__(
        self, graph: Graph[Any], beam: float = math.inf, most_tokens: int = _MAX_TOKENS
    ) -> None:
        nodes = len(graph.states)
        self._graph, self._max_tokens = graph, most_tokens
        self._beam = float(min(beam, _WIDEST_BEAM))
        self._tokens = np.empty((nodes, 2), np.int32)
        self._tokens[0] = GraphBuilder.start, -1
        self._scores = np.zeros(nodes, np.float32)
        self._alive = 1
        self._history = np.empty((_LEAST_HISTORY + 2 * nodes, 2), np.int32)
        self._acoustic_scores = np.empty(len(self._history), np.float32)
        self._records = 0
        self._frames = 0

    def advance(self, scores: Floats) -> None:
        """Consume the next frames' log likelihoods, (frames, score columns)."""
        self._frames += len(scores)
        self._run(np.ascontiguousarray(scores, np.float32), final=False)

    def best_path(self) -> Path:
        """Trace back the best partial path, whichever node it has reached."""
        return self._trace(self._frames)

    def finish(self) -> Path | None:
        """End the search; return the best path to the end node, or None if none survived."""
        self._run(np.zeros((1, 1), np.float32), final=True)
        if not self._alive:
            return None
        closed = self._trace(self._frames + 1)
        return Path(closed.nodes[:-1], closed.scores[:-1])

    def _trace(self, frames: int) -> Path:
        best = self._tokens[np.argmax(self._scores[: self._alive]), 1]
        records = kernels.trace(self._history, int(best), frames)
        return Path(self._history[records, 0], self._acoustic_scores[records])

    def _run(self, scores: Floats, *, final: bool) -> None:
        """Advance through all of `scores`, compacting and growing the history whenever it fills."""
        while True:
            memory = self._history, self._acoustic_scores
            done, self._alive, self._records = kernels.advance(
                self._graph.states, *self._graph.arcs, scores, self._beam, self._max_tokens, final,
                self._tokens, self._scores, self._alive, *memory, self._records,
            )  # fmt: skip
            scores = scores[done:]
            if not len(scores):
                return
            self._records = kernels.compact(self._tokens, self._alive, *memory, self._records)
            wanted = _HISTORY_HEADROOM * (self._records + len(self._tokens))
            if wanted > len(self._history):
                self._history = np.resize(self._history, (2 * wanted, 2))
                self._acoustic_scores = np.resize(self._acoustic_scores, 2 * wanted)


def best_path(graph: Graph[Any], scores: Floats, beam: float = math.inf) -> Path | None:
    """Decode `scores`, (frames, score columns), at once; None if no path reaches the end."""
    search = Search(graph, beam)
    search.advance(scores)
    return search.finish()
