import numpy as np
import pytest

from corpus_tools.acoustic.gmm import SILENCE
from corpus_tools.decoding import kernels
from corpus_tools.decoding import viterbi as search
from corpus_tools.decoding.forced import Variant, align, with_filler_column
from corpus_tools.decoding.graph import GraphBuilder
from corpus_tools.decoding.viterbi import Search, best_path
from tests.acoustic.toy import UNITS, say, toy_model


def random_graph(model, random):
    builder = GraphBuilder(model)
    epsilon_nodes = [builder.start, *(builder.epsilon_node() for _ in range(4))]
    for label in range(8):
        units = random.choice(UNITS, random.integers(1, 3))
        builder.chain(*random.choice(epsilon_nodes, 2), tuple(units), label, random.uniform(0, 3))
    for _ in range(5):
        builder.epsilon_arc(*random.choice(epsilon_nodes, 2), random.uniform(0, 3))
    builder.epsilon_arc(epsilon_nodes[-1], builder.end)
    return builder.build()


def plain_viterbi(graph, scores):
    """The textbook recursion over a full matrix, with epsilon nodes removed by Floyd-Warshall."""
    size = len(graph.states)
    step = np.full((size, size), -np.inf)
    sources = np.repeat(np.arange(size), np.diff(graph.arcs.first))
    np.maximum.at(step, (sources, graph.arcs.targets), -graph.arcs.costs)
    for epsilon_node in np.flatnonzero(graph.states == kernels.EPSILON):
        step = np.maximum(step, step[:, epsilon_node, None] + step[epsilon_node])
    best, back = np.where(np.arange(size) == 0, 0, -np.inf), []
    for frame in scores:
        ways = best[:, None] + step
        back.append(ways.argmax(axis=0))
        best = np.where(graph.states >= 0, ways.max(axis=0) + frame[graph.states], -np.inf)
    ending = best + step[:, GraphBuilder.end]
    if ending.max() == -np.inf:
        return None
    path = [ending.argmax()]
    for pointers in back[:0:-1]:
        path.append(pointers[path[-1]])
    return graph.states[path[::-1]].tolist()


@pytest.mark.parametrize("seed", range(40))
def test_the_search_finds_the_textbook_path_in_blocks_and_in_little_memory(seed, monkeypatch):
    monkeypatch.setattr(search, "_LEAST_HISTORY", 1)
    random = np.random.default_rng(seed)
    model = toy_model(random)
    graph, scores = random_graph(model, random), random.normal(0, 3, (60, model.states))
    running = Search(graph)
    for block in np.split(scores, [7, 8, 31]):
        running.advance(block)
    path = running.finish()
    states = None if path is None else graph.states[path.nodes].tolist()
    assert states == plain_viterbi(graph, scores)
    if states:
        np.testing.assert_allclose(path.scores, scores[np.arange(60), states], rtol=1e-6)


def test_visits_tell_repeats_of_one_chain_apart():
    random = np.random.default_rng(0)
    model = toy_model(random)
    builder = GraphBuilder(model)
    for word in ("ab", "c"):
        builder.chain(builder.start, builder.start, tuple(word), word)
    builder.epsilon_arc(builder.start, builder.end)
    graph, (vectors, states) = builder.build(), say(model, "ababcc", random)
    visits = graph.visits(best_path(graph, model.score(vectors)).nodes)
    assert [visit.label for visit in visits] == ["ab", "ab", "c", "c"]
    starts = np.flatnonzero((states % 3 == 0) & (np.diff(states, prepend=-1) != 0))
    assert [edge for visit in visits for edge in visit.edges[:-1]] == starts.tolist()


def test_alignment_chooses_the_variant_that_was_said_and_finds_the_pause():
    random = np.random.default_rng(1)
    model = toy_model(random)
    vectors, states = say(model, [SILENCE, "b", SILENCE, SILENCE, "c", "a", SILENCE], random)
    transcript = [
        [Variant((("a",),)), Variant((("b",), ("c",)), cost=5)],
        [Variant((("b",),)), Variant((), cost=5)],
        [Variant((("a",),))],
    ]
    alignment = align(model, with_filler_column(model.score(vectors)), transcript)
    assert [word.label for word in alignment.words] == [(0, 1, 0), (0, 1, 1), (2, 0, 0)]
    assert alignment.state_path.states.tolist() == states.tolist()
    assert align(model, with_filler_column(model.score(vectors[:5])), transcript) is None
