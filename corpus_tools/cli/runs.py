"""Print the warnings and errors with which a command ends."""

from collections.abc import Mapping, Sequence

import click

_UNKNOWN_WORDS_SHOWN = 20


def finish(warnings: Sequence[str], problems: Sequence[str]) -> None:
    """Print the messages, and exit with status 1 if there are problems."""
    for kind, messages in (("Warning", warnings), ("Error", problems)):
        for message in messages:
            click.echo(f"{kind}: {message}", err=True)
    if problems:
        raise click.exceptions.Exit(1)


def unknown_words_warning(counts: Mapping[str, int], *, listed_in: str = "") -> list[str]:
    """Warn of out-of-vocabulary words, if any: of all, or of the first few if a file lists them."""
    shown = list(counts.items())[: _UNKNOWN_WORDS_SHOWN if listed_in else None]
    words = ", ".join(f"{word} ({count})" for word, count in shown)
    rest = f" and others; see {listed_in}" if len(shown) < len(counts) else ""
    return [f"Not in the dictionary, so taken as any speech: {words}{rest}."] if counts else []
