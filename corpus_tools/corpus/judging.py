"""Decide which sentences can be trusted unheard, and say why the others cannot."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from scipy.special import expit

from corpus_tools.audio.features import FRAME_RATE
from corpus_tools.corpus.script import ScriptSentence
from corpus_tools.corpus.takes import Take

# Mean misfits, in nats a frame. Rightly read sentences have about 1, other speech 4 or more.
_HIGHEST_USUAL_MISFIT = 1.5
_DOUBTFUL_MISFIT = 2.6
_ABSENT_MISFIT = 4.0
_ABSENT_MISFIT_BY_ELIMINATION = 5.5
_MISFIT_SPREAD = 0.3
# A stretch is suspect while it exceeds the recording's usual misfit by the tolerance.
_TOLERANCE = 1.5
_DOUBTFUL_STRETCH = 105.0
_STRETCH_SPREAD = 25.0

_LEAST_SHARE_FOUND = 0.25
_BARELY_DOUBTFUL = 0.49


class Status(StrEnum):
    ACCEPTED = "accepted"
    REVIEW = "review"
    MISSING = "missing"


@dataclass(frozen=True)
class Verdict:
    """`suspect` is the position of the word that seems misread."""

    status: Status
    confidence: float
    reason: str = ""
    suspect: int | None = None


def usual_misfit(takes: Sequence[Take]) -> float:
    """What a rightly read sentence scores in this recording."""
    means = [take.mean_misfit for take in takes]
    return min(float(np.median(means or [0.0])), _HIGHEST_USUAL_MISFIT)


def is_present(take: Take) -> bool:
    """Whether the sound is this sentence at all, however badly read."""
    half_is_clear = take.sighting.share >= 0.5 and take.sighting.misfit < _HIGHEST_USUAL_MISFIT
    limit = _ABSENT_MISFIT_BY_ELIMINATION if take.sighting.by_elimination else _ABSENT_MISFIT
    return half_is_clear or take.mean_misfit < limit


def fits(take: Take) -> bool:
    return take.mean_misfit < _DOUBTFUL_MISFIT


def script_belongs(takes: Mapping[int, Take], sentences: int, speech_frames: int) -> bool:
    """A stock phrase or two may occur in any bulletin, so a fair share must be found.

    That is a share of the script, or else of the speech, as a recording may be only an excerpt.
    """
    found = [take for take in takes.values() if fits(take)]
    frames = sum(int(take.in_word.sum()) for take in found)
    return max(len(found) / sentences, frames / max(speech_frames, 1)) > _LEAST_SHARE_FOUND


def judge(take: Take, sentence: ScriptSentence, usual: float) -> Verdict:
    excess, start, end = _worst_stretch(take, usual + _TOLERANCE)
    in_parts = float(expit((_DOUBTFUL_STRETCH - excess) / _STRETCH_SPREAD))
    in_whole = float(expit((_DOUBTFUL_MISFIT - take.mean_misfit) / _MISFIT_SPREAD))
    reasons, suspect = [], None
    if in_parts < 0.5:
        reason, suspect = _blame(take, sentence, start, end)
        reasons.append(reason)
    if in_whole < 0.5:
        reasons.append("The sentence as a whole fits the sound poorly: compare it with the script.")
    for side, has_pause in (("before", take.cut.pause_before), ("after", take.cut.pause_after)):
        if not has_pause:
            reasons.append(f"There is no pause {side} the sentence: check the cut there.")
    confidence = min(in_parts, in_whole)
    if not reasons:
        return Verdict(Status.ACCEPTED, confidence)
    return Verdict(Status.REVIEW, min(confidence, _BARELY_DOUBTFUL), " ".join(reasons), suspect)


def _worst_stretch(take: Take, allowed: float) -> tuple[float, int, int]:
    """The run of frames whose misfit exceeds `allowed` by most in all, and that total."""
    totals = np.cumsum(np.append(0.0, take.misfit - allowed))
    end = int(np.argmax(totals - np.minimum.accumulate(totals)))
    start = int(np.argmin(totals[: end + 1]))
    return float(totals[end] - totals[start]), start, end


def _blame(take: Take, sentence: ScriptSentence, start: int, end: int) -> tuple[str, int | None]:
    words = take.alignment.words
    shares = [take.misfit[max(word.start, start) : min(word.end, end)].sum() for word in words]
    if sum(shares) < take.misfit[start:end].sum() / 2:
        return f"Something not in the script is heard {_at(start)}: add it to the text.", None
    suspect = int(np.argmax(shares))
    word, when = sentence.word_at(words[suspect].label).text, _at(words[suspect].start)
    return f'The word "{word}" may not be what is said {when}: listen and mend the text.', suspect


def _at(frame: int) -> str:
    return f"{frame / FRAME_RATE:.1f} s into the sentence"
