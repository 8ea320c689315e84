"""`garsynas review`."""

from pathlib import Path

import click

import corpus_tools
from corpus_tools.cli import options
from corpus_tools.cli.runs import finish
from corpus_tools.reports.wording import counted


@click.command()
@click.argument("corpus", type=options.FOLDER)
@click.option(
    "--source",
    type=options.FOLDER,
    help="The folder of the original recordings, which is needed if a cut was widened or added.",
)
@click.option(
    "--accept", multiple=True, metavar="ID", help="Accept this sentence. Repeat it for several."
)
@click.option(
    "--reject", multiple=True, metavar="ID", help="Reject this sentence. Repeat it for several."
)
def review(
    corpus: Path, source: Path | None, accept: tuple[str, ...], reject: tuple[str, ...]
) -> None:
    """Apply the corrections you made in Praat, ELAN or a text editor.

    \b
    To change       Edit
      the text        the sentence's .txt, or the words tier of its TextGrid
      a boundary      any tier of its TextGrid
      the cut         the sentences tier of recordings/NAME.TextGrid
      the status      the status tier there, or move its files to sentences/ or rejected/

    An .eaf beside a TextGrid serves in its place. No later build changes these sentences.

    \b
    Examples:
      garsynas review corpus
      garsynas review corpus --accept RA_0412_0007 --source bulletins
    """
    if set(accept) & set(reject):
        raise click.UsageError("A sentence cannot be both accepted and rejected.")
    done = corpus_tools.review_corpus(corpus, source=source, accept=accept, reject=reject)
    for entry in done.entries:
        status = "rejected" if entry.rejected else entry.status
        click.echo(f"{entry.id}\t{status}\t{', '.join(entry.corrected)}")
    click.echo(f"Took in the changes to {counted(len(done.entries), 'sentence')}.")
    finish(done.warnings, done.problems)
