"""Measure the sentences that an older format left without measures, and cut nothing again."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from corpus_tools.corpus.changes import extension_of
from corpus_tools.corpus.records import Corpus, Entry
from corpus_tools.corpus.store import Stored
from corpus_tools.parallel.pool import Workers
from corpus_tools.quality.entries import lacks_measures, measured_from_files

# One sentence takes a few milliseconds, too little to be worth sending to a worker alone.
_BATCH_SENTENCES = 200


def with_all_measures(corpus: Corpus, stored: Stored, restored: Path, workers: Workers) -> Corpus:
    """`restored` is the folder under which this build has written lost files again."""
    lacking = filter(lacks_measures, corpus.entries)
    todo = [(entry, wav) for entry in lacking if (wav := _own_wav(stored, entry, restored))]
    batches = [todo[n : n + _BATCH_SENTENCES] for n in range(0, len(todo), _BATCH_SENTENCES)]
    results = workers.map(partial(_measure, stored.path.absolute()), batches)
    done = {entry.id: entry for batch in results for entry in batch}
    return replace(corpus, entries=[done.get(entry.id, entry) for entry in corpus.entries])


def _own_wav(stored: Stored, entry: Entry, restored: Path) -> Path | None:
    """A sentence's WAV as we wrote it, wherever a person has moved it. A changed one is not."""
    written = f"{entry.stem}.wav"
    if (restored / written).is_file():
        return restored / written
    for name in stored.sentence_files[entry.id]:
        if extension_of(name) == "wav" and not stored.is_changed(name, written):
            return stored.path.absolute() / name
    return None


def _measure(corpus: Path, batch: Sequence[tuple[Entry, Path]]) -> list[Entry]:
    return [measured_from_files(corpus, entry, wav) for entry, wav in batch]
