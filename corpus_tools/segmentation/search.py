"""Find a script's sentences in a long recording, by Viterbi beam search over the script's graph."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise, takewhile

import numpy as np

from corpus_tools._util.arrays import Flags, Floats, Ints
from corpus_tools.acoustic.gmm import SILENCE, AcousticModel
from corpus_tools.decoding.forced import Transcript
from corpus_tools.decoding.graph import Visit
from corpus_tools.decoding.phone_loop import LLR_FLOOR
from corpus_tools.decoding.viterbi import Path, Search
from corpus_tools.segmentation.graph import ScriptGraph, ScriptLabel, count_units, script_graph
from corpus_tools.segmentation.scores import BlockScorer
from corpus_tools.segmentation.settings import SearchPass, SearchSettings


@dataclass(frozen=True)
class SentenceHypothesis:
    """Where the search put a sentence.

    Attributes:
        words: The first and last-plus-one frame of each word that was recognised.
        phrases: The index of each such word's phrase in the sentence.
        score: How much better than the filler they explain those frames, in nats.
        gop_cost: How much worse than the phone loop, in nats a frame.
        share: How many of the sentence's phrases they are, as a fraction.
        skipped_units: Those of the words not recognised at the start, and at the end.
        by_elimination: Whether it is the one sentence left for the one stretch of speech left
            between its neighbours.
    """

    sentence: int
    words: Sequence[tuple[int, int]]
    phrases: Sequence[int]
    score: float
    gop_cost: float
    share: float
    skipped_units: tuple[int, int]
    by_elimination: bool = False

    @property
    def start(self) -> int:
        return self.words[0][0]

    @property
    def end(self) -> int:
        return self.words[-1][1]


@dataclass(frozen=True)
class DecodeResult:
    """One pass over a recording. The arrays have the shape (frames,).

    Attributes:
        hypotheses: At most one for each sentence, in the order of time.
        states: The column of scores that the best path read in each frame.
        llr: The score that it read there.
        silence: The frames that the phone loop took for silence.
        speech: Those that are speech, scripted or not.
        speech_llr: The measure that `speech` was decided by.
    """

    hypotheses: Sequence[SentenceHypothesis]
    states: Ints
    llr: Floats
    silence: Flags
    speech: Flags
    speech_llr: Floats


class ScriptDecoder:
    """Decodes recordings against one script."""

    def __init__(
        self, model: AcousticModel, transcripts: Sequence[Transcript], settings: SearchSettings
    ) -> None:
        self._model, self._transcripts, self._settings = model, transcripts, settings
        is_long = len(transcripts) >= settings.long_script_sentences
        self._whole = settings.long_script if is_long else settings.whole
        self._graph = self._graph_of(range(len(transcripts)), self._whole)

    def decode(self, scorer: BlockScorer, *, is_adapted: bool = True) -> DecodeResult:
        """Search all the frames for all the sentences; leniently, for a voice not yet adapted."""
        kind = self._whole if is_adapted else self._settings.unadapted
        return self._search(self._graph, scorer, range(len(scorer)), kind)

    def retry_gaps(self, decoded: DecodeResult, scorer: BlockScorer) -> DecodeResult:
        """Where speech is left over beside sentences not found, search for those with a wide beam.

        A hypothesis so poor that it may be chance has to be found again, beside its neighbours.
        """
        settings, states, llr = self._settings, decoded.states.copy(), decoded.llr.copy()
        found = beyond_chance(decoded.hypotheses, settings)
        unfound = set(range(len(self._transcripts))) - {one.sentence for one in found}
        ends = [(-1, 0), *((one.sentence, one.end) for one in found)]
        starts = [(one.sentence, one.start) for one in found]
        starts.append((len(self._transcripts), len(scorer)))
        for (before, start), (after, end) in zip(ends, starts, strict=True):
            wanted = sorted({*self._run(unfound, before, 1), *self._run(unfound, after, -1)})
            speech = int(decoded.speech[start:end].sum())
            if not wanted or speech < settings.retry_speech_frames:
                continue
            units = count_units(self._transcripts[wanted[0]])
            least, most = (frames * units for frames in settings.unit_frames)
            is_only = wanted == [before + 1] == [after - 1] and least <= speech <= most
            kind = settings.by_elimination if is_only else settings.retry
            graph = self._graph_of(wanted, kind)
            again = self._search(graph, scorer, range(start, end), kind)
            states[start:end], llr[start:end] = again.states, again.llr
            for hypothesis in again.hypotheses:
                unfound.remove(hypothesis.sentence)
                found.append(replace(hypothesis, by_elimination=is_only))
        found.sort(key=lambda one: one.start)
        return replace(decoded, hypotheses=found, states=states, llr=llr)

    def _graph_of(self, sentences: Sequence[int], kind: SearchPass) -> ScriptGraph:
        transcripts = {sentence: self._transcripts[sentence] for sentence in sentences}
        return script_graph(self._model, transcripts, self._settings.costs, kind.skip_sentence)

    def _run(self, unfound: set[int], anchor: int, step: int) -> Iterator[int]:
        """The unfound sentences that follow `anchor` without a break, or with -1 precede it."""
        distances = range(1, self._settings.retry_sentences + 1)
        return takewhile(unfound.__contains__, (anchor + step * far for far in distances))

    def _search(
        self, graph: ScriptGraph, scorer: BlockScorer, frames: range, kind: SearchPass
    ) -> DecodeResult:
        search, silence, speech_llr = Search(graph, kind.beam), [], []
        quiet: Ints = np.zeros(1, int)
        for start, end in pairwise([*frames[:: scorer.block_frames], frames.stop]):
            block = scorer.scores(start, end)
            is_speech = block.speech_llr > kind.speech_threshold
            filler = np.where(is_speech, -kind.speech_filler, self._settings.non_speech_bonus)
            scores = np.empty((end - start, self._model.states + 3), np.float32)
            np.maximum(block.llr, LLR_FLOOR, out=scores[:, :-3])
            scores[:, -3], scores[:, -2] = filler, filler - self._settings.inner_filler_cost
            pause = scores[:, self._model.states_in(SILENCE)].max(axis=1)
            quiet = _run_lengths(~is_speech, quiet[-1])
            is_long = quiet > self._settings.priced_pause_frames
            costs = self._settings.inner_pause_cost, -self._settings.non_speech_bonus
            scores[:, -1] = pause - np.choose(is_long, costs)
            search.advance(scores)
            silence.append(block.silence)
            speech_llr.append(block.speech_llr)
        path, margins = search.best_path(), np.hstack(speech_llr)
        return DecodeResult(
            self._best_of_each(list(self._hypotheses(graph, path, frames.start))),
            graph.states[path.nodes],
            path.scores,
            np.hstack(silence),
            margins > kind.speech_threshold,
            margins,
        )

    def _hypotheses(
        self, graph: ScriptGraph, path: Path, offset: int
    ) -> Iterator[SentenceHypothesis]:
        for sentence, visits in groupby(graph.visits(path.nodes), _sentence_of):
            words = [(v, v.label.phrase) for v in visits if v.label and v.label.phrase is not None]
            if sentence is None or not words:
                continue
            llr = np.hstack([path.scores[word.start : word.end] for word, _ in words])
            transcript, first, last = self._transcripts[sentence], words[0][1], words[-1][1]
            yield SentenceHypothesis(
                sentence,
                [(offset + word.start, offset + word.end) for word, _ in words],
                [phrase for _, phrase in words],
                score=float(np.sum(llr + self._whole.speech_filler)),
                gop_cost=-float(llr.mean()),
                share=len({phrase for _, phrase in words}) / len(transcript),
                skipped_units=(
                    count_units(transcript[:first]),
                    count_units(transcript[last + 1 :]),
                ),
            )

    def _best_of_each(self, found: Sequence[SentenceHypothesis]) -> list[SentenceHypothesis]:
        """Of a sentence read twice keep the better take, favouring one that stands in order."""

        def score(position: int) -> float:
            in_order = sum(
                found[position + step].sentence == found[position].sentence + step
                for step in (-1, 1)
                if 0 <= position + step < len(found)
            )
            return found[position].score * (1 + self._settings.in_order_bonus * in_order)

        best = {found[p].sentence: p for p in sorted(range(len(found)), key=score)}
        return [found[position] for position in sorted(best.values())]


def frames_in_words(
    hypotheses: Sequence[SentenceHypothesis], llr: Floats, most_gop_cost: float = np.inf
) -> Flags:
    """Mark the frames of the hypotheses' words, or of those that fit well, by the path's `llr`."""
    inside = np.zeros(len(llr), bool)
    for start, end in (word for hypothesis in hypotheses for word in hypothesis.words):
        inside[start:end] = -llr[start:end].mean() < most_gop_cost
    return inside


def beyond_chance(
    hypotheses: Sequence[SentenceHypothesis], settings: SearchSettings
) -> list[SentenceHypothesis]:
    """Those that fit too well to be chance matches."""
    median = float(np.median([one.gop_cost for one in hypotheses] or [0]))
    limit = min(settings.chance_gop_cost, median + settings.chance_over_median)
    return [one for one in hypotheses if one.gop_cost < limit]


def _run_lengths(flags: Flags, before: int) -> Ints:
    """For each frame, how many flags in a row end there, if `before` did just before the first."""
    frames = np.arange(len(flags))
    return np.asarray(frames - np.maximum.accumulate(np.where(flags, -1 - before, frames)))


def _sentence_of(visit: Visit[ScriptLabel | None]) -> int | None:
    return None if visit.label is None else visit.label.sentence
