"""Forced alignment of a transcript whose phrases may each be said in several ways."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from corpus_tools.acoustic.graph import GraphBuilder, Visit
from corpus_tools.acoustic.model import SILENCE, AcousticModel
from corpus_tools.acoustic.search import best_path
from corpus_tools.arrays import Floats, Ints

Label = TypeVar("Label")

# Wide, because in noise a path that waits in silence can lead the right one for seconds.
_BEAMS = (1500.0, math.inf)
_PAUSE_COST = 8.0
# Anything shorter is the closure of a stop, not a pause.
_SHORTEST_PAUSE = (SILENCE, SILENCE)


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
    """The words in the order said, and the model's state in each frame."""

    words: list[Visit[WordPlace]]
    states: Ints


def align(model: AcousticModel, scores: Floats, transcript: Transcript) -> Alignment | None:
    """Align `model.score`'s frames to a transcript; None if they are too few to hold it."""
    builder = GraphBuilder[WordPlace | None](model)
    here = builder.start
    builder.chain(here, here, [SILENCE], None)
    for phrase, variants in enumerate(transcript):
        after = builder.junction()
        for index, variant in enumerate(variants):
            places = [WordPlace(phrase, index, word) for word in range(len(variant.words))]
            add_variant(builder, here, after, variant, places, None)
        here = add_pause(builder, after, None) if phrase < len(transcript) - 1 else after
    builder.chain(here, here, [SILENCE], None)
    builder.link(here, builder.end)
    graph = builder.build()

    for beam in _BEAMS:
        if (path := best_path(graph, scores, beam)) is not None:
            words = [
                Visit(v.label, v.edges) for v in graph.visits(path.nodes) if v.label is not None
            ]
            return Alignment(words, graph.states[path.nodes])
    return None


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
        builder.link(source, target, variant.cost)
    for index, (units, label) in enumerate(zip(variant.words, labels, strict=True)):
        is_last = index == len(variant.words) - 1
        after = target if is_last else builder.junction()
        builder.chain(source, after, units, label, variant.cost if index == 0 else 0.0)
        source = after if is_last else add_pause(builder, after, pause)


def add_pause(builder: GraphBuilder[Label], source: int, label: Label) -> int:
    """Add an optional pause after a junction, and return the junction that follows it."""
    resting, after = builder.junction(), builder.junction()
    builder.link(source, after)
    builder.chain(source, resting, _SHORTEST_PAUSE, label, _PAUSE_COST)
    builder.chain(resting, resting, [SILENCE], label)
    builder.link(resting, after)
    return after
