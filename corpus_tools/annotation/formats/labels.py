"""Lines of a start, an end and a label: Audacity's in seconds, and TIMIT's in samples."""

import re

from corpus_tools.annotation.model import Annotation, Segment, Tier
from corpus_tools.annotation.times import checked, format_time, parse_time
from lexicon.errors import Fault

TIMIT_RATE = 16000
_LINE = re.compile(r"\s*+(\S++)\s++(\S++)(?:\t| ++|$)(.*)")


def parse_audacity(text: str) -> Annotation:
    """A track of nothing but points is a point tier."""
    segments, has_frequencies = _segments(text, 1), "\n\\\t" in text
    end = max((segment.end for segment in segments), default=0.0)
    if segments and not any(segment.duration for segment in segments):
        tier = Tier("labels", segments, "point")
    else:
        tier = Tier("labels", [segment for segment in segments if segment.label])
    return Annotation([tier], end=end, unread=["frequency ranges"] if has_frequencies else [])


def parse_timit(text: str, tier: str, rate: int) -> Annotation:
    segments = [Segment(s.start, s.end, s.label.strip()) for s in _segments(text, rate)]
    return Annotation([Tier(tier, [segment for segment in segments if segment.label])])


def write_audacity(annotation: Annotation) -> str:
    segments = (segment for tier in annotation.tiers for segment in tier.segments)
    return "".join(f"{format_time(s.start)}\t{format_time(s.end)}\t{s.label}\n" for s in segments)


def write_timit(annotation: Annotation, rate: int) -> str:
    segments = (segment for tier in annotation.tiers for segment in tier.segments)
    return "".join(f"{round(s.start * rate)} {round(s.end * rate)} {s.label}\n" for s in segments)


def _segments(text: str, per_second: int) -> list[Segment]:
    segments = []
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and not line.startswith("\\"):
            if not (found := _LINE.fullmatch(line)):
                raise Fault(number, "a start, an end and a label should stand here")
            start, end = (parse_time(found[n], number, per_second=per_second) for n in (1, 2))
            segments.append(checked(start, end, found[3].rstrip("\t"), number))
    return segments
