"""Names for recordings and ids for sentences. Once given, none changes or is given again."""

import re
import zlib
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from itertools import count

from anyascii import anyascii

from corpus_tools.corpus.records import Entry

_LONGEST_KEY = 80
# difflib's ratio from which a sentence counts as a mended one; difflib's own cutoff for a match.
_LEAST_LIKENESS = 0.6
# How many sentences to either side a mended one is looked for, which bounds the comparisons.
_SEARCH_SENTENCES = 5


def sentence_ids(
    scripts: Sequence[str], earlier: Sequence[Entry], fresh: Iterator[str]
) -> list[str]:
    """Give each sentence of a script its earlier id, or else the next `fresh` one.

    A sentence keeps its id if it is unchanged, has moved, or was reworded in its place.
    """
    old = [entry.script for entry in earlier]
    edits = SequenceMatcher(None, old, scripts, autojunk=False).get_opcodes()
    kept = {j + n: i + n for kind, i, end, j, _ in edits if kind == "equal" for n in range(end - i)}
    free = dict.fromkeys(sorted(set(range(len(old))) - set(kept.values())))

    def claim(place: int, candidates: Iterable[int]) -> None:
        """Give a sentence that has no id yet that of the first free candidate."""
        taken = next((i for i in candidates if i in free), None)
        if place not in kept and taken is not None:
            kept[place] = taken
            del free[taken]

    for place, script in enumerate(scripts):
        if place not in kept:
            claim(place, [i for i in free if old[i] == script])
    for _, first, last, start, end in (edit for edit in edits if edit[0] == "replace"):
        for place in range(start, end):
            near = first + place - start
            window = range(
                max(first, near - _SEARCH_SENTENCES), min(last, near + _SEARCH_SENTENCES + 1)
            )
            claim(place, _most_alike(scripts[place], {i: old[i] for i in window if i in free}))
        if last - first == end - start:
            for place in range(start, end):
                claim(place, [first + place - start])
    return [earlier[kept[n]].id if n in kept else next(fresh) for n in range(len(scripts))]


def fresh_ids(prefix: str, last_number: int) -> Iterator[str]:
    return (f"{prefix}_{number:04}" for number in count(last_number + 1))


def last_number_among(ids: Collection[str], prefix: str) -> int:
    numbers = (id.removeprefix(f"{prefix}_") for id in ids if id != prefix)
    return max((int(number) for number in numbers if number.isdigit()), default=0)


def plain_key(text: str) -> str:
    """Text as a short lower-case ASCII name, which every toolkit and file system takes."""
    plain = re.sub(r"[^a-z0-9_]+", "-", anyascii(text).lower()).strip("-")
    return plain if 0 < len(plain) <= _LONGEST_KEY else plain[:_LONGEST_KEY] + digest_of(text)


def digest_of(text: str) -> str:
    return f"-{zlib.crc32(text.encode()):08x}"


def _most_alike(script: str, candidates: Mapping[int, str]) -> list[int]:
    """The keys of the candidates that resemble `script`, the closest first."""
    likeness = {
        key: SequenceMatcher(None, text, script, autojunk=False).ratio()
        for key, text in candidates.items()
    }
    alike = [key for key in likeness if likeness[key] >= _LEAST_LIKENESS]
    return sorted(alike, key=lambda key: -likeness[key])
