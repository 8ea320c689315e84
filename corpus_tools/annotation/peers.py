"""To and from the objects of the praatio and textgrid packages."""

from typing import Any, Literal

from corpus_tools.annotation import fitting
from corpus_tools.annotation.model import Annotation, Segment, Tier
from lexicon.errors import check_choices, naming

Peer = Literal["praatio", "textgrid"]
_STEPS = (
    fitting.with_times,
    fitting.with_subdivisions,
    fitting.instants_as_points,
    fitting.without_overlaps,
    fitting.distinct_names,
)


def from_peer(grid: Any) -> Annotation:
    """Take a praatio `Textgrid` or a textgrid `TextGrid`."""
    is_praatio = hasattr(grid, "tierNames")
    tiers = []
    for tier in grid.tiers:
        is_point = type(tier).__name__ == "PointTier"
        fields = ("time", "mark") if is_point else ("minTime", "maxTime", "mark")
        rows = tier.entries if is_praatio else ([getattr(i, f) for f in fields] for i in tier)
        segments = [Segment(row[0], row[-2], row[-1] or "") for row in rows if row[-1] or is_point]
        tiers.append(Tier(tier.name, segments, "point" if is_point else "interval"))
    span = (grid.minTimestamp, grid.maxTimestamp) if is_praatio else (grid.minTime, grid.maxTime)
    return Annotation(tiers, start=span[0] or 0.0, end=span[1] or 0.0)


def to_peer(annotation: Annotation, peer: Peer) -> Any:
    """Make a praatio `Textgrid` or a textgrid `TextGrid`, with the tiers of a TextGrid file."""
    check_choices((peer, Peer))
    with naming("The annotation"):
        tiers, span = fitting.fit(annotation, _STEPS)[0].tiers, annotation.span
    if peer == "praatio":
        from praatio import textgrid as praatio

        grid = praatio.Textgrid(*span)
        for tier in tiers:
            kind = praatio.PointTier if tier.kind == "point" else praatio.IntervalTier
            grid.addTier(kind(tier.name, _rows(tier), *span))
        return grid
    import textgrid

    grid = textgrid.TextGrid(None, *span)
    for tier in tiers:
        tier_class = textgrid.PointTier if tier.kind == "point" else textgrid.IntervalTier
        own = tier_class(tier.name, *span)
        for row in _rows(tier):
            own.add(*row)
        grid.append(own)
    return grid


def _rows(tier: Tier) -> list[tuple[float | str, ...]]:
    if tier.kind == "point":
        return [(point.start, point.label) for point in tier.segments]
    ends = [float("-inf"), *(segment.end for segment in tier.segments)]
    return [
        (max(s.start, end), s.end, s.label) for s, end in zip(tier.segments, ends, strict=False)
    ]
