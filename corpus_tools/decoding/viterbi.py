"""The one Viterbi beam search. It takes scores block by block and forgets dead paths."""

import math
from typing import Any, NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.decoding import kernels
from corpus_tools.decoding.graph import Graph, GraphBuilder

_MAX_TOKENS = 5000
_LEAST_HISTORY = 2**16
_HISTORY_HEADROOM = 3


class Path(NamedTuple):
    """Each frame's node, and the frame's score on it."""

    nodes: Ints
    scores: Floats


class Search:
    """Memory grows with the length of the best path, not with frames times states."""

    def __init__(
        self, graph: Graph[Any], beam: float = math.inf, most_tokens: int = _MAX_TOKENS
    ) -> None:
        nodes = len(graph.states)
        self._graph, self._most = graph, most_tokens
        self._beam = float(min(beam, 1e30))
        self._tokens = np.empty((nodes, 2), np.int32)
        self._tokens[0] = GraphBuilder.start, -1
        self._scores = np.zeros(nodes, np.float32)
        self._alive = 1
        self._history = np.empty((_LEAST_HISTORY + 2 * nodes, 2), np.int32)
        self._earned = np.empty(len(self._history), np.float32)
        self._records = 0
        self._frames = 0

    def advance(self, scores: Floats) -> None:
        """Take the next frames' log likelihoods, one column a state."""
        self._frames += len(scores)
        self._run(np.ascontiguousarray(scores, np.float32), closing=False)

    def best_path(self) -> Path:
        """The best path so far, wherever it stands."""
        return self._trace(self._frames)

    def finish(self) -> Path | None:
        """The best path that reaches the graph's end, if any does within the beam."""
        self._run(np.zeros((1, 1), np.float32), closing=True)
        if not self._alive:
            return None
        closed = self._trace(self._frames + 1)
        return Path(closed.nodes[:-1], closed.scores[:-1])

    def _trace(self, frames: int) -> Path:
        best = self._tokens[np.argmax(self._scores[: self._alive]), 1]
        records = kernels.trace(self._history, int(best), frames)
        return Path(self._history[records, 0], self._earned[records])

    def _run(self, scores: Floats, *, closing: bool) -> None:
        while True:
            memory = self._history, self._earned
            done, self._alive, self._records = kernels.advance(
                self._graph.states, *self._graph.arcs, scores, self._beam, self._most, closing,
                self._tokens, self._scores, self._alive, *memory, self._records,
            )  # fmt: skip
            scores = scores[done:]
            if not len(scores):
                return
            self._records = kernels.compact(self._tokens, self._alive, *memory, self._records)
            wanted = _HISTORY_HEADROOM * (self._records + len(self._tokens))
            if wanted > len(self._history):
                self._history = np.resize(self._history, (2 * wanted, 2))
                self._earned = np.resize(self._earned, 2 * wanted)


def best_path(graph: Graph[Any], scores: Floats, beam: float = math.inf) -> Path | None:
    search = Search(graph, beam)
    search.advance(scores)
    return search.finish()
