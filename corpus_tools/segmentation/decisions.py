"""Decide which sentences can be trusted unheard, and say why the others cannot."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from corpus_tools._util.arrays import Floats, logistic, runs
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.annotation.status import Status
from corpus_tools.features.mfcc import FRAME_RATE
from corpus_tools.segmentation.results import HIGHEST_DOUBTFUL_CONFIDENCE
from corpus_tools.segmentation.scores import BlockScorer
from corpus_tools.segmentation.sentences import AlignedSentence
from corpus_tools.segmentation.settings import (
    DEFAULT_CAUTION,
    DecisionSettings,
    SegmentationSettings,
)
from corpus_tools.transcripts.words import Line
from corpus_tools.verification.classifier import MisreadingClassifier
from corpus_tools.verification.edit_scores import ADDED, CHANGED, DROPPED
from corpus_tools.verification.gop import measure_words

WRONG_SCRIPT = "The script seems to belong to another recording"
_REASONS = {
    DROPPED: 'The word "{}" may not have been said {}: listen and mend the text.',
    CHANGED: 'The word "{}" may not be what is said {}: listen and mend the text.',
    ADDED: 'Something not in the script is heard beside "{}", {}: add it to the text.',
}


@dataclass(frozen=True)
class Decision:
    """`suspects` are the positions of the words that seem misread."""

    status: Status
    confidence: float
    reason: str = ""
    suspects: tuple[int, ...] = ()


def present_sentences(
    aligned: Mapping[int, AlignedSentence],
    sentences: int,
    speech_frames: int,
    settings: DecisionSettings,
) -> tuple[dict[int, AlignedSentence], bool]:
    """The sentences that were read at all, and whether the script is this recording's.

    A stock phrase or two may occur in any bulletin, so a fair share must be found. That is a share
    of the script, or else of the speech, as a recording may be only an excerpt.
    """
    fitting = {n: one for n, one in aligned.items() if one.gop_cost < settings.doubtful_gop_cost}
    frames = sum(int(one.in_word.sum()) for one in fitting.values())
    if max(len(fitting) / sentences, frames / max(speech_frames, 1)) <= settings.least_share_found:
        return fitting, False
    return {n: one for n, one in aligned.items() if _is_present(one, settings)}, True


def chance_match(settings: DecisionSettings) -> Decision:
    """For a sentence that fits, in a script that does not."""
    reason = f"{WRONG_SCRIPT}, though this sentence fits: listen."
    return Decision(Status.REVIEW, settings.chance_match_confidence, reason)


def verify_sentences(
    aligned: Mapping[int, AlignedSentence],
    script: Sequence[Line],
    scorer: BlockScorer,
    model: AcousticModel,
    classifier: MisreadingClassifier,
    settings: SegmentationSettings,
) -> dict[int, Decision]:
    """Classify each word as read or misread, at a threshold that suits this recording."""
    own = settings.decisions
    median = float(np.median([one.word_gop_cost for one in aligned.values()] or [0]))
    usual = min(median, own.highest_usual_gop_cost)
    measures = {
        n: measure_words(model, scorer.scores(one.cut.start, one.cut.end), one.alignment, usual)
        for n, one in aligned.items()
    }
    log_odds = {n: classifier.log_odds(rows) for n, rows in measures.items()}
    threshold = _recording_threshold(list(log_odds.values()), own)
    threshold += own.caution_range * (DEFAULT_CAUTION - settings.caution)
    return {
        n: _decision(one, script[n], log_odds[n] - threshold, measures[n], own)
        for n, one in aligned.items()
    }


def _is_present(sentence: AlignedSentence, settings: DecisionSettings) -> bool:
    """Whether the sound is this sentence at all, however badly read."""
    found = sentence.hypothesis
    if found.share >= settings.clear_share and found.gop_cost < settings.highest_usual_gop_cost:
        return True
    if found.by_elimination:
        return sentence.gop_cost < settings.absent_gop_cost_by_elimination
    return sentence.gop_cost < settings.absent_gop_cost


def _recording_threshold(sentences: Sequence[Floats], settings: DecisionSettings) -> float:
    log_odds, level = np.concatenate([[], *sentences]), 0.0
    if len(log_odds) >= settings.words_for_quantile:
        level = float(np.quantile(log_odds, settings.log_odds_quantile)) - settings.usual_log_odds
    # A reader who has plainly slipped often is likelier to have done so in a doubtful case too.
    slips = sum(own.max() > settings.plain_slip_log_odds for own in sentences)
    care = -np.log((slips + 1) / (settings.usual_slip_share * len(sentences) + 1))
    shifts = settings.threshold_following * np.array([level, care])
    limit = settings.farthest_threshold_shift
    return float(np.clip(shifts, -limit, limit).sum())


def _decision(
    sentence: AlignedSentence,
    line: Line,
    log_odds: Floats,
    measures: Floats,
    settings: DecisionSettings,
) -> Decision:
    in_words = float(logistic(-log_odds.max()))
    headroom = settings.doubtful_gop_cost - sentence.gop_cost
    as_whole = float(logistic(headroom / settings.gop_cost_spread))
    suspects, reasons = _suspects(log_odds, settings.most_suspects), []
    for suspect in suspects:
        word, edit = sentence.alignment.words[suspect], _likeliest_edit(measures[suspect], settings)
        time = f"{word.start / FRAME_RATE:.1f} s into the sentence"
        reasons.append(_REASONS[edit].format(line.word_at(word.label).text, time))
    if headroom < 0:
        reasons.append("The sentence as a whole fits the sound poorly: compare it with the script.")
    cut = sentence.cut
    for side, has_pause in (("before", cut.pause_before), ("after", cut.pause_after)):
        if not has_pause:
            reasons.append(f"There is no pause {side} the sentence: check the cut there.")
    confidence = min(in_words, as_whole)
    if not reasons:
        return Decision(Status.ACCEPTED, confidence)
    confidence = min(confidence, HIGHEST_DOUBTFUL_CONFIDENCE)
    return Decision(Status.REVIEW, confidence, " ".join(reasons), suspects)


def _suspects(log_odds: Floats, most: int) -> tuple[int, ...]:
    """A wrong word also spoils its neighbours, so only the worst of each run is blamed."""
    worst = [start + int(np.argmax(log_odds[start:end])) for start, end in runs(log_odds > 0)]
    return tuple(sorted(sorted(worst, key=lambda word: -log_odds[word])[:most]))


def _likeliest_edit(gains: Floats, settings: DecisionSettings) -> int:
    simpler = DROPPED if gains[DROPPED] > gains[ADDED] else ADDED
    is_enough = gains[simpler] > settings.simpler_edit_share * abs(gains[CHANGED])
    return simpler if is_enough else CHANGED
