"""`garsynas syllabify`."""

from pathlib import Path

import click

from corpus_tools.cli import options
from corpus_tools.cli.streams import read_input, write_output
from lexicon import hyphenate, read_overrides


@click.command()
@options.text_file
@options.prefixes
@options.exceptions
def syllabify(file: Path, prefixes: bool, exceptions: Path | None) -> None:
    """Put hyphens between syllables.

    Everything else in FILE, or in standard input, stays as it is.

    \b
    Example:
      echo "Specialistai aplankė parką." | garsynas syllabify
    """
    overrides = read_overrides(exceptions=exceptions)
    write_output(hyphenate(read_input(file), prefixes=prefixes, overrides=overrides))
