"""What became of a sentence."""

from enum import StrEnum


class Status(StrEnum):
    ACCEPTED = "accepted"
    REVIEW = "review"
    MISSING = "missing"
