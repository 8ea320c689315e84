"""The status of a sentence in a corpus, and the doubts behind it."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal


class Status(StrEnum):
    """Whether a sentence can be used, should be checked by a person, or has no audio."""

    ACCEPTED = "accepted"
    REVIEW = "review"
    MISSING = "missing"


DoubtKind = Literal["changed", "added", "dropped", "fit", "cut"]


@dataclass(frozen=True, kw_only=True)
class Doubt:
    """One thing to listen for in a sentence. The field names are those of the manifest.

    Attributes:
        kind: A word was "changed" or "dropped", or one was "added" beside it; the text has a poor
            "fit" as a whole; or a "cut" may be wrong.
        word: The word of the text that it concerns; None if it concerns the whole.
        index: That word's position among the words of the text, from 0.
        start: With `end`, where to listen, in seconds from the start of the sentence.
        heard: What seems to be said in the word's place: "" for nothing, two words where one is
            added, and None if unknown.
    """

    kind: DoubtKind
    word: str | None
    index: int | None
    start: float
    end: float
    heard: str | None = None
