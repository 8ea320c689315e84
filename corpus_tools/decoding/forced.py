"""Forced alignment of a transcript whose phrases may each be said in several ways."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar, cast

import numpy as np

from corpus_tools._util.arrays import Floats, changes, moving_mean
from corpus_tools.acoustic.gmm import SILENCE, AcousticModel
from corpus_tools.decoding.forward_backward import StatePath
from corpus_tools.decoding.graph import GraphBuilder, Visit
from corpus_tools.decoding.viterbi import best_path

Label = TypeVar("Label")

# In noise, a path that waits in silence can lead the right one for seconds. A narrow beam then
# leaves a stretch that fits badly, and the search is made again.
_NARROW, _WIDE = 150.0, 1500.0
_STRETCH_FRAMES, _BAD_FIT = 30, -14.0
_PAUSE_COST = 8.0
# Anything shorter is the closure of a stop, not a pause.
SHORTEST_PAUSE = (SILENCE, SILENCE)
_SILENCE = (SILENCE,)
_FILLER_COST = 4.0


class Variant(NamedTuple):
    """One way to say a phrase: the units of each of its words, and what choosing it costs."""

    words: tuple[tuple[str, ...], ...]
    cost: float = 0.0


class WordPlace(NamedTuple):
    phrase: int
    variant: int
    word: int


Transcript = Sequence[Sequence[Variant]]


@dataclass(frozen=True)
class Alignment:
    """The words in the order said, and the states that the best path went through."""

    words: list[Visit[WordPlace]]
    state_path: StatePath


def with_filler_column(scores: Floats) -> Floats:
    """Measure scores from each frame's best one, and add the filler's column a little below."""
    llr = np.empty((len(scores), scores.shape[1] + 1), np.float32)
    np.subtract(scores, scores.max(axis=1, keepdims=True), out=llr[:, :-1])
    llr[:, -1] = -_FILLER_COST
    return llr


def align(model: AcousticModel, scores: Floats, transcript: Transcript) -> Alignment | None:
    """None if the frames are too few. `scores` have a filler column, or are LLRs."""
    builder = GraphBuilder[WordPlace | None](model)
    here = builder.start
    builder.chain(here, here, _SILENCE, None)
    for phrase, variants in enumerate(transcript):
        after = builder.epsilon_node()
        for index, variant in enumerate(variants):
            places = [WordPlace(phrase, index, word) for word in range(len(variant.words))]
            add_variant(builder, here, after, variant, places, None)
        here = add_pause(builder, after, None) if phrase < len(transcript) - 1 else after
    builder.chain(here, here, _SILENCE, None)
    builder.epsilon_arc(here, builder.end)
    graph = builder.build()

    path = best_path(graph, scores, _NARROW)
    if path is None or moving_mean(path.scores, _STRETCH_FRAMES).min() < _BAD_FIT:
        path = best_path(graph, scores, _WIDE) or best_path(graph, scores)
    if path is None:
        return None
    words = [visit for visit in graph.visits(path.nodes) if visit.label is not None]
    entered = changes(path.nodes)
    state_path = StatePath(graph.states[path.nodes[entered]], np.cumsum(entered) - 1)
    return Alignment(cast("list[Visit[WordPlace]]", words), state_path)


def add_variant(
    builder: GraphBuilder[Label],
    source: int,
    target: int,
    variant: Variant,
    labels: Sequence[Label],
    pause: Label,
) -> None:
    """Add a variant's words, one label each, with optional pauses between them."""
    if not variant.words:
        builder.epsilon_arc(source, target, variant.cost)
    for index, (units, label) in enumerate(zip(variant.words, labels, strict=True)):
        is_last = index == len(variant.words) - 1
        after = target if is_last else builder.epsilon_node()
        builder.chain(source, after, units, label, variant.cost if index == 0 else 0.0)
        source = after if is_last else add_pause(builder, after, pause)


def add_pause(builder: GraphBuilder[Label], source: int, label: Label) -> int:
    """Add an optional pause after a junction, and return the junction that follows it."""
    resting, after = builder.epsilon_node(), builder.epsilon_node()
    builder.epsilon_arc(source, after)
    builder.chain(source, resting, SHORTEST_PAUSE, label, _PAUSE_COST)
    builder.chain(resting, resting, _SILENCE, label)
    builder.epsilon_arc(resting, after)
    return after
