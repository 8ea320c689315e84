"""Find the transcribed recordings in a folder, and read them as clips of speech."""

from pathlib import Path
from typing import NamedTuple

from corpus_tools._util.diagnostics import Diagnostics
from corpus_tools._util.files import shown
from corpus_tools.alignment.clips import Clip, make_clip, marked_clips
from corpus_tools.annotation.files import read_named
from corpus_tools.annotation.status import Status
from corpus_tools.annotation.tidying import speech_tiers
from corpus_tools.audio.reading import open_audio
from corpus_tools.corpus.layout import check_source, is_corpus_folder
from corpus_tools.corpus.store import open_corpus
from corpus_tools.encoder.whisper import Encoder
from corpus_tools.features.mfcc import audible_features
from corpus_tools.importers.discovery import find_pairs
from corpus_tools.transcripts.languages import Language
from lexicon import InputError
from lexicon.errors import Diagnostic, naming
from lexicon.io.decoding import read_text

MAX_TRANSCRIPT_BYTES = 2**20
_PLAIN = (".txt", ".lab")
_TRANSCRIPTS = (*_PLAIN, ".TextGrid", ".eaf", ".trs", ".srt", ".vtt", ".stm")


class Item(NamedTuple):
    """A recording and its transcript, as paths under `folder`. Only a built corpus has splits."""

    folder: Path
    audio: Path
    transcript: Path
    speaker: str
    split: str = ""

    @property
    def path(self) -> Path:
        return self.folder / self.audio


def find_items(folder: Path, diagnostics: Diagnostics, *, accepted_only: bool) -> list[Item]:
    """List a built corpus's sentences, or else a tree's recordings, with a speaker a folder."""
    check_source(folder)
    if is_corpus_folder(folder):
        kept = (Status.ACCEPTED,) if accepted_only else (Status.ACCEPTED, Status.REVIEW)
        entries = (entry for entry in open_corpus(folder).corpus.entries if entry.status in kept)
        items = [
            Item(
                folder.absolute(), Path(f"{e.stem}.wav"), Path(f"{e.stem}.txt"), e.speaker, e.split
            )
            for e in entries
        ]
    else:
        pairs = find_pairs(folder, _TRANSCRIPTS, diagnostics)
        items = [Item(folder.absolute(), audio, text, shown(audio.parent)) for audio, text in pairs]
    if not items and not diagnostics.problems:
        raise InputError(
            Diagnostic(
                "has no transcribed recordings",
                file=str(folder),
                remedy="Put audio files in it, each with a .txt, .lab or .TextGrid "
                "of the same name",
                style="predicate",
            )
        )
    return items


def read_item(
    item: Item, language: Language, encoder: Encoder | None = None
) -> tuple[list[Clip], float]:
    """An item's clips, and its length in seconds."""
    name, text_name = shown(item.audio), shown(item.transcript)
    path = item.folder / item.transcript
    audio = open_audio(item.path, name=name)
    features = audible_features(audio, name)
    features = encoder.added_to(features, audio) if encoder else features
    if path.suffix.lower() in _PLAIN:
        text = read_text(path, name=text_name, limit=MAX_TRANSCRIPT_BYTES)
        return [make_clip(text_name, item.speaker, features, text, language)], features.seconds
    with naming(text_name):
        tiers = speech_tiers(read_named(path, text_name))
    return list(marked_clips(text_name, item.speaker, features, tiers, language)), features.seconds
