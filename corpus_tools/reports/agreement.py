"""The report on annotators: one page, with its plots and sounds inside it."""

import heapq
import io
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile
from scipy import signal

from corpus_tools.agreement.adjudication import described, disagreements
from corpus_tools.agreement.study import ComparedFile, Study
from corpus_tools.agreement.summary import Row
from corpus_tools.agreement.tracks import Track
from corpus_tools.annotation.model import Segment
from corpus_tools.audio.reading import excerpts, open_audio
from corpus_tools.reports import confusions, wording
from corpus_tools.reports.pages import (
    data_address,
    figure_address,
    new_figure,
    plotting,
    write_page,
)
from lexicon import InputError
from lexicon.errors import Diagnostic

# How many disagreements are shown, and how many of them one file may give when there are many.
_WORST, _WORST_A_FILE = 20, 3
# More segments than this in a line could not be read.
_MOST_SEGMENTS = 150
# The audio is embedded in the page, so it is kept short, and brought down towards this rate in Hz.
_MOST_PLAYED_SECONDS, _PLAYED_RATE = 30, 11025
# The context shown on each side: this share of the disagreement, and at least these seconds.
_MARGIN_SHARE, _LEAST_MARGIN_SECONDS = 0.25, 0.15
# The room for a label along an axis, at 8 points.
_INCHES_A_LABEL = 0.14


class Excerpt(NamedTuple):
    """One disagreement in its surroundings. Each segment comes with whether it is disputed."""

    file: str
    note: str
    cost: float
    start: float
    end: float
    tiers: dict[str, list[tuple[Segment, bool]]]
    sound: str


def write_report(path: Path, study: Study, summary: Row) -> list[Diagnostic]:
    """Write the page. Returns a warning for each recording that could not be played."""
    notes: list[Diagnostic] = []
    filters: dict[str, Callable[..., str]] = {
        "label": wording.label_text, "figure": wording.figure, "percent": wording.percent,
        "interval": wording.with_interval,
    }  # fmt: skip
    with plotting():
        plots = _plots(study)
    write_page(
        path, "agreement.html", filters, names=study.annotators, plots=plots,
        form=wording.form_of(summary["settings"]),
        excerpts=list(_excerpts(study, notes)), most_labels=confusions.MOST_LABELS,
        unit="s" if study.measure.timed else "edits", **summary,
    )  # fmt: skip
    return notes


def _plots(study: Study) -> dict[str, str]:
    """Each plot as a data URL, by its name in the template."""
    matrix = confusions.Matrix.of(study.confusions)
    side = _INCHES_A_LABEL * len(matrix.labels)
    figures = {
        "matrix": new_figure(max(side + 2.6, 5), max(side + 1.4, 3.8)),
        "dendrogram": new_figure(max(side + 1, 6), 4),
    }
    confusions.draw_matrix(figures["matrix"].subplots(), matrix.clustered())
    confusions.draw_dendrogram(figures["dendrogram"].subplots(), matrix)
    if len(later := np.concatenate([pairing.boundaries[1] for pairing in study.pairings])):
        figures["deviations"] = new_figure(7.5, 2.6)
        confusions.draw_deviations(figures["deviations"].subplots(), 1000 * later)
    return {name: figure_address(figure) for name, figure in figures.items()}


def _excerpts(study: Study, notes: list[Diagnostic]) -> Iterator[Excerpt]:
    """The costliest disagreements, taken in each file from the pair that is farthest apart."""
    a_file = max(_WORST_A_FILE, _WORST // len(study.items))
    candidates = (
        (disagreement, pairing, item)
        for item in study.items
        for pairing in [max(item.pairings, key=lambda pairing: pairing.comparison.distance)]
        for disagreement in heapq.nlargest(a_file, disagreements(pairing.comparison))
    )
    for disagreement, pairing, item in heapq.nlargest(
        _WORST, candidates, key=lambda one: one[0].cost
    ):
        margin = max((disagreement.end - disagreement.start) * _MARGIN_SHARE, _LEAST_MARGIN_SECONDS)
        first, last = item.tracks[pairing.a].span
        start, end = max(disagreement.start - margin, first), min(disagreement.end + margin, last)
        # What follows is left out, rather than drawn too small to read.
        for track in item.tracks.values():
            farthest = int(np.searchsorted(track.edges, start)) + _MOST_SEGMENTS
            end = min(end, track.edges[min(farthest, len(track.labels))])
        if end > start:
            span = disagreement.start, disagreement.end
            tiers = {name: _visible(track, start, end, span) for name, track in item.tracks.items()}
            note = f"{pairing.a} → {pairing.b}: {described(pairing.comparison, disagreement)}"
            yield Excerpt(
                item.name,
                note,
                disagreement.cost,
                start,
                end,
                tiers,
                _sound(item, start, end, notes),
            )


def _visible(
    track: Track, start: float, end: float, disputed: tuple[float, float]
) -> list[tuple[Segment, bool]]:
    """The track's segments from `start` to `end`, each with whether it lies in `disputed`."""
    indices = range(
        np.searchsorted(track.edges, start, "right") - 1, np.searchsorted(track.edges, end)
    )
    return [(s.clip(start, end), s.is_within(*disputed)) for s in map(track.segment, indices)]


def _sound(item: ComparedFile, start: float, end: float, notes: list[Diagnostic]) -> str:
    """This stretch of the recording as a data URL; empty if there is nothing to play."""
    if item.audio is None:
        return ""
    try:
        audio, start = open_audio(item.audio), max(start, 0)
        (samples,) = excerpts(audio, [(start, max(min(end, start + _MOST_PLAYED_SECONDS), start))])
    except InputError as error:
        if (note := replace(error.diagnostic, severity="warning")) not in notes:
            notes.append(note)
        return ""
    if not len(samples):
        return ""
    step, file = max(audio.rate // _PLAYED_RATE, 1), io.BytesIO()
    sound = np.clip(signal.resample_poly(samples, 1, step), -1, 1)
    soundfile.write(file, sound, audio.rate // step, "PCM_16", format="WAV")
    return data_address("audio/wav", file.getvalue())
