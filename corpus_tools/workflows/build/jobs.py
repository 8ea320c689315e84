"""Run the stages over all jobs: study each, adapt the model to them all, slice each."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

from corpus_tools._util.checksums import digest
from corpus_tools.acoustic.stats import GmmStats
from corpus_tools.corpus.records import Built
from corpus_tools.parallel.batches import batches_of
from corpus_tools.parallel.pool import Progress, Result, Workers
from corpus_tools.segmentation.adaptation import FOLDS, AdaptedModels
from corpus_tools.transcripts.languages import Lithuanian
from corpus_tools.workflows.build.checkpoints import Finished
from corpus_tools.workflows.build.given_cuts import align_sources
from corpus_tools.workflows.build.recording import Job
from corpus_tools.workflows.build.settings import Settings
from corpus_tools.workflows.build.stages import slice_source, study_source

_STUDYING, _SLICING, _ALIGNING = "Adapting to the speakers", "Cutting sentences", "Aligning"


def run_jobs(
    jobs: Sequence[Job], settings: Settings, work: Path, workers: Workers, progress: Progress
) -> tuple[list[Finished], list[Built], list[GmmStats]]:
    """What was finished, what was unusable, and what the model can learn from it all."""
    language, model = Lithuanian(settings.overrides), settings.model
    given = [job for job in jobs if job.source.kind in ("cuts", "sentences")]
    # Longest first, so that no core is left waiting for another's long recording at the end.
    queue = [job for job in jobs if job.source.kind in ("script", "words")]
    queue.sort(key=lambda job: -job.source.size)

    studied, unusable, folds = [], [], [GmmStats.empty(model)] * FOLDS
    studies = workers.map(partial(study_source, model=model, language=language, work=work), queue)
    for job, result in zip(queue, _reported(studies, _STUDYING, len(queue), progress), strict=True):
        if isinstance(result, Built):
            unusable.append(result)
        else:
            studied.append(job)
            folds = list(map(GmmStats.plus, folds, result))

    slicer = partial(
        slice_source, models=AdaptedModels.from_folds(model, folds), critic=settings.critic,
        caution=settings.caution, language=language, work=work,
        context=digest([job.fingerprint for job in studied]),
    )  # fmt: skip
    finished = list(_reported(workers.map(slicer, studied), _SLICING, len(studied), progress))

    batches = batches_of(given, lambda job: job.source.speaker, lambda job: job.source.path)
    aligner = partial(align_sources, model=model, language=language, work=work)
    finished += _reported(workers.map(aligner, batches), _ALIGNING, len(batches), progress)
    return finished, unusable, folds


def _reported(
    results: Iterable[Result], stage: str, total: int, report: Progress
) -> Iterator[Result]:
    if total:
        report(stage, 0, total)
    for done, result in enumerate(results, 1):
        report(stage, done, total)
        yield result
