"""Name each recording, and choose the series and prefix of its ids. None ever changes."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath

from corpus_tools._util.files import stem_key
from corpus_tools.corpus.ids import digest_of, plain_key
from corpus_tools.corpus.records import FIRST_SERIES, ID, Recording
from corpus_tools.importers.discovery import Source

_SERIES = re.compile("R[A-Z]+(?=_)")
_LRN_ID = re.compile("R[A-Z][0-9_-]")


def identified(sources: Sequence[Source], earlier: Sequence[Recording]) -> list[Source]:
    """Give each source its name and prefix: its earlier ones, or new ones in the next series."""
    known = {stem_key(Path(recording.audio)): recording for recording in earlier}
    new = [source for source in sources if stem_key(source.audio) not in known]
    stems, series = [source.stem for source in new], _next_series(earlier)
    taken = [recording.name for recording in earlier]
    uses = Counter(name.casefold() for name in (*taken, *(stem.name for stem in stems)))
    names = [s.name if uses[s.name.casefold()] == 1 else "-".join(s.parts) for s in stems]
    prefixes = [_prefix(source, series) for source in new]
    given = zip(
        _distinct(names, stems, taken, ""),
        _distinct(prefixes, stems, [recording.prefix for recording in earlier], f"{series}_"),
        strict=True,
    )
    named = []
    for source in sources:
        old = known.get(stem_key(source.audio))
        name, prefix = (old.name, old.prefix) if old else next(given)
        named.append(replace(source, name=name, prefix=prefix, speaker=source.speaker or name))
    return named


def _prefix(source: Source, series: str) -> str:
    """What a source's ids begin with. For one sentence it is the whole id; an LRN id is kept."""
    if source.kind != "sentences":
        return f"{series}_{plain_key(str(source.stem))}"
    name = source.stem.name
    return name if _LRN_ID.match(name) and ID.fullmatch(name) else f"{series}_{plain_key(name)}"


def _next_series(earlier: Sequence[Recording]) -> str:
    """The series after the last one used: RA to RZ, then RZA and so on."""
    used = (
        _SERIES.match(recording.prefix) or _LRN_ID.match(recording.prefix) for recording in earlier
    )
    last = max((found[0].rstrip("0123456789_-") for found in used if found), default=None)
    if last is None:
        return FIRST_SERIES
    return f"{last}A" if last[-1] == "Z" else last[:-1] + chr(ord(last[-1]) + 1)


def _distinct(
    names: Sequence[str], stems: Sequence[PurePosixPath], taken: Sequence[str], lead: str
) -> list[str]:
    """Add a digest to each name that clashes, unless it is unused and is its file's own stem."""
    used = {name.casefold() for name in taken}
    counts = Counter(name.casefold() for name in names)
    return [
        name
        if name.casefold() not in used and (counts[name.casefold()] == 1 or name == f"{lead}{stem}")
        else name + digest_of(str(stem))
        for name, stem in zip(names, stems, strict=True)
    ]
