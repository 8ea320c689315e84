"""Find a script's sentences in a long recording, in one pass of the search.

Before each sentence lies a gap whose filler absorbs any sound: music at no cost, speech at a
cost that a right transcript beats and a wrong one does not. From a pause the search may skip
sentences or, at a fixed price, jump to any other. So it cannot lose its place, however long an
interview lasts, and it finds stories that were read in another order than written.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from corpus_tools.acoustic.adaptation import Transform
from corpus_tools.acoustic.alignment import Transcript, add_pause, add_variant
from corpus_tools.acoustic.free_loop import FreeLoop
from corpus_tools.acoustic.graph import Graph, GraphBuilder, Visit
from corpus_tools.acoustic.model import SILENCE, AcousticModel
from corpus_tools.acoustic.search import Search
from corpus_tools.arrays import Flags, Ints
from corpus_tools.audio.features import Features

_BLOCK_FRAMES = 4000
_GAP, _ASIDE = _FILLERS = "<between sentences>", "<inside a sentence>"

# All in nats. A right transcript loses about 1 a frame to the free path, a wrong one about 4.
_SPEECH_FILLER_A_FRAME = -3.4
_OTHER_FILLER_A_FRAME = 0.2
_ASIDE_COST_A_FRAME = 0.6
_SKIP_SENTENCE = 30.0
_SKIP_PHRASE = 15.0
_SKIP_UNIT = 5.0
_INSERT_SPEECH = 30.0
_NO_PAUSE = 30.0
_JUMP = 120.0
# Every sentence is tried after every pause; a beam little wider than a jump drops them quickly.
_BEAM = 160.0


class _Place(NamedTuple):
    sentence: int
    phrase: int | None


@dataclass(frozen=True)
class Sighting:
    """Where a sentence was heard, in frames, and the words that were recognised there."""

    sentence: int
    start: int
    end: int
    words: Sequence[tuple[int, int]]
    phrases_heard: int


@dataclass(frozen=True)
class Survey:
    """One pass over a recording.

    Attributes:
        sightings: At most one for each sentence, in the order of time.
        states: The model's state in each frame of a recognised word.
        silence: The frames heard as silence.
        speech: Those heard as speech, scripted or not.
    """

    sightings: Sequence[Sighting]
    states: Ints
    silence: Flags
    speech: Flags


class Locator:
    def __init__(self, model: AcousticModel, transcripts: Sequence[Transcript]) -> None:
        self._model = model
        self._graph = _script_graph(model, transcripts)
        self._free_loop = FreeLoop(model)

    def survey(self, features: Features, transform: Transform) -> Survey:
        search = Search(self._graph, _BEAM)
        silence, speech = np.zeros((2, len(features)), bool)
        for start in range(0, len(features), _BLOCK_FRAMES):
            block = slice(start, start + _BLOCK_FRAMES)
            vectors = transform.apply(features.vectors(start, block.stop))
            hearing = self._free_loop.hear(self._model.score(vectors))
            silence[block], speech[block] = hearing.silence, hearing.speech
            gap = np.where(hearing.speech, _SPEECH_FILLER_A_FRAME, _OTHER_FILLER_A_FRAME)
            columns = [hearing.fit, gap[:, None], gap[:, None] - _ASIDE_COST_A_FRAME]
            search.advance(np.hstack(columns, dtype=np.float32))
        path = search.best_path()
        sightings = _best_sightings(_sightings(self._graph.visits(path)))
        return Survey(sightings, self._graph.states[path], silence, speech)


def _script_graph(model: AcousticModel, transcripts: Sequence[Transcript]) -> Graph[_Place | None]:
    builder = GraphBuilder[_Place | None](model, _FILLERS)
    anywhere = builder.junction()

    def add_gap(gap: int) -> int:
        paused = builder.junction()
        builder.chain(gap, gap, [_GAP], None)
        builder.chain(gap, paused, [SILENCE], None)
        builder.link(paused, anywhere, _JUMP)
        return paused

    gap = builder.junction()
    paused = add_gap(gap)
    builder.link(builder.start, gap)
    builder.link(builder.start, paused)
    for sentence, transcript in enumerate(transcripts):
        opening, next_gap = builder.junction(), builder.junction()
        next_paused = add_gap(next_gap)
        builder.link(paused, next_paused, _SKIP_SENTENCE)
        builder.link(paused, opening)
        builder.link(anywhere, opening)
        builder.link(gap, opening, _NO_PAUSE)
        closing = _add_sentence(builder, opening, sentence, transcript)
        builder.chain(closing, next_gap, [SILENCE], None)
        builder.link(closing, next_gap, _NO_PAUSE)
        gap, paused = next_gap, next_paused
    return builder.build()


def _add_sentence(
    builder: GraphBuilder[_Place | None], here: int, sentence: int, transcript: Transcript
) -> int:
    """Any phrase may be left out and any speech put in, so a misread sentence is still found."""
    between = _Place(sentence, None)
    for phrase, variants in enumerate(transcript):
        after = builder.junction()
        builder.link(here, after, _SKIP_PHRASE + _SKIP_UNIT * sum(map(len, variants[0].words)))
        for variant in variants:
            labels = [_Place(sentence, phrase)] * len(variant.words)
            add_variant(builder, here, after, variant, labels, between)
        here = after
        if phrase < len(transcript) - 1:
            here = add_pause(builder, after, between)
            builder.chain(after, here, [_ASIDE], between, _INSERT_SPEECH)
    return here


def _sightings(visits: Sequence[Visit[_Place | None]]) -> list[Sighting]:
    sightings = []
    for sentence, group in groupby(visits, lambda v: v.label and v.label.sentence):
        words = [visit for visit in group if visit.label and visit.label.phrase is not None]
        if sentence is not None and words:
            spans = [(word.start, word.end) for word in words]
            heard = len({word.label for word in words})
            sightings.append(Sighting(sentence, spans[0][0], spans[-1][1], spans, heard))
    return sightings


def _best_sightings(sightings: Sequence[Sighting]) -> list[Sighting]:
    """Of a sentence heard twice keep the fuller take, then the one in order, then the later."""

    def merit(position: int) -> tuple[int, int, int]:
        sighting = sightings[position]
        in_order = sum(
            sightings[position + step].sentence == sighting.sentence + step
            for step in (-1, 1)
            if 0 <= position + step < len(sightings)
        )
        return sighting.phrases_heard, in_order, position

    best = {sightings[p].sentence: p for p in sorted(range(len(sightings)), key=merit)}
    return [sightings[position] for position in sorted(best.values())]
