"""Slice one recording into the sentences of its script."""

import math
from collections.abc import Mapping, Sequence

from corpus_tools._util.arrays import Floats
from corpus_tools._util.wording import clock
from corpus_tools.acoustic.adaptation import AdaptedFeatures
from corpus_tools.alignment.tiers import Timeline
from corpus_tools.annotation.model import Segment
from corpus_tools.annotation.status import Status
from corpus_tools.features.mfcc import FRAME_RATE
from corpus_tools.segmentation.adaptation import AdaptedModels
from corpus_tools.segmentation.decisions import (
    Verdict,
    fits,
    is_present,
    judge_takes,
    script_belongs,
)
from corpus_tools.segmentation.results import Sentence, Slicing, missing, words_text
from corpus_tools.segmentation.scores import BlockScorer
from corpus_tools.segmentation.search import Locator
from corpus_tools.segmentation.sentences import AlignedSentence, find_takes
from corpus_tools.segmentation.unscripted import SPEECH, unscripted_stretches
from corpus_tools.transcripts.directions import titles_among
from corpus_tools.transcripts.words import Line
from corpus_tools.verification.classifier import MisreadingClassifier

WRONG_SCRIPT = "The script seems to belong to another recording"
_NO_MATCH = f"{WRONG_SCRIPT}: check that the two files belong together."
_CHANCE_MATCH = Verdict(Status.REVIEW, 0.25, f"{WRONG_SCRIPT}, though this sentence fits: listen.")


def slice_features(
    models: AdaptedModels,
    features: AdaptedFeatures,
    script: Sequence[Line],
    *,
    critic: MisreadingClassifier,
    caution: float,
) -> Slicing:
    listener = BlockScorer(models.judges, features)
    locator = Locator(models.whole, [sentence.transcript for sentence in script])
    survey = locator.look_again(locator.survey(listener), listener)
    takes = find_takes(models.whole, listener, survey, script)
    belongs = script_belongs(takes, len(script), int(survey.speech.sum()))
    takes = {i: take for i, take in takes.items() if (is_present if belongs else fits)(take)}
    unscripted = unscripted_stretches(survey, features.plain, (take.cut for take in takes.values()))
    verdicts = judge_takes(
        takes, script, listener, model=models.whole, critic=critic, caution=caution
    )

    sentences, titles = [], titles_among([line.text for line in script])
    for index, written in enumerate(script):
        if take := takes.get(index):
            verdict = verdicts[index] if belongs else _CHANCE_MATCH
            sentences.append(_found(written, take, verdict, features.plain.power))
        elif index not in titles:
            reason = _why_missing(index, takes, unscripted) if belongs else _NO_MATCH
            sentences.append(missing(written, reason))
    return Slicing(sentences, unscripted, len(features) / FRAME_RATE, belongs)


def _found(written: Line, take: AlignedSentence, verdict: Verdict, power: Floats) -> Sentence:
    span = (0.0, (take.cut.end - take.cut.start) / FRAME_RATE)
    timeline = Timeline(
        written, take.alignment, take.edges, power[take.cut.start : take.cut.end], span
    )
    return Sentence(
        script=written.text,
        text=words_text(written.word_at(visit.label) for visit in take.alignment.words),
        start=take.cut.start / FRAME_RATE,
        end=take.cut.end / FRAME_RATE,
        status=verdict.status,
        reason=verdict.reason,
        confidence=round(verdict.confidence, 2),
        tiers=tuple(timeline.tiers(misread=verdict.suspects)),
    )


def _why_missing(
    index: int, takes: Mapping[int, AlignedSentence], unscripted: Sequence[Segment]
) -> str:
    """Look at what follows the nearest earlier sentence that was found."""
    earlier = max((found for found in takes if found < index), default=None)
    after = 0 if earlier is None else takes[earlier].cut.end
    until = min((t.cut.start for t in takes.values() if t.cut.start >= after), default=math.inf)
    speech = [
        s
        for s in unscripted
        if s.label == SPEECH and after / FRAME_RATE <= s.start < until / FRAME_RATE
    ]
    if not speech:
        return (
            f"Not read: no speech is left over at {clock(after / FRAME_RATE)}, where it belongs. "
            "If the recording is whole, take it out of the script."
        )
    return (
        f"Not found. Other speech is heard from {clock(speech[0].start)} to "
        f"{clock(speech[-1].end + 1)}, where it belongs: if that is a rewording, mend the script."
    )
