"""Score the boundaries in aligned TextGrids against TIMIT's phone and word labels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from corpus_tools import Segment, read_annotation
from corpus_tools.annotation.model import tier_named

# TIMIT's labels for silence, and those that aligners write for silence or an unknown word.
_NOT_SPEECH = frozenset({"h#", "pau", "epi", "sil", "sp", "spn", "<eps>", ""})
_GLOTTAL_STOP = "q"
# A stop or an affricate is two segments in TIMIT: a closure, and one of these releases.
_RELEASES = {
    "pcl": ("p",), "tcl": ("t", "ch"), "kcl": ("k",),
    "bcl": ("b",), "dcl": ("d", "jh"), "gcl": ("g",),
}  # fmt: skip
# CMUdict's phones, with the finer ones of TIMIT that each stands for.
_FINER_PHONES = {
    "ah": "ax ax-h", "er": "axr", "ih": "ix", "uw": "ux",
    "hh": "hv", "l": "el", "m": "em", "n": "en nx", "ng": "eng",
    "p": "pcl", "t": "tcl", "k": "kcl", "b": "bcl", "d": "dcl dx", "g": "gcl",
}  # fmt: skip
_AS_CMUDICT = {finer: phone for phone, group in _FINER_PHONES.items() for finer in group.split()}
_PAIR, _SKIP_REFERENCE, _SKIP_HYPOTHESIS = range(3)


@dataclass(frozen=True)
class BoundaryErrors:
    """Absolute errors in ms: of each paired phone's start, and each paired word's two ends."""

    phones: list[float]
    words: list[float]
    files_missing: int

    @property
    def phone_mean(self) -> float:
        return float(np.mean(self.phones))

    @property
    def word_mean(self) -> float:
        return float(np.mean(self.words))


def score_boundaries(labels: Path, aligned: Path) -> BoundaryErrors:
    """Compare each `.phn` and `.wrd` under `labels` with the TextGrid of the same stem."""
    textgrids = {path.stem: path for path in aligned.rglob("*.TextGrid")}
    references = sorted(labels.rglob("*.phn"))
    present = [path for path in references if path.stem in textgrids]
    phones: list[float] = []
    words: list[float] = []
    for path in present:
        true_phones = as_cmudict(_segments(path, "phones"))
        true_words = _segments(path.with_suffix(".wrd"), "words")
        textgrid = textgrids[path.stem]
        for true, found in pair_by_label(true_phones, _speech(textgrid, "phones")):
            phones.append(_error_ms(true.start, found.start))
        for true, found in pair_by_label(true_words, _speech(textgrid, "words")):
            words += _error_ms(true.start, found.start), _error_ms(true.end, found.end)
    return BoundaryErrors(phones, words, len(references) - len(present))


def as_cmudict(phones: Sequence[Segment]) -> list[Segment]:
    """Reduce TIMIT's 61 labels to CMUdict's 39 phones, without silence.

    A release starts where its closure does, and any phone where a glottal stop before it does.
    """
    reduced = []
    start = None
    for phone, following in zip(phones, [*(p.label for p in phones[1:]), ""], strict=True):
        if start is None:
            start = phone.start
        is_glottal_onset = phone.label == _GLOTTAL_STOP and following not in _NOT_SPEECH
        if is_glottal_onset or following in _RELEASES.get(phone.label, ()):
            continue
        if phone.label != _GLOTTAL_STOP and phone.label not in _NOT_SPEECH:
            reduced.append(Segment(start, phone.end, _AS_CMUDICT.get(phone.label, phone.label)))
        start = None
    return reduced


def pair_by_label(
    reference: Sequence[Segment], hypothesis: Sequence[Segment]
) -> Iterator[tuple[Segment, Segment]]:
    """The matches and substitutions of a Levenshtein alignment, from last to first.

    Times play no part, so the pairing cannot favour small errors. Of equally cheap steps, a pair
    is preferred, and then a deletion.
    """
    # For each two prefix lengths: the distance, and the last step of the alignment.
    best = {(row, 0): (row, _SKIP_REFERENCE) for row in range(len(reference) + 1)}
    best |= {(0, column): (column, _SKIP_HYPOTHESIS) for column in range(len(hypothesis) + 1)}
    for row, true in enumerate(reference):
        for column, found in enumerate(hypothesis):
            best[row + 1, column + 1] = min(
                (best[row, column][0] + int(true.label != found.label), _PAIR),
                (best[row, column + 1][0] + 1, _SKIP_REFERENCE),
                (best[row + 1, column][0] + 1, _SKIP_HYPOTHESIS),
            )
    row, column = len(reference), len(hypothesis)
    while row > 0 and column > 0:
        _, step = best[row, column]
        if step != _SKIP_HYPOTHESIS:
            row -= 1
        if step != _SKIP_REFERENCE:
            column -= 1
        if step == _PAIR:
            yield reference[row], hypothesis[column]


def _segments(path: Path, tier: str) -> Sequence[Segment]:
    return tier_named(read_annotation(path).tiers, tier).segments


def _speech(textgrid: Path, tier: str) -> list[Segment]:
    """A tier in lower case, without silence or markers such as `_pauze`."""
    lowered = (replace(one, label=one.label.lower()) for one in _segments(textgrid, tier))
    return [s for s in lowered if s.label not in _NOT_SPEECH and not s.label.startswith("_")]


def _error_ms(true: float, found: float) -> float:
    return 1000 * abs(found - true)
