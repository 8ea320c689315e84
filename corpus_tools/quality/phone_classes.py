"""What the alignment says that the speaker is doing in each frame."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.annotation.markers import MARKERS, UNKNOWN_PHONE
from corpus_tools.annotation.model import Segment

PAUSE, VOWEL, SONORANT, VOICELESS_STOP, VOICELESS_FRICATIVE, VOICED_OBSTRUENT = CLASSES = range(6)
_BY_FIRST_LETTER = {
    letter: phone_class
    for phone_class, letters in {
        VOWEL: "aeiou",
        VOICELESS_STOP: "ptk",
        VOICELESS_FRICATIVE: "scfx",
        VOICED_OBSTRUENT: "bdgzh",
    }.items()
    for letter in letters
}


def spoken(segments: Sequence[Segment]) -> list[Segment]:
    """The segments that are not pauses."""
    return [segment for segment in segments if segment.label and segment.label not in MARKERS]


def classes_at(phones: Sequence[Segment], times: Floats) -> Ints:
    """The class of the SAMPA-LT phone at each time, in the shape of `times`. A gap is a pause."""
    edges: list[float] = []
    classes = [PAUSE]
    for phone in spoken(phones):
        edges += phone.start, phone.end
        classes += _class_of(phone.label), PAUSE
    return np.array(classes)[np.searchsorted(edges, times, side="right")]


@lru_cache(maxsize=1024)
def _class_of(label: str) -> int:
    """What is not known counts as a sonorant, of which no silence is expected."""
    if label == UNKNOWN_PHONE:
        return SONORANT
    return _BY_FIRST_LETTER.get(label[0].lower(), SONORANT)
