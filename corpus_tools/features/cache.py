"""Features that wait on disk, so that neither memory nor the network has to hold them all."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from corpus_tools.features.mfcc import BANDS, FRAME_RATE, Features

# About 100 MB of sentences stay in each process, which spares a small corpus all reading.
_KEPT_CLIPS, _LONGEST_KEPT_FRAMES = 600, 20 * FRAME_RATE


@dataclass(frozen=True)
class CachedFeatures:
    path: str
    first: int
    frames: int
    seconds: float

    def __len__(self) -> int:
        return self.frames


@contextmanager
def temporary_shelf(parent: Path) -> Iterator[Path]:
    parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".garsynas-features-", dir=parent.absolute()) as folder:
        try:
            yield Path(folder)
        finally:
            _kept.cache_clear()


def shelve(clips: Sequence[Features], shelf: Path) -> list[CachedFeatures]:
    path, first, shelved = shelf / os.urandom(8).hex(), 0, []
    with path.open("wb") as file:
        for clip in clips:
            file.write(clip.power.astype(np.float32).tobytes())
            shelved.append(CachedFeatures(str(path), first, len(clip), clip.seconds))
            first += len(clip)
    return shelved


def fetched(features: Features | CachedFeatures) -> Features:
    if not isinstance(features, CachedFeatures):
        return features
    return _kept(features) if features.frames <= _LONGEST_KEPT_FRAMES else _read(features)


def _read(shelved: CachedFeatures) -> Features:
    power = np.fromfile(
        shelved.path, np.float32, shelved.frames * BANDS, offset=shelved.first * BANDS * 4
    )
    return Features(power.reshape(-1, BANDS), seconds=shelved.seconds)


_kept = lru_cache(_KEPT_CLIPS)(_read)
