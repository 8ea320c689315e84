"""Goodness of pronunciation (GOP; Witt and Young 2000), and other measures of each aligned word.

A frame's GOP cost is the log likelihood that its aligned state loses to the phone loop.
"""

from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.acoustic.gmm import SILENCE, STATES_PER_UNIT, AcousticModel
from corpus_tools.decoding.forced import Alignment
from corpus_tools.decoding.phone_loop import LLR_FLOOR, FrameScores
from corpus_tools.verification.edit_scores import (
    ADDED,
    CHANGED,
    DROPPED,
    EdgeScores,
    edit_gains,
    sweep,
)

MEASURES = 24
# Other speech is priced this far above the usual GOP cost, leniently and strictly.
_OTHER_SPEECH_COSTS = (0.5, 2.0)
_BAD_EXCESS = 4.0
_VOWEL_QUANTILE = 0.75
# In decibels: a frame nearer than this to the vowels is the reader, not the background.
FOREGROUND_DB = -7
# Under the first of these decibels any frame has at least this LLR as a pause. The allowance fades
# out at the second. Set on simulated bulletins with another voice behind the reader.
_BACKGROUND_DB, _BACKGROUND_LLR = (-12, -2), -1.5
_USUAL_FRAMES = 50
_FEW_FRAMES = 5
_GAIN_LIMITS = (-60, 600)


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


class SweptScores(NamedTuple):
    """A sentence's LLRs, (frames, states); each frame's LLR as a pause; and its `EdgeScores`."""

    llr: Floats
    pause: Floats
    edges: EdgeScores


class SentenceScores:
    """What the measures of one aligned sentence share.

    Args:
        usual: The mean GOP cost of rightly read words around here.
        level: Each frame's decibels over the sentence's vowels, (frames,).

    Attributes:
        lenient: From the LLRs `with_background`, for judging whole words.
        exact: From the LLRs as they are, in which a weak ending still differs from a pause.
        excess: Each frame's GOP cost less the usual one, (frames,).
        spans: Each word's first position in the aligned chain, and the one after its last.
    """

    def __init__(
        self,
        model: AcousticModel,
        scores: FrameScores,
        alignment: Alignment,
        usual: float,
        level: Floats,
    ) -> None:
        self.model, self.alignment, self.usual, self.level = model, alignment, usual, level
        self.speech_llr = scores.speech_llr
        frames = np.array([(word.start, word.end - 1) for word in alignment.words])
        self.spans = alignment.state_path.positions[frames] + (0, 1)
        self.lenient = self._swept(with_background(model, scores.llr, level))
        self.exact = self._swept(scores.llr)
        self.excess = -self.lenient.llr[np.arange(len(level)), alignment.state_path.states] - usual

    def _swept(self, llr: Floats) -> SweptScores:
        edges = EdgeScores(*sweep(llr, *self.alignment.state_path, self.spans))
        return SweptScores(llr, llr[:, self.model.states_in(SILENCE)].max(axis=1), edges)


def measure_words(sentence: SentenceScores) -> Floats:
    """Of the shape (words, `MEASURES`); it begins with the roots of the three edits' gains."""
    excess, alignment = sentence.excess, sentence.alignment
    return np.column_stack(
        [
            *_gains(sentence),
            *_of_units(sentence.model, excess, alignment, sentence.spans // STATES_PER_UNIT),
            *_of_frames(excess, sentence.speech_llr, alignment),
            *_of_surroundings(sentence),
            np.full(len(sentence.spans), sentence.usual),
        ]
    )


def _gains(sentence: SentenceScores) -> Floats:
    _, pause, edges = sentence.lenient
    lenient, strict = (
        edit_gains(*edges, np.maximum(pause, np.float32(-sentence.usual - cost)), pause)
        for cost in _OTHER_SPEECH_COSTS
    )
    gains = [lenient[:-1, DROPPED], lenient[:-1, CHANGED]]
    gains += [np.maximum(both[:-1, ADDED], both[1:, ADDED]) for both in (lenient, strict)]
    limited = np.clip([*gains, strict[:-1, CHANGED]], *_GAIN_LIMITS)
    # The spread of gains grows with their size.
    return np.asarray(np.sign(limited) * np.sqrt(np.abs(limited)))


def _of_surroundings(sentence: SentenceScores) -> Floats:
    """How loud each word is, how clear, and how much loud sound lies in the pauses beside it."""
    visits, level = sentence.alignment.words, sentence.level
    ends, starts = [0, *(v.end for v in visits)], [*(v.start for v in visits), len(level)]
    running = np.zeros((4, len(level) + 1))
    is_loud = level > FOREGROUND_DB
    per_frame = [level, sentence.exact.pause, is_loud, sentence.excess * is_loud]
    np.cumsum(per_frame, axis=1, out=running[:, 1:])
    in_words = running[:, ends[1:]] - running[:, starts[:-1]]
    in_gaps = running[2, starts] - running[2, ends]
    means = in_words[:2] / np.subtract(ends[1:], starts[:-1])
    beside = np.log1p(np.maximum(in_gaps[:-1], in_gaps[1:]))
    return np.vstack([means, in_words[3] / (in_words[2] + _FEW_FRAMES), beside])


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
    running = np.zeros((3, len(excess) + 1))
    np.cumsum([excess, excess > _BAD_EXCESS, speech_llr], axis=1, out=running[:, 1:])
    sums, frames = running[:, ends] - running[:, starts], ends - starts
    padded = np.concatenate([[0], sums[0] / frames, [0]])
    return [
        *(sums / frames),
        np.array([np.sort(excess[a:b])[(b - a) // 2] for a, b in zip(starts, ends, strict=True)]),
        np.maximum(padded[:-2], padded[2:]),
        (sums[0].sum() - sums[0]) / (frames.sum() - frames + _USUAL_FRAMES),
        np.append(starts[1:] > ends[:-1], 1.0),
        np.log(frames),
    ]
