"""`garsynas match`."""

import math
from pathlib import Path
from typing import Any

import click

import corpus_tools
from corpus_tools._util.files import safe_path
from corpus_tools.cli import options
from corpus_tools.cli.runs import finish
from corpus_tools.cli.streams import write_output
from corpus_tools.reports.wording import percent


@click.command()
@click.argument("templates", type=options.FILE_OR_FOLDER)
@click.argument("tests", type=options.FILE_OR_FOLDER)
@click.option(
    "--features",
    type=click.Choice(["mfcc", "mel", "lpc", "formants"]),
    default="mfcc",
    show_default=True,
)
@click.option(
    "--warping",
    type=click.Choice(["sakoe-chiba", "itakura", "linear"]),
    default="sakoe-chiba",
    show_default=True,
)
@click.option(
    "--band",
    type=options.Number(0.01, 10),
    default=0.5,
    show_default=True,
    help="How far a path may stray, in template lengths.",
)
@click.option(
    "--endpoints/--no-endpoints", default=True, help="Cut the silence off first.  [default: cut]"
)
@click.option(
    "--pruning",
    type=options.Number(1, 100),
    metavar="A",
    help="Keep a speaker's shortest take of a word, for tests up to A times as long.",
)
@click.option(
    "--other-speakers", is_flag=True, help="Leave out the templates of each test's own speaker."
)
@click.option(
    "--formants", "chosen", default="1,2,3", show_default=True, help="Which formants to use."
)
@click.option(
    "--order", type=int, default=10, show_default=True, help="Of the formants' polynomial."
)
@click.option("--antisymmetric", is_flag=True, help="Take the formants from Q(z), not P(z).")
@click.option(
    "--frame",
    type=float,
    default=45.35,
    metavar="MS",
    show_default=True,
    help="The formants' frame.",
)
@click.option("--hertz", is_flag=True, help="Formants in hertz, not mels.")
@click.option(
    "--verify",
    is_flag=True,
    help="Accept or reject each test as the speaker whose folder it is in.",
)
@click.option(
    "--threshold",
    type=options.Number(0),
    help="The greatest distance to accept.  [default: that of equal errors]",
)
@click.option(
    "--figures",
    type=click.Path(file_okay=False, path_type=Path),
    help="Draw each test's path into this folder.",
)
def match(
    templates: Path,
    tests: Path,
    verify: bool,
    threshold: float | None,
    figures: Path | None,
    **settings: Any,
) -> None:
    """Name each test by its nearest template, and print its stem and label.

    TEMPLATES holds recordings of single words, each with a .txt of the same name, and a folder for
    each speaker. If the tests have texts too, the accuracy is told.

    \b
    Examples:
      garsynas match templates tests
      garsynas match templates tests --features lpc --warping itakura --verify
    """
    try:
        formants = corpus_tools.Formants(
            chosen=[int(number) for number in settings.pop("chosen").split(",")],
            order=settings.pop("order"),
            symmetric=not settings.pop("antisymmetric"),
            frame_seconds=settings.pop("frame") / 1000,
            mel=not settings.pop("hertz"),
        )
    except ValueError as error:
        raise click.UsageError(f"The formants cannot be found: {error}.") from error
    if (verify or threshold is not None) and settings["other_speakers"]:
        raise click.UsageError("--verify needs the speaker's own templates, not --other-speakers.")
    found = corpus_tools.match(templates, tests, formants=formants, **settings)
    if verify or threshold is not None:
        _verify(found, threshold)
    else:
        write_output("".join(f"{name}\t{one.label}\n" for name, one in found.matches.items()))
        if found.accuracy is not None:
            click.echo(f"Accuracy: {percent(found.accuracy)}.", err=True)
    if settings["pruning"]:
        click.echo(f"Pruning saved {percent(found.saved)} of the comparisons.", err=True)
    for name in (name for name, one in found.matches.items() if one.label):
        if figures:
            found.write_figure(name, safe_path(figures, f"{name}.png"))
    finish(found.warnings, found.problems)


def _verify(found: "corpus_tools.Matching", threshold: float | None) -> None:
    if equal := found.equal_error():
        click.echo(
            f"Equal error rate: {percent(equal[0])}, at a threshold of {equal[1]:.4g}.", err=True
        )
    if (limit := equal[1] if equal and threshold is None else threshold) is None:
        raise click.UsageError(
            "Give --threshold, or templates and tests in folders of several speakers."
        )
    for name, one in found.matches.items():
        # With one speaker's templates, every test claims to be that speaker.
        own = (
            one.speakers.get(one.speaker, math.inf)
            if len(one.speakers) != 1
            else min(one.speakers.values())
        )
        if math.isinf(own):
            found.warnings.append(
                f'{name}: no template of "{one.speaker}" could be compared with it.'
            )
        write_output(f"{name}\t{'accepted' if own <= limit else 'rejected'}\t{own:.4g}\n")
