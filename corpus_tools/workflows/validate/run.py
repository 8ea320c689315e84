"""Checking a source before a build, or a corpus after one."""

import re
from functools import partial
from pathlib import Path

from corpus_tools._util.diagnostics import Diagnostics, Finding
from corpus_tools._util.files import AnyPath
from corpus_tools.corpus import layout
from corpus_tools.corpus.transaction import is_half_published
from corpus_tools.importers.discovery import Kind, find_sources, with_speakers
from corpus_tools.parallel.pool import Workers
from corpus_tools.transcripts.languages import Lithuanian
from corpus_tools.workflows.validate.corpus import check_corpus
from corpus_tools.workflows.validate.source import check_source
from lexicon import InputError, Overrides

_LEADING_FILE = re.compile(r"(.+?\.\w{2,8})(?=[ ,:])")


def validate(
    path: AnyPath,
    *,
    kind: Kind | None = None,
    speakers: AnyPath | None = None,
    jobs: int | None = None,
) -> list[Finding]:
    """Every fault in a folder of recordings or in a built corpus, errors first.

    `kind` and `speakers` are as for `build_corpus`.
    """
    path = Path(path)
    layout.check_source(path)
    layout.check_version(path)
    is_finished = (path / layout.DESCRIPTION).exists() and not is_half_published(path)
    if (path / layout.STAGING).is_dir() and not is_finished:
        return [
            Finding(
                "error",
                "missing",
                "",
                f"{path} is being written, or that was stopped. Build again.",
            )
        ]
    if layout.is_corpus_folder(path) or all(
        (path / n).exists() for n in (layout.CHECKSUMS, layout.MANIFEST)
    ):
        findings = list(check_corpus(path))
    else:
        findings = _in_source(path, kind, Path(speakers) if speakers else None, jobs)
    return sorted(findings, key=lambda finding: finding.severity)


def _in_source(
    path: Path, kind: Kind | None, speakers: Path | None, jobs: int | None
) -> list[Finding]:
    found, findings = Diagnostics(), []
    try:
        sources = find_sources(path, found, kind)
    except InputError as error:
        return [Finding("error", "pairs", "", str(error))]
    findings += [Finding("error", "pairs", _file_in(text), text) for text in found.problems]
    findings += [Finding("warning", "pairs", _file_in(text), text) for text in found.warnings]
    try:
        with_speakers(sources, path, speakers, table := Diagnostics())
        findings += [Finding("warning", "speakers", "", text) for text in table.warnings]
    except InputError as error:
        findings.append(Finding("error", "speakers", "", str(error)))
    with Workers(jobs) as workers:
        checked = workers.map(partial(check_source, language=Lithuanian(Overrides())), sources)
        return [*findings, *(finding for own in checked for finding in own)]


def _file_in(message: str) -> str:
    found = _LEADING_FILE.match(message)
    return found[1] if found else ""
