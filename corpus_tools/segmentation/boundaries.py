"""Choose where to cut: in the middle of the pause on each side of a sentence."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from corpus_tools._util.arrays import Flags, Floats, runs
from corpus_tools.features.mfcc import Features
from corpus_tools.segmentation.search import DecodeResult

# All in frames.
_MARGIN = 40
_SHORTEST_PAUSE = 12
_SHORTEST_PAUSE_BETWEEN_SENTENCES = 6
_LONGEST_CLICK = 15
_LONGEST_REACH = 100
_LEEWAY = 8
_SHORTEST_UNIT, _LONGEST_UNIT = 4, 15

# How far under a sentence's speech a frame must lie to count as part of a pause.
_SPEECH_PERCENTILE = 75
_BREATH_DB = 20
_BACKGROUND_DB = 8
_EQUALLY_QUIET_DB = 40
_DB_A_STEP = 0.7


@dataclass(frozen=True)
class Cut:
    """A sentence's frames, and whether a pause was found before and after it."""

    start: int
    end: int
    pause_before: bool
    pause_after: bool


@dataclass(frozen=True)
class _Gap:
    """The frames from a sentence's edge outward.

    Attributes:
        depth: How many decibels each lies under the sentence's speech.
        shared: Whether they end at another sentence rather than at the recording's edge.
    """

    quiet: Flags
    depth: Floats
    shared: bool


def find_cuts(survey: DecodeResult, features: Features) -> Iterator[Cut]:
    """One cut for each sighting. Cuts never overlap."""
    sightings, previous_end = survey.sightings, 0
    limits_before = [0, *(sighting.end for sighting in sightings)]
    limits_after = [*(sighting.start for sighting in sightings[1:]), len(features)]
    for sighting, lowest, highest in zip(sightings, limits_before, limits_after, strict=False):
        level = np.percentile(features.loudness[sighting.start : sighting.end], _SPEECH_PERCENTILE)
        gaps = []
        for outward, shared in (
            (np.arange(lowest, sighting.start)[::-1], lowest > 0),
            (np.arange(sighting.end, highest), highest < len(features)),
        ):
            depth = level - features.loudness[outward]
            quiet = depth > np.where(survey.speech[outward], _BREATH_DB, _BACKGROUND_DB)
            gaps.append(_Gap(_without_clicks(quiet | survey.silence[outward]), depth, shared))
        lead, tail = map(_reach, gaps, sighting.unheard_edges)
        start, end = max(sighting.start - (lead or 0), previous_end), sighting.end + (tail or 0)
        yield Cut(start, end, lead is not None, tail is not None)
        previous_end = end


def _without_clicks(quiet: Flags) -> Flags:
    """A short sound does not end a pause, unless it is the tail of the sentence's own word."""
    for start, end in runs(~quiet):
        quiet[start:end] = end - start <= _LONGEST_CLICK and (start > 0 or end == len(quiet))
    return quiet


def _reach(gap: _Gap, unheard_units: int) -> int | None:
    """How far out to cut, or None if no pause is near.

    Words that were not recognised at this edge may have been said otherwise, even beyond a
    pause, so a pause that leaves room for them is preferred.
    """
    frames = len(gap.quiet)
    pauses = [
        (start, end)
        for start, end in runs(gap.quiet)
        if start <= _LONGEST_REACH + _LONGEST_UNIT * unheard_units
        and (
            end - start >= _SHORTEST_PAUSE
            or (end == frames and not gap.shared)
            or end - start == frames >= _SHORTEST_PAUSE_BETWEEN_SENTENCES
        )
    ]
    if not pauses:
        return None if gap.shared or frames else 0
    roomy = (p for p in pauses if np.sum(~gap.quiet[: p[0]]) >= _SHORTEST_UNIT * unheard_units)
    start, end = next(roomy, pauses[0])
    if end == frames and not gap.shared:
        return start + min(end - start, _MARGIN)
    return start + _quietest_near(gap.depth[start:end], min((end - start) // 2, _MARGIN))


def _quietest_near(depth: Floats, middle: int) -> int:
    """Step back from a click, a breath or fading music, but stay put where the pause is even."""
    places = np.arange(middle // 2, min(middle + _LEEWAY, middle * 4 // 3 + 1))
    around = depth.take(places[:, None] + np.arange(-2, 3), mode="clip")
    smooth = np.minimum(around.min(axis=1), _EQUALLY_QUIET_DB)
    return int(places[np.argmax(smooth - _DB_A_STEP * np.abs(places - middle))])
