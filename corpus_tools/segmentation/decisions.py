"""Decide which sentences can be trusted unheard, and say why the others cannot."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from corpus_tools._util.arrays import Floats, logistic, runs
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.annotation.status import Status
from corpus_tools.features.mfcc import FRAME_RATE
from corpus_tools.segmentation.scores import BlockScorer
from corpus_tools.segmentation.sentences import AlignedSentence
from corpus_tools.transcripts.words import Line
from corpus_tools.verification.classifier import MisreadingClassifier
from corpus_tools.verification.edit_scores import ADDED, CHANGED, DROPPED
from corpus_tools.verification.gop import measure_words

# Mean misfits, in nats a frame. Rightly read sentences have about 1, other speech 4 or more.
_HIGHEST_USUAL_MISFIT = 1.5
_DOUBTFUL_MISFIT = 2.6
_ABSENT_MISFIT = 4.0
_ABSENT_MISFIT_BY_ELIMINATION = 5.5
_MISFIT_SPREAD = 0.3
# In the critic's log odds. Nearly all words are read rightly, so where a recording's doubts run
# higher or lower than is usual, the threshold follows them part of the way.
_DOUBT_QUANTILE, _USUAL_DOUBT = 0.75, -7.0
_FOLLOWING, _FARTHEST_SHIFT = 0.5, 1.0
_WORDS_TO_FOLLOW = 50
_PLAIN_SLIP, _USUAL_SLIP_SHARE = 4.0, 0.1
_CAUTION_RANGE = 6.0

_LEAST_SHARE_FOUND = 0.25
_MOST_SUSPECTS = 3
_SIMPLER_EDIT_SHARE = 0.9
_BARELY_DOUBTFUL = 0.49
_REASONS = {
    DROPPED: 'The word "{}" may not have been said {}: listen and mend the text.',
    CHANGED: 'The word "{}" may not be what is said {}: listen and mend the text.',
    ADDED: 'Something not in the script is heard beside "{}", {}: add it to the text.',
}


@dataclass(frozen=True)
class Verdict:
    """`suspects` are the positions of the words that seem misread."""

    status: Status
    confidence: float
    reason: str = ""
    suspects: tuple[int, ...] = ()


def is_present(take: AlignedSentence) -> bool:
    """Whether the sound is this sentence at all, however badly read."""
    half_is_clear = take.sighting.share >= 0.5 and take.sighting.misfit < _HIGHEST_USUAL_MISFIT
    limit = _ABSENT_MISFIT_BY_ELIMINATION if take.sighting.by_elimination else _ABSENT_MISFIT
    return half_is_clear or take.mean_misfit < limit


def fits(take: AlignedSentence) -> bool:
    return take.mean_misfit < _DOUBTFUL_MISFIT


def script_belongs(
    takes: Mapping[int, AlignedSentence], sentences: int, speech_frames: int
) -> bool:
    """A stock phrase or two may occur in any bulletin, so a fair share must be found.

    That is a share of the script, or else of the speech, as a recording may be only an excerpt.
    """
    found = [take for take in takes.values() if fits(take)]
    frames = sum(int(take.in_word.sum()) for take in found)
    return max(len(found) / sentences, frames / max(speech_frames, 1)) > _LEAST_SHARE_FOUND


def judge_takes(
    takes: Mapping[int, AlignedSentence],
    script: Sequence[Line],
    listener: BlockScorer,
    *,
    model: AcousticModel,
    critic: MisreadingClassifier,
    caution: float,
) -> dict[int, Verdict]:
    """Judge a recording's sentences against each other. `caution` runs from 0 to 1."""
    usual = min(
        float(np.median([take.word_misfit for take in takes.values()] or [0])),
        _HIGHEST_USUAL_MISFIT,
    )
    measures = {
        index: measure_words(model, listener.hear(t.cut.start, t.cut.end), t.alignment, usual)
        for index, t in takes.items()
    }
    doubts = {index: critic.log_odds(rows) for index, rows in measures.items()}
    threshold = _own_threshold(list(doubts.values())) + _CAUTION_RANGE * (0.5 - caution)
    return {
        index: _verdict(take, script[index], doubts[index] - threshold, measures[index])
        for index, take in takes.items()
    }


def _own_threshold(sentences: Sequence[Floats]) -> float:
    doubts = np.concatenate([[], *sentences])
    level = (
        np.quantile(doubts, _DOUBT_QUANTILE) - _USUAL_DOUBT
        if len(doubts) >= _WORDS_TO_FOLLOW
        else 0
    )
    # A reader who has plainly slipped often is likelier to have done so in a doubtful case too.
    slips = sum(own.max() > _PLAIN_SLIP for own in sentences)
    care = -np.log((slips + 1) / (_USUAL_SLIP_SHARE * len(sentences) + 1))
    return float(
        np.clip(_FOLLOWING * np.array([level, care]), -_FARTHEST_SHIFT, _FARTHEST_SHIFT).sum()
    )


def _verdict(take: AlignedSentence, line: Line, doubts: Floats, measures: Floats) -> Verdict:
    in_parts = float(logistic(-doubts.max()))
    in_whole = float(logistic((_DOUBTFUL_MISFIT - take.mean_misfit) / _MISFIT_SPREAD))
    suspects, reasons = _suspects(doubts), []
    for suspect in suspects:
        visit, edit = take.alignment.words[suspect], _likeliest_edit(measures[suspect])
        reasons.append(_REASONS[edit].format(line.word_at(visit.label).text, _at(visit.start)))
    if in_whole < 0.5:
        reasons.append("The sentence as a whole fits the sound poorly: compare it with the script.")
    for side, has_pause in (("before", take.cut.pause_before), ("after", take.cut.pause_after)):
        if not has_pause:
            reasons.append(f"There is no pause {side} the sentence: check the cut there.")
    confidence = min(in_parts, in_whole)
    if not reasons:
        return Verdict(Status.ACCEPTED, confidence)
    return Verdict(Status.REVIEW, min(confidence, _BARELY_DOUBTFUL), " ".join(reasons), suspects)


def _suspects(doubts: Floats) -> tuple[int, ...]:
    """A wrong word also spoils its neighbours, so only the worst of each run is blamed."""
    worst = [start + int(np.argmax(doubts[start:end])) for start, end in runs(doubts > 0)]
    return tuple(sorted(sorted(worst, key=lambda word: -doubts[word])[:_MOST_SUSPECTS]))


def _likeliest_edit(measures: Floats) -> int:
    """Changing a word can mimic either other edit, so it has to gain clearly more."""
    simpler = DROPPED if measures[DROPPED] > measures[ADDED] else ADDED
    return simpler if measures[simpler] > _SIMPLER_EDIT_SHARE * abs(measures[CHANGED]) else CHANGED


def _at(frame: int) -> str:
    return f"{frame / FRAME_RATE:.1f} s into the sentence"
