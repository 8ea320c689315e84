"""The work on a recording with a script. Each stage is a function of its arguments and files."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from corpus_tools._util.checksums import checksum, digest
from corpus_tools._util.files import shown
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.acoustic.stats import GmmStats
from corpus_tools.annotation.markers import MARKERS
from corpus_tools.corpus.records import Built
from corpus_tools.corpus.writer import retimed
from corpus_tools.features.mfcc import audible_features
from corpus_tools.importers.discovery import Source, open_source
from corpus_tools.importers.scripts import read_script
from corpus_tools.segmentation.adaptation import AdaptedModels, study
from corpus_tools.segmentation.pipeline import WRONG_SCRIPT, slice_features
from corpus_tools.segmentation.results import Sentence, Slicing, missing
from corpus_tools.transcripts.languages import Lithuanian
from corpus_tools.transcripts.words import Line
from corpus_tools.verification.classifier import MisreadingClassifier
from corpus_tools.workflows.build import checkpoints
from corpus_tools.workflows.build.recording import Job, record
from lexicon import InputError

# Kept at each end of an isolated word, for a weak first or last sound.
_WORD_MARGIN_SECONDS = 0.08


def fingerprint(source: Source, settings: str) -> str:
    """It changes with anything that the recording's sentences depend on; empty if unreadable."""
    with suppress(OSError):
        text = checksum(source.folder / source.script) if source.text is None else source.text
        return digest(settings, source.kind, checksum(source.path), text)
    return ""


def study_source(
    job: Job, model: AcousticModel, language: Lithuanian, work: Path
) -> Sequence[GmmStats] | Built:
    """Its statistics for each fold, or the records of a source that is unusable."""
    if not (path := checkpoints.study_path(work, job)).exists():
        script: list[Line] = []
        try:
            script = read_script(job.source, language)
            audio = open_source(job.source)
            features = audible_features(audio, audio.name)
        except InputError as error:
            sentences = [missing(sentence, str(error)) for sentence in script]
            return record(job, Slicing(sentences), None, work, str(error))
        checkpoints.save_study(path, features, study(model, features, script))
    return checkpoints.load_folds(path)


def slice_source(
    job: Job,
    models: AdaptedModels,
    critic: MisreadingClassifier,
    caution: float,
    language: Lithuanian,
    work: Path,
    context: str,
) -> checkpoints.Finished:
    """Slice a source that was studied, and write its files."""

    def sliced(root: Path) -> list[Built]:
        source, features = job.source, checkpoints.load_features(checkpoints.study_path(work, job))
        script, audio = read_script(source, language), open_source(source)
        slicing = slice_features(models, features, script, critic=critic, caution=caution)
        if source.kind == "words":
            slicing = replace(slicing, sentences=list(map(_at_endpoints, slicing.sentences)))
        problem = "" if slicing.script_belongs else _wrong_script(source, slicing)
        return [record(job, slicing, audio, root, problem)]

    return checkpoints.once(work, [job], context, sliced)


def _wrong_script(source: Source, slicing: Slicing) -> str:
    found = sum(sentence.start is not None for sentence in slicing.sentences)
    return (
        f"{shown(source.script)}: {WRONG_SCRIPT.lower()} (sentences heard in "
        f"{shown(source.audio)}: "
        f"{found} of {len(slicing.sentences)}). Check that the two belong together, that the "
        "audio plays clearly, and that the sentences end in full stops."
    )


def _at_endpoints(sentence: Sentence) -> Sentence:
    if sentence.start is None:
        return sentence
    segments = sentence.tiers[0].segments
    words = [word for word in segments if word.label not in MARKERS]
    start = max(round(words[0].start - _WORD_MARGIN_SECONDS, 2), 0)
    end = min(round(words[-1].end + _WORD_MARGIN_SECONDS, 2), segments[-1].end)
    first, last = (round(sentence.start + time, 2) for time in (start, end))
    return replace(sentence, start=first, end=last, tiers=retimed(sentence.tiers, start, end))
