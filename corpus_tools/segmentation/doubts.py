"""Say where a doubted sentence seems wrong, what seems to be said there, and what to do."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Flags, Floats, Ints
from corpus_tools.annotation.status import Doubt, DoubtKind
from corpus_tools.features.mfcc import FRAME_RATE
from corpus_tools.segmentation.sentences import AlignedSentence
from corpus_tools.segmentation.settings import DecisionSettings
from corpus_tools.transcripts.words import Line
from corpus_tools.verification.classifier import TEXT_KINDS, ErrorKind, Evidence, WordEdit
from corpus_tools.verification.edit_scores import ADDED, CHANGED, DROPPED

WORD_KINDS = ("changed", "added", "dropped")
# In frames: how much of the words on each side is played with a gap between them.
_GAP_CONTEXT = 20


class ErrorOdds(NamedTuple):
    """The odds of each hypothesis of an error in one sentence, against its being right.

    Attributes:
        words: Of an error of each kind at each word that is none of the rivals.
        rivals: Of each of `Evidence.edits`; `rival_kinds` has the `ErrorKind` of each.
        fit: That the text is wrong as a whole.
        cuts: That its start is wrong, and its end.
    """

    words: Floats
    rivals: Floats
    rival_kinds: Ints
    fit: float
    cuts: Floats

    @property
    def text(self) -> float:
        return float(self.words.sum() + self.rivals.sum() + self.fit)

    @property
    def by_kind(self) -> Floats:
        """The odds of each `ErrorKind`."""
        sums = self.words.sum(axis=0) + np.bincount(self.rival_kinds, self.rivals, TEXT_KINDS)
        sums[ErrorKind.OTHER_WORD] += self.fit
        return np.append(sums, self.cuts.sum())

    def scaled(self, factors: Floats) -> "ErrorOdds":
        """Multiply the odds of each `ErrorKind` by its factor."""
        return self._replace(
            words=self.words * factors[:TEXT_KINDS],
            rivals=self.rivals * factors[self.rival_kinds],
            fit=self.fit * factors[ErrorKind.OTHER_WORD],
            cuts=self.cuts * factors[ErrorKind.CUT],
        )

    def doubting(self, words: Flags, cuts: Flags) -> "ErrorOdds":
        """Add even odds that each of these words is another word, and each of these cuts wrong."""
        more = np.outer(words, np.arange(TEXT_KINDS) == ErrorKind.OTHER_WORD)
        return self._replace(words=self.words + more, cuts=self.cuts + cuts)


def find_doubts(
    sentence: AlignedSentence,
    line: Line,
    evidence: Evidence,
    odds: ErrorOdds,
    settings: DecisionSettings,
) -> tuple[Doubt, ...]:
    """List the likeliest errors, of which there is at least one; the words come first, in order."""
    visits, frames = sentence.alignment.words, sentence.cut.end - sentence.cut.start
    texts = [line.word_at(visit.label).text for visit in visits]
    # Odds above even are named in any case, however likely another error is.
    least = min(settings.named_odds_share * max(odds.text, *odds.cuts), 1)
    doubts: list[Doubt] = []
    if odds.text - odds.fit >= least:
        doubts += _word_doubts(sentence, texts, evidence, odds, settings)
    if odds.fit >= least or not (doubts or odds.cuts.max() >= least):
        doubts.append(_doubt("fit", None, texts, 0, frames))
    at_start, at_end = (odds.cuts >= least).tolist()
    if len(texts) == 1 and (at_start or at_end):
        return (*doubts, _doubt("cut", 0, texts, 0, frames))
    if at_start:
        doubts.append(_doubt("cut", 0, texts, 0, visits[0].end))
    if at_end:
        doubts.append(_doubt("cut", len(texts) - 1, texts, visits[-1].start, frames))
    return tuple(doubts)


def heard_text(words: Sequence[str], doubts: Sequence[Doubt]) -> str | None:
    """Apply the doubts to a sentence's words; None unless what was said is known at each."""
    about_text = [doubt for doubt in doubts if doubt.kind != "cut"]
    if not about_text or any(doubt.heard is None for doubt in about_text):
        return None
    said = {doubt.index: doubt.heard for doubt in about_text}
    return " ".join(filter(None, (said.get(n, word) for n, word in enumerate(words)))) or None


def advice(doubt: Doubt) -> str:
    """Put a doubt in plain words, with what to do about it."""
    word, time = f'"{doubt.word}"', f"{doubt.start:.1f} s into the sentence"
    match doubt.kind, doubt.heard:
        case "fit", _:
            return "The sentence as a whole fits the sound poorly: compare it with the script."
        case "cut", _:
            return f"The cut beside {word} may lose speech or hold other sound: check it."
        case "dropped", _:
            return f"The word {word} may not have been said {time}: if so, take it out of the text."
        case "added", None:
            return (
                f"Something not in the script may be said beside {word}, {time}: "
                "if so, add it to the text."
            )
        case "added", heard:
            return (
                f'The text has {word} alone, but "{heard}" seems to be said {time}: '
                "if so, add the other word."
            )
        case _, None:
            return f"The word {word} may not be what is said {time}: listen and mend the text."
        case _, heard:
            return f'The text has {word}, but "{heard}" seems to be said {time}: if so, change it.'


def _word_doubts(
    sentence: AlignedSentence,
    texts: Sequence[str],
    evidence: Evidence,
    odds: ErrorOdds,
    settings: DecisionSettings,
) -> Iterator[Doubt]:
    visits = sentence.alignment.words
    # A word that is added at the end counts toward the last word.
    places = np.array([min(edit.place, len(texts) - 1) for edit in evidence.edits], int)
    at_word = odds.words.sum(axis=1) + np.bincount(places, odds.rivals, len(texts))
    for index in _suspects(at_word, settings.most_suspects):
        start, end = visits[index].start, visits[index].end
        own = np.where(places == index, odds.rivals, 0)
        if own.max(initial=0) < settings.heard_odds_share * at_word[index]:
            kind = _likeliest_kind(evidence.words[index], settings)
            if kind == "added":
                index, start, end = _at_longer_gap(sentence, index)
            yield _doubt(kind, index, texts, start, end)
            continue
        edit = _as_one_word(evidence.edits[int(own.argmax())], evidence.edits)
        heard = _agreeing(edit.spellings, texts, index)
        if edit.kind == "added" and edit.place == index:
            heard = f"{heard} {texts[index]}"
            start = max(visits[index - 1].end - _GAP_CONTEXT, 0) if index else 0
        elif edit.kind == "added":
            heard, end = f"{texts[index]} {heard}", sentence.cut.end - sentence.cut.start
        yield _doubt(edit.kind, index, texts, start, end, heard)


def _as_one_word(edit: WordEdit, edits: Sequence[WordEdit]) -> WordEdit:
    """An added *ne* sounds like the prefix *ne-*, and is mostly that where the word can take it."""
    if edit.kind == "added" and edit.error is ErrorKind.NEGATION:
        negated = (one for one in edits if (one.place, one.error) == (edit.place, edit.error))
        return next((one for one in negated if one.kind == "changed"), edit)
    return edit


def _at_longer_gap(sentence: AlignedSentence, index: int) -> tuple[int, int, int]:
    """An unknown word lies in the longer gap beside a word, and counts toward the word after it.

    Returns that word's index, and the frames from before the gap to the word's end.
    """
    visits, frames = sentence.alignment.words, sentence.cut.end - sentence.cut.start
    ends, starts = [0, *(v.end for v in visits)], [*(v.start for v in visits), frames]
    gap = max((index, index + 1), key=lambda place: starts[place] - ends[place])
    if gap == len(visits):
        return index, starts[index], frames
    return gap, max(ends[gap] - _GAP_CONTEXT, 0), ends[gap + 1]


def _suspects(odds: Floats, most: int) -> list[int]:
    """The likeliest word, and any other that is more likely wrong than not.

    A wrong word also spoils its neighbours, so they are not blamed.
    """
    chosen: list[int] = []
    for index in np.argsort(-odds, kind="stable").tolist():
        if not chosen or (odds[index] > 1 and all(abs(index - other) > 1 for other in chosen)):
            chosen.append(index)
    return sorted(chosen[:most])


def _likeliest_kind(gains: Floats, settings: DecisionSettings) -> DoubtKind:
    if max(gains[DROPPED], gains[ADDED]) <= settings.simpler_edit_share * abs(gains[CHANGED]):
        return "changed"
    return "dropped" if gains[DROPPED] > gains[ADDED] else "added"


def _agreeing(spellings: Sequence[str], texts: Sequence[str], index: int) -> str:
    """Of forms that sound alike, such as *gera* and *gerą*, prefer one that ends as a neighbour."""
    neighbours = [*texts[max(index - 1, 0) : index], *texts[index + 1 : index + 2]]
    return max(spellings, key=lambda word: any(word[-1:] == other[-1:] for other in neighbours))


def _doubt(
    kind: DoubtKind,
    index: int | None,
    texts: Sequence[str],
    start: int,
    end: int,
    heard: str | None = None,
) -> Doubt:
    word = None if index is None else texts[index]
    seconds = start / FRAME_RATE, end / FRAME_RATE
    return Doubt(kind=kind, word=word, index=index, start=seconds[0], end=seconds[1], heard=heard)
