"""The status of a sentence in a corpus."""

from enum import StrEnum


class Status(StrEnum):
    """Whether a sentence can be used, should be checked by a person, or has no audio."""

    ACCEPTED = "accepted"
    REVIEW = "review"
    MISSING = "missing"
