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
from corpus_tools.acoustic.model import MUSIC, SILENCE, STATES_PER_UNIT, AcousticModel
from corpus_tools.acoustic.search import Search
from corpus_tools.arrays import Flags, Floats, Ints
from corpus_tools.audio.features import Features

_BLOCK_FRAMES = 4000
_GAP, _ASIDE = _FILLERS = "<between sentences>", "<inside a sentence>"

# All in nats.
_BEAM = 150.0
_ASIDE_COST_A_FRAME = 0.6
_SKIP_UNIT = 5.0
_FILLER_COST_A_FRAME = 3.0
_GAP_BONUS_A_FRAME = 0.2
_WORST_FRAME = 15.0
_SKIP_SENTENCE = 25.0
_JUMP = 115.0
_SKIP_PHRASE = 15.0
_INSERT_SPEECH = 30.0
_NO_PAUSE = 30.0

# A held note or hum fits some phone well. If the filler paid for it, so would a sentence gain.
_LONGEST_PHONE_FRAMES = 20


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
        free_states: Each frame's state when any unit may follow any other.
        silence: The frames that sound like silence.
        music: Those that sound like music.
    """

    sightings: Sequence[Sighting]
    states: Ints
    free_states: Ints
    silence: Flags
    music: Flags


class Locator:
    def __init__(self, model: AcousticModel, transcripts: Sequence[Transcript]) -> None:
        self._model = model
        self._graph = _script_graph(model, transcripts)
        self._free_loop = FreeLoop(model)

    def survey(self, features: Features, transform: Transform) -> Survey:
        search = Search(self._graph, _BEAM)
        free_states = np.empty(len(features), np.int32)
        for start in range(0, len(features), _BLOCK_FRAMES):
            block = slice(start, start + _BLOCK_FRAMES)
            scores = self._model.score(transform.apply(features.vectors(start, block.stop)))
            free_states[block] = self._free_loop.states(scores)
            search.advance(self._with_filler(scores, free_states[block]))
        path = search.best_path()
        return Survey(
            _best_sightings(_sightings(self._graph.visits(path))),
            self._graph.states[path],
            free_states,
            silence=self._is_unit(free_states, SILENCE),
            music=self._is_unit(free_states, MUSIC),
        )

    def _with_filler(self, scores: Floats, free_states: Ints) -> Floats:
        """Scores relative to the free path's, and the filler's as one more column."""
        frames = np.arange(len(scores))
        relative = np.maximum(scores - scores[frames, free_states, None], -_WORST_FRAME)
        changed = np.diff(free_states // STATES_PER_UNIT, prepend=-1) != 0
        is_speech = frames - np.maximum.accumulate(frames * changed) < _LONGEST_PHONE_FRAMES
        is_speech &= ~self._is_unit(free_states, SILENCE) & ~self._is_unit(free_states, MUSIC)
        filler = np.where(is_speech, -_FILLER_COST_A_FRAME, _GAP_BONUS_A_FRAME).astype(np.float32)
        return np.column_stack([relative, filler, filler - _ASIDE_COST_A_FRAME])

    def _is_unit(self, states: Ints, unit: str) -> Flags:
        return np.asarray(states // STATES_PER_UNIT == self._model.units.index(unit))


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
