"""Stretches of speech with their text."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from corpus_tools.annotation.markers import MISREAD_MARKER
from corpus_tools.annotation.model import Tier
from corpus_tools.features.mfcc import FRAME_RATE, Features
from corpus_tools.transcripts.languages import Language, read_transcript
from corpus_tools.transcripts.words import Line
from lexicon import InputError
from lexicon.io.decoding import clean

MAX_CLIP_MINUTES = 20


class Clip(NamedTuple):
    """`span` is its place in its recording, and `tier` its tier's name, if there are several."""

    name: str
    speaker: str
    features: Features
    line: Line
    span: tuple[float, float]
    tier: str = ""


def make_clip(name: str, speaker: str, features: Features, text: str, language: Language) -> Clip:
    line = _line(name, text, language)
    if not line.has_words:
        raise InputError(f"{name} has no words. Put the text that was said in it.")
    return Clip(name, speaker, features, line, (0.0, features.seconds))


def marked_clips(
    name: str, speaker: str, features: Features, tiers: Sequence[Tier], language: Language
) -> Iterator[Clip]:
    """A clip for each interval with words."""
    for tier in tiers:
        own = tier.name if tiers[1:] else ""
        for interval in tier.segments:
            place = f'{name}, "{tier.name}" at {interval.start:.2f} s'
            span = max(interval.start, 0), min(interval.end, features.seconds)
            line = _line(place, " ".join(clean(interval.label).split()), language)
            if line.has_words:
                yield Clip(place, f"{speaker}/{own}", features.part(*span), line, span, own)


def obstacle(clip: Clip) -> str:
    """Why a clip cannot be aligned, as far as its length tells."""
    if len(clip.features) > MAX_CLIP_MINUTES * 60 * FRAME_RATE:
        return (
            f"{clip.name}: its speech is longer than the limit of {MAX_CLIP_MINUTES} minutes. "
            "Cut it with `garsynas build`, or mark its sentences in a TextGrid."
        )
    if clip.span[1] < clip.span[0]:
        return f"{clip.name}: it lies outside the recording."
    units = sum(min(sum(map(len, v.words)) for v in variants) for variants in clip.line.transcript)
    return too_short(clip) if len(clip.features) < max(3 * units, 3) else ""


def too_short(clip: Clip) -> str:
    seconds = clip.features.seconds
    return f"{clip.name}: {seconds:.2f} s of sound cannot hold its words. Check that the two match."


def unknown_words(clips: Iterable[Clip]) -> Counter[str]:
    words = (word for clip in clips for word in clip.line.likeliest_words if word.is_unknown)
    return Counter(word.text.removeprefix(MISREAD_MARKER) for word in words)


def _line(name: str, text: str, language: Language) -> Line:
    try:
        return read_transcript(text, language)
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
