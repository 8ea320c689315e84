"""Segment one recording that is in memory."""

from collections.abc import Sequence
from typing import NamedTuple

from numpy.typing import ArrayLike

from corpus_tools._util.files import AnyPath
from corpus_tools.acoustic.adaptation import AdaptedFeatures
from corpus_tools.acoustic.stats import GmmStats
from corpus_tools.audio.reading import checked_signal
from corpus_tools.encoder.whisper import load_encoder
from corpus_tools.features.mfcc import Features, audible_features
from corpus_tools.importers.scripts import prepare_script
from corpus_tools.models.loading import ModelSource, load_model, model_name
from corpus_tools.parallel.pool import reproducible_arithmetic
from corpus_tools.segmentation.pipeline import (
    AdaptStep,
    SegmentStep,
    segment_recordings,
)
from corpus_tools.segmentation.results import Segmentation, Sentence
from corpus_tools.segmentation.settings import DEFAULT_CAUTION, SegmentationSettings
from corpus_tools.transcripts.languages import Lithuanian
from corpus_tools.transcripts.words import Line
from corpus_tools.workflows.build.recording import measured_sentences
from corpus_tools.workflows.build.settings import segmentation_model
from lexicon import read_overrides


def slice_recording(
    samples: ArrayLike,
    rate: int,
    script: str,
    *,
    model: ModelSource = None,
    dictionary: AnyPath | None = None,
    exceptions: AnyPath | None = None,
    caution: float = DEFAULT_CAUTION,
    encoder: AnyPath | None = None,
) -> list[Sentence]:
    """Find each sentence of `script` in a recording that is in memory. Nothing is written.

    Args:
        samples: One value a sample, or one row a sample and one column a channel.
        rate: Samples a second.
        script: Running paragraphs.
        model: As for `build_corpus`.
        dictionary: As for `build_corpus`.
        exceptions: As for `build_corpus`.
        caution: As for `build_corpus`.
        encoder: As for `build_corpus`.
    """
    signal = checked_signal(samples, rate, "The recording")
    settings = SegmentationSettings(caution=caution)
    parts = segmentation_model(load_model(model), model_name(model))
    language = Lithuanian(read_overrides(dictionary=dictionary, exceptions=exceptions))
    lines = prepare_script(script, language, "The script")
    with reproducible_arithmetic():
        features = audible_features(signal, "The recording")
        if encoder is not None:
            features = load_encoder(encoder).added_to(features, signal)
        recording = _InMemory(features, lines)
        (segmentation,), _ = segment_recordings([recording], parts, settings)
        return measured_sentences(segmentation.sentences, signal)


class _Adapted(NamedTuple):
    features: AdaptedFeatures
    script: Sequence[Line]

    def segment(self, step: SegmentStep) -> Segmentation:
        return step(self.features, self.script)


class _InMemory(NamedTuple):
    features: Features
    script: Sequence[Line]

    def adapt(self, step: AdaptStep) -> tuple[Sequence[GmmStats], _Adapted]:
        stats = step(self.features, self.script)
        return stats.folds, _Adapted(stats.speaker.applied_to(self.features), self.script)
