"""What a workflow reports when it ends."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Run:
    """What `train_corpus` or `align_corpus` did.

    Attributes:
        recordings: How many were used.
        seconds: Their length.
        doubts: Recordings that were aligned but should be checked, each with its cause.
        unknown_words: The words that the dictionary lacks, commonest first, with their counts.
        problems: Inputs that could not be used, each with its cause.
        warnings: What else is worth knowing.
    """

    recordings: int
    seconds: float
    doubts: Sequence[str]
    unknown_words: dict[str, int]
    problems: Sequence[str]
    warnings: Sequence[str]
