"""Warnings about a source that can still be built."""

from collections.abc import Iterator

from corpus_tools._util.files import shown
from corpus_tools._util.wording import clock
from corpus_tools.audio.reading import AudioFile
from corpus_tools.importers.discovery import Source

_LENGTH_SLACK_SECONDS = 1.0
_LONG_ENOUGH_FOR_DIACRITICS = 200


def warnings_on(source: Source, audio: AudioFile, seconds: float, text: str) -> Iterator[str]:
    if seconds < audio.stated_seconds - _LENGTH_SLACK_SECONDS:
        yield (
            f"{audio.name} is cut short: it ends at {clock(seconds)}, but its header "
            f"states {clock(audio.stated_seconds)}. Copy it again."
        )
    if len(text) > _LONG_ENOUGH_FOR_DIACRITICS and text.isascii():
        yield f"{shown(source.script)} has no ą, č, ė or the like, so its phones may be wrong."
