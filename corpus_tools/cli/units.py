"""`garsynas units`."""

from dataclasses import replace
from pathlib import Path
from typing import get_args

import click

from corpus_tools._util.files import write_text
from corpus_tools.cli import options
from corpus_tools.cli.streams import name_of, read_input, write_output
from lexicon import UnitSet, choose_units, format_lexicon, read_overrides
from lexicon.dictionaries import DictionaryFormat, is_dictionary, parse_entries
from lexicon.unit_sets import Counting, Form, Rewriting

# Occurrences: Laurinčiukaitė (2008) keeps the syllables that are counted more often.
_THRESHOLD = 50


@click.command()
@options.text_file
@click.option(
    "--set",
    "counting",
    type=click.Choice(get_args(Counting), case_sensitive=False),
    metavar="[H_1|H_2]",
    help="Count syllables in the lexicon (H_1) or in the text (H_2).  [default: H_2 for a text]",
)
@click.option(
    "--threshold",
    type=click.IntRange(min=0),
    metavar="N",
    help="Keep the syllables counted more than N times.  [default: 50]",
)
@click.option(
    "--size", type=click.IntRange(min=0), metavar="N", help="Keep the N commonest syllables."
)
@click.option(
    "--rewrite",
    type=click.Choice(get_args(Rewriting), case_sensitive=False),
    metavar="[SP|P]",
    default="SP",
    show_default=True,
    help="Write other syllables as kept syllables and phonemes (SP), or as phonemes (P).",
)
@click.option(
    "--form",
    type=click.Choice(get_args(Form), case_sensitive=False),
    metavar="[K|M]",
    help="Pool the phonemes into five classes (K), or drop the marks of palatalisation (M).",
)
@click.option(
    "--context",
    is_flag=True,
    help="Write each unit with the phonemes on either side of it: a-mai+n.",
)
@click.option(
    "--table",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write each unit's count and coverage to this tab-separated file.",
)
@options.dictionary_format
@options.prefixes
@options.dictionary
@options.exceptions
def units(
    file: Path,
    counting: Counting | None,
    threshold: int | None,
    size: int | None,
    rewrite: Rewriting,
    form: Form | None,
    context: bool,
    table: Path | None,
    dictionary_format: DictionaryFormat,
    prefixes: bool,
    dictionary: Path | None,
    exceptions: Path | None,
) -> None:
    """Choose syllables and phonemes as units, and rewrite a lexicon in them.

    FILE, or standard input, is a training text, or a phoneme lexicon as `garsynas lexicon` writes
    it. The lexicon that comes out has its words and those of the --dictionary.

    \b
    Example:
      garsynas units news.txt --size 223 --table counts.tsv > syllables.dict
    """
    if threshold is not None and size is not None:
        raise click.UsageError("Give --threshold or --size, not both.")
    inputs = (path for path in (file, dictionary, exceptions) if path and path.exists())
    if table and table.exists() and any(map(table.samefile, inputs)):
        raise click.UsageError(f"--table would overwrite the input {table}.")
    overrides = read_overrides(dictionary=dictionary, exceptions=exceptions)
    text = read_input(file)
    if is_dictionary(text):
        if counting == "H_2":
            raise click.UsageError(
                "H_2 counts in a text. Give that, and this lexicon as --dictionary."
            )
        listed = {**parse_entries(text, name_of(file))[0], **overrides.dictionary}
        overrides, text, counting = replace(overrides, dictionary=listed), "", "H_1"
    chosen = choose_units(
        text,
        counting=counting or "H_2",
        threshold=_THRESHOLD if threshold is None else threshold,
        size=size,
        rewriting=rewrite,
        form=form,
        context=context,
        prefixes=prefixes,
        overrides=overrides,
    )
    if table:
        write_text(table, _table(chosen))
    write_output(format_lexicon(chosen.lexicon, dictionary_format))
    kept = sum(row.kept for row in chosen.syllables)
    click.echo(
        f"Kept {kept} of {len(chosen.syllables)} syllables, which cover {chosen.coverage:.1%} of "
        f"those counted. The lexicon has {len(chosen.lexicon)} words in {len(chosen.units)} units.",
        err=True,
    )


def _table(chosen: UnitSet) -> str:
    """Syllables from the commonest down, then the lexicon's other units."""
    uses = dict(chosen.units)
    rows = ["unit\tkind\tcount\tcoverage\tuses"]
    for name, count, coverage, kept in chosen.syllables:
        kind, used = ("syllable", uses.pop(name, 0)) if kept else ("rewritten", 0)
        rows.append(f"{name}\t{kind}\t{count}\t{coverage:.4f}\t{used}")
    for name, used in uses.items():
        rows.append(f"{name}\t{'in context' if {'-', '+'} & set(name) else 'phoneme'}\t\t\t{used}")
    return "\n".join(rows) + "\n"
