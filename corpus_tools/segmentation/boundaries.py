"""Choose where to cut: in the middle of the pause on each side of a sentence."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from corpus_tools._util.arrays import Flags, Floats, runs
from corpus_tools.features.mfcc import Features
from corpus_tools.segmentation.search import DecodeResult, SentenceHypothesis
from corpus_tools.segmentation.settings import BoundarySettings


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


def find_cuts(
    decoded: DecodeResult, features: Features, settings: BoundarySettings
) -> list[tuple[SentenceHypothesis, Cut]]:
    """Each hypothesis with its cut. Cuts never overlap."""
    hypotheses, previous_end, cuts = decoded.hypotheses, 0, []
    limits_before = [0, *(hypothesis.end for hypothesis in hypotheses)]
    limits_after = [*(hypothesis.start for hypothesis in hypotheses[1:]), len(features)]
    for hypothesis, lowest, highest in zip(hypotheses, limits_before, limits_after, strict=False):
        level = np.percentile(
            features.loudness[hypothesis.start : hypothesis.end], settings.speech_percentile
        )
        gaps = []
        for outward, shared in (
            (np.arange(lowest, hypothesis.start)[::-1], lowest > 0),
            (np.arange(hypothesis.end, highest), highest < len(features)),
        ):
            depth = level - features.loudness[outward]
            quiet = depth > np.where(
                decoded.speech[outward], settings.breath_db, settings.background_db
            )
            gaps.append(
                _Gap(_without_clicks(quiet | decoded.silence[outward], settings), depth, shared)
            )
        lead, tail = map(partial(_reach, settings=settings), gaps, hypothesis.skipped_units)
        start, end = max(hypothesis.start - (lead or 0), previous_end), hypothesis.end + (tail or 0)
        cuts.append((hypothesis, Cut(start, end, lead is not None, tail is not None)))
        previous_end = end
    return cuts


def _without_clicks(quiet: Flags, settings: BoundarySettings) -> Flags:
    """A short sound does not end a pause, unless it is the tail of the sentence's own word."""
    for start, end in runs(~quiet):
        quiet[start:end] = end - start <= settings.longest_click and (
            start > 0 or end == len(quiet)
        )
    return quiet


def _reach(gap: _Gap, skipped_units: int, settings: BoundarySettings) -> int | None:
    """How far out to cut, or None if no pause is near.

    Words that were not recognised at this edge may have been said otherwise, even beyond a
    pause, so a pause that leaves room for them is preferred.
    """
    frames, (shortest_unit, longest_unit) = len(gap.quiet), settings.unit_frames
    pauses = [
        (start, end)
        for start, end in runs(gap.quiet)
        if start <= settings.longest_reach + longest_unit * skipped_units
        and (
            end - start >= settings.shortest_pause
            or (end == frames and not gap.shared)
            or end - start == frames >= settings.shortest_pause_between_sentences
        )
    ]
    if not pauses:
        return None if gap.shared or frames else 0
    roomy = (p for p in pauses if np.sum(~gap.quiet[: p[0]]) >= shortest_unit * skipped_units)
    start, end = next(roomy, pauses[0])
    if end == frames and not gap.shared:
        return start + min(end - start, settings.margin)
    return start + _quietest_near(
        gap.depth[start:end], min((end - start) // 2, settings.margin), settings
    )


def _quietest_near(depth: Floats, middle: int, settings: BoundarySettings) -> int:
    """Step back from a click, a breath or fading music, but stay put where the pause is even."""
    places = np.arange(middle // 2, min(middle + settings.leeway, middle * 4 // 3 + 1))
    around = depth.take(places[:, None] + np.arange(-2, 3), mode="clip")
    smooth = np.minimum(around.min(axis=1), settings.equally_quiet_db)
    return int(places[np.argmax(smooth - settings.db_a_frame * np.abs(places - middle))])
