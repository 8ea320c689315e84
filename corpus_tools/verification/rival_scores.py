"""Let the audio choose between each word of a transcript and its rivals.

The rivals are other forms of the word, no word at all, and a common short word put before it.
Each is scored by how much the whole sentence's Viterbi score gains, as in an extended recognition
network (Harrison et al. 2009).
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, chain
from math import dist, log, sqrt
from typing import Literal, NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.transcripts.connected_speech import merges
from corpus_tools.transcripts.rivals import (
    RivalWord,
    Units,
    coarse,
    rivals_of,
    short_words,
)
from corpus_tools.transcripts.words import Word
from corpus_tools.verification.edit_scores import chain_scores, with_pauses
from corpus_tools.verification.gop import SentenceScores
from lexicon.rivals import shared_length

EditKind = Literal["changed", "added", "dropped"]

RIVAL_MEASURES = 23
# The column of the measures that holds the gain.
GAIN = 0

# In frames: how far a rival may reach into the words beside it.
_REACH = 25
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


class Edit(NamedTuple):
    """A change to a transcript. An added word stands before the word numbered `place`.

    Attributes:
        spellings: The words that sound like what is put there; "" for a dropped word.
    """

    kind: EditKind
    place: int
    spellings: tuple[str, ...]


class _Chains(NamedTuple):
    """The HMM states of what is written and then of each rival, as `chain_scores` takes them."""

    own: Units
    rivals: Sequence[RivalWord]
    states: Ints
    ends: Ints


class RivalScorer:
    """Scores rivals in the states of one model, and remembers those of each word."""

    def __init__(self, model: AcousticModel) -> None:
        self._in_gap = _chains(model, (), short_words())
        self._in_place_of = lru_cache(_CACHED_WORDS)(
            lambda text, units: _chains(model, units, [_NO_WORD, *rivals_of(text, units)])
        )

    def measure(self, sentence: SentenceScores, words: Sequence[Word]) -> tuple[list[Edit], Floats]:
        """List the edits that fit better than `words`, with their measures.

        The measures have the shape (edits, `RIVAL_MEASURES`).
        """
        in_gaps, in_words = (
            (llr, *with_pauses(edges.before, edges.after, pause))
            for llr, pause, edges in (sentence.lenient, sentence.exact)
        )
        layout, edits, rows = _Layout(sentence), [], []
        for first, last, chains in self._places(words):
            llr, before, after = in_gaps if first == last else in_words
            start = max(layout.ends[first] - _REACH, 0)
            end = min(layout.starts[last] + _REACH, len(llr))
            edges = before[first, start : end + 1], after[last, start : end + 1]
            scores = chain_scores(llr[start:end], *edges, chains.states, chains.ends)
            gains = scores[1:] - scores[0]
            if (best := float(gains.max())) < _LEAST_GAIN:
                continue
            beside = (
                words[first - 1].units[-1] if first else "",
                words[last].units[0] if last < len(words) else "",
            )
            for number in np.argsort(-gains, kind="stable")[:_MOST_KEPT].tolist():
                if (gain := float(gains[number])) >= _LEAST_GAIN:
                    rival = chains.rivals[number]
                    edits.append(Edit(_kind(first == last, rival), first, rival.spellings))
                    change = _Change.between(chains.own, rival.units)
                    rows.append(
                        (
                            _compressed(gain),
                            _compressed(best - gain),
                            *layout.of_sound(first, last, change, gain),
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
    each = [model.states_of(units) for units in (own, *(one.units for one in rivals))]
    ends = np.fromiter(accumulate(map(len, each)), np.int32)
    return _Chains(own, rivals, np.fromiter(chain.from_iterable(each), np.int32), ends)


class _Change(NamedTuple):
    """Where two words differ: the units that they share at each end, and what lies between."""

    start: int
    end: int
    old: Units
    new: Units

    @classmethod
    def between(cls, own: Units, rival: Units) -> "_Change":
        old, new = coarse(own), coarse(rival)
        start = shared_length(old, new)
        end = shared_length(old[start:][::-1], new[start:][::-1])
        return cls(start, end, old[start : len(old) - end], new[start : len(new) - end])


class _Layout:
    """Where a sentence's words lie, with running sums of its frames' measures.

    Attributes:
        ends: With `starts`, the frames at which the gap before each word opens and closes.
    """

    def __init__(self, sentence: SentenceScores) -> None:
        self._visits, self._usual = sentence.alignment.words, sentence.usual
        self.ends = [0, *(visit.end for visit in self._visits)]
        self.starts = [*(visit.start for visit in self._visits), len(sentence.level)]
        level = sentence.level
        running = np.zeros((3, len(level) + 1))
        per_frame = [sentence.excess, level, sentence.exact.pause]
        np.cumsum(per_frame, axis=1, out=running[:, 1:])
        self._running = running.tolist()
        units = sum(len(visit.edges) - 1 for visit in self._visits)
        self._unit_frames = sum(visit.end - visit.start for visit in self._visits) / units

    def of_sound(self, first: int, last: int, change: _Change, gain: float) -> tuple[float, ...]:
        """Measure the frames of the units that an edit between two edges would change."""
        total = self.starts[-1]
        if first == last:
            start, end = self.ends[first], self.starts[last]
        else:
            edges = self._visits[first].edges
            start, end = edges[change.start], edges[-1 - change.end]
        low, high = max(start - _NEAR, 0), min(end + _NEAR, total)
        excess, level, pause = (own[high] - own[low] for own in self._running)
        return (
            self._usual,
            (self._running[0][-1] - excess) / (total - high + low + _REACH),
            _compressed(excess),
            (excess - gain) / (high - low),
            level / (high - low),
            pause / (high - low),
            log(self._unit_frames),
        )


def _kind(is_in_gap: bool, rival: RivalWord) -> EditKind:
    if is_in_gap:
        return "added"
    return "changed" if rival.units else "dropped"


def _compressed(gain: float) -> float:
    """A signed square root, as the spread of gains grows with their size."""
    return sqrt(min(gain, _LARGEST_GAIN) + 1) - 1 if gain >= 0 else 1 - sqrt(1 - gain)


def _of_rival(
    own: Units, rival: RivalWord, change: _Change, before: str, after: str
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
        rival.kind in ("negation", "prefix"),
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
