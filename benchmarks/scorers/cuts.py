"""Score the manifest of a built corpus against the known contents of spliced bulletins."""

import csv
import json
import re
from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

# In seconds. The true edges of speech come from a loudness threshold, so they are not exact.
TOLERANCE = 0.08

ManifestLine = Mapping[str, Any]
Span = tuple[float, float]


@dataclass(frozen=True)
class TrueEvent:
    """A row of a truth table, as `splicing.write_bulletin` writes it.

    An unread line has no span, and music and unscripted speech have no script.
    """

    kind: str
    span: Span | None
    script: str
    said: str
    speaker: str = ""


def read_truth(table: Path) -> list[TrueEvent]:
    with table.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    return [
        TrueEvent(
            row["kind"],
            (float(row["start"]), float(row["end"])) if row["start"] else None,
            row["script"],
            row["said"],
            row.get("speaker", ""),
        )
        for row in rows
    ]


def score_cuts(truth: Path, manifest: Path) -> Counter[str]:
    """Count the script's sentences by kind, and what the build made of them.

    `truth` is a folder with a table for each recording. A sentence is paired with the next
    manifest line of its recording that has the same words. One without such a line, as after a
    wrong sentence split, earns nothing.

    The keys are `read`, `read cut right`, `read accepted right`, `unread`, `unread caught`,
    `misread`, `misread caught`, `misread mended`, `with digits`, `with digits spelled as said`
    and `wrongly accepted`.
    """
    unpaired: dict[tuple[str, str], deque[ManifestLine]] = defaultdict(deque)
    for line in map(json.loads, manifest.read_bytes().splitlines()):
        unpaired[line["recording"], _wording(line["script"])].append(line)

    counts: Counter[str] = Counter()
    for table in truth.glob("*.tsv"):
        events = read_truth(table)
        for event in events:
            if not event.script:
                continue
            counts[event.kind] += 1
            if _has_digits(event):
                counts["with digits"] += 1
            if not (candidates := unpaired[table.stem, _wording(event.script)]):
                continue
            if event.kind == "read":
                counts.update(_outcomes_of_read(event, candidates.popleft(), events))
            else:
                counts.update(_outcomes_of_faulty(event, candidates.popleft()))
    return counts


def outcomes(event: TrueEvent, line: ManifestLine, events: Sequence[TrueEvent]) -> list[str]:
    """The keys of `score_cuts` that a sentence's manifest line earns, and "right" if it is true."""
    if event.kind != "read":
        return list(_outcomes_of_faulty(event, line))
    is_right = _is_cut_right(event, line, events) and _wording(line["text"]) == _wording(event.said)
    return [*_outcomes_of_read(event, line, events), *(["right"] if is_right else [])]


def _outcomes_of_read(
    event: TrueEvent, line: ManifestLine, events: Sequence[TrueEvent]
) -> Iterator[str]:
    is_cut_right = _is_cut_right(event, line, events)
    is_text_right = _wording(line.get("text")) == _wording(event.said)
    if is_cut_right:
        yield "read cut right"
    if is_text_right and _has_digits(event):
        yield "with digits spelled as said"
    if line["status"] == "accepted":
        yield "read accepted right" if is_cut_right and is_text_right else "wrongly accepted"


def _outcomes_of_faulty(event: TrueEvent, line: ManifestLine) -> Iterator[str]:
    if line["status"] == "accepted":
        yield "wrongly accepted"
        return
    yield f"{event.kind} caught"
    if event.kind == "misread" and _wording(line.get("heard")) == _wording(event.said):
        yield "misread mended"


def _is_cut_right(event: TrueEvent, line: ManifestLine, events: Sequence[TrueEvent]) -> bool:
    """Whether the cut covers the core of this event and touches the core of no other."""
    if event.span is None or line["start"] is None or line["end"] is None:
        return False
    first, last = _core(event.span)
    others = (_core(other.span) for other in events if other.span and other is not event)
    covers = line["start"] <= first and last <= line["end"]
    return covers and all(line["end"] <= start or end <= line["start"] for start, end in others)


def _core(span: Span) -> Span:
    return span[0] + TOLERANCE, span[1] - TOLERANCE


def _has_digits(event: TrueEvent) -> bool:
    """A rightly read sentence differs from its script only where the script has digits."""
    return event.kind == "read" and event.script != event.said


def _wording(text: str | None) -> str:
    """The words alone, without case or punctuation."""
    return re.sub(r"\W+", " ", (text or "").lower()).strip()
