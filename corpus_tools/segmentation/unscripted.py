"""Describe the sound that lies between the sentences."""

from collections.abc import Iterable

import numpy as np

from corpus_tools._util.arrays import Flags, runs
from corpus_tools.alignment.tiers import in_seconds
from corpus_tools.annotation.model import Segment
from corpus_tools.features.mfcc import Features
from corpus_tools.segmentation.boundaries import Cut
from corpus_tools.segmentation.search import DecodeResult
from corpus_tools.segmentation.settings import UnscriptedSettings

SPEECH, MUSIC = "speech", "music"


def unscripted_stretches(
    decoded: DecodeResult, features: Features, cuts: Iterable[Cut], settings: UnscriptedSettings
) -> list[Segment]:
    """Stretches of speech, and of music or noise, that belong to no sentence."""
    level = np.median(features.loudness[decoded.speech if decoded.speech.any() else ...])
    audible = features.loudness > level - settings.audible_under_speech_db
    sound = decoded.speech | (audible & ~decoded.silence)
    speech = decoded.speech_llr > settings.speech_threshold
    edges = [0, *(edge for cut in cuts for edge in (cut.start, cut.end)), len(features)]
    return [
        in_seconds(offset + start, offset + end, kind)
        for offset, limit in zip(edges[::2], edges[1::2], strict=True)
        for start, end, kind in _stretches(sound[offset:limit], speech[offset:limit], settings)
    ]


def _stretches(
    sound: Flags, speech: Flags, settings: UnscriptedSettings
) -> list[tuple[int, int, str]]:
    """Judge each burst of sound as a whole, and join neighbours of one kind."""
    bursts = _joined([(start, end, SPEECH) for start, end in runs(sound)], settings.shortest_pause)
    judged = [
        (start, end, SPEECH if speech[start:end].mean() > settings.least_speech_share else MUSIC)
        for start, end, _ in bursts
        if sound[start:end].sum() >= settings.shortest_burst
    ]
    return _joined(judged, settings.longest_lull)


def _joined(spans: Iterable[tuple[int, int, str]], reach: int) -> list[tuple[int, int, str]]:
    joined: list[tuple[int, int, str]] = []
    for start, end, kind in spans:
        if joined and joined[-1][2] == kind and start - joined[-1][1] < reach:
            start = joined.pop()[0]
        joined.append((start, end, kind))
    return joined
