"""Check one recording and its text, in a small part of the time that building it takes."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools._util.diagnostics import Finding
from corpus_tools._util.files import shown
from corpus_tools._util.wording import clock
from corpus_tools.annotation.files import read_named
from corpus_tools.annotation.tidying import speech_tiers
from corpus_tools.audio.reading import AudioFile, mono
from corpus_tools.features.mfcc import FRAME_RATE, HIGHEST_HZ, audible_features
from corpus_tools.features.vad import energy_vad
from corpus_tools.importers.checks import warnings_on
from corpus_tools.importers.discovery import DOCUMENTS, Source, open_source
from corpus_tools.importers.scripts import read_script
from corpus_tools.transcripts.languages import Lithuanian
from lexicon import InputError
from lexicon.errors import naming
from lexicon.io.decoding import code_page_of

# Read news has about 13 phones a second, pauses included, and 19 in a second of loud sound.
_MOST_PHONES_A_SECOND, _FEWEST_PHONES_A_LOUD_SECOND = 22, 5
_CLIPPED_SHARE = 0.001


class _Metered:
    """Counts, as the audio is read, the samples that lie flat at a channel's peak."""

    def __init__(self, audio: AudioFile) -> None:
        self.audio, self.rate = audio, audio.rate
        self.peak, self.flat, self.samples = 0.0, 0, 1

    def blocks(self) -> Iterator[Floats]:
        for block in self.audio.channels():
            sizes = np.abs(np.nan_to_num(block))
            if (peak := float(sizes.max(initial=0))) > 1.01 * self.peak:
                self.peak, self.flat = peak, 0
            # Lossy coding leaves a flat top rippling about full scale.
            top = sizes >= min(0.9995 * self.peak, 0.99)
            self.flat += int(np.count_nonzero(top[1:] & top[:-1]))
            self.samples += block.size
            yield mono(block)


def check_source(source: Source, language: Lithuanian) -> list[Finding]:
    audio, script = shown(source.audio), shown(source.script)
    findings, phones, text, reach = [], 0, "", 0.0
    try:
        phones, text, reach = _text(source, language)
        findings += _encoding(source.folder / source.script, script) if source.text is None else []
    except InputError as error:
        findings.append(Finding("error", "script", script, str(error)))
    try:
        meter = _Metered(open_source(source))
        features = audible_features(meter, audio)
    except InputError as error:
        return [*findings, Finding("error", "audio", audio, str(error))]
    seconds, loud = features.seconds, float(energy_vad(features.loudness).sum()) / FRAME_RATE
    notes = [
        ("audio" if note.startswith(audio) else "encoding", note)
        for note in warnings_on(source, meter.audio, seconds, text)
    ]
    if (share := meter.flat / meter.samples) > _CLIPPED_SHARE:
        notes.append(
            (
                "clipping",
                f"{audio} is clipped in {100 * share:.1f}% of its samples. Use a quieter copy if "
                "there is one.",
            )
        )
    if meter.rate < 2 * HIGHEST_HZ:
        notes.append(
            (
                "audio",
                f"{audio} has a rate of only {meter.rate} Hz, so expect more sentences to review.",
            )
        )
    if phones > _MOST_PHONES_A_SECOND * seconds or reach > seconds + 0.1:
        notes.append(
            (
                "length",
                f"{script} is too long for the {clock(seconds)} of {audio}. Check that the two "
                "belong together.",
            )
        )
    elif 0 < phones < _FEWEST_PHONES_A_LOUD_SECOND * loud and source.kind != "cuts":
        notes.append(
            (
                "length",
                f"{script} is too short for the {clock(seconds)} of {audio}, unless most of that "
                "is music or unscripted.",
            )
        )
    files = {"encoding": script, "length": script}
    return [
        *findings,
        *(Finding("warning", check, files.get(check, audio), note) for check, note in notes),
    ]


def _text(source: Source, language: Lithuanian) -> tuple[int, str, float]:
    """How many phones it has, the text, and the time up to which it has cuts."""
    lines, reach = read_script(source, language), 0.0
    if source.kind == "cuts":
        with naming(name := shown(source.script)):
            tiers = speech_tiers(read_named(source.folder / source.script, name))
        reach = max(tier.segments[-1].end for tier in tiers)
    phones = sum(len(word.units) for line in lines for word in line.likeliest_words)
    return phones, "".join(line.text for line in lines), reach


def _encoding(path: Path, name: str) -> list[Finding]:
    page = code_page_of(path.read_bytes()) if path.suffix.lower() not in DOCUMENTS[1:] else None
    message = f"{name} is not Unicode, and is read as {page}. Check its Lithuanian letters."
    return [Finding("warning", "encoding", name, message)] if page else []
