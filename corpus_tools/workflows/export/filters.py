"""Leave out the sentences whose sound is not good enough."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from corpus_tools._util.diagnostics import Diagnostics
from corpus_tools.corpus.records import Entry
from corpus_tools.parallel.pool import reproducible_arithmetic
from corpus_tools.quality.entries import lacks_measures, measured_from_files
from corpus_tools.quality.measures import SNR_CEILING, SNR_FLOOR
from corpus_tools.workflows.export.selection import ExportedSentence, damaged_files

# The values that each measure can have.
_RANGES = {
    "snr": (SNR_FLOOR, SNR_CEILING),
    "bandwidth": (0, math.inf),
    "clipping": (0, 1),
    "music": (0, 1),
    "overlap": (0, 1),
    "speaking_rate": (0, math.inf),
}


class Filter(NamedTuple):
    """A limit that a measure may reach but not pass. `name` is "min_" or "max_" and the measure."""

    name: str
    limit: float

    @property
    def measure(self) -> str:
        return self.name.partition("_")[2]

    def passes(self, entry: Entry) -> bool:
        value: float = getattr(entry, self.measure)
        return value >= self.limit if self.name.startswith("min_") else value <= self.limit

    def __str__(self) -> str:
        return f"--{self.name.replace('_', '-')} {self.limit:g}"


def checked_filters(**limits: float | None) -> list[Filter]:
    """The filters that were given; `ValueError` for a limit outside its measure's range."""
    given = {name: limit for name, limit in limits.items() if limit is not None}
    filters = [Filter(name, limit) for name, limit in given.items()]
    for one in filters:
        low, high = _RANGES[one.measure]
        if not low <= one.limit <= high:
            allowed = f"{low:g} or more" if high == math.inf else f"from {low:g} to {high:g}"
            raise ValueError(f"{one.name} is {one.limit}, not {allowed}")
        if one.limit > given.get(upper := f"max_{one.measure}", math.inf):
            raise ValueError(f"{one.name} is {one.limit}, above {upper}")
    return filters


def filtered(
    corpus: Path,
    clips: Sequence[ExportedSentence],
    filters: Sequence[Filter],
    diagnostics: Diagnostics,
) -> tuple[Sequence[ExportedSentence], Mapping[Filter, int]]:
    """The clips that pass all the filters, and how many fail each, whatever the others say."""
    if not filters:
        return clips, {}
    with reproducible_arithmetic():
        clips = list(_measured(corpus, clips, diagnostics))
    failed = {one: sum(not one.passes(clip.entry) for clip in clips) for one in filters}
    return [clip for clip in clips if all(one.passes(clip.entry) for one in filters)], failed


def _measured(
    corpus: Path, clips: Sequence[ExportedSentence], diagnostics: Diagnostics
) -> Iterator[ExportedSentence]:
    for clip in clips:
        if not lacks_measures(clip.entry):
            yield clip
        elif lacks_measures(entry := measured_from_files(corpus, clip.entry, clip.audio)):
            diagnostics.add(damaged_files(entry))
        else:
            yield replace(clip, entry=entry)
