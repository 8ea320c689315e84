"""`garsynas experiment`."""

from pathlib import Path
from typing import Any

import click

import corpus_tools
from corpus_tools.cli import options
from corpus_tools.cli.progress import shown_progress
from corpus_tools.cli.runs import finish
from corpus_tools.cli.streams import write_output
from corpus_tools.reports.wording import columns


@click.command()
@click.argument("design", type=options.FILE)
@click.argument("out", required=False, type=click.Path(path_type=Path))
@options.jobs
@options.scheduler
def experiment(design: Path, out: Path | None, **settings: Any) -> None:
    """Compare unit sets and GMM sizes by cross-validated recognition.

    It prints the words correct (ZAT), the word accuracy (ZT, which is 100% less the WER) and the
    units correct (AT) of each setting.

    OUT, by default DESIGN's name with "-results", gets results.tsv, folds.tsv, units.tsv and
    results.png. Run it again to go on after a stop, or after adding settings.

    \b
    Example:
      garsynas experiment units.toml
    where units.toml holds
      corpus = "corpus"
      units = ["MKD", "H_2SP", "K+context"]
      gaussians = [1, 4]
      folds = "speakers"    # or "splits", or a number
    """
    out = out or design.with_name(f"{design.stem}-results")
    with shown_progress() as progress:
        done = corpus_tools.run_experiment(design, out, progress=progress, **settings)
    rows = [
        [
            o.units,
            str(o.gaussians),
            str(o.count),
            f"{o.zat:.1f}",
            f"{o.zt:.1f} ± {o.margin:.1f}",
            f"{o.at:.1f}",
        ]
        for o in done.outcomes
    ]
    write_output(columns([["Units", "Gaussians", "Count", "ZAT %", "ZT %", "AT %"], *rows]))
    click.echo(f"The tables and the plot are in {click.format_filename(out)}", err=True)
    finish(done.warnings, done.problems)
