"""Keep each finished piece of work on disk, so that a build that was stopped can go on."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from corpus_tools._util.checksums import digest
from corpus_tools._util.files import replacing, write_text
from corpus_tools.acoustic.adaptation import AdaptedFeatures, FmllrTransform
from corpus_tools.acoustic.stats import GmmStats
from corpus_tools.corpus.records import Built, as_json, entry_from, recording_from
from corpus_tools.features.mfcc import Features
from corpus_tools.segmentation.adaptation import AdaptationStats, SpeakerAdaptation
from corpus_tools.workflows.build.recording import Job


class Finished(NamedTuple):
    """Recordings' records, and the folder that holds their files."""

    root: Path
    built: Sequence[Built]


def once(
    work: Path, jobs: Sequence[Job], context: str, do: Callable[[Path], Sequence[Built]]
) -> Finished:
    """Call `do` with a folder to write to, unless an earlier run has finished the same work.

    `context` stands for all that the result depends on besides the jobs.
    """
    named = [(j.source.name, j.source.prefix, j.source.speaker, *j[1:]) for j in jobs]
    root = work / digest(context, named)
    if not (done := root.with_suffix(".json")).exists():
        built = [(as_json(one.recording), list(map(as_json, one.entries))) for one in do(root)]
        write_text(done, json.dumps(built))
    records = json.loads(done.read_bytes())
    return Finished(root, [Built(recording_from(r), list(map(entry_from, e))) for r, e in records])


def adaptation_path(work: Path, job: Job) -> Path:
    return work / f"{job.fingerprint}.adaptation.npz"


def save_adaptation(path: Path, features: Features, stats: AdaptationStats) -> None:
    transforms = stats.speaker.transforms
    with replacing(path) as temporary, temporary.open("wb") as file:
        np.savez(
            file,
            power=features.power,
            starts=list(transforms),
            transforms=np.array([transform.matrix for transform in transforms.values()]),
            moments=np.array([fold.moments for fold in stats.folds], np.float32),
        )


def load_folds(path: Path) -> list[GmmStats]:
    with np.load(path, allow_pickle=False) as arrays:
        return [GmmStats(own, np.zeros(len(own))) for own in arrays["moments"]]


def load_features(path: Path) -> AdaptedFeatures:
    with np.load(path, allow_pickle=False) as arrays:
        transforms = map(FmllrTransform, arrays["transforms"])
        by_start = dict(zip(arrays["starts"].tolist(), transforms, strict=True))
        return SpeakerAdaptation(by_start).applied_to(Features(arrays["power"]))
