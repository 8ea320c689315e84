"""Deal short recordings into batches, each of which adapts to its speakers by itself."""

from collections.abc import Callable, Sequence
from itertools import groupby
from pathlib import Path
from typing import TypeVar

Item = TypeVar("Item")

# Enough to hold the few minutes that adapting needs.
_BATCH_ITEMS, _BATCH_BYTES = 120, 2**26
_SHARED_ITEMS = 24


def batches_of(
    items: Sequence[Item], speaker: Callable[[Item], str], audio: Callable[[Item], Path]
) -> list[Sequence[Item]]:
    """A large speaker is parted evenly, and small ones share a batch."""
    batches: list[Sequence[Item]] = []
    shared = min(_SHARED_ITEMS, len(items) // 8)
    for _, group in groupby(sorted(items, key=speaker), speaker):
        own = list(group)
        # One size stands for all, which spares asking for each.
        first = audio(own[0])
        size = len(own) * first.stat().st_size if first.is_file() else 0
        count = min(max(-(-len(own) // _BATCH_ITEMS), -(-size // _BATCH_BYTES)), len(own))
        batches += [own[n * len(own) // count : (n + 1) * len(own) // count] for n in range(count)]
        is_small = count == 1 and size < _BATCH_BYTES / 16
        if is_small and batches[1:] and len(batches[-2]) + len(own) <= shared:
            batches[-2:] = [[*batches[-2], *own]]
    return batches
