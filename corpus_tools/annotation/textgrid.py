"""Praat's TextGrid files."""

from pathlib import Path

from praatio import textgrid

from corpus_tools.annotation.model import Annotation


def write_textgrid(path: Path, annotation: Annotation) -> None:
    """Write the long text form in UTF-8; gaps become empty intervals."""
    grid = textgrid.Textgrid(0, annotation.duration)
    for tier in annotation.tiers:
        entries = [(segment.start, segment.end, segment.label) for segment in tier.segments]
        grid.addTier(textgrid.IntervalTier(tier.name, entries, 0, annotation.duration))
    grid.save(str(path), format="long_textgrid", includeBlankSpaces=True)
