"""Find a script's sentences in a long recording."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise, takewhile
from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Flags, Floats, Ints
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.decoding.forced import Transcript
from corpus_tools.decoding.graph import Graph, Visit
from corpus_tools.decoding.phone_loop import LLR_FLOOR, SPEECH_LLR_THRESHOLD
from corpus_tools.decoding.viterbi import Path, Search
from corpus_tools.segmentation.graph import JUMP, Place, count_units, script_graph
from corpus_tools.segmentation.scores import BLOCK_FRAMES, BlockScorer


class _Effort(NamedTuple):
    """In nats. A right transcript loses about 1 a frame to the free path, a wrong one over 4."""

    beam: float
    skip_sentence: float
    speech_filler_a_frame: float
    speech_margin: float = SPEECH_LLR_THRESHOLD


# Every sentence is tried after every pause; a beam little wider than a jump drops them quickly.
_WHOLE_SCRIPT = _Effort(beam=JUMP + 40, skip_sentence=30, speech_filler_a_frame=-3.7)
# A voice unlike any in training fits even the truth badly, and is easily taken for music.
_UNADAPTED = _WHOLE_SCRIPT._replace(speech_filler_a_frame=-4.0, speech_margin=0.5)
_SECOND_LOOK = _Effort(beam=400, skip_sentence=10, speech_filler_a_frame=-4.0)
_BY_ELIMINATION = _SECOND_LOOK._replace(speech_filler_a_frame=-7)
_OTHER_FILLER_A_FRAME = 0.2
_ASIDE_COST_A_FRAME = 0.6

_CHANCE_MISFIT, _CHANCE_OVER_USUAL = 2.5, 1.3
_IN_ORDER_BONUS = 0.25

_LEAST_SPEECH_FRAMES = 15
_FRAMES_A_UNIT = (4, 12)
_SECOND_LOOK_SENTENCES = 6


@dataclass(frozen=True)
class SentenceHypothesis:
    """Where a sentence was heard.

    Attributes:
        words: The first and last-plus-one frame of each word that was recognised.
        merit: How much better than the filler they explain those frames, in nats.
        misfit: How much worse than the free path, in nats a frame.
        share: How many of the sentence's phrases they are, as a fraction.
        unheard_edges: The units of the words not recognised at the start, and at the end.
        by_elimination: Whether it is the one sentence left for the one stretch of speech left
            between its neighbours.
    """

    sentence: int
    words: Sequence[tuple[int, int]]
    merit: float
    misfit: float
    share: float
    unheard_edges: tuple[int, int]
    by_elimination: bool = False

    @property
    def start(self) -> int:
        return self.words[0][0]

    @property
    def end(self) -> int:
        return self.words[-1][1]


@dataclass(frozen=True)
class DecodeResult:
    """One pass over a recording.

    Attributes:
        sightings: At most one for each sentence, in the order of time.
        states: The model's state in each frame of a word that the first pass recognised.
        silence: The frames heard as silence.
        speech: Those heard as speech, scripted or not.
        speechiness: The measure that `speech` was decided by.
    """

    sightings: Sequence[SentenceHypothesis]
    states: Ints
    silence: Flags
    speech: Flags
    speech_llr: Floats


class Locator:
    def __init__(self, model: AcousticModel, transcripts: Sequence[Transcript]) -> None:
        self._model = model
        self._transcripts = transcripts
        self._graph = script_graph(model, dict(enumerate(transcripts)), _WHOLE_SCRIPT.skip_sentence)

    def survey(self, listener: BlockScorer, *, lenient: bool = False) -> DecodeResult:
        """`lenient` is for a voice that has not been adapted to yet."""
        effort = _UNADAPTED if lenient else _WHOLE_SCRIPT
        return self._search(self._graph, listener, range(len(listener)), effort)

    def look_again(self, survey: DecodeResult, listener: BlockScorer) -> DecodeResult:
        """Where speech is left over beside sentences not found, search for just those, harder.

        A sighting so poor that it may be chance has to be made again, beside its neighbours.
        """
        sightings = beyond_chance(survey.sightings)
        unseen = set(range(len(self._transcripts))) - {s.sentence for s in sightings}
        ends = [(-1, 0), *((s.sentence, s.end) for s in sightings)]
        starts = [(s.sentence, s.start) for s in sightings]
        starts.append((len(self._transcripts), len(listener)))
        for (before, start), (after, end) in zip(ends, starts, strict=True):
            wanted = sorted({*_unseen_run(unseen, before, 1), *_unseen_run(unseen, after, -1)})
            speech = int(survey.speech[start:end].sum())
            if not wanted or speech < _LEAST_SPEECH_FRAMES:
                continue
            transcripts = {sentence: self._transcripts[sentence] for sentence in wanted}
            least, most = np.multiply(_FRAMES_A_UNIT, count_units(transcripts[wanted[0]]))
            alone = wanted == [before + 1] == [after - 1] and bool(least <= speech <= most)
            effort = _BY_ELIMINATION if alone else _SECOND_LOOK
            graph = script_graph(self._model, transcripts, effort.skip_sentence)
            for found in self._search(graph, listener, range(start, end), effort).sightings:
                unseen.remove(found.sentence)
                sightings.append(replace(found, by_elimination=alone))
        return replace(survey, sightings=sorted(sightings, key=lambda sighting: sighting.start))

    def _search(
        self, graph: Graph[Place | None], listener: BlockScorer, frames: range, effort: _Effort
    ) -> DecodeResult:
        search, silence, speech_llr = Search(graph, effort.beam), [], []
        for start, end in pairwise([*frames[::BLOCK_FRAMES], frames.stop]):
            hearing = listener.hear(start, end)
            is_speech = hearing.speech_llr > effort.speech_margin
            gap = np.where(is_speech, effort.speech_filler_a_frame, _OTHER_FILLER_A_FRAME)
            scores = np.empty((end - start, self._model.states + 2), np.float32)
            np.maximum(hearing.llr, LLR_FLOOR, out=scores[:, :-2])
            scores[:, -2], scores[:, -1] = gap, gap - _ASIDE_COST_A_FRAME
            search.advance(scores)
            silence.append(hearing.silence)
            speech_llr.append(hearing.speech_llr)
        path = search.best_path()
        sightings = _best_of_each(list(self._sightings(graph, path, frames.start)))
        states, margins = graph.states[path.nodes], np.hstack(speech_llr)
        return DecodeResult(
            sightings, states, np.hstack(silence), margins > effort.speech_margin, margins
        )

    def _sightings(
        self, graph: Graph[Place | None], path: Path, offset: int
    ) -> Iterator[SentenceHypothesis]:
        for sentence, visits in groupby(graph.visits(path.nodes), _sentence_of):
            words = [(v, v.label.phrase) for v in visits if v.label and v.label.phrase is not None]
            if sentence is not None and words:
                llr = np.hstack([path.scores[word.start : word.end] for word, _ in words])
                transcript, first, last = self._transcripts[sentence], words[0][1], words[-1][1]
                yield SentenceHypothesis(
                    sentence,
                    [(offset + word.start, offset + word.end) for word, _ in words],
                    merit=float(np.sum(llr - _WHOLE_SCRIPT.speech_filler_a_frame)),
                    misfit=-float(llr.mean()),
                    share=len({phrase for _, phrase in words}) / len(transcript),
                    unheard_edges=(
                        count_units(transcript[:first]),
                        count_units(transcript[last + 1 :]),
                    ),
                )


def beyond_chance(sightings: Sequence[SentenceHypothesis]) -> list[SentenceHypothesis]:
    usual = float(np.median([sighting.misfit for sighting in sightings] or [0]))
    return [s for s in sightings if s.misfit < min(_CHANCE_MISFIT, usual + _CHANCE_OVER_USUAL)]


def _sentence_of(visit: Visit[Place | None]) -> int | None:
    return None if visit.label is None else visit.label.sentence


def _unseen_run(unseen: set[int], anchor: int, step: int) -> Iterator[int]:
    nearest = (anchor + step * distance for distance in range(1, _SECOND_LOOK_SENTENCES + 1))
    return takewhile(unseen.__contains__, nearest)


def _best_of_each(sightings: Sequence[SentenceHypothesis]) -> list[SentenceHypothesis]:
    """Of a sentence heard twice keep the better take, favouring one that stands in order."""

    def merit(position: int) -> float:
        sighting = sightings[position]
        in_order = sum(
            sightings[position + step].sentence == sighting.sentence + step
            for step in (-1, 1)
            if 0 <= position + step < len(sightings)
        )
        return sighting.merit * (1 + _IN_ORDER_BONUS * in_order)

    best = {sightings[p].sentence: p for p in sorted(range(len(sightings)), key=merit)}
    return [sightings[position] for position in sorted(best.values())]
