"""`garsynas score`."""

import json
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

import corpus_tools
from corpus_tools.cli import options
from corpus_tools.cli.runs import finish
from corpus_tools.cli.streams import write_output
from corpus_tools.reports.wording import columns, figure

_COUNTS = ("words", "correct", "substitutions", "deletions", "insertions")
_MEASURES = ("zat", "zk", "zt")


@click.command()
@click.argument("reference", type=options.FILE_OR_FOLDER)
@click.argument("hypothesis", type=options.FILE_OR_FOLDER)
@click.option(
    "--costs",
    type=click.Choice(["nist", "htk", "equal", "timed"]),
    default="nist",
    show_default=True,
    help="The edit costs of the alignment: sclite's (nist), HResults' (htk), Levenshtein's "
    "(equal), or the time-weighted segment distance (timed).",
)
@click.option(
    "--speakers",
    type=options.FILE,
    help='A table of who speaks in each utterance, with "recording" and "speaker" columns.',
)
@click.option("--partial", is_flag=True, help="Score only the utterances that HYPOTHESIS has.")
@click.option(
    "--aligned",
    is_flag=True,
    help="Show each utterance's alignment, with the reference above the hypothesis.",
)
@options.as_json
def score(reference: Path, hypothesis: Path, aligned: bool, as_json: bool, **settings: Any) -> None:
    """Score recognised words by word error rate (WER).

    It prints, for each speaker and in all, the words correct (ZAT), the errors (ZK), the word
    accuracy (ZT) and the WER, which is the usual name of ZK.

    REFERENCE and HYPOTHESIS are each a file with an id and its words on each line, an MLF, a CTM,
    a folder of transcripts, or a built corpus.

    \b
    Example:
      garsynas score tests heard.txt --aligned
    """
    scores = corpus_tools.score(reference, hypothesis, **settings)
    if as_json:
        whole = {
            "version": 1,
            "total": _figures(scores.total),
            "speakers": {name: _figures(one) for name, one in scores.speakers.items()},
            "utterances": {
                n: _figures(one) | {"pairs": one.pairs} for n, one in scores.utterances.items()
            },
        }
        write_output(json.dumps(whole, ensure_ascii=False) + "\n")
    else:
        named = list(scores.speakers.items()) if len(scores.speakers) > 1 else []
        named.append(("all", scores.total))
        header = [
            "Speaker",
            "Words",
            "Correct",
            "Sub",
            "Del",
            "Ins",
            "ZAT %",
            "ZK %",
            "ZT %",
            "WER %",
        ]
        table = columns([header, *([name or "?", *_cells(one)] for name, one in named)])
        if aligned:
            write_output("".join(_alignments(scores)))
        write_output(table)
    finish(scores.warnings, scores.problems)


def _figures(one: "corpus_tools.Score") -> dict[str, Any]:
    values = {name: getattr(one, name) for name in (*_COUNTS, *_MEASURES)}
    values |= {f"{name}_margin": one.margin(name) for name in _MEASURES}  # type: ignore[arg-type]
    values["wer"] = one.wer
    return {name: None if math.isnan(value) else round(value, 4) for name, value in values.items()}


def _cells(one: "corpus_tools.Score") -> list[str]:
    values = _figures(one)
    measures = (f"{figure(values[m], 1)} ± {figure(values[f'{m}_margin'], 1)}" for m in _MEASURES)
    return [*(str(values[name]) for name in _COUNTS), *measures, figure(values["wer"], 1)]


def _alignments(scores: "corpus_tools.Scores") -> Iterator[str]:
    from corpus_tools.agreement.distance import DELETION, INSERTION, MATCH, SUBSTITUTION
    from corpus_tools.recognition.scoring import edit_kind

    letters = {MATCH: "", SUBSTITUTION: "S", DELETION: "D", INSERTION: "I"}
    for name, one in scores.utterances.items():
        marks = [letters[edit_kind(*pair)] for pair in one.pairs]
        said, heard = ([pair[side] or "*" for pair in one.pairs] for side in (0, 1))
        yield f"{name}\n{columns([['REF', *said], ['HYP', *heard], ['', *marks]], numbers=False)}\n"
