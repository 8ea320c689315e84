"""`garsynas export`."""

from pathlib import Path
from typing import Any

import click

import corpus_tools
from corpus_tools.cli import options
from corpus_tools.cli.runs import finish
from corpus_tools.reports.wording import counted, length

_TOOLKITS = ("kaldi", "htk", "mfa", "lhotse", "huggingface")


@click.command()
@click.argument("corpus", type=options.FOLDER)
@click.argument("out", type=click.Path(path_type=Path))
@click.option(
    "--to",
    "--format",
    "toolkits",
    multiple=True,
    type=click.Choice([*_TOOLKITS, "description"], case_sensitive=False),
    help="The toolkit to write for, or only the description. Repeat it for several.  [default: "
    "all]",
)
@click.option("--doubtful", is_flag=True, help="Also export the sentences that await review.")
def export(corpus: Path, out: Path, toolkits: tuple[Any, ...], doubtful: bool) -> None:
    """Export a corpus to Kaldi, HTK, MFA and other toolkits.

    OUT gets a folder for each toolkit, and description.md with the corpus's hours, speakers, splits
    and unit counts. The mfa and huggingface folders hold copies of the audio; the others point to
    the corpus's own files.

    \b
    Example:
      garsynas export corpus exported --to kaldi
    """
    chosen = [name for name in toolkits or _TOOLKITS if name != "description"]
    run = corpus_tools.export_corpus(corpus, out, toolkits=chosen, doubtful=doubtful)
    click.echo(
        f"Exported {counted(run.recordings, 'sentence')} ({length(run.seconds)}) to "
        f"{click.format_filename(out)}: {', '.join([*chosen, 'description.md'])}."
    )
    finish(run.warnings, run.problems)
