"""Turn an alignment into word, syllable and phone tiers, with LRN's markers between the words."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.acoustic.gmm import STATES_PER_UNIT, AcousticModel
from corpus_tools.annotation.markers import (
    BREATH_MARKER,
    MISREAD_MARKER,
    PAUSE_MARKER,
    SILENCE_MARKER,
)
from corpus_tools.annotation.model import Segment, Tier
from corpus_tools.decoding.forced import Alignment
from corpus_tools.decoding.forward_backward import TIMING_SCALE, occupancy
from corpus_tools.features.breaths import SHORTEST_FRAMES, BreathFinder
from corpus_tools.features.mfcc import FRAME_RATE
from corpus_tools.transcripts.words import Line, Word

_DECIMALS = 4
_SHORTEST_SLIVER = 0.03


class Said(NamedTuple):
    """A word of the alignment, its phrase, and its first unit among all those aligned."""

    word: Word
    phrase: int
    first: int

    @property
    def last(self) -> int:
        return self.first + len(self.word.units)


def unit_edges(
    model: AcousticModel, scores: Floats, change: Floats, alignment: Alignment
) -> Floats:
    """In frames: where each aligned unit is expected to start, and where the last one ends."""
    durations = occupancy(model, scores, change, alignment.state_path, TIMING_SCALE).durations
    edges = np.zeros(len(durations) // STATES_PER_UNIT + 1)
    edges[1:] = np.cumsum(durations)[STATES_PER_UNIT - 1 :: STATES_PER_UNIT]
    return edges


def in_seconds(start: int, end: int, label: str) -> Segment:
    return Segment(start / FRAME_RATE, end / FRAME_RATE, label)


class Timeline:
    """The times of everything said in one sentence.

    Args:
        edges: From `unit_edges`.
        power: The mel power of the aligned frames.
        span: The seconds at which the tiers are to start and end.
    """

    def __init__(
        self,
        line: Line,
        alignment: Alignment,
        edges: Floats,
        power: Floats,
        span: tuple[float, float],
    ) -> None:
        starts = alignment.state_path.positions[[visit.start for visit in alignment.words]]
        self._all = [
            Said(line.word_at(visit.label), visit.label.phrase, first)
            for visit, first in zip(
                alignment.words, (starts // STATES_PER_UNIT).tolist(), strict=True
            )
        ]
        self.said = [said for said in self._all if said.word.phones]
        self.times: list[float] = np.round(span[0] + edges / FRAME_RATE, _DECIMALS).tolist()
        self.times[0], self.times[-1] = span
        self._power = power

    def tiers(
        self, *, misread: Sequence[int] = (), confidences: Sequence[float] = ()
    ) -> list[Tier]:
        """Each covers the whole span, and every boundary of one is a boundary of the next.

        Args:
            misread: The positions of the words to mark.
            confidences: One for each aligned unit.
        """
        times, gaps = self.times, list(self._gaps())
        words, syllables, phones = (gaps[0].copy() for _ in range(3))
        for index, (said, gap) in enumerate(zip(self.said, gaps[1:], strict=True)):
            is_scored = bool(confidences) and not said.word.is_unknown
            whole = [(MISREAD_MARKER * (index in misread) + said.word.text, len(said.word.units))]
            for tier, parts in (
                (words, whole),
                (syllables, said.word.syllables),
                (phones, said.word.phones),
            ):
                at = said.first
                for label, units in parts:
                    mean = (
                        round(sum(confidences[at : at + units]) / units, 2) if is_scored else None
                    )
                    tier.append(Segment(times[at], times[at + units], label, mean))
                    at += units
                tier += gap
        return [Tier("words", words), Tier("syllables", syllables), Tier("phones", phones)]

    def _gaps(self) -> Iterator[list[Segment]]:
        """The markers before each word, and after the last."""
        ends = [0, *(said.last for said in self.said)]
        starts = [*(said.first for said in self.said), len(self.times) - 1]
        for first, last in zip(ends, starts, strict=True):
            if first == last:
                yield []
                continue
            typed = {said.word.text for said in self._all if first <= said.first < last}
            is_edge = first == 0 or last == starts[-1]
            is_silence = SILENCE_MARKER in typed or (is_edge and PAUSE_MARKER not in typed)
            pause = SILENCE_MARKER if is_silence else PAUSE_MARKER
            yield self._pause(self.times[first], self.times[last], pause, BREATH_MARKER in typed)

    def _pause(self, start: float, end: float, label: str, has_breath: bool) -> list[Segment]:
        frames = [round((time - self.times[0]) * FRAME_RATE) for time in (start, end)]
        may_hold_one = has_breath or frames[1] - frames[0] > SHORTEST_FRAMES
        breath = self._breaths.find(*frames, certain=has_breath) if may_hold_one else None
        if breath is None:
            return [Segment(start, end, label)]
        onset, offset = (round(self.times[0] + frame / FRAME_RATE, _DECIMALS) for frame in breath)
        onset = start if onset - start < _SHORTEST_SLIVER else onset
        offset = end if end - offset < _SHORTEST_SLIVER else offset
        parts = zip(
            pairwise((start, onset, offset, end)), (label, BREATH_MARKER, label), strict=True
        )
        return [Segment(a, b, name) for (a, b), name in parts if a < b]

    @cached_property
    def _breaths(self) -> BreathFinder:
        return BreathFinder(self._power)
