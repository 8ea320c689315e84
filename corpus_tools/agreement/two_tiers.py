"""The segment distance between two tiers in memory."""

from collections import Counter
from typing import Literal

from numpy.typing import ArrayLike

from corpus_tools.agreement.distance import Comparison, Costs, Measure, Substitution, compare_tracks
from corpus_tools.agreement.phonetics import detect_alphabet, feature_costs
from corpus_tools.agreement.tracks import tiled
from corpus_tools.annotation.model import Annotation, Tier
from corpus_tools.audio.reading import checked_signal
from corpus_tools.features.mfcc import audible_features
from lexicon import InputError
from lexicon.errors import Diagnostic, naming


def segment_distance(
    a: Tier,
    b: Tier,
    *,
    substitution: Substitution = "sum",
    timed: bool = True,
    costs: Costs | Literal["features"] | None = None,
    spelling: float = 0.0,
    acoustic: float = 0.0,
    audio: tuple[ArrayLike, int] | None = None,
) -> Comparison:
    """Align two segmentations of one recording and measure their difference in seconds.

    This is the time-weighted segment distance of Dobrišek et al.: an edit distance in which each
    edit costs the time by which its boundaries differ, plus the length of a wrong segment.

    >>> from corpus_tools import Segment
    >>> a = Tier("a", [Segment(0, 0.1, "s"), Segment(0.1, 0.3, "o")])
    >>> segment_distance(a, Tier("b", [Segment(0, 0.12, "s"), Segment(0.12, 0.3, "o")])).distance
    0.04

    Args:
        substitution: "ratio" divides a substitution's offsets by its durations, as Dobrišek et
            al. print it; "sum" adds them, as they describe it.
        timed: False leaves times out, which gives Levenshtein's distance.
        costs: The weights of pairs of labels, with None for no label; or "features", for phones.
        spelling: The cost of each letter in which two labels differ.
        acoustic: The weight of the DTW distance between two segments' sounds.
        audio: The samples and their rate, which `acoustic` needs.
    """
    if acoustic and audio is None:
        raise ValueError("the acoustic form needs the audio")
    # The last point of a point tier lasts until the end of either tier.
    end = Annotation([a, b]).span[1] if "point" in (a.kind, b.kind) else 0.0
    with naming("The tiers"):
        one, other = (tiled(tier, end)[0] for tier in (a, b))
    if isinstance(costs, str):
        labels = Counter([*one.labels, *other.labels])
        if (alphabet := detect_alphabet(labels)) is None:
            raise InputError(Diagnostic("Most labels are not phones, so they have no features"))
        costs = feature_costs(labels, alphabet)
    cepstra = None
    if audio and acoustic:
        cepstra = audible_features(checked_signal(*audio, "The audio"), "The audio").cepstra
    with naming("The tiers"):
        measure = Measure(substitution, timed, costs or {}, spelling, acoustic)
        return compare_tracks(one, other, measure, cepstra)
