"""The work on recordings whose sentences someone has already cut or marked."""

from collections.abc import Sequence
from pathlib import Path

from corpus_tools._util.files import shown
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.alignment.aligner import ClipAlignment, align_clips
from corpus_tools.alignment.clips import Clip, make_clip, marked_clips
from corpus_tools.annotation.files import read_named
from corpus_tools.annotation.model import tier_named
from corpus_tools.annotation.sentence_tiers import SENTENCE_TIERS, WORDS
from corpus_tools.annotation.status import Status
from corpus_tools.annotation.tidying import speech_tiers
from corpus_tools.corpus.records import Built
from corpus_tools.corpus.writer import retimed, spoken_text
from corpus_tools.encoder.whisper import Encoder
from corpus_tools.features.mfcc import audible_features
from corpus_tools.importers.discovery import Source, open_source
from corpus_tools.importers.scripts import script_text
from corpus_tools.segmentation.results import (
    HIGHEST_DOUBTFUL_CONFIDENCE,
    Segmentation,
    Sentence,
    missing_sentence,
)
from corpus_tools.transcripts.languages import Lithuanian
from corpus_tools.workflows.build import checkpoints
from corpus_tools.workflows.build.recording import Job, write_recording
from lexicon import InputError
from lexicon.errors import naming


def align_sources(
    jobs: Sequence[Job],
    model: AcousticModel,
    language: Lithuanian,
    encoder: Encoder | None,
    work: Path,
) -> checkpoints.Finished:
    def aligned(root: Path) -> list[Built]:
        built, loaded = [], []
        for job in jobs:
            try:
                loaded.append((job, *_clips(job.source, language, encoder)))
            except InputError as error:
                built.append(write_recording(job, Segmentation([]), None, root, error.diagnostic))
        results = iter(align_clips(model, [clip for _, clips, _ in loaded for clip in clips]))
        for job, clips, seconds in loaded:
            sentences = [_sentence(clip, next(results)) for clip in clips]
            speakers = [clip.tier or job.source.speaker for clip in clips]
            segmentation = Segmentation(sentences, duration=seconds, speakers=speakers)
            built.append(write_recording(job, segmentation, open_source(job.source), root))
        return built

    return checkpoints.once(work, jobs, "", aligned)


def _clips(
    source: Source, language: Lithuanian, encoder: Encoder | None
) -> tuple[list[Clip], float]:
    audio = open_source(source)
    features, name = audible_features(audio, audio.name), shown(source.script)
    features = encoder.added_to(features, audio) if encoder else features
    if source.kind == "sentences":
        name = name if source.text is None else f"{name}, {source.audio.name}"
        text = " ".join(script_text(source).split())
        return [make_clip(name, source.speaker, features, text, language)], features.seconds
    with naming(name):
        tiers = speech_tiers(read_named(source.folder / source.script, name))
    clips = marked_clips(name, source.speaker, features, tiers, language)
    return sorted(clips, key=lambda clip: clip.span), features.seconds


def _sentence(clip: Clip, aligned: ClipAlignment) -> Sentence:
    reason = aligned.reason_without_name
    reason = reason[:1].upper() + reason[1:]
    if not aligned.tiers:
        return missing_sentence(clip.line, reason)
    return Sentence(
        script=clip.line.text,
        text=spoken_text(tier_named(aligned.tiers, WORDS)),
        start=clip.span[0],
        end=clip.span[1],
        status=Status.REVIEW if reason else Status.ACCEPTED,
        reason=reason,
        confidence=_as_doubtful(aligned.confidence) if reason else aligned.confidence,
        tiers=retimed([tier_named(aligned.tiers, name) for name in SENTENCE_TIERS], *clip.span),
    )


def _as_doubtful(confidence: float) -> float:
    """Scale a confidence into the range of doubtful sentences, which keeps their order."""
    return round(confidence * HIGHEST_DOUBTFUL_CONFIDENCE, 2)
