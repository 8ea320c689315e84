"""`garsynas recognize`."""

from pathlib import Path
from typing import Any

import click

import corpus_tools
from corpus_tools.annotation.files import format_annotation
from corpus_tools.annotation.formats.nist import as_field
from corpus_tools.annotation.model import Annotation, Tier
from corpus_tools.cli import options
from corpus_tools.cli.runs import finish
from corpus_tools.cli.streams import write_output


@click.command()
@click.argument("audio", type=options.FILE_OR_FOLDER)
@click.option(
    "--model",
    type=options.FILE,
    help="The acoustic model.  [default: the Lithuanian one in the package, which needs "
    "--vocabulary]",
)
@click.option(
    "--vocabulary",
    type=options.FILE,
    help="A file of the words to recognise; with --isolated, each line is one entry.  [default: "
    "the model's words]",
)
@options.dictionary
@options.exceptions
@click.option(
    "--isolated",
    is_flag=True,
    help="Recognise each recording as one entry of the vocabulary, a word or a phrase.",
)
@click.option(
    "--unit-loop",
    is_flag=True,
    help="Recognise the model's units in any order (a phone loop), instead of words.",
)
@click.option(
    "--bigram",
    is_flag=True,
    help="Use a bigram language model estimated from the model's training text.",
)
@click.option("--arpa", type=options.FILE, help="Use the bigram language model in this ARPA file.")
@click.option(
    "--penalty",
    type=options.Number(-1e5, 1e5),
    metavar="NATS",
    help="The word insertion penalty; a higher one gives fewer insertions.  [default: 70, or 12 "
    "with a bigram, or 10 for a unit]",
)
@click.option(
    "--weight",
    type=options.Number(0, 1e5),
    metavar="W",
    help="The language model weight, which multiplies the bigram's log probabilities.  [default: "
    "9]",
)
@click.option(
    "--beam",
    type=options.Number(1),
    metavar="NATS",
    help="Beam width of the Viterbi search; a wider one is slower and loses fewer paths.  "
    "[default: 200]",
)
@click.option(
    "--adapt/--no-adapt",
    default=True,
    help="Adapt to each folder's speaker by fMLLR, estimated from a first pass.  [default: adapt]",
)
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "ctm", "mlf"]),
    default="text",
    help="The output format: lines of text, or NIST's CTM or HTK's MLF, which have the words' "
    "times.  [default: text]",
)
@options.jobs
def recognize(audio: Path, arpa: Path | None, bigram: bool, form: Any, **settings: Any) -> None:
    """Recognise the speech in a recording or a folder of them.

    It decodes by token passing with a GMM-HMM, and prints each recording's stem and words.

    \b
    Examples:
      garsynas recognize tests --model readers.npz --bigram > heard.txt
      garsynas recognize tests --isolated --vocabulary commands.txt
    """
    modes = [mode for mode in (settings["isolated"], settings["unit_loop"], bigram, arpa) if mode]
    if len(modes) > 1:
        raise click.UsageError("Give only one of --isolated, --unit-loop, --bigram and --arpa.")
    given = {name: value for name, value in settings.items() if value is not None}
    heard = corpus_tools.recognize(audio, bigram=arpa or bigram, **given)
    if form == "text":
        write_output("".join(f"{name}\t{text}\n" for name, text in heard.texts.items()))
    else:
        tiers = [
            Tier(f"{as_field(name)} 1" if form == "ctm" else f"*/{name}.rec", tier.segments)
            for name, tier in heard.words.items()
        ]
        write_output(format_annotation(Annotation(tiers), form, Path("-"))[0])
    finish(heard.warnings, heard.problems)
