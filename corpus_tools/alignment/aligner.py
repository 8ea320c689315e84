"""Align clips, and tell how far each word and phone can be trusted."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from corpus_tools._util.arrays import logistic
from corpus_tools.acoustic.adaptation import FmllrTransform
from corpus_tools.acoustic.gmm import STATES_PER_UNIT, AcousticModel
from corpus_tools.alignment.clips import Clip, obstacle, too_short
from corpus_tools.alignment.speaker_adaptation import speaker_fmllr
from corpus_tools.alignment.tiers import Timeline, unit_edges
from corpus_tools.annotation.model import Segment, Tier
from corpus_tools.decoding.forced import Transcript, align, with_filler_column
from corpus_tools.decoding.phone_loop import LLR_FLOOR, contrast_scale
from corpus_tools.features.mfcc import FRAME_RATE, Features, spectral_change

# In nats a frame under each frame's best state: the misfit that gives a confidence of one half.
_EVEN_MISFIT, _MISFIT_SPREAD = 4.5, 1.2
_DOUBTFUL_WORD, _DOUBTFUL_WHOLE = 0.35, 0.65
# Speech that the text lacks hides in a pause or in one stretched phone, so no word's mean shows it.
_STRETCH_FRAMES, _UNEXPLAINED_MISFIT = 60, 6.5
_CONTRAST_STRIDE = 8


@dataclass(frozen=True)
class Aligned:
    """What became of one utterance.

    Attributes:
        tiers: Words, syllables (in Lithuanian), phones, and the words as written; none if it
            could not be aligned. Each word and phone has a `confidence` from 0 to 1.
        confidence: The mean of its words'.
        reason: Why it could not be aligned or should be checked; empty if all is well.
    """

    tiers: tuple[Tier, ...]
    confidence: float
    reason: str = ""


def align_clips(model: AcousticModel, clips: Sequence[Clip]) -> list[Aligned]:
    """Adapt to each speaker among the clips, and align them all."""
    obstacles = [obstacle(clip) for clip in clips]
    heard: dict[str, list[tuple[Features, Transcript]]] = defaultdict(list)
    for clip, reason in zip(clips, obstacles, strict=True):
        heard[clip.speaker] += [] if reason else [(clip.features, clip.line.transcript)]
    transforms = {speaker: speaker_fmllr(model, own) for speaker, own in heard.items()}
    return [
        Aligned((), 0.0, reason) if reason else _aligned(model, clip, transforms[clip.speaker])
        for clip, reason in zip(clips, obstacles, strict=True)
    ]


def _aligned(model: AcousticModel, clip: Clip, transform: FmllrTransform | None) -> Aligned:
    plain = clip.features.vectors()
    scores = with_filler_column(model.score(transform.apply(plain) if transform else plain))
    alignment = align(model, scores, clip.line.transcript)
    if alignment is None:
        return Aligned((), 0.0, too_short(clip))
    edges = unit_edges(model, scores, spectral_change(plain), alignment)
    timeline = Timeline(clip.line, alignment, edges, clip.features.power, clip.span)

    misfit = -scores[np.arange(len(scores)), alignment.state_path.states]
    speech = scores[alignment.words[0].start if alignment.words else 0 :: _CONTRAST_STRIDE]
    misfit = np.minimum(misfit * contrast_scale(speech), -LLR_FLOOR)
    units = alignment.state_path.positions // STATES_PER_UNIT
    by_unit = np.bincount(units, misfit) / np.bincount(units)
    confidences = logistic((_EVEN_MISFIT - by_unit) / _MISFIT_SPREAD).tolist()
    words, syllables, phones = timeline.tiers(confidences=confidences)
    tiers = [words, *([syllables] if any(s.word.syllables for s in timeline.said) else []), phones]
    stretches = np.convolve(misfit, np.full(_STRETCH_FRAMES, 1 / _STRETCH_FRAMES), "same")
    worst = clip.span[0] + float(stretches.argmax()) / FRAME_RATE
    unexplained = worst if stretches.max() > _UNEXPLAINED_MISFIT else None
    return _judged(clip, (*tiers, _written(clip, timeline)), unexplained)


def _written(clip: Clip, timeline: Timeline) -> Tier:
    segments = []
    for phrase, group in groupby(timeline.said, lambda said: said.phrase):
        said = list(group)
        start, end = timeline.times[said[0].first], timeline.times[said[-1].last]
        segments.append(Segment(start, end, clip.line.phrases[phrase].written))
    return Tier("written", segments)


def _judged(clip: Clip, tiers: tuple[Tier, ...], unexplained: float | None) -> Aligned:
    scored = [(word.confidence, word) for word in tiers[0].segments if word.confidence is not None]
    if not scored:
        return Aligned(tiers, 0.0, f"{clip.name}: none of its words is in the dictionary.")
    confidence = round(sum(value for value, _ in scored) / len(scored), 2)
    lowest, word = min(scored, key=lambda pair: pair[0])
    reason = ""
    if confidence < _DOUBTFUL_WHOLE:
        reason = f"{clip.name}: the text fits the sound poorly. Check that the two match."
    elif lowest < _DOUBTFUL_WORD:
        reason = f'{clip.name}: "{word.label}" fits the sound poorly at {word.start:.2f} s.'
    elif unexplained is not None:
        reason = f"{clip.name}: the sound at {unexplained:.1f} s is not in the text."
    return Aligned(tiers, confidence, reason)
