"""Goodness of pronunciation (GOP; Witt and Young 2000), and other measures of each aligned word.

A frame's GOP cost is the log likelihood that its aligned state loses to the phone loop.
"""

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.acoustic.gmm import SILENCE, STATES_PER_UNIT, AcousticModel
from corpus_tools.decoding.forced import Alignment
from corpus_tools.decoding.phone_loop import LLR_FLOOR, FrameScores
from corpus_tools.verification.edit_scores import ADDED, CHANGED, DROPPED, edit_gains

MEASURES = 20
# Other speech is priced this far above the usual GOP cost, leniently and strictly.
_OTHER_SPEECH_COSTS = (0.5, 2.0)
_BAD_EXCESS = 4.0
_USUAL_FRAMES = 50
_GAIN_LIMITS = (-60, 150)


def gop_costs(llr: Floats, alignment: Alignment) -> Floats:
    """Each frame's GOP cost in nats, from LLRs of the shape (frames, states)."""
    return np.asarray(-np.maximum(llr[np.arange(len(llr)), alignment.state_path.states], LLR_FLOOR))


def measure_words(
    model: AcousticModel, scores: FrameScores, alignment: Alignment, usual: float
) -> Floats:
    """Of the shape (words, `MEASURES`); the first columns are the gains of the three edits.

    `usual` is the mean GOP cost of rightly read words in this recording.
    """
    excess = gop_costs(scores.llr, alignment) - usual
    positions = alignment.state_path.positions
    spans = positions[np.array([(word.start, word.end - 1) for word in alignment.words])] + (0, 1)
    return np.column_stack(
        [
            *_gains(model, scores.llr, alignment, spans, usual),
            *_of_units(model, excess, alignment, spans // STATES_PER_UNIT),
            *_of_frames(excess, scores.speech_llr, alignment),
            np.full(len(spans), usual),
        ]
    )


def _gains(
    model: AcousticModel, llr: Floats, alignment: Alignment, spans: Ints, usual: float
) -> Floats:
    llr = np.maximum(llr, np.float32(LLR_FLOOR))
    pause = llr[:, model.states_in(SILENCE)].max(axis=1)
    lenient, strict = (
        edit_gains(
            llr, np.maximum(pause, np.float32(-usual - cost)), pause, *alignment.state_path, spans
        )
        for cost in _OTHER_SPEECH_COSTS
    )
    gains = [lenient[:-1, DROPPED], lenient[:-1, CHANGED]]
    gains += [np.maximum(both[:-1, ADDED], both[1:, ADDED]) for both in (lenient, strict)]
    return np.asarray(np.clip([*gains, strict[:-1, CHANGED]], *_GAIN_LIMITS))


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
