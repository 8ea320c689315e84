"""Align a sentence inside its cut, and measure how well the text fits the sound."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from corpus_tools._util.arrays import Flags, Floats
from corpus_tools.acoustic.gmm import STATES_PER_UNIT, AcousticModel
from corpus_tools.alignment.tiers import unit_edges
from corpus_tools.decoding.forced import Alignment, align
from corpus_tools.decoding.phone_loop import SPEECH_LLR_THRESHOLD
from corpus_tools.features.mfcc import spectral_change
from corpus_tools.segmentation.boundaries import Cut, find_cuts
from corpus_tools.segmentation.scores import BlockScorer
from corpus_tools.segmentation.search import DecodeResult, SentenceHypothesis
from corpus_tools.transcripts.words import Line
from corpus_tools.verification.gop import gop_costs

# A phone that was never said is squeezed into the fewest frames possible, where it fits badly
# too briefly to stand out.
_SQUEEZED_MISFIT = 3.0
_VOICE_UNDER_WORDS_DB = 10
_LEAST_RANGE_DB = 5


@dataclass(frozen=True)
class AlignedSentence:
    """A sentence as heard. Frames count from the start of the cut.

    Attributes:
        edges: Where each aligned unit starts, finer than a frame.
        word_misfit: How much worse than the free path its words fit, in nats a frame.
        mean_misfit: The same, charging also for squeezed phones and for a voice in its pauses.
        in_word: The frames that belong to a word.
    """

    sighting: SentenceHypothesis
    cut: Cut
    alignment: Alignment
    edges: Floats
    word_misfit: float
    mean_misfit: float
    in_word: Flags


def find_takes(
    model: AcousticModel, listener: BlockScorer, survey: DecodeResult, script: Sequence[Line]
) -> dict[int, AlignedSentence]:
    """The takes in the order of time, by sentence number."""
    cuts = zip(survey.sightings, find_cuts(survey, listener.features.plain), strict=True)
    takes = (_take(model, listener, seen, cut, script[seen.sentence]) for seen, cut in cuts)
    return {take.sighting.sentence: take for take in takes if take}


def _take(
    model: AcousticModel, listener: BlockScorer, sighting: SentenceHypothesis, cut: Cut, line: Line
) -> AlignedSentence | None:
    """None if the cut's frames cannot hold the transcript, or are too even to be speech."""
    loudness = listener.features.plain.loudness[cut.start : cut.end]
    ranked = np.sort(loudness)
    if (
        not len(ranked)
        or ranked[-1 - len(ranked) // 10] - ranked[len(ranked) // 10] < _LEAST_RANGE_DB
    ):
        return None
    hearing = listener.hear(cut.start, cut.end)
    alignment = align(model, hearing.llr, line.transcript)
    if alignment is None or not alignment.words:
        return None
    misfit, in_word = gop_costs(hearing.llr, alignment), np.zeros(len(loudness), bool)
    squeezed = 0
    for word in alignment.words:
        in_word[word.start : word.end] = True
        squeezed += sum(b - a == STATES_PER_UNIT for a, b in pairwise(word.edges))
    # In a pause only a voice counts against the text; breaths and noise do not.
    voiced = hearing.speech_llr > SPEECH_LLR_THRESHOLD
    voiced &= loudness > np.median(loudness[in_word]) - _VOICE_UNDER_WORDS_DB
    charged = misfit[in_word | voiced].sum() + _SQUEEZED_MISFIT * STATES_PER_UNIT * squeezed
    change = spectral_change(listener.features.plain.cepstra[cut.start : cut.end])
    edges = unit_edges(model, hearing.llr, change, alignment)
    word_misfit, mean_misfit = float(misfit[in_word].mean()), float(charged / in_word.sum())
    return AlignedSentence(sighting, cut, alignment, edges, word_misfit, mean_misfit, in_word)
