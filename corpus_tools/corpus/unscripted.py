"""Describe the sound that lies between the sentences."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np
from scipy import ndimage

from corpus_tools.annotation.model import Segment
from corpus_tools.arrays import Flags, runs
from corpus_tools.audio.features import Features
from corpus_tools.corpus.cutting import Cut
from corpus_tools.corpus.locating import Survey
from corpus_tools.corpus.tiers import in_seconds

SPEECH, MUSIC = "speech", "music"

# In frames.
_LONGEST_LULL = 100
_SHORTEST_STRETCH = 40
_KIND_WINDOW = 151

_AUDIBLE_UNDER_SPEECH_DB = 15
# Lower than for the reader, because the features are not adapted to an interviewee.
_OTHER_VOICE_MARGIN = 1.5


def unscripted_stretches(survey: Survey, features: Features, cuts: Iterable[Cut]) -> list[Segment]:
    """Stretches of speech, and of music or noise, that belong to no sentence."""
    level = np.median(features.loudness[survey.speech if survey.speech.any() else ...])
    audible = features.loudness > level - _AUDIBLE_UNDER_SPEECH_DB
    sound = survey.speech | (audible & ~survey.silence)
    speech = survey.speechiness > _OTHER_VOICE_MARGIN
    edges = [0, *(edge for cut in cuts for edge in (cut.start, cut.end)), len(features)]
    return [
        in_seconds(offset + start, offset + end, kind)
        for offset, limit in zip(edges[::2], edges[1::2], strict=True)
        for start, end, kind in _stretches(sound[offset:limit], speech[offset:limit])
    ]


def _stretches(sound: Flags, speech: Flags) -> Iterator[tuple[int, int, str]]:
    bridged = sound.copy()
    for (_, end), (start, _) in pairwise(runs(sound)):
        bridged[end:start] = start - end <= _LONGEST_LULL
    for first, last in runs(bridged):
        if sound[first:last].sum() < _SHORTEST_STRETCH:
            continue
        other = ndimage.uniform_filter1d((sound & ~speech)[first:last] * 1.0, _KIND_WINDOW)
        spoken = ndimage.uniform_filter1d(speech[first:last] * 1.0, _KIND_WINDOW)
        is_music = ndimage.median_filter(other > spoken, _KIND_WINDOW)
        changes = (first + 1 + np.flatnonzero(np.diff(is_music))).tolist()
        lasting = [
            at for at, until in pairwise([*changes, last]) if until - at >= _SHORTEST_STRETCH
        ]
        starts = [first, *(at for at in lasting if at - first >= _SHORTEST_STRETCH)]
        for start, end in pairwise([*starts, last]):
            yield (
                start,
                end,
                MUSIC if is_music[start - first : end - first].mean() > 0.5 else SPEECH,
            )
