"""Measure each aligned sentence's words, their rivals and its two cuts, for the classifiers."""

from collections.abc import Mapping, Sequence
from math import log1p
from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Flags, Floats
from corpus_tools.acoustic.gmm import SILENCE
from corpus_tools.decoding.phone_loop import with_filler
from corpus_tools.features.mfcc import Features
from corpus_tools.segmentation.scores import BlockScorer
from corpus_tools.segmentation.search import DecodeResult
from corpus_tools.segmentation.sentences import AlignedSentence
from corpus_tools.transcripts.words import Line
from corpus_tools.verification.classifier import Evidence
from corpus_tools.verification.gop import FOREGROUND_DB, SentenceScores
from corpus_tools.verification.words import WordChecker

# In frames: how far outside a sentence its surroundings are looked at, and how much of its own edge
# and of the sound beyond its cut.
_SURROUNDINGS, _EDGE = 50, 15
# In frames to each side of the cut itself.
_ACROSS = 3
# In decibels over the vowels; nothing counts as quieter.
_QUIETEST_DB = -40.0
# The columns of a cut's measures that are read below. Then in frames: a gap that is no pause; a
# margin that shows none, where even a hurried pause leaves 2; and how much of the sound beyond the
# cut must be speech, and loud. Set on three actors' sentences under another voice.
_RUN_ON_MEASURES = [1, 2, 3, 5, 8]
_NO_PAUSE, _NO_MARGIN, _RUN_ON_SPEECH, _RUN_ON_LOUD = 5, 1, 5, 3
# In nats a frame over the usual GOP cost; most rightly read words are under it.
_FITTING_EXCESS = 0.5


class _Surroundings(NamedTuple):
    """The arrays have a value for each frame of the recording.

    Attributes:
        in_sentence: From each sentence's first word to its last.
        other_speech: Speech that belongs to no sentence.
    """

    in_sentence: Flags
    other_speech: Flags
    loudness: Floats


def gather_evidence(
    aligned: Mapping[int, AlignedSentence],
    script: Sequence[Line],
    decoded: DecodeResult,
    features: Features,
    scorer: BlockScorer,
    checker: WordChecker,
) -> dict[int, Evidence]:
    """Measure the sentences, which come in the order of time."""
    evidence = {}
    in_sentence = np.zeros(len(scorer), bool)
    for one in aligned.values():
        visits = one.alignment.words
        in_sentence[one.cut.start + visits[0].start : one.cut.start + visits[-1].end] = True
    other_sound = decoded.speech & ~decoded.silence & ~in_sentence
    around = _Surroundings(in_sentence, other_sound, features.loudness)
    for number, one in aligned.items():
        start, end = one.cut.start, one.cut.end
        level = features.loudness[start:end] - one.vowel_db
        words = [script[number].word_at(visit.label) for visit in one.alignment.words]
        frames = scorer.scores(start, end)
        frames = with_filler(frames) if any(word.is_unknown for word in words) else frames
        scores = SentenceScores(checker.model, frames, one.alignment, level)
        cuts = np.array(
            [_measure_cut(one, scores, side, around, scorer) for side in (-1, 1)], float
        )
        evidence[number] = checker.evidence(scores, words, cuts)
    return evidence


def lacks_pause(cuts: Floats) -> Flags:
    """Mark each end that no clean pause parts from the sentence beside it."""
    _, to_sentence, to_speech, _, _ = np.rint(np.expm1(cuts[:, _RUN_ON_MEASURES])).T
    is_filled = (to_speech < to_sentence) & (to_sentence < 2 * _EDGE)
    return np.asarray((to_sentence <= _NO_PAUSE) | is_filled)


def runs_on(cuts: Floats) -> Flags:
    """Mark each end at which loud speech goes on with no pause, and belongs to no sentence.

    The reader may have gone on beyond the script there, however well the words fit.
    """
    margin, to_sentence, _, speech, loud = np.rint(np.expm1(cuts[:, _RUN_ON_MEASURES])).T
    is_against = (margin <= _NO_MARGIN) & (to_sentence >= 2 * _EDGE)
    return np.asarray(is_against & (speech >= _RUN_ON_SPEECH) & (loud >= _RUN_ON_LOUD))


def _measure_cut(
    sentence: AlignedSentence,
    scores: SentenceScores,
    side: int,
    around: _Surroundings,
    scorer: BlockScorer,
) -> tuple[float, ...]:
    """Measure the start, with a `side` of -1, or the end, with 1."""
    cut, is_end, other = sentence.cut, side > 0, around.other_speech
    word = sentence.alignment.words[-1 if is_end else 0]
    edge = word.end if is_end else word.start

    def outward(values: Floats | Flags, start: int, frames: int) -> Floats | Flags:
        return (
            values[start : start + frames]
            if is_end
            else values[max(start - frames, 0) : start][::-1]
        )

    def frames_before(flags: Floats | Flags) -> int:
        return int(np.argmax(flags)) if flags.any() else _SURROUNDINGS

    margin = outward(scores.lenient.pause, edge, len(scores.level))
    to_sentence, to_other = (
        frames_before(outward(flags, cut.start + edge, _SURROUNDINGS))
        for flags in (around.in_sentence, other)
    )
    beyond = outward(around.loudness, cut.end if is_end else cut.start, _EDGE) - sentence.vowel_db
    own_excess = scores.excess[word.start : word.end][::-side]
    # Words that the search skipped are no worry once the alignment has found them in the cut.
    is_found = own_excess.mean() < _FITTING_EXCESS
    skipped_units = 0 if is_found else sentence.hypothesis.skipped_units[is_end]
    unit_frames = word.end - word.edges[-2] if is_end else word.edges[1] - word.start
    return (
        is_end,
        log1p(len(margin)),
        log1p(to_sentence),
        log1p(to_other),
        log1p(outward(other, cut.start + edge, len(margin)).sum()),
        log1p(outward(other, cut.end if is_end else cut.start, _EDGE).sum()),
        log1p(max(-margin.sum(), 0)),
        log1p(np.sum(outward(scores.level, edge, len(margin)) > FOREGROUND_DB)),
        log1p(np.sum(beyond > FOREGROUND_DB)),
        float(scores.level[word.start : word.end][::-side][:_EDGE].mean()),
        float(own_excess.mean()),
        float(own_excess[:_EDGE].mean()),
        log1p(unit_frames),
        log1p(word.end - word.start),
        log1p(skipped_units),
        sentence.gop_cost - scores.usual,
        *_at_cut(cut.end if is_end else cut.start, side, scorer, scores, around, sentence.vowel_db),
        float(np.max(outward(scores.level, edge, len(margin)), initial=_QUIETEST_DB)),
        float(scores.pause[word.start : word.end][::-side][:_EDGE].mean()),
        float(scores.any_phone[word.start : word.end][::-side][:_EDGE].mean()),
    )


def _at_cut(
    frame: int,
    side: int,
    scorer: BlockScorer,
    scores: SentenceScores,
    around: _Surroundings,
    vowel_db: float,
) -> list[float]:
    """Tell how loud the sound is, and how unlike a pause: across a cut, and a little beyond it."""
    silence, measures = scores.model.states_in(SILENCE), []
    for reach in ((-_ACROSS, _ACROSS), (0, _EDGE), (0, _SURROUNDINGS)):
        start, end = np.clip(sorted(frame + side * np.array(reach)), 0, len(scorer)).tolist()
        if start == end:
            measures += [_QUIETEST_DB, 0.0]
            continue
        pause = scorer.scores(start, end).llr[:, silence].max(axis=1)
        level = np.maximum(around.loudness[start:end] - vowel_db, _QUIETEST_DB)
        measures += [float(level.mean()), float(pause.mean())]
    return measures
