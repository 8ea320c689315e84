"""The decoding graph of a whole script.

Before each sentence lies a gap whose filler absorbs any sound. From a pause the search may skip
sentences or, at a fixed price, jump to any other. So it cannot lose its place, however long an
interview lasts, and it finds stories that were read in another order than written. Inside a
sentence any phrase may be left out and any speech put in, so a misread one is still found,
and the reader may break off and start again.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from corpus_tools.acoustic.gmm import SILENCE, STATES_PER_UNIT, AcousticModel
from corpus_tools.decoding.forced import Transcript, add_variant
from corpus_tools.decoding.graph import Graph, GraphBuilder
from corpus_tools.segmentation.settings import GraphCosts


class ScriptLabel(NamedTuple):
    """What a chain of the graph stands for. `phrase` is None between a sentence's words."""

    sentence: int
    phrase: int | None


ScriptGraph = Graph[ScriptLabel | None]


def script_graph(
    model: AcousticModel, transcripts: Mapping[int, Transcript], costs: GraphCosts, skip_cost: float
) -> ScriptGraph:
    """Build the graph of some sentences, given by their numbers.

    It reads three columns of scores after the model's: the filler between sentences, the filler
    inside them, and a pause inside them.
    """
    builder = GraphBuilder[ScriptLabel | None](model)
    gap_filler, *inner = ([model.states + column] * STATES_PER_UNIT for column in range(3))
    anywhere = builder.epsilon_node()

    def add_gap() -> tuple[int, int]:
        gap, paused = builder.epsilon_node(), builder.epsilon_node()
        builder.chain_of_states(gap, gap, gap_filler, None)
        builder.chain(gap, paused, (SILENCE,), None)
        builder.epsilon_arc(paused, anywhere, costs.jump)
        return gap, paused

    gap, paused = add_gap()
    builder.epsilon_arc(builder.start, gap)
    builder.epsilon_arc(builder.start, paused)
    closing = None
    for sentence, transcript in transcripts.items():
        opening, (next_gap, next_paused) = builder.epsilon_node(), add_gap()
        builder.epsilon_arc(paused, next_paused, skip_cost)
        builder.epsilon_arc(paused, opening)
        builder.epsilon_arc(anywhere, opening)
        builder.epsilon_arc(gap, opening, costs.no_pause)
        if closing is not None:
            builder.epsilon_arc(closing, opening, costs.run_on)
        closing = _add_sentence(builder, gap, opening, sentence, transcript, inner, costs)
        builder.chain(closing, next_gap, (SILENCE,), None)
        builder.epsilon_arc(closing, next_gap, costs.no_pause)
        gap, paused = next_gap, next_paused
    return builder.build()


def count_units(phrases: Transcript) -> int:
    """How many units the likeliest reading has."""
    return sum(len(word) for variants in phrases for word in variants[0].words)


def _add_sentence(
    builder: GraphBuilder[ScriptLabel | None],
    gap: int,
    here: int,
    sentence: int,
    transcript: Transcript,
    inner: Sequence[list[int]],
    costs: GraphCosts,
) -> int:
    """Add a sentence from the node `here`, and return the node at which it ends."""
    between, (filler, pause) = ScriptLabel(sentence, None), inner
    for phrase, variants in enumerate(transcript):
        after = builder.epsilon_node()
        skip_cost = costs.skip_phrase + costs.skip_unit * count_units([variants])
        builder.epsilon_arc(here, after, skip_cost)
        for variant in variants:
            labels = [ScriptLabel(sentence, phrase)] * len(variant.words)
            add_variant(builder, here, after, variant, labels, between)
        builder.epsilon_arc(after, gap, costs.restart)
        here = after
        if phrase < len(transcript) - 1:
            here = builder.epsilon_node()
            builder.epsilon_arc(after, here)
            builder.chain_of_states(after, here, pause, between, costs.inner_pause)
            builder.chain_of_states(after, here, filler, between, costs.insert_speech)
    return here
