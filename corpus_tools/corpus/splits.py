"""Divide speakers among the training, development and evaluation sets."""

from collections.abc import Mapping
from enum import StrEnum

_HELD_OUT_SHARE = 0.1


class Split(StrEnum):
    TRAIN = "train"
    DEVELOPMENT = "development"
    EVALUATION = "evaluation"


_NAMES = {
    Split.TRAIN: ("training", "mokymas"),
    Split.DEVELOPMENT: ("dev", "devel", "valid", "validation", "derinimas"),
    Split.EVALUATION: ("eval", "test", "testing", "testavimas"),
}


def split_named(name: str) -> Split | None:
    """The split that a folder's or a table's name stands for, if any."""
    return next((split for split, names in _NAMES.items() if name.lower() in (split, *names)), None)


def assign_splits(
    seconds: Mapping[str, float], fixed: Mapping[str, Split] | None = None
) -> dict[str, Split]:
    """Give the two held-out sets about a tenth of the speech each, in whole speakers.

    The speaker with the most speech always trains, so with two speakers there is no development
    set, and with one no evaluation set either. The `fixed` speakers stay where they are.
    """
    fixed = fixed or {}
    splits = {speaker: fixed.get(speaker, Split.TRAIN) for speaker in seconds}
    largest_first = sorted(seconds, key=lambda speaker: (-seconds[speaker], speaker))
    free = [s for s in largest_first if seconds[s] > 0 and s not in fixed]
    trains = any(seconds[s] > 0 and splits[s] is Split.TRAIN for s in fixed if s in seconds)
    free = free if trains else free[1:]
    lacking = {
        split: _HELD_OUT_SHARE * sum(seconds.values())
        - sum(seconds[s] for s in seconds if splits[s] is split)
        for split in (Split.EVALUATION, Split.DEVELOPMENT)
    }
    # Taking turns gives each set its first speaker before either gets a second.
    while free:
        before = len(free)
        for split, wanted in lacking.items():
            nearest = min(free, key=lambda speaker: abs(seconds[speaker] - wanted), default=None)
            if nearest is not None and (
                seconds[nearest] < 2 * wanted or split not in splits.values()
            ):
                free.remove(nearest)
                splits[nearest] = split
                lacking[split] -= seconds[nearest]
        if len(free) == before:
            break
    return splits
