"""Describe the sound that lies between the sentences."""

from collections.abc import Iterable

import numpy as np

from corpus_tools._util.arrays import Flags, runs
from corpus_tools.alignment.tiers import in_seconds
from corpus_tools.annotation.model import Segment
from corpus_tools.features.mfcc import Features
from corpus_tools.segmentation.boundaries import Cut
from corpus_tools.segmentation.search import DecodeResult

SPEECH, MUSIC = "speech", "music"

# In frames.
_LONGEST_LULL = 100
_SHORTEST_PAUSE = 20
_SHORTEST_BURST = 25

_AUDIBLE_UNDER_SPEECH_DB = 15
# Lower than for the reader, because the features are not adapted to an interviewee.
_OTHER_VOICE_MARGIN = 1.0
_LEAST_SPEECH_SHARE = 0.35


def unscripted_stretches(
    survey: DecodeResult, features: Features, cuts: Iterable[Cut]
) -> list[Segment]:
    """Stretches of speech, and of music or noise, that belong to no sentence."""
    level = np.median(features.loudness[survey.speech if survey.speech.any() else ...])
    audible = features.loudness > level - _AUDIBLE_UNDER_SPEECH_DB
    sound = survey.speech | (audible & ~survey.silence)
    speech = survey.speech_llr > _OTHER_VOICE_MARGIN
    edges = [0, *(edge for cut in cuts for edge in (cut.start, cut.end)), len(features)]
    return [
        in_seconds(offset + start, offset + end, kind)
        for offset, limit in zip(edges[::2], edges[1::2], strict=True)
        for start, end, kind in _stretches(sound[offset:limit], speech[offset:limit])
    ]


def _stretches(sound: Flags, speech: Flags) -> list[tuple[int, int, str]]:
    """Judge each burst of sound as a whole, and join neighbours of one kind."""
    bursts = _joined([(start, end, SPEECH) for start, end in runs(sound)], _SHORTEST_PAUSE)
    judged = [
        (start, end, SPEECH if speech[start:end].mean() > _LEAST_SPEECH_SHARE else MUSIC)
        for start, end, _ in bursts
        if sound[start:end].sum() >= _SHORTEST_BURST
    ]
    return _joined(judged, _LONGEST_LULL)


def _joined(spans: Iterable[tuple[int, int, str]], reach: int) -> list[tuple[int, int, str]]:
    joined: list[tuple[int, int, str]] = []
    for start, end, kind in spans:
        if joined and joined[-1][2] == kind and start - joined[-1][1] < reach:
            start = joined.pop()[0]
        joined.append((start, end, kind))
    return joined
