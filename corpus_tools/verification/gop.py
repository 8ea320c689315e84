"""Goodness of pronunciation (GOP; Witt and Young 2000), and other measures of each aligned word.

A frame's GOP cost is the log likelihood that its aligned state loses to the phone loop.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from corpus_tools._util.arrays import Flags, Floats, Ints
from corpus_tools.acoustic.gmm import MUSIC, SILENCE, STATES_PER_UNIT, AcousticModel
from corpus_tools.decoding.forced import Alignment
from corpus_tools.decoding.phone_loop import LLR_FLOOR, FrameScores
from corpus_tools.verification.edit_scores import (
    ADDED,
    CHANGED,
    DROPPED,
    EdgeScores,
    StateChains,
    chain_scores,
    edit_gains,
    sweep,
    with_pauses,
)

GOP_MEASURES, SENTENCE_MEASURES = 35, 4
# In nats a frame: what the phone loop pays over the usual GOP cost to stand in for a word.
_OTHER_SPEECH_COST = 0.5
# The usual GOP cost is the median of a sentence's phones. It starts from that of right words in
# quiet, which counts as so many phones, and ends at that of right words in a loud crowd.
_QUIET_COST, _QUIET_PHONES, _HIGHEST_USUAL_COST = 0.7, 10, 2.0
# In nats a frame. Like phones differ by about this much by chance. Ignoring it told the most right
# endings from wrong ones in three actors' speech; a floor under the LLRs told fewer.
_MARGIN = 3.0
# In frames: how far another word may reach into the words beside it.
_REACH = 25
_BAD_EXCESS = 4.0
_VOWEL_QUANTILE = 0.75
# In decibels: a frame nearer than this to the vowels is the reader, not the background.
FOREGROUND_DB = -7
# Under the first of these decibels any frame has at least this LLR as a pause. The allowance fades
# out at the second. Set on simulated bulletins with another voice behind the reader.
_BACKGROUND_DB, _BACKGROUND_LLR = (-12, -2), -1.5
_USUAL_FRAMES = 50
_FEW_FRAMES = 5
_GAIN_LIMITS = (-400, 600)


def gop_costs(llr: Floats, alignment: Alignment) -> Floats:
    """Each frame's GOP cost in nats, from LLRs of the shape (frames, states)."""
    return np.asarray(-np.maximum(llr[np.arange(len(llr)), alignment.state_path.states], LLR_FLOOR))


def speech_level(loudness: Floats) -> float:
    """The loudness of the vowels, in decibels, among the frames of some speech."""
    return float(np.sort(loudness)[int(len(loudness) * _VOWEL_QUANTILE)])


def with_background(model: AcousticModel, llr: Floats, level: Floats) -> Floats:
    """Let any sound that is far softer than the reader pass for a pause.

    A breath or a voice in the background fits silence badly, but is no word of the reader's.
    `level` has each frame's decibels over the reader's vowels.
    """
    llr, silence = llr.copy(), model.states_in(SILENCE)
    floor = np.interp(level, _BACKGROUND_DB, (_BACKGROUND_LLR, LLR_FLOOR))
    llr[:, silence] = np.maximum(llr[:, silence], floor[:, None])
    return llr


def signed_root(gains: ArrayLike) -> Floats:
    """Compress gains in nats, as their spread grows with their size."""
    limited = np.clip(gains, *_GAIN_LIMITS)
    return np.asarray(np.sign(limited) * np.sqrt(np.abs(limited)))


class SweptScores(NamedTuple):
    """A sentence's LLRs, (frames, states); each frame's LLR as a pause; and its `EdgeScores`.

    Attributes:
        padded: The same scores, with an optional pause at each edge.
    """

    llr: Floats
    pause: Floats
    edges: EdgeScores
    padded: EdgeScores


class SentenceScores:
    """What the measures of one aligned sentence share. Nothing comes from any other sentence.

    Args:
        level: Each frame's decibels over the sentence's vowels, (frames,).

    Attributes:
        lenient: From the LLRs `with_background`, for judging whole words.
        tolerant: From the LLRs with a margin, so that only a plain misfit counts. They have no
            allowance for the background, so a weak ending still differs from a pause.
        pause: Each frame's LLR as a pause, with neither allowance nor margin, (frames,).
        usual: The GOP cost of most of its phones.
        excess: Each frame's GOP cost less the usual one, (frames,).
        any_phone: Each frame's LLR as a phone drawn at random, (frames,). It is lowest where the
            sound is clearest.
        spans: Each word's first position in the aligned chain, and the one after its last.
        gaps: The frames at which the gap before each word, and after the last, opens and closes.
        summary: The `SENTENCE_MEASURES` that describe it as a whole.
    """

    def __init__(
        self, model: AcousticModel, scores: FrameScores, alignment: Alignment, level: Floats
    ) -> None:
        self.model, self.alignment, self.level = model, alignment, level
        self.speech_llr = scores.speech_llr
        frames = np.array([(word.start, word.end) for word in alignment.words])
        self.spans = alignment.state_path.positions[frames - (0, 1)] + (0, 1)
        self.gaps = np.array([0, *frames.ravel(), len(level)]).reshape(-1, 2)
        self.lenient = self._swept(with_background(model, scores.llr, level))
        self.tolerant = self._swept(np.minimum(scores.llr + np.float32(_MARGIN), 0))
        self.pause = scores.llr[:, model.states_in(SILENCE)].max(axis=1)
        costs = -self.lenient.llr[np.arange(len(level)), alignment.state_path.states]
        edges = [pair for word in alignment.words for pair in pairwise(word.edges)]
        starts, ends = np.array(edges).T
        of_phones = _sums(costs, starts, ends) / (ends - starts)
        weight = len(edges) / (len(edges) + _QUIET_PHONES)
        usual = weight * float(np.median(of_phones)) + (1 - weight) * _QUIET_COST
        self.usual = min(usual, _HIGHEST_USUAL_COST)
        self.excess = costs - self.usual
        self.any_phone = _as_any_phone(model, scores.llr)
        spoken = (ends - starts).sum()
        clarity = -_sums(self.any_phone, starts, ends).sum() / spoken
        self.summary = self.usual, clarity, np.log(spoken / len(edges)), np.log(len(frames))

    def gains_between(
        self, first: int, last: int, chains: StateChains, scores: SweptScores
    ) -> Floats:
        """Find the nats that the sentence gains with each chain between two of its gaps."""
        start = max(self.gaps[first, 0] - _REACH, 0)
        end = min(self.gaps[last, 1] + _REACH, len(self.level))
        before, after, total = scores.padded
        edges = before[first, start : end + 1], after[last, start : end + 1]
        gains = chain_scores(scores.llr[start:end], *edges, *chains) - total
        return np.asarray(np.maximum(gains, _GAIN_LIMITS[0]))

    def _swept(self, llr: Floats) -> SweptScores:
        before, after, total = sweep(llr, *self.alignment.state_path, self.spans)
        pause = llr[:, self.model.states_in(SILENCE)].max(axis=1)
        padded = EdgeScores(*with_pauses(before, after, pause), total)
        return SweptScores(llr, pause, EdgeScores(before, after, total), padded)


def measure_words(sentence: SentenceScores) -> Floats:
    """Of the shape (words, `GOP_MEASURES`); it begins with the roots of the three edits' gains."""
    excess, alignment = sentence.excess, sentence.alignment
    return np.column_stack(
        [
            *_gains(sentence),
            *_of_units(sentence.model, excess, alignment, sentence.spans // STATES_PER_UNIT),
            *_of_frames(excess, sentence.speech_llr, alignment),
            *_of_surroundings(sentence),
        ]
    )


def _sums(values: Floats | Flags, starts: Ints, ends: Ints) -> Floats:
    """Add up the values, (..., frames), between each start and its end."""
    running = np.zeros((*values.shape[:-1], values.shape[-1] + 1))
    np.cumsum(values, axis=-1, out=running[..., 1:])
    return np.asarray(running[..., ends] - running[..., starts])


def _as_any_phone(model: AcousticModel, llr: Floats) -> Floats:
    weights = (np.arange(llr.shape[1]) < model.states).astype(np.float32)
    for unit in {SILENCE, MUSIC} & set(model.units):
        weights[model.states_in(unit)] = 0
    return np.asarray(np.log(np.exp(np.minimum(llr, -LLR_FLOOR)) @ (weights / weights.sum())))


def _gains(sentence: SentenceScores) -> Floats:
    """What is gained if a word was not said, or if a free decoding takes its place or a gap's.

    The decoding is the phone loop's best path at a price, and then any phones by their likelihood.
    """
    _, pause, edges, _ = sentence.lenient
    best, likely = (
        edit_gains(*edges, np.maximum(pause, other, dtype=np.float32), pause)
        for other in (-sentence.usual - _OTHER_SPEECH_COST, sentence.any_phone)
    )
    gains = [best[:-1, DROPPED], best[:-1, CHANGED], np.maximum(best[:-1, ADDED], best[1:, ADDED])]
    gains += [likely[:-1, CHANGED], likely[:-1, ADDED], likely[1:, ADDED]]
    gains += [best[:-1, ADDED], best[1:, ADDED]]
    _, pause, edges, _ = sentence.tolerant
    plain = edit_gains(*edges, np.maximum(pause, np.float32(-_OTHER_SPEECH_COST)), pause)
    return signed_root([*gains, *plain[:-1].T, plain[1:, ADDED]])


def _of_surroundings(sentence: SentenceScores) -> Floats:
    """How loud each word is, how clear, and how much loud sound lies in the pauses beside it."""
    level, (ends, starts) = sentence.level, sentence.gaps.T
    is_loud = level > FOREGROUND_DB
    per_frame = [
        level,
        sentence.pause,
        sentence.any_phone,
        is_loud,
        sentence.excess * is_loud,
    ]
    in_words = _sums(np.array(per_frame), starts[:-1], ends[1:])
    in_gaps = np.log1p(_sums(is_loud, ends, starts))
    means = in_words[:3] / (ends[1:] - starts[:-1])
    places = np.arange(len(sentence.spans))
    at_ends = places == 0, places == places[-1]
    peaks = [level[start:end].max() for start, end in zip(starts, ends[1:], strict=False)]
    loud_excess = in_words[4] / (in_words[3] + _FEW_FRAMES)
    return np.vstack([means, peaks, loud_excess, in_gaps[:-1], in_gaps[1:], *at_ends])


def _of_units(
    model: AcousticModel, excess: Floats, alignment: Alignment, spans: Ints
) -> list[Floats]:
    """How badly the word's units fit, and how oddly long or short they are for this pace."""
    chain, positions = alignment.state_path
    units = np.concatenate([np.arange(*span) for span in spans])
    counts = np.diff(spans)[:, 0]
    firsts = np.cumsum(counts) - counts
    frames = np.bincount(positions // STATES_PER_UNIT)[units]
    means = np.bincount(positions // STATES_PER_UNIT, excess)[units] / frames
    expected = np.exp(-model.transitions[1, chain]).reshape(-1, STATES_PER_UNIT).sum(axis=1)[units]
    expected *= frames.sum() / expected.sum()
    sums = np.add.reduceat([means, frames, expected, frames == STATES_PER_UNIT], firsts, axis=1)
    return [
        sums[0] / np.sqrt(counts),
        np.log(sums[1] / sums[2]) * np.sqrt(counts),
        sums[3],
        *np.maximum.reduceat([means, np.log(frames / expected)], firsts, axis=1),
        np.log(counts),
    ]


def _of_frames(excess: Floats, speech_llr: Floats, alignment: Alignment) -> list[Floats]:
    """How the word fits, beside its neighbours and the rest of its sentence."""
    starts, ends = np.array([(word.start, word.end) for word in alignment.words]).T
    sums = _sums(np.array([excess, excess > _BAD_EXCESS, speech_llr]), starts, ends)
    frames = ends - starts
    padded = np.concatenate([[0], sums[0] / frames, [0]])
    return [
        *(sums / frames),
        np.array([np.sort(excess[a:b])[(b - a) // 2] for a, b in zip(starts, ends, strict=True)]),
        np.maximum(padded[:-2], padded[2:]),
        (sums[0].sum() - sums[0]) / (frames.sum() - frames + _USUAL_FRAMES),
        np.append(starts[1:] > ends[:-1], 1.0),
        np.log(frames),
    ]
