"""Transcribed speech to train or test on. Its features may be in a `FeatureCache`."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from corpus_tools.alignment.clips import Clip
from corpus_tools.features.cache import CachedFeatures
from corpus_tools.features.mfcc import Features
from lexicon.errors import Diagnostic, InputError

# With a higher out-of-vocabulary rate, the dictionary is probably the wrong one.
_MOST_UNKNOWN_SHARE = 0.5
# How many of the missing words an error lists.
_WORDS_SHOWN = 5


class Sample(NamedTuple):
    """A clip that is not yet tied to a unit set.

    `text` is its transcript, and `words` the known words of its likeliest reading.
    """

    name: str
    speaker: str
    features: Features | CachedFeatures
    text: str
    words: Sequence[str]
    split: str = ""

    @classmethod
    def of(cls, clip: Clip, features: Features | CachedFeatures, split: str = "") -> "Sample":
        return cls(clip.name, clip.speaker, features, clip.line.text, clip.line.known_words, split)


def check_enough(
    samples: Sequence[Sample], unknown: Counter[str], problems: Sequence[Diagnostic]
) -> None:
    """Refuse to train on no samples, or with a dictionary that lacks most of their words.

    `unknown` counts the words that it lacks. `problems` tell why inputs were left out.
    """
    if not samples:
        raise InputError(*problems, Diagnostic("There is nothing to train on"))
    words = unknown.total() + sum(len(sample.words) for sample in samples)
    if unknown.total() > _MOST_UNKNOWN_SHARE * words:
        commonest = ", ".join(word for word, _ in unknown.most_common(_WORDS_SHOWN))
        cause = (
            f"The dictionary lacks {unknown.total()} of the {words} words that are said, such as "
            f"{commonest}"
        )
        remedy = "Check that it is the right one; for Lithuanian, add --language lt"
        raise InputError(Diagnostic(cause, remedy=remedy))
