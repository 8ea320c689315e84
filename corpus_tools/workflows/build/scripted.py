"""A recording with a script, as the pipeline sees it: read from files, and written to files."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple, Self

from corpus_tools._util.files import shown
from corpus_tools.acoustic.stats import GmmStats
from corpus_tools.annotation.markers import MARKERS
from corpus_tools.annotation.model import tier_named
from corpus_tools.annotation.sentence_tiers import WORDS
from corpus_tools.corpus.records import Built
from corpus_tools.corpus.writer import retimed, retimed_doubts
from corpus_tools.encoder.whisper import Encoder
from corpus_tools.features.mfcc import audible_features
from corpus_tools.importers.discovery import Source, open_source
from corpus_tools.importers.scripts import read_script
from corpus_tools.segmentation.describing import WRONG_SCRIPT
from corpus_tools.segmentation.pipeline import AdaptStep, SegmentStep
from corpus_tools.segmentation.results import Segmentation, Sentence, missing_sentence
from corpus_tools.transcripts.languages import Lithuanian
from corpus_tools.transcripts.words import Line
from corpus_tools.workflows.build import checkpoints
from corpus_tools.workflows.build.checkpoints import Finished
from corpus_tools.workflows.build.recording import Job, write_recording
from lexicon import InputError
from lexicon.errors import Diagnostic

# Kept at each end of an isolated word, for a weak first or last sound.
_WORD_MARGIN_SECONDS = 0.08


class Unusable(NamedTuple):
    """A recording that could not be read; it has records, but no files."""

    finished: Finished

    def segment(self, step: SegmentStep) -> Finished:
        return self.finished


@dataclass(frozen=True)
class SourceRecording:
    """Each step leaves its result under `work`, and is not done again if that is there.

    Attributes:
        context: A digest of all the recordings that are adapted to together.
    """

    job: Job
    language: Lithuanian
    encoder: Encoder | None
    work: Path
    context: str

    def adapt(self, step: AdaptStep) -> tuple[Sequence[GmmStats], Self | Unusable]:
        path = checkpoints.adaptation_path(self.work, self.job)
        if not path.exists():
            script: list[Line] = []
            try:
                script = read_script(self.job.source, self.language)
                audio = open_source(self.job.source)
                features = audible_features(audio, audio.name)
            except InputError as error:
                return (), self._unusable(script, error.diagnostic)
            checkpoints.save_adaptation(path, features, step(features, script))
        return checkpoints.load_folds(path), self

    def segment(self, step: SegmentStep) -> Finished:
        return checkpoints.once(self.work, [self.job], self.context, partial(self._write, step))

    def _write(self, step: SegmentStep, root: Path) -> list[Built]:
        source = self.job.source
        features = checkpoints.load_features(checkpoints.adaptation_path(self.work, self.job))
        if self.encoder:
            plain = self.encoder.added_to(features.plain, open_source(source))
            features = replace(features, plain=plain)
        segmentation = step(features, read_script(source, self.language))
        if source.kind == "words":
            trimmed = list(map(_at_endpoints, segmentation.sentences))
            segmentation = replace(segmentation, sentences=trimmed)
        problem = None if segmentation.script_belongs else _wrong_script(source, segmentation)
        return [write_recording(self.job, segmentation, open_source(source), root, problem)]

    def _unusable(self, script: Sequence[Line], problem: Diagnostic) -> Unusable:
        sentences = [missing_sentence(line, str(problem)) for line in script]
        root = self.work / "unusable"
        built = write_recording(self.job, Segmentation(sentences), None, root, problem)
        return Unusable(Finished(root, [built]))


def _wrong_script(source: Source, segmentation: Segmentation) -> Diagnostic:
    found = sum(sentence.start is not None for sentence in segmentation.sentences)
    return Diagnostic(
        f"{WRONG_SCRIPT.lower()} (sentences heard in {shown(source.audio)}: "
        f"{found} of {len(segmentation.sentences)})",
        file=shown(source.script),
        remedy="Check that the two belong together, that the audio plays clearly, and that the "
        "sentences end in full stops",
    )


def _at_endpoints(sentence: Sentence) -> Sentence:
    """Cut an isolated word close to its sound, instead of in the middle of its pauses."""
    if sentence.start is None:
        return sentence
    segments = tier_named(sentence.tiers, WORDS).segments
    words = [word for word in segments if word.label not in MARKERS]
    start = max(round(words[0].start - _WORD_MARGIN_SECONDS, 2), 0)
    end = min(round(words[-1].end + _WORD_MARGIN_SECONDS, 2), segments[-1].end)
    first, last = (round(sentence.start + time, 2) for time in (start, end))
    tiers, doubts = retimed(sentence.tiers, start, end), retimed_doubts(sentence.doubts, start, end)
    return replace(sentence, start=first, end=last, tiers=tiers, doubts=doubts)
