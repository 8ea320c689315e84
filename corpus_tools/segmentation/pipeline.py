"""The method of a build, from features and scripts to judged sentences.

`build_corpus` and `slice_recording` both run it. They differ only in where a recording comes from
and where its sentences go, which `Recording` hides, and in who does the work, which `Runner` does.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, Protocol, TypeVar

from corpus_tools.acoustic.adaptation import AdaptedFeatures
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.acoustic.scorer import GmmScorer
from corpus_tools.acoustic.stats import GmmStats
from corpus_tools.features.mfcc import FRAME_RATE, Features
from corpus_tools.segmentation.adaptation import AdaptationStats, AdaptedModels, adapt_recording
from corpus_tools.segmentation.boundaries import find_cuts
from corpus_tools.segmentation.decisions import chance_match, present_sentences, verify_sentences
from corpus_tools.segmentation.describing import describe_sentences
from corpus_tools.segmentation.results import Segmentation
from corpus_tools.segmentation.scores import BlockScorer
from corpus_tools.segmentation.search import ScriptDecoder
from corpus_tools.segmentation.sentences import align_sentences
from corpus_tools.segmentation.settings import SegmentationSettings
from corpus_tools.segmentation.unscripted import unscripted_stretches
from corpus_tools.transcripts.words import Line
from corpus_tools.verification.classifier import MisreadingClassifier

Result_co = TypeVar("Result_co", covariant=True)
AdaptStep = Callable[[Features, Sequence[Line]], AdaptationStats]
SegmentStep = Callable[[AdaptedFeatures, Sequence[Line]], Segmentation]
# Maps a function over items in their order; its first argument names the stage.
Runner = Callable[[str, Callable[[Any], Any], Sequence[Any]], Iterable[Any]]


class AdaptedRecording(Protocol[Result_co]):
    def segment(self, step: SegmentStep) -> Result_co:
        """Apply `step` to the adapted features and the script, and deliver its sentences."""


class Recording(Protocol[Result_co]):
    def adapt(self, step: AdaptStep) -> tuple[Sequence[GmmStats], AdaptedRecording[Result_co]]:
        """Apply `step` to the features and the script. An unusable recording has no statistics."""


def segment_recordings(
    recordings: Sequence[Recording[Result_co]],
    model: AcousticModel,
    classifier: MisreadingClassifier,
    settings: SegmentationSettings,
    run: Runner = lambda _, function, items: map(function, items),
) -> tuple[list[Result_co], list[GmmStats]]:
    """Adapt to each recording, adapt the model to them all, and segment each.

    Returns each recording's result, and the MAP statistics of each fold.
    """
    adapt = partial(adapt_recording, model=model, settings=settings)
    adapted, folds = [], [GmmStats.empty(model)] * settings.blocks.folds
    for stats, recording in run("Adapting to the speakers", partial(_adapt, adapt), recordings):
        adapted.append(recording)
        folds = list(map(GmmStats.plus, folds, stats)) if stats else folds

    models = AdaptedModels.from_folds(model, folds, settings)
    segment = partial(segment_recording, models=models, classifier=classifier, settings=settings)
    return list(run("Cutting sentences", partial(_segment, segment), adapted)), folds


def segment_recording(
    features: AdaptedFeatures,
    script: Sequence[Line],
    models: AdaptedModels,
    classifier: MisreadingClassifier,
    settings: SegmentationSettings,
) -> Segmentation:
    """Find the script's sentences, cut them out, align them, and verify their words."""
    model, plain = models.whole, features.plain
    held_out = [GmmScorer(one, features) for one in models.held_out_models]
    scorer = BlockScorer(model, held_out, settings.blocks)

    decoder = ScriptDecoder(model, [line.transcript for line in script], settings.search)
    decoded = decoder.retry_gaps(decoder.decode(scorer), scorer)
    cuts = find_cuts(decoded, plain, settings.boundaries)
    aligned = align_sentences(cuts, script, plain, scorer, model, settings.sentences)

    speech_frames = int(decoded.speech.sum())
    aligned, belongs = present_sentences(aligned, len(script), speech_frames, settings.decisions)
    if belongs:
        decisions = verify_sentences(aligned, script, scorer, model, classifier, settings)
    else:
        decisions = dict.fromkeys(aligned, chance_match(settings.decisions))

    taken = [sentence.cut for sentence in aligned.values()]
    unscripted = unscripted_stretches(decoded, plain, taken, settings.unscripted)
    sentences = describe_sentences(script, aligned, decisions, unscripted, plain, belongs=belongs)
    return Segmentation(sentences, unscripted, len(features) / FRAME_RATE, belongs)


def _adapt(step: AdaptStep, recording: Recording[Any]) -> object:
    return recording.adapt(step)


def _segment(step: SegmentStep, recording: AdaptedRecording[Any]) -> object:
    return recording.segment(step)
