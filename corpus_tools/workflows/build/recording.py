"""Turn what was found in one recording into its records and files."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from corpus_tools._util.arrays import Floats
from corpus_tools._util.files import shown
from corpus_tools.annotation.model import Segment, Tier
from corpus_tools.annotation.speakers import Turn
from corpus_tools.annotation.status import Status
from corpus_tools.audio.reading import AudioFile, channel_excerpts
from corpus_tools.audio.spans import AudioSpan
from corpus_tools.corpus.ids import fresh_ids, last_number_among, sentence_ids
from corpus_tools.corpus.records import Entry, Recording, place_in_time
from corpus_tools.corpus.splits import Split
from corpus_tools.corpus.writer import write_sentence
from corpus_tools.diarization.plda import Voice
from corpus_tools.diarization.turns import Utterance
from corpus_tools.diarization.voices import shipped_voice_model
from corpus_tools.importers.checks import loose_script, warnings_on
from corpus_tools.importers.discovery import Source
from corpus_tools.quality.entries import measured
from corpus_tools.segmentation.results import Segmentation, Sentence
from corpus_tools.transcripts.turns import heard_turns
from lexicon.errors import Diagnostic

_SAME_LENGTH_SECONDS = 0.02
# Two cuts may share this much of a pause.
_SHARED_SECONDS = 0.45


class Job(NamedTuple):
    """A recording to work on.

    Attributes:
        diarize: Whether its speakers and its channels are to be told apart.
        earlier: Its sentences in the corpus so far.
        held: The ids of those that a person has changed, which stay as they are.
        duration: Its length when they were cut.
        is_lithuanian: Whether its script should have Lithuanian letters.
    """

    source: Source
    fingerprint: str
    diarize: bool
    earlier: Sequence[Entry] = ()
    held: Sequence[str] = ()
    last_number: int = 0
    duration: float = 0.0
    is_lithuanian: bool = True


class Written(NamedTuple):
    """A recording's records; and by each sentence's id, its voice and its place in the script."""

    recording: Recording
    entries: Sequence[Entry]
    utterances: Mapping[str, Utterance]
    numbers: Mapping[str, int]


# Writes the files of these sentences, given by their indices. Yields each that has a cut, with the
# measures of its sound and with its voice, if that is wanted.
SentenceWriter = Callable[[Mapping[int, Entry]], Iterable[tuple[Entry, Voice | None]]]


def write_recording(
    job: Job,
    segmentation: Segmentation,
    turns: Sequence[Turn],
    audio: AudioFile | None,
    root: Path,
    problem: Diagnostic | None = None,
    writer: SentenceWriter | None = None,
) -> Written:
    """Write the sentences' files under `root`. Their speakers and splits are not yet chosen.

    Args:
        turns: Who is said to speak each sentence.
        writer: By default the files are cut from `audio`.
    """
    source, sentences = job.source, segmentation.sentences
    fresh = fresh_ids(source.prefix, job.last_number)
    if source.kind == "sentences":
        ids = [source.prefix] * len(sentences)
    else:
        ids = sentence_ids([sentence.script for sentence in sentences], job.earlier, fresh)
    held_ids = set(job.held)
    held = {entry.id: entry for entry in job.earlier if entry.id in held_ids}
    is_replaced = (
        audio and held and abs(segmentation.duration - job.duration) > _SAME_LENGTH_SECONDS
    )
    in_place = [] if is_replaced else list(held.values())
    if source.kind != "sentences":
        ids = [
            next(fresh) if id in held and _is_more_than(held[id], sentence, in_place) else id
            for id, sentence in zip(ids, sentences, strict=True)
        ]
    channels = segmentation.channels or [0] * len(ids)
    entries = [
        held.get(id) or _clear_of(in_place, _entry(id, source, sentence, channel))
        for id, sentence, channel in zip(ids, sentences, channels, strict=True)
    ]
    comments = {entry.id: entry.comment for entry in job.earlier}
    entries = [replace(entry, comment=comments.get(entry.id, "")) for entry in entries]
    voices: dict[str, Voice | None] = {}
    warnings: list[Diagnostic] = []
    if audio:
        writer = writer or partial(_cut_out, sentences, audio, root, job.diarize)
        written = {}
        for entry, voice in writer({n: e for n, e in enumerate(entries) if e.id not in held}):
            written[entry.id], voices[entry.id] = entry, voice
        entries = [written.get(entry.id, entry) for entry in entries]
        text = "".join(sentence.script for sentence in sentences) if job.is_lithuanian else ""
        warnings += warnings_on(source, audio, segmentation.duration, text)
        warnings += loose_script(source, [s.doubts for s in sentences if s.start is not None])
    if is_replaced:
        cause = (
            f"has changed its length. The times of your corrected sentences ({', '.join(held)}) "
            "are still those of the old recording"
        )
        file = shown(source.audio)
        warnings.append(Diagnostic(cause, file=file, severity="warning", style="predicate"))
    numbers = dict(zip(ids, segmentation.numbers or range(len(ids)), strict=True))
    for entry in (entry for entry in held.values() if entry.id not in numbers):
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
    turns = heard_turns(turns, [sentence.start is not None for sentence in sentences])
    nobody = shipped_voice_model().nobody
    utterances = {
        id: Utterance(voices.get(id) or nobody, turn) for id, turn in zip(ids, turns, strict=True)
    }
    return Written(recording, entries, utterances if job.diarize else {}, numbers)


def _cut_out(
    sentences: Sequence[Sentence],
    audio: AudioFile,
    root: Path,
    with_voices: bool,
    entries: Mapping[int, Entry],
) -> Iterator[tuple[Entry, Voice | None]]:
    pairs = ((entry, sentences[index].tiers) for index, entry in entries.items())
    for entry, samples, tiers in write_sentences(root, pairs, audio):
        sound = samples, audio.rate, tiers
        yield (
            measured(entry, *sound),
            shipped_voice_model().voice_of(*sound) if with_voices else None,
        )


def write_sentences(
    root: Path, sentences: Iterable[tuple[Entry, Sequence[Tier]]], audio: AudioFile
) -> Iterator[tuple[Entry, Floats, Sequence[Tier]]]:
    """Write each entry that has a cut, and yield it with its samples and its tiers."""
    placed = [(entry, tiers) for entry, tiers in sentences if entry.cut]
    cuts = [(*entry.cut, entry.channel) for entry, _ in placed if entry.cut]
    if isinstance(audio, AudioSpan):
        cuts = [(audio.own_time(start), audio.own_time(end), n) for start, end, n in cuts]
    for number, samples in channel_excerpts(audio, cuts):
        entry, tiers = placed[number]
        write_sentence(root, entry, samples, audio.rate, tiers)
        yield entry, samples, tiers


def _entry(id: str, source: Source, sentence: Sentence, channel: int) -> Entry:
    return Entry(
        id=id,
        recording=source.name,
        script=sentence.script,
        text=sentence.text,
        speaker=sentence.speaker or source.speaker,
        start=sentence.start,
        end=sentence.end,
        status=sentence.status,
        reason=sentence.reason,
        confidence=sentence.confidence,
        split=Split.TRAIN,
        heard=sentence.heard,
        doubts=sentence.doubts,
        channel=channel,
    )


def _is_more_than(piece: Entry, sentence: Sentence, held: Sequence[Entry]) -> bool:
    """Whether a corrected entry is only a piece of a sentence, as after a change of the limit.

    It must not then stand for the sentence, whose other words would go unlisted.
    """
    if piece.script == sentence.script or piece.script not in sentence.script:
        return False
    whole = Segment(sentence.start or 0, sentence.end or 0, "")
    spans = [span for entry in held if (span := entry.cut or entry.rejected)]
    covered = sum(whole.overlap(Segment(span[0], span[1], "")) for span in spans)
    return whole.duration - covered > 2 * _SHARED_SECONDS


def _clear_of(held: Sequence[Entry], entry: Entry) -> Entry:
    """Mark an entry missing if a corrected sentence already holds its speech."""
    for other in held:
        if entry.cut and other.cut and entry.channel == other.channel:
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
