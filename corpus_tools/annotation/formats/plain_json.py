"""Our own JSON, which holds all of an annotation; see `schemas/annotation.schema.json`."""

import json
import math
from dataclasses import replace
from typing import Any

from corpus_tools._util.json import field_of, parse_json
from corpus_tools.annotation.model import NO_TIME, Annotation, Segment, Tier
from corpus_tools.annotation.times import MAX_SECONDS, checked, format_time
from lexicon.errors import Fault

VERSION = 1
_NUMBER = (int, float, type(None))


def parse(text: str) -> Annotation:
    whole = parse_json(text)
    if field_of(whole, "version", int, "the file", VERSION) > VERSION:
        raise Fault(0, "it was written by a newer garsynas. Upgrade")
    tiers = field_of(whole, "tiers", list, "the file")
    start, end = (_time(whole, name, "the file") for name in ("start", "end"))
    return Annotation(
        [_tier(tier, f"tier {number}") for number, tier in enumerate(tiers, 1)],
        start=0.0 if math.isnan(start) else start,
        end=0.0 if math.isnan(end) else end,
        audio=field_of(whole, "audio", str, "the file", ""),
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


def _tier(tier: Any, place: str) -> Tier:
    kind = field_of(tier, "kind", str, place, "interval")
    if kind not in ("interval", "point"):
        raise Fault(0, f'the kind of {place} is neither "interval" nor "point"')
    segments = []
    for number, item in enumerate(field_of(tier, "items", list, place), 1):
        own = f"item {number} of {place}"
        start = _time(item, "start", own)
        end = start if kind == "point" else _time(item, "end", own)
        segment = checked(start, end, field_of(item, "label", str, own), 0)
        if not math.isnan(confidence := _time(item, "confidence", own)):
            segment = replace(segment, confidence=min(max(confidence, 0), 1))
        segments += [segment] if segment.label or kind == "point" else []
    parent = field_of(tier, "parent", (str, type(None)), place, None)
    return Tier(field_of(tier, "name", str, place), segments, kind, parent)


def _time(record: Any, name: str, place: str) -> float:
    value = field_of(record, name, _NUMBER, place, None)
    if value is not None and not abs(value) <= MAX_SECONDS:
        raise Fault(0, f'the "{name}" of {place} is not a time')
    return NO_TIME if value is None else float(value)
