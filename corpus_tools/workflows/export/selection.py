"""The sentences to export, with names that every toolkit takes."""

import shutil
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import soundfile

from corpus_tools._util.diagnostics import Diagnostics
from corpus_tools._util.files import replacing
from corpus_tools.annotation.files import read_named
from corpus_tools.annotation.model import Annotation, Tier
from corpus_tools.annotation.sentence_tiers import PHONES, WORDS
from corpus_tools.corpus.ids import digest_of, plain_key
from corpus_tools.corpus.records import Entry
from corpus_tools.corpus.splits import Split
from lexicon import InputError
from lexicon.errors import Diagnostic
from lexicon.lexicons import Lexicon


@dataclass(frozen=True)
class ExportedSentence:
    """A sentence with its WAV file. `speaker` has only small letters, digits and underscores."""

    entry: Entry
    speaker: str
    audio: Path
    rate: int
    samples: int

    @property
    def seconds(self) -> float:
        return self.samples / self.rate

    def annotation(self) -> Annotation:
        return read_named(self.audio.with_suffix(".TextGrid"), f"{self.entry.stem}.TextGrid")

    def tier(self, name: str) -> Tier:
        """The first tier of this name, in any letter case."""
        return next(iter(self.annotation().select([name]).tiers))

    def copy_audio(self, path: Path) -> None:
        with replacing(path) as temporary:
            shutil.copyfile(self.audio, temporary)


@dataclass(frozen=True)
class Selection:
    clips: Sequence[ExportedSentence]
    phonemes: Lexicon

    @cached_property
    def phones(self) -> list[str]:
        return sorted({p for variants in self.phonemes.values() for said in variants for p in said})

    def by_split(self) -> Iterator[tuple[Split, list[ExportedSentence]]]:
        for split in Split:
            if own := [clip for clip in self.clips if clip.entry.split is split]:
                yield split, own


def clips_of(
    corpus: Path, entries: Sequence[Entry], diagnostics: Diagnostics
) -> Iterator[ExportedSentence]:
    """The entries whose audio and tiers can be read; the others are reported."""
    keys = {entry.speaker: plain_key(entry.speaker).replace("-", "_") for entry in entries}
    uses = Counter(keys.values())
    for entry in entries:
        key, path = keys[entry.speaker], corpus.resolve() / f"{entry.stem}.wav"
        speaker = key if uses[key] == 1 else f"{key}_{digest_of(entry.speaker)[1:]}"
        try:
            header = soundfile.info(path)
            clip = ExportedSentence(entry, speaker, path, header.samplerate, header.frames)
            clip.annotation().select([WORDS, PHONES])
            yield clip
        except (soundfile.LibsndfileError, InputError):
            diagnostics.add(damaged_files(entry))


def damaged_files(entry: Entry) -> Diagnostic:
    cause = f"The files of {entry.stem} are missing or damaged; see `garsynas validate`"
    return Diagnostic(cause, file=entry.stem, style="sentence")
