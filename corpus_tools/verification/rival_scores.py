"""Let the audio choose between each word of a transcript and its rivals.

The rivals are other forms of the word, no word at all, and a common short word put before it.
Each is scored by how much the whole sentence's Viterbi score gains, as in an extended recognition
network (Harrison et al. 2009).
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import dist, log, sqrt
from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.transcripts.connected_speech import clipped, is_often_clipped, merges
from corpus_tools.transcripts.rivals import (
    RivalWord,
    Units,
    coarse,
    rivals_of,
    short_words,
)
from corpus_tools.transcripts.words import Word
from corpus_tools.verification.classifier import ErrorKind, WordEdit
from corpus_tools.verification.edit_scores import StateChains
from corpus_tools.verification.gop import SentenceScores
from lexicon.rivals import shared_length

RIVAL_MEASURES = 27

# The rest of a sentence counts as having so many more frames of the usual fit.
_USUAL_FRAMES = 25
_SHORT_UNITS = 3
_ERRORS = {
    "ending": ErrorKind.ENDING,
    "prefix": ErrorKind.ENDING,
    "negation": ErrorKind.NEGATION,
    "short": ErrorKind.SHORT_WORD,
}
# In frames: how much on each side of the changed units is measured with them.
_NEAR = 5
# Only so many rivals at each place are measured, and only those that gain this many nats.
_MOST_KEPT, _LEAST_GAIN = 4, 2.0
_LARGEST_GAIN = 200.0
_CACHED_WORDS = 2**14
_NO_WORD = RivalWord(("",), (), "none", 0)
# Rough places in the vowel chart, as (frontness, height), at the start and the end of each vowel.
_A, _E, _CLOSE_E, _I, _O, _U = (0.4, 0), (0.8, 0.3), (0.95, 0.65), (0.9, 0.9), (0, 0.5), (0.1, 0.9)
_VOWELS = {
    "a": _A + _A, "e": _E + _E, "e3:": _CLOSE_E + _CLOSE_E, "i": _I + _I, "o": _O + _O,
    "u": _U + _U, "ai": _A + _CLOSE_E, "au": _A + _O, "ei": _E + _I, "ie": _I + _E, "uo": _U + _O,
}  # fmt: skip


class _Chains(NamedTuple):
    """What is written, its rivals, and the HMM states of it, of it `clipped`, and of each rival."""

    own: Units
    rivals: Sequence[RivalWord]
    states: StateChains


class RivalScorer:
    """Scores rivals in the states of one model, and remembers those of each word."""

    def __init__(self, model: AcousticModel) -> None:
        self._in_gap = _chains(model, (), short_words())
        self._in_place_of = lru_cache(_CACHED_WORDS)(
            lambda text, units: _chains(model, units, [_NO_WORD, *rivals_of(text, units)])
        )

    def measure(
        self, sentence: SentenceScores, words: Sequence[Word]
    ) -> tuple[list[WordEdit], Floats]:
        """List the edits that fit better than `words`, with their measures.

        The measures have the shape (edits, `RIVAL_MEASURES`).
        """
        layout, edits, rows = _Layout(sentence), [], []
        for first, last, chains in self._places(words):
            swept = sentence.lenient if first == last else sentence.tolerant
            scores = sentence.gains_between(first, last, chains.states, swept)
            (own, as_clipped), gains = scores[:2], scores[2:] - scores[0]
            # A clipped form that is usual counts as the word itself.
            is_clipped = first < last and is_often_clipped(words[first].text)
            clipping_gain = max(as_clipped - own, 0) if is_clipped else 0
            gains -= clipping_gain
            if (best := float(gains.max())) < _LEAST_GAIN:
                continue
            beside = (
                words[first - 1].units[-1] if first else "",
                words[last].units[0] if last < len(words) else "",
            )
            for number in np.argsort(-gains, kind="stable")[:_MOST_KEPT].tolist():
                if (gain := float(gains[number])) >= _LEAST_GAIN:
                    rival = chains.rivals[number]
                    edits.append(_edit(first, chains.own, rival))
                    change = _Difference.between(chains.own, rival.units)
                    rows.append(
                        (
                            _compressed(gain),
                            _compressed(best - gain),
                            _compressed(gain + clipping_gain + own - max(own, as_clipped)),
                            *layout.of_sound(first, last, change, gain + clipping_gain),
                            *_of_rival(chains.own, rival, change, *beside),
                        )
                    )
        return edits, np.array(rows, float).reshape(-1, RIVAL_MEASURES)

    def _places(self, words: Sequence[Word]) -> Iterator[tuple[int, int, _Chains]]:
        """Each gap and each word: the two edges around it, and what may be said there."""
        for index, word in enumerate(words):
            yield index, index, self._in_gap
            if word.phones and not word.is_unknown:
                yield index, index + 1, self._in_place_of(word.text, word.units)
        yield len(words), len(words), self._in_gap


def _chains(model: AcousticModel, own: Units, rivals: Sequence[RivalWord]) -> _Chains:
    return _Chains(
        own, rivals, StateChains.of(model, [own, clipped(own), *(one.units for one in rivals)])
    )


class _Difference(NamedTuple):
    """Where two words differ: the units that they share at each end, and what lies between."""

    start: int
    end: int
    old: Units
    new: Units

    @classmethod
    def between(cls, own: Units, rival: Units) -> "_Difference":
        old, new = coarse(own), coarse(rival)
        start = shared_length(old, new)
        end = shared_length(old[start:][::-1], new[start:][::-1])
        return cls(start, end, old[start : len(old) - end], new[start : len(new) - end])


class _Layout:
    """Where a sentence's words lie, with running sums of its frames' measures."""

    def __init__(self, sentence: SentenceScores) -> None:
        self._visits, self._gaps = sentence.alignment.words, sentence.gaps.tolist()
        per_frame = [sentence.excess, sentence.level, sentence.pause, sentence.any_phone]
        running = np.zeros((len(per_frame), len(sentence.level) + 1))
        np.cumsum(per_frame, axis=1, out=running[:, 1:])
        self._running = running.tolist()

    def of_sound(
        self, first: int, last: int, change: _Difference, gain: float
    ) -> tuple[float, ...]:
        """Measure the frames of the units that an edit between two edges would change."""
        total = self._gaps[-1][1]
        if first == last:
            start, end = self._gaps[first]
        else:
            edges = self._visits[first].edges
            start, end = edges[change.start], edges[-1 - change.end]
        low, high = max(start - _NEAR, 0), min(end + _NEAR, total)
        excess, level, pause, any_phone = (own[high] - own[low] for own in self._running)
        return (
            (self._running[0][-1] - excess) / (total - high + low + _USUAL_FRAMES),
            _compressed(excess),
            (excess - gain) / (high - low),
            level / (high - low),
            pause / (high - low),
            any_phone / (high - low),
            log(high - low),
            last == len(self._visits),
            first == 0,
        )


def _edit(place: int, own: Units, rival: RivalWord) -> WordEdit:
    if rival.kind == "none":
        is_short = len(own) <= _SHORT_UNITS
        error = ErrorKind.SHORT_WORD if is_short else ErrorKind.OTHER_WORD
        return WordEdit("dropped", place, rival.spellings, error)
    error = ErrorKind.NEGATION if rival.spellings == ("ne",) else _ERRORS[rival.kind]
    return WordEdit("changed" if own else "added", place, rival.spellings, error)


def _compressed(gain: float) -> float:
    """A signed square root, as the spread of gains grows with their size."""
    return sqrt(min(gain, _LARGEST_GAIN) + 1) - 1 if gain >= 0 else 1 - sqrt(1 - gain)


def _of_rival(
    own: Units, rival: RivalWord, change: _Difference, before: str, after: str
) -> tuple[float, ...]:
    """Describe how a rival differs, which tells how easily the two are confused."""
    start, end, old, new = change
    vowels = [[unit for unit in units if unit in _VOWELS] for units in (old, new)]
    is_one_vowel = len(old) == len(new) == len(vowels[0]) == len(vowels[1]) == 1
    longer = max(own, rival.units, key=len)
    # After a soft consonant a back vowel is fronted, and so comes near to e and i.
    is_fronted = bool(start and old) and own[start - 1].endswith("'") and old[0][0] in "ou"
    return (
        not own,
        not rival.units,
        rival.kind == "short" and bool(own),
        rival.kind == "prefix",
        rival.kind == "negation",
        log(1 + rival.rank),
        *(min(len(found), 3) for found in vowels),
        min(len(old) - len(vowels[0]), 4),
        min(len(new) - len(vowels[1]), 4),
        is_one_vowel,
        dist(_VOWELS[old[0]], _VOWELS[new[0]]) if is_one_vowel else 0,
        is_fronted,
        not end and bool(after) and merges(longer[-1], after),
        not start and bool(before) and merges(before, longer[0]),
    )
