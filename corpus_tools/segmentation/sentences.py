"""Force-align each sentence inside its cut, and measure how well the text fits the sound."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from corpus_tools._util.arrays import Flags, Floats
from corpus_tools.acoustic.gmm import STATES_PER_UNIT, AcousticModel
from corpus_tools.alignment.tiers import unit_edges
from corpus_tools.decoding.forced import Alignment, align
from corpus_tools.decoding.phone_loop import SPEECH_LLR_THRESHOLD, with_filler
from corpus_tools.features.mfcc import Features, spectral_change
from corpus_tools.segmentation.boundaries import Cut
from corpus_tools.segmentation.scores import BlockScorer
from corpus_tools.segmentation.search import SentenceHypothesis
from corpus_tools.segmentation.settings import SentenceSettings
from corpus_tools.transcripts.words import Line
from corpus_tools.verification.gop import gop_costs, speech_level, with_background


@dataclass(frozen=True)
class AlignedSentence:
    """A sentence in its cut. Frames count from the start of the cut.

    Attributes:
        edges: Where each aligned unit starts, finer than a frame.
        gop_cost: How much worse than the phone loop its words fit, in nats a frame, charging also
            for squeezed phones and for a voice in its pauses.
        in_word: The frames that belong to a word.
        vowel_db: The loudness of its vowels.
    """

    hypothesis: SentenceHypothesis
    cut: Cut
    alignment: Alignment
    edges: Floats
    gop_cost: float
    in_word: Flags
    vowel_db: float


def align_sentences(
    cuts: Sequence[tuple[SentenceHypothesis, Cut]],
    script: Sequence[Line],
    features: Features,
    scorer: BlockScorer,
    model: AcousticModel,
    settings: SentenceSettings,
) -> dict[int, AlignedSentence]:
    """By sentence number, in the order of time; without those whose cuts cannot hold them."""
    aligned = {}
    for hypothesis, cut in cuts:
        frames = slice(cut.start, cut.end)
        loudness = features.loudness[frames]
        if not len(loudness) or _range_db(loudness) < settings.least_range_db:
            continue
        scores = scorer.scores(cut.start, cut.end)
        vowel_db = speech_level(features.loudness[hypothesis.start : hypothesis.end])
        if any(word.is_unknown for word in script[hypothesis.sentence].likeliest_words):
            scores = with_filler(scores)
        llr = with_background(model, scores.llr, loudness - vowel_db)
        alignment = align(model, llr, script[hypothesis.sentence].transcript)
        if alignment is None or not alignment.words:
            continue
        costs, in_word = gop_costs(llr, alignment), np.zeros(len(loudness), bool)
        squeezed = 0
        for word in alignment.words:
            in_word[word.start : word.end] = True
            squeezed += sum(b - a == STATES_PER_UNIT for a, b in pairwise(word.edges))
        # In a pause only a voice counts against the text; breaths and noise do not.
        voiced = scores.speech_llr > SPEECH_LLR_THRESHOLD
        voiced &= loudness > np.median(loudness[in_word]) - settings.voice_under_words_db
        squeezing = settings.squeezed_gop_cost * STATES_PER_UNIT * squeezed
        change = spectral_change(features.cepstra[frames])
        aligned[hypothesis.sentence] = AlignedSentence(
            hypothesis,
            cut,
            alignment,
            unit_edges(model, scores.llr, change, alignment),
            gop_cost=float((costs[in_word | voiced].sum() + squeezing) / in_word.sum()),
            in_word=in_word,
            vowel_db=vowel_db,
        )
    return aligned


def _range_db(loudness: Floats) -> float:
    """From the quietest tenth of the frames to the loudest."""
    ranked = np.sort(loudness)
    return float(ranked[-1 - len(ranked) // 10] - ranked[len(ranked) // 10])
