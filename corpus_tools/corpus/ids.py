"""Names for recordings and ids for sentences. Once given, none changes or is given again."""

import re
import zlib
from collections.abc import Collection, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import count

from anyascii import anyascii

from corpus_tools.corpus.records import Entry

_LONGEST_KEY = 80
_LEAST_LIKENESS = 0.6


def sentence_ids(
    scripts: Sequence[str], earlier: Sequence[Entry], fresh: Iterator[str]
) -> list[str]:
    """A sentence keeps its id if it stands as it did, has moved, or is mended in its place."""
    old = [entry.script for entry in earlier]
    edits = SequenceMatcher(None, old, scripts, autojunk=False).get_opcodes()
    kept = {j + n: i + n for kind, i, end, j, _ in edits if kind == "equal" for n in range(end - i)}
    free = dict.fromkeys(sorted(set(range(len(old))) - set(kept.values())))

    def claim(place: int, rivals: Sequence[int], least: float) -> None:
        likeness = {i: _likeness(old[i], scripts[place], least) for i in rivals if i in free}
        best = max(likeness, key=likeness.__getitem__, default=None)
        if place not in kept and best is not None and likeness[best] >= least:
            kept[place] = best
            del free[best]

    for place in (place for place in range(len(scripts)) if place not in kept):
        claim(place, [i for i in free if old[i] == scripts[place]], 1)
    for _, first, last, start, end in (edit for edit in edits if edit[0] == "replace"):
        is_one_for_one = last - first == end - start
        for place in range(start, end):
            near = first + place - start
            claim(place, range(max(first, near - 5), min(last, near + 6)), _LEAST_LIKENESS)
        for place in range(start, end) if is_one_for_one else ():
            claim(place, [first + place - start], 0)
    return [earlier[kept[n]].id if n in kept else next(fresh) for n in range(len(scripts))]


def fresh_ids(prefix: str, last_number: int) -> Iterator[str]:
    return (f"{prefix}_{number:04}" for number in count(last_number + 1))


def last_number_among(ids: Collection[str], prefix: str) -> int:
    numbers = (id.removeprefix(f"{prefix}_") for id in ids if id != prefix)
    return max((int(number) for number in numbers if number.isdigit()), default=0)


def plain_key(text: str) -> str:
    """Letters that every toolkit and file system takes."""
    plain = re.sub(r"[^a-z0-9_]+", "-", anyascii(text).lower()).strip("-")
    return plain if 0 < len(plain) <= _LONGEST_KEY else plain[:_LONGEST_KEY] + digest_of(text)


def digest_of(text: str) -> str:
    return f"-{zlib.crc32(text.encode()):08x}"


def _likeness(one: str, other: str, least: float) -> float:
    return SequenceMatcher(None, one, other, autojunk=False).ratio() if 0 < least < 1 else least
