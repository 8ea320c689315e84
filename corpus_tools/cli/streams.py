"""Read text from a file or standard input, and write text to standard output."""

import re
import sys
from pathlib import Path

import click

from lexicon import InputError
from lexicon.errors import Diagnostic
from lexicon.io.decoding import decode, read_limited, read_text
from lexicon.words import MAX_WORD_LETTERS

_ENDLESS_WORD = re.compile(rf"\b[^\W\d_]{{{MAX_WORD_LETTERS + 1}}}")


def name_of(file: Path) -> str:
    return "standard input" if str(file) == "-" else click.format_filename(file)


def read_input(file: Path) -> str:
    name = name_of(file)
    is_piped = str(file) == "-"
    text = (
        decode(read_limited(sys.stdin.buffer, name), name)
        if is_piped
        else read_text(file, name=name)
    )
    if found := _ENDLESS_WORD.search(text):
        line = text.count("\n", 0, found.start()) + 1
        raise InputError(
            Diagnostic(
                f"a word is longer than the limit of {MAX_WORD_LETTERS} letters",
                file=name,
                place=f"line {line}",
            )
        )
    return text


def write_output(text: str) -> None:
    """A file or a pipe gets UTF-8, whatever the system's own code page is."""
    click.echo(text if sys.stdout.isatty() else text.encode(), nl=False)
