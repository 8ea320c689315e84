"""`garsynas train`."""

import time
from functools import partial
from pathlib import Path
from typing import Any

import click

import corpus_tools
from corpus_tools.cli import options
from corpus_tools.cli.runs import finish, unknown_words_warning
from corpus_tools.reports.wording import counted, length


def _checked_units(
    _context: click.Context, _option: click.Parameter, units: str | None
) -> str | None:
    from corpus_tools.acoustic.schemes import parse_units

    try:
        if units:
            parse_units(units)
    except ValueError as error:
        raise click.BadParameter(f"{error}.") from error
    return units


@click.command()
@click.argument("corpus", type=click.Path(path_type=Path))
@click.argument("out", metavar="MODEL", type=click.Path(dir_okay=False, path_type=Path))
@options.dictionary
@options.exceptions
@click.option(
    "--language",
    type=click.Choice(["lt", "other"]),
    help="Whether the speech is Lithuanian, or in another language that the dictionary "
    "describes.  [default: detected from the dictionary]",
)
@click.option("--model", type=options.FILE, help="Start training from this acoustic model.")
@click.option(
    "--flat-start",
    is_flag=True,
    help="Train from a flat start, without the model in the package, even for Lithuanian.",
)
@click.option(
    "--units",
    callback=_checked_units,
    help="The units to model: a phone set (MKD, MD, KD, D, MK, K), a syllable set (H_1P, "
    "H_2SP/300, H_1_K, H_1_M, H_1dPm, H_1dTm, …) or words.  [default: the aligner's own "
    "phones]",
)
@click.option(
    "--triphones/--monophones",
    default=None,
    help="Model units in context, with states tied by a decision tree, or without context.  "
    "[default: triphones from an hour of speech]",
)
@click.option(
    "--gaussians",
    type=click.IntRange(1, 64),
    metavar="N",
    help="The most Gaussians in a state's mixture.  [default: as many as the amount of speech "
    "allows]",
)
@options.jobs
@options.scheduler
def train(corpus: Path, out: Path, **settings: Any) -> None:
    """Train a GMM-HMM acoustic model, and save it as MODEL.

    CORPUS is a built corpus, or a tree of recordings, each with a .txt, .lab or .TextGrid of the
    same name, and a folder for each speaker. Lithuanian starts from the model in the package. With
    a dictionary, any other language has a flat start.

    \b
    Examples:
      garsynas train corpus readers.npz
      garsynas train corpus syllables.npz --units H_2SP --triphones
      garsynas train english english.npz --dictionary english.dict
    """
    if settings["model"] and settings["flat_start"]:
        raise click.UsageError("Give --model or --flat-start, not both.")
    started = time.perf_counter()
    run = corpus_tools.train_corpus(corpus, out, progress=partial(click.echo, err=True), **settings)
    click.echo(
        f"Trained {click.format_filename(out)} on {counted(run.recordings, 'recording')} "
        f"({length(run.seconds)}) in {length(time.perf_counter() - started)}."
    )
    finish([*run.warnings, *unknown_words_warning(run.unknown_words)], run.problems)
