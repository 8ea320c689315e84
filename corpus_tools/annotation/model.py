"""Labelled stretches of time."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from corpus_tools._util.wording import a_few
from lexicon import InputError

NO_TIME = math.nan
# In seconds. A gap or an overlap this short is left by rounding, and was never meant.
SLIVER = 2e-6


@dataclass(frozen=True, slots=True)
class Segment:
    """A time is NaN where a file gives none. `confidence`, if there is one, runs from 0 to 1."""

    start: float
    end: float
    label: str
    confidence: float | None = None

    @property
    def duration(self) -> float:
        return self.end - self.start


@dataclass(frozen=True)
class Tier:
    """Segments in their file's order. Gaps are not among them, and a point ends where it starts.

    Attributes:
        parent: The name of the tier that this one depends on in ELAN.
    """

    name: str
    segments: Sequence[Segment]
    kind: Literal["interval", "point"] = "interval"
    parent: str | None = None


@dataclass(frozen=True)
class Annotation:
    """The tiers of one recording.

    Attributes:
        start: With `end`, the time that the file says it covers; see `span`.
        audio: The recording's file name, where the format keeps one.
        unread: The kinds of thing in the file that have no place here.
    """

    tiers: Sequence[Tier]
    start: float = field(default=0.0, kw_only=True)
    end: float = field(default=0.0, kw_only=True)
    audio: str = field(default="", kw_only=True)
    unread: Sequence[str] = field(default=(), kw_only=True, compare=False)

    @property
    def span(self) -> tuple[float, float]:
        """From `start` to `end`, widened to hold every segment."""
        segments = [segment for tier in self.tiers for segment in tier.segments]
        # NaN loses every comparison, so it is passed over as long as it is not first.
        start = min(self.start, math.inf, *(segment.start for segment in segments))
        return start, max(self.end, start, *(segment.end for segment in segments))

    def select(self, names: Iterable[str]) -> "Annotation":
        """A copy with only the tiers of these names, in this order. Letter case is forgiven."""
        chosen: list[Tier] = []
        for name in names:
            found = [tier for tier in self.tiers if tier.name == name] or [
                tier for tier in self.tiers if tier.name.strip().casefold() == name.casefold()
            ]
            if not found:
                raise InputError(f'there is no tier "{name}"; the tiers are {listed(self.tiers)}.')
            chosen += found
        return replace(self, tiers=chosen)


def tier_named(tiers: Iterable[Tier], name: str) -> Tier:
    """The first tier of exactly this name; `KeyError` if there is none."""
    for tier in tiers:
        if tier.name == name:
            return tier
    raise KeyError(name)


def listed(tiers: Sequence[Tier]) -> str:
    return a_few([f'"{tier.name}"' for tier in tiers]) or "none"


def grouped(named: Iterable[tuple[str, Segment]]) -> list[Tier]:
    """A tier for each name, in the order of first mention, without the unlabelled segments."""
    groups: dict[str, list[Segment]] = {}
    for name, segment in named:
        groups.setdefault(name, []).extend([segment] if segment.label else [])
    return [Tier(name, segments) for name, segments in groups.items()]
