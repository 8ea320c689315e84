"""Warnings about a source that can still be built."""

from collections.abc import Iterator, Sequence

from corpus_tools._util.files import shown
from corpus_tools._util.wording import clock
from corpus_tools.annotation.status import Doubt
from corpus_tools.audio.reading import AudioFile
from corpus_tools.importers.discovery import Source
from lexicon.errors import Diagnostic

_LENGTH_SLACK_SECONDS = 1.0
_LONG_ENOUGH_FOR_DIACRITICS = 200
# A faithful script has doubts in up to about a sixth of its sentences, in the worst conditions.
_LOOSE_SHARE, _FEWEST_CHANGED = 0.35, 5


def warnings_on(
    source: Source, audio: AudioFile, seconds: float, text: str
) -> Iterator[Diagnostic]:
    """Warn of a truncated recording, given the `seconds` decoded, and of a script in ASCII."""
    if seconds < audio.stated_seconds - _LENGTH_SLACK_SECONDS:
        yield Diagnostic(
            f"is cut short: it ends at {clock(seconds)}, but its header states "
            f"{clock(audio.stated_seconds)}",
            file=audio.name,
            remedy="Copy it again",
            severity="warning",
            check="audio",
            style="predicate",
        )
    if len(text) > _LONG_ENOUGH_FOR_DIACRITICS and text.isascii():
        yield Diagnostic(
            "has no ą, č, ė or the like, so its phones may be wrong",
            file=shown(source.script),
            remedy="If it is in another language, name a model of that with --model",
            severity="warning",
            check="encoding",
            style="predicate",
        )


def loose_script(source: Source, doubts: Sequence[Sequence[Doubt]]) -> Iterator[Diagnostic]:
    """Warn of a script that is far from word for word, given each found sentence's doubts."""
    changed = sum(any(doubt.kind != "cut" for doubt in own) for own in doubts)
    if changed >= max(_LOOSE_SHARE * len(doubts), _FEWEST_CHANGED):
        yield Diagnostic(
            f"seems not to be word for word: {changed} of the {len(doubts)} sentences that were "
            "found may differ from the speech, so all of them were judged more strictly",
            file=shown(source.script),
            remedy="Use a verbatim transcript if there is one, and audit what was accepted",
            severity="warning",
            style="predicate",
        )
