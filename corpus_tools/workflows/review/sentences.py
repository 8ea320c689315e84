"""Carry out a person's changes to one sentence."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from corpus_tools._util.arrays import Floats
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.alignment.aligner import align_clips
from corpus_tools.alignment.clips import make_clip
from corpus_tools.annotation.files import write_annotation
from corpus_tools.annotation.fitting import fit, instants_as_points, without_overlaps
from corpus_tools.annotation.markers import MARKERS, MISREAD_MARKER
from corpus_tools.annotation.model import Annotation, Tier
from corpus_tools.annotation.status import Status
from corpus_tools.audio.reading import Signal
from corpus_tools.corpus.changes import Edit
from corpus_tools.corpus.layout import ACCEPTED, REJECTED
from corpus_tools.corpus.records import Entry
from corpus_tools.corpus.writer import retimed, spoken_text, write_sentence
from corpus_tools.features.mfcc import FRAME_RATE, Features, audible_features
from corpus_tools.transcripts.languages import Lithuanian
from corpus_tools.workflows.review.mending import (
    is_set_by_hand,
    mended,
    retyped,
    text_of,
    without_pauses,
)
from corpus_tools.workflows.review.orders import Order
from lexicon import InputError

_PARTS = ("text", "cut", "boundaries", "status")


@dataclass
class SentenceAligner:
    """Aligns texts in one sentence's sound, and collects the aligner's doubts."""

    name: str
    samples: Floats
    rate: int
    model: AcousticModel
    language: Lithuanian
    doubts: list[str] = field(default_factory=list)

    @cached_property
    def features(self) -> Features:
        return audible_features(Signal(self.samples, self.rate), self.name)

    def whole(self, text: str) -> list[Tier]:
        return self._aligned(self.name, self.features, text, 0.0)

    def word(self, text: str, start: float, end: float) -> list[Tier]:
        first = round(start * FRAME_RATE) / FRAME_RATE
        place = f'{self.name}, "{text}" at {start:.2f} s'
        tiers = self._aligned(place, self.features.part(start, end), text, first)
        return without_pauses(tiers, start, end)

    def _aligned(self, name: str, features: Features, text: str, start: float) -> list[Tier]:
        clip = make_clip(name, "", features, text, self.language)
        (aligned,) = align_clips(
            self.model, [clip._replace(span=(start, start + features.seconds))]
        )
        if not aligned.tiers:
            raise InputError(aligned.reason)
        self.doubts += [aligned.reason] * bool(aligned.reason)
        return list(aligned.tiers[:3])


def correct(
    entry: Entry, edit: Edit | None, order: Order, hearing: SentenceAligner, root: Path
) -> Entry:
    """Write its files under `root`. A missing one has no `edit`; `hearing` has the new cut."""
    if edit is None or entry.cut is None:
        tiers, is_by_hand = hearing.whole(order.text or entry.script), False
    else:
        tiers, is_by_hand = _tiers(entry, entry.cut, edit, order, hearing)
    text = spoken_text(tiers[0])
    is_mended = edit is None or bool(edit.text or order.text) or edit.tiers[:3] != edit.original[:3]
    folder = order.folder or (edit and edit.folder)
    folder = folder or (
        ACCEPTED if is_mended and not entry.rejected else entry.stem.partition("/")[0]
    )
    # Accepting as it stands says that the words which we marked are right.
    if folder == ACCEPTED and not is_mended and entry.status is not Status.ACCEPTED:
        unmarked = [
            s if s.label in MARKERS else replace(s, label=s.label.lstrip(MISREAD_MARKER))
            for s in tiers[0].segments
        ]
        tiers[0] = Tier(tiers[0].name, unmarked)
    changed = (text != entry.text, order.cut, is_by_hand, not entry.stem.startswith(folder))
    corrected = tuple(
        p for p, new in zip(_PARTS, changed, strict=True) if new or p in entry.corrected
    )
    new = _placed(
        replace(entry, text=text, corrected=corrected or ("status",)),
        order.cut or entry.cut,
        folder,
    )
    tiers = list(fit(Annotation(tiers), [instants_as_points, without_overlaps])[0].tiers)
    write_sentence(root, new, hearing.samples, hearing.rate, tiers)
    if edit and any(name.lower().endswith(".eaf") for name in edit.files):
        write_annotation(Annotation(tiers, audio=f"{new.id}.wav"), root / f"{new.stem}.eaf")
    return new


def _tiers(
    entry: Entry, cut: tuple[float, float], edit: Edit, order: Order, hearing: SentenceAligner
) -> tuple[list[Tier], bool]:
    """The new tiers, and whether they hold boundaries that a person set."""
    original, tiers = edit.original, list(edit.tiers)
    is_by_hand = "boundaries" in entry.corrected or is_set_by_hand(original, tiers)
    typed = [text for text in (edit.text, order.text) if text]
    typed += [text_of(tiers[0])] * (
        text_of(tiers[0]) != text_of(original[0]) and bool(original[0].segments)
    )
    if len({" ".join(w for w in text.split() if w not in MARKERS) for text in typed}) > 1:
        raise InputError(f"{entry.id}: its text was changed in two places, differently. Keep one.")
    if is_by_hand and (text := edit.text or order.text):
        said = make_clip(
            entry.id, "", hearing.features, text, hearing.language
        ).line.likeliest_words
        tiers[0] = retyped(tiers[0], " ".join(word.text for word in said))
    text = next(iter(typed), text_of(tiers[0]))
    if order.cut:
        span = order.cut[0] - cut[0], order.cut[1] - cut[0]
        is_by_hand = is_by_hand and _holds_the_speech(span, tiers[0])
        original, tiers = retimed(original, *span), list(retimed(tiers, *span))
    if is_by_hand:
        return mended(original, tiers, len(hearing.samples) / hearing.rate, hearing.word), True
    return [*hearing.whole(text), *tiers[3:]] if typed or order.cut else [
        *original[:3],
        *tiers[3:],
    ], False


def _holds_the_speech(span: Sequence[float], words: Tier) -> bool:
    return all(
        span[0] <= s.start and s.end <= span[1] for s in words.segments if s.label not in MARKERS
    )


def _placed(entry: Entry, cut: tuple[float, float] | None, folder: str) -> Entry:
    start, end = cut or (0.0, 0.0)
    if folder == REJECTED:
        return replace(
            entry, start=None, end=None, rejected=(start, end), status=Status.MISSING,
            reason="A person rejected it.", confidence=0.0,
        )  # fmt: skip
    placed = replace(entry, start=start, end=end, rejected=())
    if folder == ACCEPTED:
        return replace(placed, status=Status.ACCEPTED, reason="", confidence=1.0)
    if entry.status is Status.REVIEW:
        return placed
    return replace(
        placed, status=Status.REVIEW, reason="A person asked for it to be checked.", confidence=0.25
    )
