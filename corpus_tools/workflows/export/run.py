"""Write a corpus for other toolkits."""

from collections.abc import Iterable
from pathlib import Path
from typing import Literal, get_args

from corpus_tools._util.diagnostics import Diagnostics
from corpus_tools._util.files import AnyPath
from corpus_tools.annotation.status import Status
from corpus_tools.corpus import layout
from corpus_tools.corpus.changes import has_edit
from corpus_tools.corpus.store import open_corpus
from corpus_tools.corpus.transaction import read_checksums, rescue_warnings, staging
from corpus_tools.workflows.export import toolkits as writers
from corpus_tools.workflows.export.description import write_description
from corpus_tools.workflows.export.selection import Selection, clips_of
from corpus_tools.workflows.results import Run
from lexicon import InputError
from lexicon.errors import Diagnostic, check_choices
from lexicon.lexicons import written_as
from lexicon.words import pronunciations

Toolkit = Literal["kaldi", "htk", "mfa", "lhotse", "huggingface"]

_WRITERS = {
    "kaldi": writers.write_kaldi,
    "htk": writers.write_htk,
    "mfa": writers.write_mfa,
    "lhotse": writers.write_lhotse,
    "huggingface": writers.write_huggingface,
}


def export_corpus(
    corpus: AnyPath,
    out: AnyPath,
    *,
    toolkits: Iterable[Toolkit] = get_args(Toolkit),
    doubtful: bool = False,
) -> Run:
    """Write a folder for each toolkit under `out`, and a description of the corpus.

    Args:
        doubtful: Take the sentences that await review too, not only the accepted ones.
    """
    corpus, out, chosen = Path(corpus), Path(out), list(toolkits)
    check_choices(*((toolkit, Toolkit) for toolkit in chosen))
    stored, diagnostics = open_corpus(corpus), Diagnostics()
    layout.check_destination(corpus, out)
    kept = (Status.ACCEPTED, Status.REVIEW) if doubtful else (Status.ACCEPTED,)
    entries = [entry for entry in stored.corpus.entries if entry.status in kept and entry.text]
    if not (clips := list(clips_of(corpus, entries, diagnostics))):
        closing = Diagnostic(
            "has no accepted sentence to export", file=str(corpus), style="predicate"
        )
        raise InputError(*diagnostics.errors, closing)
    words, overrides = sorted({w for c in clips for w in c.entry.text.split()}), stored.overrides()
    selection = Selection(clips, written_as({w: pronunciations(w, overrides) for w in words}))
    with staging(out) as stage:
        write_description(stage.new, selection)
        for toolkit in chosen:
            _WRITERS[toolkit](stage.new / toolkit, selection)
        earlier = [name for name in read_checksums(out) if name.partition("/")[0] in chosen]
        diagnostics.add(*rescue_warnings(stage.publish(stale=earlier)))
    if waiting := sum(has_edit(stored, entry) for entry in stored.corpus.entries):
        cause = f"{waiting} of the sentences have edits that `garsynas review` has not taken in"
        diagnostics.add(Diagnostic(cause, severity="warning"))
    return Run(
        recordings=len(clips),
        seconds=sum(clip.seconds for clip in clips),
        doubts=[],
        unknown_words={},
        problems=diagnostics.problems,
        warnings=diagnostics.warnings,
    )
