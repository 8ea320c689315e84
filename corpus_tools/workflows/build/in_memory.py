"""Segment one recording that is in memory."""

from numpy.typing import ArrayLike

from corpus_tools._util.files import AnyPath
from corpus_tools.audio.reading import checked_signal
from corpus_tools.features.mfcc import audible_features
from corpus_tools.importers.scripts import prepare_script
from corpus_tools.models.loading import ModelSource, load_model, model_name
from corpus_tools.parallel.pool import reproducible_arithmetic
from corpus_tools.segmentation.adaptation import AdaptedModels, study
from corpus_tools.segmentation.pipeline import slice_features
from corpus_tools.segmentation.results import Sentence
from corpus_tools.transcripts.languages import Lithuanian
from corpus_tools.workflows.build.settings import (
    USUAL_CAUTION,
    critic_of,
)
from lexicon import read_overrides


def slice_recording(
    samples: ArrayLike,
    rate: int,
    script: str,
    *,
    model: ModelSource = None,
    dictionary: AnyPath | None = None,
    exceptions: AnyPath | None = None,
    caution: float = USUAL_CAUTION,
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
    """
    signal = checked_signal(samples, rate, "The recording")
    critic = critic_of(start := load_model(model), model_name(model), caution)
    language = Lithuanian(read_overrides(dictionary=dictionary, exceptions=exceptions))
    lines = prepare_script(script, language, "The script")
    with reproducible_arithmetic():
        features = audible_features(signal, "The recording")
        lesson = study(start.acoustic, features, lines)
        models = AdaptedModels.from_folds(start.acoustic, lesson.folds)
        adapted = lesson.fitting.applied_to(features)
        return list(
            slice_features(models, adapted, lines, critic=critic, caution=caution).sentences
        )
