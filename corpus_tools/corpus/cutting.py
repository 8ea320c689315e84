"""Choose where to cut: in the middle of the pause on each side of a sentence."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from corpus_tools.arrays import Floats, Ints, runs
from corpus_tools.audio.features import Features
from corpus_tools.corpus.locating import Survey

# All in frames.
_MARGIN = 40
_SHORTEST_PAUSE = 12
_SHORTEST_PAUSE_BETWEEN_SENTENCES = 6
_LONGEST_CLICK = 15
_LONGEST_REACH = 150
_LEEWAY = 8

_SPEECH_PERCENTILE = 75
_BREATH_DB = 22
_BACKGROUND_DB = 8


@dataclass(frozen=True)
class Cut:
    """A sentence's frames, and whether a pause was found before and after it."""

    sentence: int
    start: int
    end: int
    pause_before: bool
    pause_after: bool


def find_cuts(survey: Survey, features: Features) -> Iterator[Cut]:
    """One cut for each sighting. Cuts never overlap."""
    sightings, previous_end = survey.sightings, 0
    limits_before = [0, *(sighting.end for sighting in sightings)]
    limits_after = [*(sighting.start for sighting in sightings[1:]), len(features)]
    for sighting, lowest, highest in zip(sightings, limits_before, limits_after, strict=False):
        level = np.percentile(features.loudness[sighting.start : sighting.end], _SPEECH_PERCENTILE)
        before, after = np.arange(lowest, sighting.start)[::-1], np.arange(sighting.end, highest)
        lead, tail = (
            _reach(survey, outward, level - features.loudness[outward], shared=shared)
            for outward, shared in ((before, lowest > 0), (after, highest < len(features)))
        )
        start, end = max(sighting.start - (lead or 0), previous_end), sighting.end + (tail or 0)
        yield Cut(sighting.sentence, start, end, lead is not None, tail is not None)
        previous_end = end


def _reach(survey: Survey, outward: Ints, depth: Floats, *, shared: bool) -> int | None:
    """How far out from a sentence's edge to cut, or None if no pause is near.

    Args:
        outward: The frames from the edge to the next sentence if the gap is `shared`, else to
            the recording's edge.
        depth: How many decibels each lies under the sentence's speech.
    """
    quiet = survey.silence[outward]
    quiet |= depth > np.where(survey.speech[outward], _BREATH_DB, _BACKGROUND_DB)
    for start, end in runs(~quiet):
        quiet[start:end] = end - start <= _LONGEST_CLICK and (start > 0 or end == len(quiet))
    for start, end in runs(quiet):
        if start > _LONGEST_REACH:
            return None
        if end == len(quiet) and not shared:
            return start + min(end - start, _MARGIN)
        fills_gap = end - start == len(quiet)
        if end - start >= (_SHORTEST_PAUSE_BETWEEN_SENTENCES if fills_gap else _SHORTEST_PAUSE):
            return start + _quietest_near(depth[start:end], min((end - start) // 2, _MARGIN))
    return None if shared or len(quiet) else 0


def _quietest_near(depth: Floats, middle: int) -> int:
    """Step aside from a click or breath, but stay put where the pause is even."""
    leeway = min(_LEEWAY, middle // 3)
    steps = np.arange(-leeway, leeway + 1)
    smooth = ndimage.minimum_filter1d(np.minimum(depth, 40), 3)
    return middle + int(steps[np.argmax(smooth[middle + steps] - np.abs(steps))])
