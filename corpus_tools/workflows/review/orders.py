"""What a person's edits to a recording's TextGrid ask for."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches

from corpus_tools.annotation.model import Segment, Tier
from corpus_tools.corpus.layout import ACCEPTED, REJECTED, REVIEW
from corpus_tools.corpus.records import Entry
from lexicon.errors import Fault

_VERDICTS = {
    ACCEPTED: ("accepted", "accept", "ok", "+", "priimta", "gerai", "taip"),
    REVIEW: ("review", "?", "tikrinti"),
    REJECTED: ("rejected", "reject", "-", "atmesta", "blogai", "ne"),
}


@dataclass(frozen=True)
class Order:
    """A new cut, a new text, or the folder that a sentence is to go to."""

    cut: tuple[float, float] | None = None
    text: str | None = None
    folder: str | None = None


def orders_in(
    written: Sequence[Tier], now: Sequence[Tier], entries: Sequence[Entry], fresh: Iterator[str]
) -> dict[str, Order]:
    """By id. A new interval is the missing sentence that it names or resembles, or a new one."""
    orders = {}
    partners = [
        _partners(old.segments, new.segments) for old, new in zip(written, now, strict=True)
    ]
    for index, old in enumerate(written[1].segments):
        sentence, _, status = found = [own.get(index) for own in partners]
        moved = ((s.start, s.end) for s in found if s and (s.start, s.end) != (old.start, old.end))
        is_retyped = sentence and sentence.label != written[0].segments[index].label
        verdict = (
            _verdict(status)
            if status and status.label != written[2].segments[index].label
            else None
        )
        order = Order(
            next(moved, None), sentence.label if sentence and is_retyped else None, verdict
        )
        orders[old.label] = order if sentence else Order(folder=REJECTED)
    missing = {entry.id: entry.script for entry in entries if not entry.cut}
    for new in (segment for segment in now[0].segments if segment not in partners[0].values()):
        named, status = (_partners([new], tier.segments).get(0) for tier in now[1:])
        like = get_close_matches(new.label, missing.values(), 1)
        ids = (
            id
            for id, script in missing.items()
            if id in (new.label, named and named.label) or [script] == like
        )
        id = next(ids, None) or next(fresh)
        script = missing.pop(id, None)
        order = Order((new.start, new.end), script if new.label == id else new.label, ACCEPTED)
        is_own_status = status and status not in partners[2].values()
        orders[id] = replace(order, folder=_verdict(status)) if status and is_own_status else order
    return {id: order for id, order in orders.items() if order != Order()}


def _partners(old: Sequence[Segment], new: Sequence[Segment]) -> dict[int, Segment]:
    """Pair by overlap, but first those that also keep their label."""
    pairs = sorted(
        (was.label != now.label, -shared, i, j)
        for i, was in enumerate(old)
        for j, now in enumerate(new)
        if now.start < was.end and (shared := min(was.end, now.end) - max(was.start, now.start)) > 0
        if shared > min(was.duration, now.duration) / 2
    )
    found: dict[int, int] = {}
    taken = set()
    for *_, i, j in pairs:
        if i not in found and j not in taken:
            found[i] = j
            taken.add(j)
    return {i: new[j] for i, j in found.items()}


def _verdict(status: Segment) -> str:
    for folder, words in _VERDICTS.items():
        if status.label.lower() in words:
            return folder
    raise Fault(
        0,
        f'the status at {status.start:.2f} s is "{status.label}". '
        "Write accepted, review or rejected",
    )
