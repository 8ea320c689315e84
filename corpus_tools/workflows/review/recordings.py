"""Take in all the changes to one recording's sentences."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools._util.diagnostics import Diagnostics
from corpus_tools._util.files import safe_path
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.annotation.markers import MARKERS, UNKNOWN_PHONE
from corpus_tools.annotation.status import Status
from corpus_tools.audio.reading import excerpts, open_audio
from corpus_tools.corpus.changes import Edit, has_edit, own_tiers, read_edit, read_overview
from corpus_tools.corpus.ids import fresh_ids, last_number_among
from corpus_tools.corpus.records import Built, Entry, Recording, place_in_time
from corpus_tools.corpus.store import Stored
from corpus_tools.corpus.writer import write_overview
from corpus_tools.transcripts.languages import Lithuanian
from corpus_tools.workflows.review.orders import Order, orders_in
from corpus_tools.workflows.review.sentences import SentenceAligner, correct
from lexicon import InputError
from lexicon.errors import naming
from lexicon.phonetics.alphabets import phones_by_symbol

_Sound = tuple[Floats, int]
_LENGTH_SLACK_SECONDS = 0.05


@dataclass
class Reviewer:
    """Writes under `root`, and gathers what has changed and which old files are to go."""

    stored: Stored
    model: AcousticModel
    language: Lithuanian
    source: Path | None
    root: Path
    diagnostics: Diagnostics = field(default_factory=Diagnostics)
    changed: list[Entry] = field(default_factory=list)
    stale: list[str] = field(default_factory=list)

    def review(self, recording: Recording, verdicts: Mapping[str, str]) -> Built:
        """`verdicts` has the folder that each of some ids is to go to."""
        entries = list(self.stored.entries_of[recording.name])
        try:
            drawn = self._orders(recording, entries)
            sounds = self._new_sounds(recording, entries, drawn)
        except InputError as error:
            self.diagnostics.problems.append(str(error))
            return Built(recording, entries)
        known, done = {entry.id: entry for entry in entries}, []
        asked = [e.id for e in entries if e.id in verdicts or has_edit(self.stored, e)]
        for id in dict.fromkeys([*asked, *drawn]):
            order = drawn.get(id, Order())
            order = replace(order, folder=verdicts.get(id, order.folder))
            entry = known.get(id) or _new_entry(id, recording, entries[0], order)
            try:
                done.append(self._correct(entry, order, sounds.get(id)))
            except InputError as error:
                self.diagnostics.problems.append(str(error))
        for entry in done:
            if entry.id in known:
                entries[entries.index(known[entry.id])] = entry
            else:
                place_in_time(entries, entry)
        numbers = last_number_among([entry.id for entry in done], recording.prefix)
        recording = replace(recording, last_number=max(recording.last_number, numbers))
        if done:
            write_overview(self.root, recording, entries, own_tiers(self.stored, recording))
            self.stale += [recording.overview.removesuffix("TextGrid") + "eaf"] * bool(
                recording.overview
            )
        self.changed += done
        return Built(recording, entries)

    def _orders(self, recording: Recording, entries: Sequence[Entry]) -> dict[str, Order]:
        if (tiers := read_overview(self.stored, recording)) is None:
            return {}
        with naming(recording.overview):
            return orders_in(*tiers, entries, fresh_ids(recording.prefix, recording.last_number))

    def _new_sounds(
        self, recording: Recording, entries: Sequence[Entry], orders: Mapping[str, Order]
    ) -> dict[str, _Sound]:
        """The cuts that reach beyond their sentences' own files."""
        old = {entry.id: entry.cut for entry in entries}
        cuts = sorted(
            (o.cut, id) for id, o in orders.items() if o.cut and not _is_inside(o.cut, old.get(id))
        )
        if not cuts:
            return {}
        if self.source is None:
            raise InputError(
                f"{recording.overview}: the new cut of {cuts[0][1]} needs {recording.audio}. "
                "Name the folder of recordings with --source."
            )
        audio = open_audio(safe_path(self.source, recording.audio))
        spans = [(max(start, 0), end) for (start, end), _ in cuts] + [
            (recording.duration - 0.5, 1e9)
        ]
        *sounds, tail = excerpts(audio, sorted(spans, key=lambda span: span[1] == 1e9))
        if abs(len(tail) / audio.rate - 0.5) > _LENGTH_SLACK_SECONDS:
            raise InputError(f"{audio.name} is not as long as when the corpus was built from it.")
        return {id: (samples, audio.rate) for (_, id), samples in zip(cuts, sounds, strict=True)}

    def _correct(self, entry: Entry, order: Order, sound: _Sound | None) -> Entry:
        edit = read_edit(self.stored, entry) if entry.cut else None
        if sound is None:
            if edit is None or entry.cut is None:
                raise InputError(
                    f"{entry.id} was not found, so mark it in "
                    f"recordings/{entry.recording}.TextGrid first."
                )
            sound = self._own_sound(edit, entry.cut, order.cut)
        hearing = SentenceAligner(entry.id, *sound, self.model, self.language)
        new = correct(entry, edit, order, hearing, self.root)
        self.diagnostics.warnings += hearing.doubts
        phones = {phone.label for phone in edit.tiers[2].segments} if edit else set()
        if odd := sorted(phones - {*phones_by_symbol("lrn"), *MARKERS, UNKNOWN_PHONE}):
            self.diagnostics.warnings.append(
                f'{entry.id}: "{odd[0]}" is no SAMPA-LT phone, but is kept.'
            )
        self.stale += _ours(edit.files) if edit else []
        return new

    def _own_sound(
        self, edit: Edit, old: tuple[float, float], new: tuple[float, float] | None
    ) -> _Sound:
        audio = open_audio(self.stored.path / edit.files[0], name=edit.files[0])
        samples = np.concatenate(list(audio.blocks()))
        if new:
            first, last = (round(time * audio.rate) - round(old[0] * audio.rate) for time in new)
            samples = samples[first:last]
        return samples, audio.rate


def _ours(files: Sequence[str]) -> Iterator[str]:
    return (
        name
        for name in files
        if name.partition(".")[2].lower() in ("wav", "txt", "textgrid", "eaf")
    )


def _is_inside(new: tuple[float, float], old: tuple[float, float] | None) -> bool:
    return old is not None and old[0] <= new[0] and new[1] <= old[1]


def _new_entry(id: str, recording: Recording, other: Entry, order: Order) -> Entry:
    return Entry(
        id=id, recording=recording.name, script=order.text or "", text="", speaker=other.speaker,
        start=None, end=None, status=Status.MISSING, reason="", confidence=0.0, split=other.split,
    )  # fmt: skip
