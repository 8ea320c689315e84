"""Transcribed speech to learn from or to test on. Its features may wait on disk."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from corpus_tools.alignment.clips import Clip
from corpus_tools.features.cache import CachedFeatures
from corpus_tools.features.mfcc import Features
from lexicon import InputError

_MOST_UNKNOWN_SHARE = 0.5


class Sample(NamedTuple):
    """`text` is its transcript, and `words` the known words of its likeliest reading."""

    name: str
    speaker: str
    features: Features | CachedFeatures
    text: str
    words: Sequence[str]
    split: str = ""

    @classmethod
    def of(cls, clip: Clip, features: Features | CachedFeatures, split: str = "") -> "Sample":
        return cls(clip.name, clip.speaker, features, clip.line.text, clip.line.known_words, split)


def check_enough(samples: Sequence[Sample], unknown: Counter[str], problems: Sequence[str]) -> None:
    if not samples:
        raise InputError("\n".join([*problems, "There is nothing to train on."]))
    words = unknown.total() + sum(len(sample.words) for sample in samples)
    if unknown.total() > _MOST_UNKNOWN_SHARE * words:
        commonest = ", ".join(word for word, _ in unknown.most_common(5))
        raise InputError(
            f"The dictionary lacks {unknown.total()} of the {words} words that are said, such as "
            f"{commonest}. Check that it is the right one; for Lithuanian, add --language lt."
        )
