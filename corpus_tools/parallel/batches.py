"""Group short recordings into batches; each batch adapts to its speakers by itself."""

import math
from collections.abc import Callable, Sequence
from itertools import groupby
from pathlib import Path
from typing import TypeVar

Item = TypeVar("Item")

# A batch holds the few minutes of speech that fMLLR needs, and no more audio than this many bytes.
_BATCH_ITEMS, _BATCH_BYTES = 120, 2**26
# Speakers with less audio than this many bytes share a batch, of up to this many recordings.
_SMALL_BYTES, _SHARED_ITEMS = _BATCH_BYTES // 16, 24
# Sharing must leave about this many batches, so that every worker has some.
_MIN_BATCHES = 8


def batches_of(
    items: Sequence[Item], speaker: Callable[[Item], str], audio: Callable[[Item], Path]
) -> list[Sequence[Item]]:
    """Split a speaker with many recordings evenly, and let speakers with few share a batch."""
    batches: list[Sequence[Item]] = []
    shared = min(_SHARED_ITEMS, len(items) // _MIN_BATCHES)
    for _, group in groupby(sorted(items, key=speaker), speaker):
        own = list(group)
        # The first file's size stands for all, which saves a system call for each.
        first = audio(own[0])
        size = len(own) * first.stat().st_size if first.is_file() else 0
        count = min(math.ceil(max(len(own) / _BATCH_ITEMS, size / _BATCH_BYTES)), len(own))
        batches += [own[n * len(own) // count : (n + 1) * len(own) // count] for n in range(count)]
        is_small = count == 1 and size < _SMALL_BYTES
        if is_small and len(batches) > 1 and len(batches[-2]) + len(own) <= shared:
            batches[-2:] = [[*batches[-2], *own]]
    return batches
