"""Decide which sentences can be trusted unheard.

The verifier gives the probability that a sentence's text and both its cuts are right. A sentence is
accepted if that costs less, on average, than to have a person listen. Caution changes the costs.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.annotation.status import Doubt, Status
from corpus_tools.segmentation.doubts import ErrorOdds, find_doubts
from corpus_tools.segmentation.evidence import lacks_pause, runs_on
from corpus_tools.segmentation.results import HIGHEST_DOUBTFUL_CONFIDENCE
from corpus_tools.segmentation.sentences import AlignedSentence
from corpus_tools.segmentation.settings import (
    DEFAULT_CAUTION,
    DecisionSettings,
    SegmentationSettings,
)
from corpus_tools.transcripts.words import Line
from corpus_tools.verification.classifier import TEXT_KINDS, Evidence, Verifier
from corpus_tools.verification.prior import prior_factors
from corpus_tools.verification.words import COHORT_GAIN

# Keeps odds finite; a probability this near to 0 or 1 is certainty.
_LARGEST_LOG_ODDS = 40


@dataclass(frozen=True)
class Decision:
    """What is to become of a sentence that was found. An accepted one has no doubts."""

    status: Status
    confidence: float
    doubts: tuple[Doubt, ...] = ()


def present_sentences(
    aligned: Mapping[int, AlignedSentence],
    sentences: int,
    speech_frames: int,
    settings: DecisionSettings,
) -> tuple[dict[int, AlignedSentence], bool]:
    """The sentences that were read at all, and whether the script is this recording's.

    A stock phrase or two may occur in any bulletin, so a fair share must be found. That is a share
    of the script, or else of the speech, as a recording may be only an excerpt. Or else a whole
    passage is found.
    """
    fitting = {n: one for n, one in aligned.items() if _fits(one, settings)}
    frames = sum(int(one.in_word.sum()) for one in fitting.values())
    share = max(len(fitting) / sentences, frames / max(speech_frames, 1))
    steps = range(settings.least_run_found)
    has_run = any(all(n + step in fitting for step in steps) for n in fitting)
    if share <= settings.least_share_found and not has_run:
        return fitting, False
    return {n: one for n, one in aligned.items() if _is_present(one, settings)}, True


def chance_match(settings: DecisionSettings) -> Decision:
    """For a sentence that fits, in a script that does not."""
    return Decision(Status.REVIEW, settings.chance_match_confidence)


def decide(
    aligned: Mapping[int, AlignedSentence],
    script: Sequence[Line],
    evidence: Mapping[int, Evidence],
    verifier: Verifier,
    settings: SegmentationSettings,
) -> dict[int, Decision]:
    """Weigh each sentence's evidence, under a prior that suits this script, and at the caution."""
    own = settings.decisions
    assumed = {n: _error_odds(evidence[n], one, verifier, own) for n, one in aligned.items()}
    of_texts = np.reshape(
        [odds.by_kind[:TEXT_KINDS] for odds in assumed.values()], (-1, TEXT_KINDS)
    )
    # Wrong cuts come from the sound, which their classifier hears, and not from the script.
    factors = np.append(
        prior_factors(of_texts, own.prior_sentences, np.array(own.least_prior_factors)), 1
    )
    caution = np.exp(own.caution_range * (settings.caution - DEFAULT_CAUTION))
    costs, decisions = caution * np.array(own.error_costs), {}
    for n, sentence in aligned.items():
        odds = assumed[n].scaled(factors)
        risks = odds.scaled(costs)
        if len(evidence[n].words) <= own.few_words:
            risks = risks.doubting(
                evidence[n].words[:, COHORT_GAIN] > 0, lacks_pause(evidence[n].cuts)
            )
        if (risk := float(risks.by_kind.sum())) <= 1:
            confidence = float(1 / (1 + odds.by_kind.sum()))
            decisions[n] = Decision(Status.ACCEPTED, max(confidence, 0.5))
        else:
            doubts = find_doubts(sentence, script[n], evidence[n], risks, own)
            confidence = min(1 / (1 + risk), HIGHEST_DOUBTFUL_CONFIDENCE)
            decisions[n] = Decision(Status.REVIEW, confidence, doubts)
    return decisions


def _error_odds(
    evidence: Evidence, sentence: AlignedSentence, verifier: Verifier, settings: DecisionSettings
) -> ErrorOdds:
    """Give the calibrated odds, under the shares of errors that the verifier assumes."""
    misfit = (sentence.gop_cost - settings.doubtful_gop_cost) / settings.gop_cost_spread
    odds = ErrorOdds(
        words=_odds(verifier.words.log_odds(evidence.words)),
        rivals=_odds(verifier.rivals.log_odds(evidence.rivals))[:, 0],
        rival_kinds=np.array([edit.error for edit in evidence.edits], int),
        fit=float(_odds(misfit)),
        cuts=_odds(verifier.cuts.log_odds(evidence.cuts))[:, 0],
    )
    log_odds = np.log(odds.by_kind)
    calibrated = log_odds * settings.log_odds_slopes + settings.log_odds_offsets
    odds = odds.scaled(np.exp(calibrated - log_odds))
    return odds._replace(cuts=np.maximum(odds.cuts, runs_on(evidence.cuts)))


def _fits(sentence: AlignedSentence, settings: DecisionSettings) -> bool:
    """Whether it fits beyond chance: as a whole, or but for a word or so."""
    found = sentence.hypothesis
    is_clear = found.share >= settings.fitting_share and found.gop_cost < settings.clear_gop_cost
    return is_clear or sentence.gop_cost < settings.fitting_gop_cost


def _is_present(sentence: AlignedSentence, settings: DecisionSettings) -> bool:
    """Whether the sound is this sentence at all, however badly read."""
    found = sentence.hypothesis
    if found.share >= settings.clear_share and found.gop_cost < settings.clear_gop_cost:
        return True
    if found.by_elimination:
        return sentence.gop_cost < settings.absent_gop_cost_by_elimination
    return sentence.gop_cost < settings.absent_gop_cost


def _odds(log_odds: Floats | float) -> Floats:
    return np.asarray(np.exp(np.clip(log_odds, -_LARGEST_LOG_ODDS, _LARGEST_LOG_ODDS, dtype=float)))
