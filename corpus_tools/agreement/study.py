"""Every pair of annotators compared on every file that they share."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from pathlib import Path

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.agreement.boundaries import paired_boundaries
from corpus_tools.agreement.coefficients import FrameCounts, count_frames
from corpus_tools.agreement.distance import Comparison, Measure, compare_tracks
from corpus_tools.agreement.phonetics import PhoneAlphabet
from corpus_tools.agreement.tracks import Track, joint_span


@dataclass(frozen=True, eq=False)
class Pairing:
    """The comparison of annotators `a` and `b` on one file."""

    file: str
    a: str
    b: str
    comparison: Comparison
    frames: FrameCounts

    @cached_property
    def boundaries(self) -> tuple[Ints, Floats]:
        return paired_boundaries(self.comparison)


@dataclass(frozen=True, eq=False)
class ComparedFile:
    """All comparisons of one file. `tracks` has each of its annotators' labels, over one span."""

    name: str
    tracks: Mapping[str, Track]
    pairings: Sequence[Pairing]
    frames: FrameCounts
    audio: Path | None


@dataclass(frozen=True, eq=False)
class Study:
    """The comparisons of all files, from which the summary and the report are made.

    Attributes:
        tiers: The names of the tiers that were compared.
        alphabet: That of the labels, if they are phones.
        unpaired: For each file that some annotators lack, their names.
    """

    annotators: Sequence[str]
    tiers: Sequence[str]
    items: Sequence[ComparedFile]
    measure: Measure
    alphabet: PhoneAlphabet | None
    unpaired: Mapping[str, Sequence[str]]

    @cached_property
    def pairings(self) -> list[Pairing]:
        return [pairing for item in self.items for pairing in item.pairings]

    @cached_property
    def confusions(self) -> Counter[tuple[str | None, str | None]]:
        """Summed over the pairs; the earlier annotator's label is first, and None is no label."""
        counts: Counter[tuple[str | None, str | None]] = Counter()
        for pairing in self.pairings:
            counts.update(pairing.comparison.label_pairs())
        return counts


def compare_item(
    name: str,
    tracks: Mapping[str, Track],
    measure: Measure,
    audio: Path | None,
    cepstra: Floats | None,
) -> ComparedFile:
    """Compare every pair of one file's tracks. `cepstra` has the shape (frames, coefficients)."""
    pairings = []
    for a, b in combinations(tracks, 2):
        comparison = compare_tracks(tracks[a], tracks[b], measure, cepstra)
        pairings.append(Pairing(name, a, b, comparison, count_frames([comparison.a, comparison.b])))
    span = joint_span(list(tracks.values()))
    padded = {annotator: track.over(*span) for annotator, track in tracks.items()}
    frames = count_frames(list(padded.values())) if len(pairings) > 1 else pairings[0].frames
    return ComparedFile(name, padded, pairings, frames, audio)
