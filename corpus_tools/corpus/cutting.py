"""Choose where to cut: in the middle of the pause on each side of a sentence."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from corpus_tools.arrays import Flags, runs
from corpus_tools.audio.features import Features
from corpus_tools.corpus.locating import Sighting, Survey

# All in frames.
_MARGIN = 40
_SHORTEST_PAUSE = 12
_SHORTEST_PAUSE_BETWEEN_SENTENCES = 4
_LONGEST_REACH = 150
_SHORTEST_WORD = 12

_SPEECH_PERCENTILE = 75
_QUIET_DB = 22
_BACKGROUND_MUSIC_DB = 8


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
    sightings, frames, previous_end = survey.sightings, len(features), 0
    for position, sighting in enumerate(sightings):
        is_first, is_last = position == 0, position == len(sightings) - 1
        before = slice(0 if is_first else sightings[position - 1].end, sighting.start)
        after = slice(sighting.end, frames if is_last else sightings[position + 1].start)
        lead = _reach(_quiet(survey, features, sighting, before)[::-1], shared=not is_first)
        tail = _reach(_quiet(survey, features, sighting, after), shared=not is_last)
        start, end = max(sighting.start - (lead or 0), previous_end), sighting.end + (tail or 0)
        yield Cut(sighting.sentence, start, end, lead is not None, tail is not None)
        previous_end = end


def _quiet(survey: Survey, features: Features, sighting: Sighting, gap: slice) -> Flags:
    """Silence, and any breath, click or music bed that lies well under this sentence's speech."""
    level = np.percentile(features.loudness[sighting.start : sighting.end], _SPEECH_PERCENTILE)
    under = level - features.loudness[gap]
    return survey.silence[gap] | (under > np.where(survey.music[gap], _BACKGROUND_MUSIC_DB, _QUIET_DB))


def _reach(quiet: Flags, *, shared: bool) -> int | None:
    """How far out from a sentence's edge to cut, or None if no pause is near.

    `quiet` runs outward to the next sentence if the gap is `shared`, else to the recording's edge.
    """
    for start, end in runs(quiet):
        if start > _LONGEST_REACH:
            break
        if end == len(quiet) and not shared:
            return start + min(end - start, _MARGIN)
        if end - start >= _SHORTEST_PAUSE:
            return start + min((end - start) // 2, _MARGIN)
    if len(quiet) >= 2 * _SHORTEST_WORD + _SHORTEST_PAUSE:
        return None
    if not shared:
        return len(quiet)
    return len(quiet) // 2 if len(quiet) >= _SHORTEST_PAUSE_BETWEEN_SENTENCES else None
