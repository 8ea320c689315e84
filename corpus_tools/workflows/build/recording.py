"""Turn what was found in one recording into its records and files."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import NamedTuple

from corpus_tools._util.files import shown
from corpus_tools.annotation.model import Tier
from corpus_tools.annotation.status import Status
from corpus_tools.audio.reading import Audio, AudioFile, excerpts
from corpus_tools.corpus.ids import fresh_ids, last_number_among, sentence_ids
from corpus_tools.corpus.records import Built, Entry, Recording, place_in_time
from corpus_tools.corpus.splits import Split
from corpus_tools.corpus.writer import write_overview, write_sentence
from corpus_tools.importers.checks import warnings_on
from corpus_tools.importers.discovery import Source
from corpus_tools.quality.entries import measured
from corpus_tools.quality.measures import measure_quality
from corpus_tools.segmentation.results import Segmentation, Sentence
from lexicon.errors import Diagnostic

_SAME_LENGTH_SECONDS = 0.02
# Two cuts may share this much of a pause.
_SHARED_SECONDS = 0.45


class Job(NamedTuple):
    """A recording to work on.

    Attributes:
        earlier: Its sentences in the corpus so far.
        held: The ids of those that a person has changed, which stay as they are.
        duration: Its length when they were cut.
    """

    source: Source
    fingerprint: str
    earlier: Sequence[Entry] = ()
    held: Sequence[str] = ()
    last_number: int = 0
    duration: float = 0.0


def write_recording(
    job: Job,
    segmentation: Segmentation,
    audio: AudioFile | None,
    root: Path,
    problem: Diagnostic | None = None,
) -> Built:
    """Write the sentences' files and the overview under `root`. The splits are not yet chosen."""
    source, sentences = job.source, segmentation.sentences
    if source.kind == "sentences":
        ids = [source.prefix] * len(sentences)
    else:
        fresh = fresh_ids(source.prefix, job.last_number)
        ids = sentence_ids([sentence.script for sentence in sentences], job.earlier, fresh)
    held = {entry.id: entry for entry in job.earlier if entry.id in job.held}
    is_replaced = (
        audio and held and abs(segmentation.duration - job.duration) > _SAME_LENGTH_SECONDS
    )
    in_place = [] if is_replaced else list(held.values())
    speakers = segmentation.speakers or [source.speaker] * len(ids)
    entries = [
        held.get(id) or _clear_of(in_place, _entry(id, source.name, speaker, sentence))
        for id, speaker, sentence in zip(ids, speakers, sentences, strict=True)
    ]
    warnings: list[Diagnostic] = []
    if audio:
        new = [pair for pair in zip(entries, sentences, strict=True) if pair[0].id not in held]
        written = write_sentences(root, [(entry, one.tiers) for entry, one in new], audio)
        entries = [written.get(entry.id, entry) for entry in entries]
        text = "".join(sentence.script for sentence in sentences)
        warnings += warnings_on(source, audio, segmentation.duration, text)
    if is_replaced:
        cause = (
            f"has changed its length. The times of your corrected sentences ({', '.join(held)}) "
            "are still those of the old recording"
        )
        file = shown(source.audio)
        warnings.append(Diagnostic(cause, file=file, severity="warning", style="predicate"))
    for entry in (entry for entry in held.values() if entry.id not in ids):
        place_in_time(entries, entry)
    recording = Recording(
        name=source.name,
        audio=shown(source.audio),
        script=shown(source.script),
        speaker=source.speaker,
        duration=segmentation.duration,
        unscripted=segmentation.unscripted,
        kind=source.kind,
        prefix=source.prefix,
        last_number=max(job.last_number, last_number_among(ids, source.prefix)),
        fingerprint=job.fingerprint,
        problem=str(problem or ""),
        warnings=tuple(map(str, warnings)),
    )
    write_overview(root, recording, entries)
    return Built(recording, entries)


def write_sentences(
    root: Path, sentences: Iterable[tuple[Entry, Sequence[Tier]]], audio: AudioFile
) -> dict[str, Entry]:
    """Write and measure the entries that have a cut, reading the audio once; return them by id."""
    in_order = sorted(
        (entry.cut, entry.id, entry, tiers) for entry, tiers in sentences if entry.cut
    )
    sounds = excerpts(audio, [cut for cut, *_ in in_order])
    written = {}
    for (*_, entry, tiers), samples in zip(in_order, sounds, strict=True):
        write_sentence(root, entry, samples, audio.rate, tiers)
        written[entry.id] = measured(entry, samples, audio.rate, tiers)
    return written


def measured_sentences(sentences: Sequence[Sentence], audio: Audio) -> list[Sentence]:
    """The sentences with the measures of their sound, for a caller that writes no files."""
    in_order = sorted(
        ((one.start, one.end), number)
        for number, one in enumerate(sentences)
        if one.start is not None and one.end is not None
    )
    result = list(sentences)
    sounds = excerpts(audio, [cut for cut, _ in in_order])
    for (_, number), samples in zip(in_order, sounds, strict=True):
        quality = measure_quality(samples, audio.rate, sentences[number].tiers)
        result[number] = replace(sentences[number], **asdict(quality))
    return result


def _entry(id: str, recording: str, speaker: str, sentence: Sentence) -> Entry:
    return Entry(
        id=id,
        recording=recording,
        script=sentence.script,
        text=sentence.text,
        speaker=speaker,
        start=sentence.start,
        end=sentence.end,
        status=sentence.status,
        reason=sentence.reason,
        confidence=sentence.confidence,
        split=Split.TRAIN,
        heard=sentence.heard,
        doubts=sentence.doubts,
    )


def _clear_of(held: Sequence[Entry], entry: Entry) -> Entry:
    """Mark an entry missing if a corrected sentence already holds its speech."""
    for other in held:
        if entry.cut and other.cut:
            shared = min(entry.cut[1], other.cut[1]) - max(entry.cut[0], other.cut[0])
            if shared > min(_SHARED_SECONDS, entry.duration / 2):
                reason = f"Its speech lies in {other.id}, which a person has corrected."
                return replace(
                    entry,
                    start=None,
                    end=None,
                    status=Status.MISSING,
                    reason=reason,
                    confidence=0.0,
                    heard=None,
                    doubts=(),
                )
    return entry
