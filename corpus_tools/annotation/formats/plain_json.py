"""Our own JSON, which holds all of an annotation; see `schemas/annotation.schema.json`."""

import json
import math
from dataclasses import dataclass, replace
from typing import Any

from corpus_tools._util.json import field_of, parse_json, record_from
from corpus_tools.annotation.model import NO_TIME, Annotation, Segment, Tier
from corpus_tools.annotation.times import MAX_SECONDS, checked, format_time
from lexicon.errors import Fault

VERSION = 1


@dataclass(frozen=True)
class _File:
    tiers: list[Any]
    start: float | None = None
    end: float | None = None
    audio: str = ""


@dataclass(frozen=True)
class _Tier:
    items: list[Any]
    name: str
    kind: str = "interval"
    parent: str | None = None


@dataclass(frozen=True, kw_only=True)
class _Point:
    start: float | None = None
    label: str
    confidence: float | None = None


@dataclass(frozen=True, kw_only=True)
class _Interval(_Point):
    end: float | None = None


def parse(text: str) -> Annotation:
    values = parse_json(text)
    if field_of(values, "version", int, "the file", VERSION) > VERSION:
        raise Fault(0, "it was written by a newer garsynas", "Upgrade")
    whole = record_from(values, _File, "the file")
    start, end = _time(whole.start, "start", "the file"), _time(whole.end, "end", "the file")
    return Annotation(
        [_tier(tier, f"tier {number}") for number, tier in enumerate(whole.tiers, 1)],
        start=0.0 if math.isnan(start) else start,
        end=0.0 if math.isnan(end) else end,
        audio=whole.audio,
    )


def write(annotation: Annotation) -> str:
    """An item a line. Put together here, as `json` would give small times an exponent."""
    tiers = []
    for tier in annotation.tiers:
        parent = "" if tier.parent is None else f', "parent": {_text(tier.parent)}'
        items = ",".join(f"\n  {_item(segment)}" for segment in tier.segments)
        tiers.append(
            f'\n {{"name": {_text(tier.name)}, "kind": "{tier.kind}"{parent}, "items": [{items}]}}'
        )
    start, end = map(_number, annotation.span)
    audio = f', "audio": {_text(annotation.audio)}' if annotation.audio else ""
    head = f'"version": {VERSION}, "start": {start}, "end": {end}{audio}'
    return f'{{{head}, "tiers": [{",".join(tiers)}]}}\n'


def _item(segment: Segment) -> str:
    sure = "" if segment.confidence is None else f', "confidence": {_number(segment.confidence)}'
    times = f'"start": {_number(segment.start)}, "end": {_number(segment.end)}'
    return f'{{{times}, "label": {_text(segment.label)}{sure}}}'


def _text(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _number(value: float) -> str:
    return "null" if math.isnan(value) else format_time(value)


def _tier(values: Any, place: str) -> Tier:
    tier = record_from(values, _Tier, place)
    if tier.kind not in ("interval", "point"):
        raise Fault(0, f'the kind of {place} is neither "interval" nor "point"')
    item_class = _Point if tier.kind == "point" else _Interval
    segments = [
        _segment(item, item_class, f"item {number} of {place}")
        for number, item in enumerate(tier.items, 1)
    ]
    if tier.kind == "point":
        return Tier(tier.name, segments, "point", tier.parent)
    return Tier(tier.name, [s for s in segments if s.label], "interval", tier.parent)


def _segment(values: Any, item_class: type[_Point], place: str) -> Segment:
    item = record_from(values, item_class, place)
    start = _time(item.start, "start", place)
    end = _time(item.end, "end", place) if isinstance(item, _Interval) else start
    segment = checked(start, end, item.label, 0)
    if math.isnan(confidence := _time(item.confidence, "confidence", place)):
        return segment
    return replace(segment, confidence=min(max(confidence, 0), 1))


def _time(value: float | None, name: str, place: str) -> float:
    if value is not None and not abs(value) <= MAX_SECONDS:
        raise Fault(0, f'the "{name}" of {place} is not a time')
    return NO_TIME if value is None else float(value)
