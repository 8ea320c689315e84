"""The method of a build, from features and scripts to judged sentences.

`build_corpus` and `slice_recording` both run it. They differ only in where a recording comes from
and where its sentences go, which `Recording` hides, and in who does the work, which `Runner` does.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple, Protocol, TypeVar

from corpus_tools.acoustic.adaptation import AdaptedFeatures
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.acoustic.network import PhoneNetwork
from corpus_tools.acoustic.network_scorer import NetworkScorer
from corpus_tools.acoustic.stats import GmmStats
from corpus_tools.diarization.voices import VoiceModel
from corpus_tools.features.mfcc import FRAME_RATE, Features
from corpus_tools.segmentation.adaptation import AdaptationStats, AdaptedModels, adapt_recording
from corpus_tools.segmentation.boundaries import find_cuts, shortened
from corpus_tools.segmentation.decisions import chance_match, decide, present_sentences
from corpus_tools.segmentation.describing import describe_sentences
from corpus_tools.segmentation.evidence import gather_evidence
from corpus_tools.segmentation.pieces import in_pieces
from corpus_tools.segmentation.results import Segmentation, within_limit
from corpus_tools.segmentation.scores import BlockScorer, hybrid_scorer
from corpus_tools.segmentation.search import DecodeResult, ScriptDecoder
from corpus_tools.segmentation.self_training import SelfTrainedScorer
from corpus_tools.segmentation.sentences import AlignedSentence, align_sentences
from corpus_tools.segmentation.settings import SegmentationSettings
from corpus_tools.segmentation.speakers import speakers_of_frames
from corpus_tools.segmentation.unscripted import unscripted_stretches
from corpus_tools.transcripts.connected_speech import with_sandhi
from corpus_tools.transcripts.words import Line
from corpus_tools.verification.classifier import Evidence, Verifier
from corpus_tools.verification.words import WordChecker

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


class SegmentationModel(NamedTuple):
    """The trained parts that segmentation needs. Without `voices`, a recording is one speaker.

    A model of another language than Lithuanian has no `network`.
    """

    acoustic: AcousticModel
    network: PhoneNetwork | None
    verifier: Verifier
    voices: VoiceModel | None = None

    @property
    def is_lithuanian(self) -> bool:
        return self.network is not None


def segment_recordings(
    recordings: Sequence[Recording[Result_co]],
    model: SegmentationModel,
    settings: SegmentationSettings,
    run: Runner = lambda _, function, items: map(function, items),
) -> tuple[list[Result_co], list[GmmStats]]:
    """Adapt to each recording, adapt the GMM to them all, and segment each.

    Returns each recording's result, and the MAP statistics of each fold.
    """
    adapt = partial(adapt_recording, model=model.acoustic, network=model.network, settings=settings)
    adapted, folds = [], [GmmStats.empty(model.acoustic)] * settings.blocks.folds
    for stats, recording in run("Adapting to the speakers", partial(_adapt, adapt), recordings):
        adapted.append(recording)
        folds = list(map(GmmStats.plus, folds, stats)) if stats else folds

    gmms = AdaptedModels.from_folds(model.acoustic, folds, settings)
    segment = partial(segment_recording, gmms=gmms, model=model, settings=settings)
    return list(run("Cutting sentences", partial(_segment, segment), adapted)), folds


class Measured(NamedTuple):
    """A recording's sentences before they are judged.

    Attributes:
        script: Its lines or their pieces; `numbers` has the line that each comes from.
        evidence: For each of `aligned`; None if the script is not this recording's.
    """

    script: Sequence[Line]
    numbers: Sequence[int]
    decoded: DecodeResult
    aligned: dict[int, AlignedSentence]
    evidence: dict[int, Evidence] | None


def measure_recording(
    features: AdaptedFeatures,
    script: Sequence[Line],
    gmms: AdaptedModels,
    network: PhoneNetwork | None,
    voices: VoiceModel | None,
    settings: SegmentationSettings,
) -> Measured:
    """Find the script's sentences, cut them out, align them, and measure their words and cuts."""
    plain = features.plain
    decoded, scorer = find_sentences(features, script, gmms, network, voices, settings)
    script, decoded, numbers = in_pieces(script, decoded, settings.max_seconds)
    cuts = find_cuts(decoded, plain, settings.boundaries)
    cuts = [(found, shortened(cut, found, settings.max_seconds)) for found, cut in cuts]
    script = list(map(with_sandhi, script)) if network else script
    aligned = align_sentences(cuts, script, plain, scorer, gmms.whole, settings.sentences)

    speech_frames, evidence = int(decoded.speech.sum()), None
    aligned, belongs = present_sentences(aligned, len(script), speech_frames, settings.decisions)
    if belongs:
        checker = (
            WordChecker.lithuanian(gmms.whole) if network else WordChecker.of(gmms.whole, script)
        )
        evidence = gather_evidence(aligned, script, decoded, plain, scorer, checker)
    return Measured(script, numbers, decoded, aligned, evidence)


def segment_recording(
    features: AdaptedFeatures,
    script: Sequence[Line],
    gmms: AdaptedModels,
    model: SegmentationModel,
    settings: SegmentationSettings,
) -> Segmentation:
    """Measure a recording's sentences, judge them, and describe them and what lies between."""
    plain = features.plain
    measured = measure_recording(features, script, gmms, model.network, model.voices, settings)
    script, numbers, decoded, aligned, evidence = measured
    belongs = evidence is not None
    if evidence is None:
        decisions = dict.fromkeys(aligned, chance_match(settings.decisions))
    else:
        decisions = decide(aligned, script, evidence, model.verifier, settings)

    taken = [sentence.cut for sentence in aligned.values()]
    unscripted = unscripted_stretches(decoded, plain, taken, settings.unscripted)
    sentences = describe_sentences(script, aligned, decisions, unscripted, plain, belongs=belongs)
    seconds = len(features) / FRAME_RATE
    found = [within_limit(one, settings.max_seconds) for one in sentences.values()]
    return Segmentation(found, unscripted, seconds, belongs, [numbers[n] for n in sentences])


def find_sentences(
    features: AdaptedFeatures,
    script: Sequence[Line],
    gmms: AdaptedModels,
    network: PhoneNetwork | None,
    voices: VoiceModel | None,
    settings: SegmentationSettings,
) -> tuple[DecodeResult, BlockScorer]:
    """Search the recording for the script, and self-train on what is found, speaker by speaker.

    Returns the search's result, and the self-trained scores; without a network, the Gaussians'.
    """
    model = gmms.whole
    blocks = settings.blocks.network_blocks
    neural = NetworkScorer(network, model, features.plain, blocks) if network else None
    scorer = hybrid_scorer(gmms.held_out_models, features, neural, settings.blocks)
    decoder = ScriptDecoder(model, [line.transcript for line in script], settings.search)
    decoded = decoder.retry_gaps(decoder.decode(scorer), scorer)
    if neural is None:
        return decoded, scorer

    speakers = None
    if voices:
        speakers = speakers_of_frames(features.plain, script, decoded, model, voices, settings)
    self_trained = SelfTrainedScorer(scorer, neural, decoded, speakers, model, settings)
    scorer = BlockScorer(model, [self_trained], settings.blocks)
    if features.plain.encoded is None:
        return decoded, scorer
    # Only an encoder changes the scores enough to repay a second search.
    return decoder.retry_gaps(decoder.decode(scorer), scorer), scorer


def _adapt(step: AdaptStep, recording: Recording[Any]) -> object:
    return recording.adapt(step)


def _segment(step: SegmentStep, recording: AdaptedRecording[Any]) -> object:
    return recording.segment(step)
