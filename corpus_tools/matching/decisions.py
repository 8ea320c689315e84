"""From DTW distances to decisions: the nearest template, and speaker verification with its EER."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from corpus_tools.matching.templates import SpokenWord


@dataclass(frozen=True, kw_only=True)
class Match:
    """The template that is nearest to one test.

    Attributes:
        label: The template's text; empty if no template can be warped to the test.
        template: The template's name.
        distance: The DTW distance to it.
        expected: The test's own text, if it has one.
        speaker: The test's speaker, which in a tree is its folder.
        speakers: The distance to each speaker's nearest template. If the test has a text, only
            the templates of that text count.
    """

    label: str
    template: str
    distance: float
    expected: str
    speaker: str
    speakers: dict[str, float]


def nearest_template(
    test: SpokenWord,
    templates: Sequence[SpokenWord],
    distances: Sequence[float],
    label_key: Callable[[str], str],
) -> Match:
    """Label a test by its nearest neighbour. Labels with the same `label_key` are one text."""
    speakers: dict[str, float] = {}
    text = label_key(test.label)
    for template, distance in zip(templates, distances, strict=True):
        if not text or text == label_key(template.label):
            speakers[template.speaker] = min(distance, speakers.get(template.speaker, math.inf))
    nearest, least = templates[int(np.argmin(distances))], min(distances)
    label, name = (nearest.label, nearest.name) if math.isfinite(least) else ("", "")
    return Match(
        label=label,
        template=name,
        distance=least,
        expected=test.label,
        speaker=test.speaker,
        speakers=speakers,
    )


def accuracy(matches: Iterable[Match], label_key: Callable[[str], str]) -> float | None:
    """Give the share of the tests with a text that were labelled with it; None if none has one."""
    right = [label_key(one.label) == label_key(one.expected) for one in matches if one.expected]
    return sum(right) / len(right) if right else None


def claimed_distance(match: Match) -> float:
    """Give a test's distance to the speaker whom it claims to be; inf if there is no template.

    With one speaker's templates, every test claims to be that speaker.
    """
    if len(match.speakers) == 1:
        return next(iter(match.speakers.values()))
    return match.speakers.get(match.speaker, math.inf)


def verification_trials(matches: Iterable[Match]) -> tuple[list[float], list[float]]:
    """Let each test claim to be each speaker; give the genuine and the impostor distances."""
    genuine: list[float] = []
    impostors: list[float] = []
    for one in matches:
        for speaker, distance in one.speakers.items():
            (genuine if speaker == one.speaker else impostors).append(distance)
    return genuine, impostors


def equal_error(genuine: Sequence[float], impostors: Sequence[float]) -> tuple[float, float]:
    """Give the equal error rate (EER), and the distance up to which a claim is then accepted.

    The EER is the mean of the false rejection and false acceptance rates where they are closest.
    """
    thresholds = np.unique([*genuine, *impostors])
    false_rejection = 1 - np.searchsorted(np.sort(genuine), thresholds, "right") / len(genuine)
    false_acceptance = np.searchsorted(np.sort(impostors), thresholds, "right") / len(impostors)
    best = int(np.argmin(np.abs(false_rejection - false_acceptance)))
    return float(false_rejection[best] + false_acceptance[best]) / 2, float(thresholds[best])
