"""Write again the files that a corpus has lost, exactly as they were."""

from contextlib import suppress
from pathlib import Path

from corpus_tools.audio.reading import excerpts
from corpus_tools.corpus.changes import read_original
from corpus_tools.corpus.records import Recording
from corpus_tools.corpus.store import Stored
from corpus_tools.corpus.writer import write_overview, write_sentence
from corpus_tools.importers.discovery import Source, open_source
from lexicon import InputError


def restore(
    stored: Stored, recording: Recording, source: Source, root: Path, *, is_same: bool
) -> bool:
    """Whether all could be. Of a recording that has changed, only corrected sentences are kept."""
    entries = stored.entries_of[recording.name]
    lost = sorted(
        (e.cut, e.id, e)
        for e in entries
        if e.cut and stored.lacking(e) and (is_same or e.corrected)
    )
    originals = [read_original(stored, entry) for *_, entry in lost]
    if None in originals:
        return False
    if is_same and recording.overview and not (stored.path / recording.overview).exists():
        write_overview(root, recording, entries)
    if not lost:
        return True
    with suppress(InputError):
        audio = open_source(source)
        cuts = excerpts(audio, [cut for cut, *_ in lost])
        for (*_, entry), tiers, samples in zip(lost, originals, cuts, strict=True):
            write_sentence(root, entry, samples, audio.rate, tiers or [])
            for name in set(entry.files) - set(stored.lacking(entry)):
                (root / name).unlink()
        return True
    return False
