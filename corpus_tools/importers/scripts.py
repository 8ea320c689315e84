"""A script's sentences, each with every way in which it may be said."""

import re
from collections.abc import Sequence
from pathlib import Path

from corpus_tools._util.files import shown
from corpus_tools.annotation.files import read_named
from corpus_tools.annotation.tidying import in_order, speech_tiers
from corpus_tools.importers.discovery import DOCUMENTS, ZIPPED_DOCUMENTS, Source
from corpus_tools.transcripts.directions import without_directions
from corpus_tools.transcripts.languages import Lithuanian
from corpus_tools.transcripts.words import Line
from lexicon import InputError, split_sentences
from lexicon.errors import Diagnostic, naming
from lexicon.io.decoding import MAX_TEXT_BYTES, clean, read_text

MAX_SCRIPT_LETTERS = 2**20
MAX_SENTENCE_WORDS = 500
# With a full stop in fewer cues than one in this many, subtitles count as unpunctuated.
_CUES_A_STOP = 10
_TIMED_LINE = re.compile(r"\d+(?:[.,]\d+)?\t\d+(?:[.,]\d+)?\t")
_LIST_MARK = re.compile(r"^\s*(?:\d+[.)]\s+|\d+\t|[-–•*]\s+)(?=\w)")


def read_script(source: Source, language: Lithuanian) -> list[Line]:
    text, name = script_text(source), shown(source.script)
    if source.kind != "cuts" and _TIMED_LINE.match(text):
        remedy = "To keep those cuts, add --kind cuts"
        raise InputError(
            Diagnostic("holds times and labels", file=name, remedy=remedy, style="predicate")
        )
    if source.kind != "words":
        return prepare_script(text, language, name)
    entries = (_LIST_MARK.sub("", line).strip() for line in without_directions(text).split("\n"))
    return _lines([entry for entry in entries if re.search(r"\w", entry)], language, name)


def script_text(source: Source) -> str:
    path, name = source.folder / source.script, shown(source.script)
    if source.text is not None:
        return source.text
    if path.suffix.lower() in (*DOCUMENTS, ".lab") and source.kind != "cuts":
        # A document may hold pictures too.
        limit = MAX_TEXT_BYTES if path.suffix.lower() in ZIPPED_DOCUMENTS else MAX_SCRIPT_LETTERS
        text = read_text(path, name=name, limit=limit)
    else:
        text = _running_text(path, name)
    if len(text) > MAX_SCRIPT_LETTERS:
        cause = "has more text than the limit of 1 MB"
        raise InputError(Diagnostic(cause, file=name, remedy="Split it", style="predicate"))
    return text


def prepare_script(text: str, language: Lithuanian, name: str) -> list[Line]:
    """Split a script into sentences and pronounce them. Errors call the script `name`."""
    return _lines(split_sentences(without_directions(clean(text))), language, name)


def _lines(written: Sequence[str], language: Lithuanian, name: str) -> list[Line]:
    for number, sentence in enumerate(written, 1):
        if len(re.findall(r"\w+", sentence)) > MAX_SENTENCE_WORDS:
            raise InputError(
                Diagnostic(
                    f"it is longer than the limit of {MAX_SENTENCE_WORDS} words",
                    file=name,
                    place=f'sentence {number} ("{sentence[:30]}…")',
                    remedy="End each sentence with a full stop",
                )
            )
    try:
        lines = [Line(sentence, language.phrases(sentence)) for sentence in written]
    except InputError as error:
        raise InputError(error.diagnostic.within(name)) from error
    if not any(line.phrases for line in lines):
        remedy = "Put the text that was read in it"
        raise InputError(
            Diagnostic("is empty: it has no words", file=name, remedy=remedy, style="predicate")
        )
    return lines


def _running_text(path: Path, name: str) -> str:
    """Join an annotation's labels into a script. Without full stops, each is a paragraph."""
    with naming(name):
        tiers = speech_tiers(read_named(path, name))
    cues, previous = [], list[str]()
    for cue in in_order([segment for tier in tiers for segment in tier.segments]):
        lines = [
            re.sub(r"^\s*(?:[-–—]|>>)\s*(?!\d)", "", x).strip()
            for x in clean(cue.label).split("\n")
        ]
        # Rolling captions show each line twice.
        is_rolling = len(lines) > 1 and lines[:1] == previous[-1:]
        new_lines = lines[1:] if is_rolling else lines
        cues.append(" ".join(without_directions("\n".join(new_lines)).split()))
        previous = lines
    has_stops = sum(len(re.findall("[.!?]", cue)) for cue in cues) > len(cues) / _CUES_A_STOP
    return (" " if has_stops else "\n\n").join(cues)
