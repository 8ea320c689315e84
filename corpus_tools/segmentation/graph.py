"""The search graph of a whole script.

Before each sentence lies a gap whose filler absorbs any sound. From a pause the search may skip
sentences or, at a fixed price, jump to any other. So it cannot lose its place, however long an
interview lasts, and it finds stories that were read in another order than written. Inside a
sentence any phrase may be left out and any speech put in, so a misread one is still found,
and the reader may break off and start again.
"""

from collections.abc import Mapping
from typing import NamedTuple

from corpus_tools.acoustic.gmm import SILENCE, STATES_PER_UNIT, AcousticModel
from corpus_tools.decoding.forced import Transcript, add_pause, add_variant
from corpus_tools.decoding.graph import Graph, GraphBuilder

# All in nats.
JUMP = 120.0
_SKIP_PHRASE = 15.0
_SKIP_UNIT = 5.0
_INSERT_SPEECH = 30.0
_NO_PAUSE = 30.0
_START_AGAIN = 60.0


class Place(NamedTuple):
    """`phrase` is None between a sentence's words."""

    sentence: int
    phrase: int | None


def script_graph(
    model: AcousticModel, transcripts: Mapping[int, Transcript], skip_cost: float
) -> Graph[Place | None]:
    """The graph reads two columns after the model's: the filler of gaps, then that of asides."""
    builder = GraphBuilder[Place | None](model)
    in_gap, aside = ([model.states + column] * STATES_PER_UNIT for column in range(2))
    anywhere = builder.epsilon_node()

    def add_gap() -> tuple[int, int]:
        gap, paused = builder.epsilon_node(), builder.epsilon_node()
        builder.chain_of_states(gap, gap, in_gap, None)
        builder.chain(gap, paused, (SILENCE,), None)
        builder.epsilon_arc(paused, anywhere, JUMP)
        return gap, paused

    gap, paused = add_gap()
    builder.epsilon_arc(builder.start, gap)
    builder.epsilon_arc(builder.start, paused)
    for sentence, transcript in transcripts.items():
        opening, (next_gap, next_paused) = builder.epsilon_node(), add_gap()
        builder.epsilon_arc(paused, next_paused, skip_cost)
        builder.epsilon_arc(paused, opening)
        builder.epsilon_arc(anywhere, opening)
        builder.epsilon_arc(gap, opening, _NO_PAUSE)
        closing = _add_sentence(builder, gap, opening, sentence, transcript, aside)
        builder.chain(closing, next_gap, (SILENCE,), None)
        builder.epsilon_arc(closing, next_gap, _NO_PAUSE)
        gap, paused = next_gap, next_paused
    return builder.build()


def count_units(phrases: Transcript) -> int:
    return sum(len(word) for variants in phrases for word in variants[0].words)


def _add_sentence(
    builder: GraphBuilder[Place | None],
    gap: int,
    here: int,
    sentence: int,
    transcript: Transcript,
    aside: list[int],
) -> int:
    between = Place(sentence, None)
    for phrase, variants in enumerate(transcript):
        after = builder.epsilon_node()
        builder.epsilon_arc(here, after, _SKIP_PHRASE + _SKIP_UNIT * count_units([variants]))
        for variant in variants:
            labels = [Place(sentence, phrase)] * len(variant.words)
            add_variant(builder, here, after, variant, labels, between)
        builder.epsilon_arc(after, gap, _START_AGAIN)
        here = after
        if phrase < len(transcript) - 1:
            here = add_pause(builder, after, between)
            builder.chain_of_states(after, here, aside, between, _INSERT_SPEECH)
    return here
