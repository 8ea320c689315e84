"""Align recordings in files, and write a TextGrid for each."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from corpus_tools._util.files import shown, write_text
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.alignment.aligner import Aligned, align_clips
from corpus_tools.alignment.clips import Clip, unknown_words
from corpus_tools.annotation.formats.textgrid import format_long
from corpus_tools.annotation.model import Annotation, Segment, Tier
from corpus_tools.importers.transcribed import Item, read_item
from corpus_tools.transcripts.languages import Language
from lexicon import InputError


class Row(NamedTuple):
    """What became of one recording: `aligned`, `doubtful`, `partly aligned` or `failed`."""

    file: str
    status: str
    confidence: float = 0.0
    seconds: float = 0.0
    reason: str = ""


def align_batch(
    batch: Sequence[Item], model: AcousticModel, language: Language, out: Path
) -> tuple[list[Row], Counter[str]]:
    """The recordings' rows, and their unknown words."""
    rows, loaded = [], []
    for item in batch:
        try:
            loaded.append((item, *read_item(item, language)))
        except InputError as error:
            rows.append(Row(shown(item.audio), "failed", reason=str(error)))
    everything = [clip for _, clips, _ in loaded for clip in clips]
    results = iter(align_clips(model, everything))
    for item, clips, seconds in loaded:
        own = [(clip, next(results)) for clip in clips]
        if tiers := _joined(own):
            grid = format_long(Annotation(tiers, end=seconds))
            write_text(out / item.audio.with_suffix(".TextGrid"), grid)
        rows.append(_row(item, [aligned for _, aligned in own], seconds))
    return rows, unknown_words(everything)


def _joined(results: Sequence[tuple[Clip, Aligned]]) -> list[Tier]:
    """Each speaker's tiers over the whole recording, and last their confidences."""
    tiers: dict[str, list[Segment]] = {}
    for clip, aligned in results:
        for tier in aligned.tiers:
            name = f"{clip.tier} - {tier.name}" if clip.tier else tier.name
            tiers.setdefault(name, []).extend(tier.segments)
    confidences = [
        Tier(
            f"{name[:-1]} confidence",
            [
                Segment(s.start, s.end, f"{s.confidence:.2f}")
                for s in segments
                if s.confidence is not None
            ],
        )
        for name, segments in tiers.items()
        if name.endswith(("words", "phones"))
    ]
    return [*(Tier(name, segments) for name, segments in tiers.items()), *confidences]


def _row(item: Item, results: Sequence[Aligned], seconds: float) -> Row:
    done = [aligned.confidence for aligned in results if aligned.tiers]
    reason = " ".join(aligned.reason for aligned in results if aligned.reason)
    if not done:
        return Row(
            shown(item.audio), "failed", reason=reason or f"{shown(item.transcript)} has no words."
        )
    status = "partly aligned" if len(done) < len(results) else "doubtful" if reason else "aligned"
    return Row(
        shown(item.audio), status, round(sum(done) / len(done), 2), round(seconds, 2), reason
    )
