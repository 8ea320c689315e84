"""Divide speakers among the training, development and evaluation sets."""

from collections.abc import Mapping
from enum import StrEnum

_HELD_OUT_SHARE = 0.1


class Split(StrEnum):
    TRAIN = "train"
    DEVELOPMENT = "development"
    EVALUATION = "evaluation"


def assign_splits(seconds: Mapping[str, float]) -> dict[str, Split]:
    """Give the two held-out sets about a tenth of the speech each, in whole speakers.

    The speaker with the most speech always trains, so with two speakers there is no development
    set, and with one no evaluation set either.
    """
    splits = dict.fromkeys(seconds, Split.TRAIN)
    largest_first = sorted(seconds, key=lambda speaker: (-seconds[speaker], speaker))
    free = [speaker for speaker in largest_first[1:] if seconds[speaker] > 0]
    lacking = dict.fromkeys(
        (Split.EVALUATION, Split.DEVELOPMENT), _HELD_OUT_SHARE * sum(seconds.values())
    )
    # Taking turns gives each set its first speaker before either gets a second.
    for turn in range(len(free)):
        for split, wanted in lacking.items():
            nearest = min(free, key=lambda speaker: abs(seconds[speaker] - wanted), default=None)
            if nearest is not None and (turn == 0 or seconds[nearest] < 2 * wanted):
                free.remove(nearest)
                splits[nearest] = split
                lacking[split] -= seconds[nearest]
    return splits
