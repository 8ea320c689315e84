"""CSV and TSV, a row a segment. Praat's *Down to Table* is read too."""

import math
import unicodedata
from dataclasses import replace

from corpus_tools._util.tables import format_table, read_table
from corpus_tools.annotation.model import NO_TIME, Annotation, Segment, Tier
from corpus_tools.annotation.times import checked, format_time, parse_time
from lexicon.errors import Fault

_COLUMNS = {
    "tier": ("tier name", "speaker", "sluoksnis"),
    "kind": (),
    "start": ("tmin", "xmin", "begin", "start time", "begin time", "onset", "from", "pradžia"),
    "end": ("tmax", "xmax", "stop", "end time", "offset", "to", "pabaiga"),
    "label": ("text", "annotation", "value", "word", "phone", "tekstas", "žymė"),
    "confidence": (),
}


def parse(text: str) -> Annotation:
    groups: dict[tuple[str, bool], list[Segment]] = {}
    for line, row in read_table(text, _COLUMNS, ("start", "end", "label")):
        start, end = (_number(row[column], line) for column in ("start", "end"))
        segment = checked(start, end, row["label"], line)
        if not math.isnan(confidence := _number(row.get("confidence", ""), line)):
            if not 0 <= confidence <= 1:
                raise Fault(line, f"its confidence is {confidence}, not from 0 to 1")
            segment = replace(segment, confidence=confidence)
        if not any(row[column].strip() for column in ("start", "end", "label")):
            continue
        is_point = row.get("kind", "").strip().lower() == "point"
        own = groups.setdefault((tier_name(row.get("tier", "labels")), is_point), [])
        if segment.label or is_point:
            own.append(segment)
    return Annotation(
        [Tier(name, own, "point" if point else "interval") for (name, point), own in groups.items()]
    )


def write(annotation: Annotation, separator: str) -> str:
    rows = [
        (tier.name, tier.kind, _cell(s.start), _cell(s.end), s.label, s.confidence)
        for tier in annotation.tiers
        for s in tier.segments
    ]
    header = list(_COLUMNS)
    if all(confidence is None for *_, confidence in rows):
        header.remove("confidence")
    return format_table(header, (row[: len(header)] for row in rows), separator)


def tier_name(cell: str) -> str:
    """Normalise a tier's name, so that a stray space in one row does not make another tier."""
    return unicodedata.normalize("NFC", cell.strip())


def _number(cell: str, line: int) -> float:
    return parse_time(cell, line) if cell.strip() else NO_TIME


def _cell(seconds: float) -> str:
    return "" if math.isnan(seconds) else format_time(seconds)
