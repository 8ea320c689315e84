"""Comparing two tiers, or any number of annotators."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, get_args

from numpy.typing import ArrayLike

from corpus_tools._util.diagnostics import Diagnostics
from corpus_tools._util.errors import FolderError
from corpus_tools._util.files import AnyPath, recordings_under, safe_path, shown
from corpus_tools._util.tables import write_table
from corpus_tools.agreement.adjudication import adjudication
from corpus_tools.agreement.annotators import Plan, run_study
from corpus_tools.agreement.conventions import read_costs, read_label_map
from corpus_tools.agreement.distance import (
    Comparison,
    Costs,
    Measure,
    Substitution,
    compare_tracks,
)
from corpus_tools.agreement.figures import TableName, flat_rows, summarize
from corpus_tools.agreement.phonetics import detect_alphabet, feature_costs
from corpus_tools.agreement.study import Study
from corpus_tools.agreement.tracks import tiled
from corpus_tools.annotation.files import write_annotation
from corpus_tools.annotation.formats.labels import TIMIT_RATE
from corpus_tools.annotation.model import Annotation, Tier
from corpus_tools.annotation.recordings import Held, find_recordings
from corpus_tools.audio.reading import checked_signal
from corpus_tools.features.mfcc import audible_features
from lexicon import InputError
from lexicon.errors import check_choices, naming
from lexicon.phonetics.phones import PhoneSet

if TYPE_CHECKING:
    import pandas as pd

Work = AnyPath | Tier | Annotation | Mapping[str, Tier | Annotation]


def segment_distance(
    a: Tier,
    b: Tier,
    *,
    substitution: Substitution = "sum",
    timed: bool = True,
    costs: Costs | Literal["features"] | None = None,
    spelling: float = 0.0,
    acoustic: float = 0.0,
    audio: tuple[ArrayLike, int] | None = None,
) -> Comparison:
    """Align two segmentations of one recording and price their differences in seconds.

    >>> from corpus_tools import Segment
    >>> a = Tier("a", [Segment(0, 0.1, "s"), Segment(0.1, 0.3, "o")])
    >>> segment_distance(a, Tier("b", [Segment(0, 0.12, "s"), Segment(0.12, 0.3, "o")])).distance
    0.04

    Args:
        substitution: "ratio" divides a substitution's offsets by its durations, as in the paper.
        timed: False leaves times out, which gives Levenshtein's distance.
        costs: The weights of pairs of labels, with None for no label; or "features", for phones.
        spelling: The price of each letter in which two labels differ.
        acoustic: The weight of the DTW distance between two segments' sounds.
        audio: The samples and their rate, which `acoustic` needs.
    """
    if acoustic and audio is None:
        raise ValueError("the acoustic form needs the audio")
    end = Annotation([a, b]).span[1] if "point" in (a.kind, b.kind) else 0.0
    with naming("The tiers"):
        one, other = (tiled(tier, end)[0] for tier in (a, b))
    if isinstance(costs, str):
        labels = Counter([*one.labels, *other.labels])
        if (alphabet := detect_alphabet(labels)) is None:
            raise InputError("Most labels are not phones, so they have no features.")
        costs = feature_costs(labels, alphabet)
    signal = checked_signal(*audio, "The audio") if audio and acoustic else None
    cepstra = audible_features(signal, "The audio").cepstra if signal else None
    with naming("The tiers"):
        measure = Measure(substitution, timed, costs or {}, spelling, acoustic)
        return compare_tracks(one, other, measure, cepstra)


class Agreement:
    """What `compare_annotators` found.

    Attributes:
        problems: Inputs that could not be used, each with its cause.
        warnings: What else is worth knowing.
    """

    def __init__(self, study: Study, diagnostics: Diagnostics) -> None:
        self._study = study
        self.problems, self.warnings = diagnostics.problems, diagnostics.warnings

    @cached_property
    def summary(self) -> dict[str, Any]:
        """Every figure, as `garsynas compare --json` prints it."""
        return summarize(self._study) | {"problems": self.problems, "warnings": self.warnings}

    def table(self, name: TableName) -> "pd.DataFrame":
        import pandas as pd

        check_choices((name, TableName))
        return pd.DataFrame(flat_rows(self.summary, name))

    def adjudications(self) -> dict[str, Annotation]:
        """For each file: everyone's tier, the disagreements and, from three, their consensus."""
        return {item.name: adjudication(item) for item in self._study.items}

    def write_tables(self, folder: AnyPath) -> None:
        for name in get_args(TableName):
            rows = flat_rows(self.summary, name)
            header = list(rows[0]) if rows else []
            write_table(Path(folder, f"{name}.csv"), header, (list(row.values()) for row in rows))

    def write_adjudications(self, folder: AnyPath) -> None:
        """A TextGrid for each file. None is written over, as it may hold a person's decisions."""
        paths = {
            safe_path(Path(folder), f"{n}.TextGrid"): a for n, a in self.adjudications().items()
        }
        if taken := next((path for path in paths if path.exists()), None):
            raise FolderError(f"{taken} exists, and was left untouched. Name a new folder.")
        for path, annotation in paths.items():
            write_annotation(annotation, path)

    def write_html(self, path: AnyPath) -> None:
        from corpus_tools.reports.agreement import write_report

        self.warnings += write_report(Path(path), self._study, self.summary)


def compare_annotators(
    annotators: Sequence[AnyPath] | Mapping[str, Work],
    *,
    tier: str | Sequence[str] | None = None,
    substitution: Substitution = "sum",
    timed: bool = True,
    costs: Costs | AnyPath | None = None,
    spelling: float = 0.0,
    acoustic: float = 0.0,
    audio: AnyPath | None = None,
    label_map: Mapping[str, str] | AnyPath | None = None,
    phone_set: PhoneSet | None = None,
    ignore_case: bool = False,
    trim_overlaps: bool = False,
    rate: int = TIMIT_RATE,
) -> Agreement:
    """Compare every pair of annotators on the files that they share.

    Args:
        annotators: A file or a folder for each. Or each one's name, with a path, a tier, an
            annotation, or a dict of recordings' names and their tiers or annotations.
        tier: The tier's name, or a name for each annotator.
        costs: As for `segment_distance`, or the path of a table.
        audio: A recording, or a folder of them.
        label_map: New labels for old ones, or the path of a table. An empty one is silence.
        phone_set: Compare phones in this set.
        ignore_case: Compare labels in lower case, after the map.
        trim_overlaps: End a segment where the next one starts, instead of refusing the file.
        rate: Samples a second, for TIMIT's PHN and WRD.
    """
    named = annotators if isinstance(annotators, Mapping) else _named(list(map(Path, annotators)))
    tiers = [tier] if tier is None or isinstance(tier, str) else list(tier)
    check_choices((phone_set, PhoneSet))
    if len(named) < 2 or len(tiers) not in (1, len(named)):
        raise ValueError("give two annotators or more, and one tier or one for each")
    tiers *= len(named) // len(tiers)
    diagnostics = Diagnostics()
    held = {
        name: _held(name, work, own, rate, diagnostics)
        for (name, work), own in zip(named.items(), tiers, strict=True)
    }
    sounds = recordings_under(Path(audio), diagnostics) if audio else {}
    if all(len(own) == 1 and not _is_many(named[name]) for name, own in held.items()):
        # Single files are one recording, whatever their names.
        (stem,) = next(iter(held.values()))
        held = {name: {stem: next(iter(own.values()))} for name, own in held.items()}
        sounds = {stem: Path(audio)} if audio and Path(audio).is_file() else sounds
    by_features = costs == "features"
    measure = Measure(substitution, timed, {}, spelling, acoustic)
    if costs is not None and not by_features:
        measure = replace(
            measure, costs=costs if isinstance(costs, Mapping) else read_costs(Path(costs))
        )
    if isinstance(label_map, str | os.PathLike):
        label_map = read_label_map(Path(label_map))
    plan = Plan(
        tiers=tiers, measure=measure, by_features=by_features, label_map=label_map or {},
        phone_set=phone_set, ignore_case=ignore_case, trim_overlaps=trim_overlaps, audio=sounds,
    )  # fmt: skip
    return Agreement(run_study(held, plan, diagnostics), diagnostics)


def _named(paths: Sequence[Path]) -> dict[str, Work]:
    """By the last part of each path, else by the folder above it, else in full."""
    whole = [path.resolve() for path in paths]
    for names in ([p.name for p in whole], [p.parent.name for p in whole], list(map(str, paths))):
        if len(set(names)) == len(names):
            break
    else:
        names = [f"{path.name} ({number})" for number, path in enumerate(whole, 1)]
    return {shown(Path(name)): path for name, path in zip(names, paths, strict=True)}


def _is_many(work: Work) -> bool:
    return Path(work).is_dir() if isinstance(work, str | os.PathLike) else isinstance(work, Mapping)


def _held(
    name: str, work: Work, tier: str | None, rate: int, diagnostics: Diagnostics
) -> dict[str, Held]:
    if isinstance(work, str | os.PathLike):
        return find_recordings(Path(work), tier, rate, diagnostics)
    return {
        stem: Held.of(f"{name}, {stem}", Annotation([one]), has_names=False)
        if isinstance(one, Tier)
        else Held.of(f"{name}, {stem}", one)
        for stem, one in (work if isinstance(work, Mapping) else {"recording": work}).items()
    }
