"""Take in the corrections to a whole corpus, as one transaction."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from corpus_tools._util.files import AnyPath
from corpus_tools.corpus import layout
from corpus_tools.corpus.records import Entry
from corpus_tools.corpus.store import check_readable, open_corpus
from corpus_tools.corpus.transaction import is_half_published, staging
from corpus_tools.models.file import Model
from corpus_tools.parallel.pool import reproducible_arithmetic
from corpus_tools.transcripts.languages import Lithuanian
from corpus_tools.workflows.describe import describe
from corpus_tools.workflows.review.recordings import Reviewer
from lexicon import InputError
from lexicon.errors import Diagnostic


@dataclass(frozen=True, kw_only=True)
class Review:
    """What `review_corpus` did.

    Attributes:
        entries: The sentences that changed, as they are now.
        problems: Changes that could not be taken in, each with its cause.
        warnings: What else is worth knowing.
    """

    entries: Sequence[Entry]
    problems: Sequence[str]
    warnings: Sequence[str]


def review_corpus(
    corpus: AnyPath,
    *,
    source: AnyPath | None = None,
    accept: Iterable[str] = (),
    reject: Iterable[str] = (),
) -> Review:
    """Take in what a person has changed in a corpus's files. Later builds keep those sentences.

    Args:
        source: The folder of recordings, which a cut needs if it was widened or added.
        accept: The ids of sentences to accept.
        reject: The ids of sentences to reject.
    """
    path = Path(corpus)
    verdicts = dict.fromkeys(accept, layout.ACCEPTED) | dict.fromkeys(reject, layout.REJECTED)
    if not is_half_published(path):
        check_readable(path)
    with staging(path, keep_work=True) as stage, reproducible_arithmetic():
        stored = open_corpus(path)
        if unknown := sorted(verdicts.keys() - {entry.id for entry in stored.corpus.entries}):
            cause = f"has no sentence {', '.join(unknown)}"
            raise InputError(Diagnostic(cause, file=str(path), style="predicate"))
        model, overrides = Model.load(path / layout.MODEL), stored.overrides()
        reviewer = Reviewer(
            stored,
            model.acoustic,
            Lithuanian(overrides),
            Path(source) if source else None,
            stage.new,
        )
        parts = [reviewer.review(recording, verdicts) for recording in stored.corpus.recordings]
        if reviewer.changed:
            entries = [entry for part in parts for entry in part.entries]
            whole = replace(stored.corpus, entries=entries, recordings=[p.recording for p in parts])
            describe(stage.new, whole, stored.settings, overrides, model)
            stage.publish(stale=reviewer.stale)
    diagnostics = reviewer.diagnostics
    return Review(
        entries=reviewer.changed, problems=diagnostics.problems, warnings=diagnostics.warnings
    )
