"""Amounts and labels in words."""

from collections.abc import Mapping, Sequence
from typing import Any


def length(seconds: float) -> str:
    """A duration in round figures, such as "45 s", "3 min 5 s" or "2 h 10 min"."""
    minutes, whole_seconds = divmod(round(seconds), 60)
    if minutes >= 60:
        return "{} h {} min".format(*divmod(minutes, 60))
    return f"{minutes} min {whole_seconds} s" if minutes else f"{whole_seconds} s"


def counted(number: int, noun: str) -> str:
    """A number with its noun, such as "1 file" or "2 files"."""
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def figure(value: float | None, digits: int = 3) -> str:
    return "–" if value is None else f"{value:.{digits}f}"


def percent(share: float | None) -> str:
    return "–" if share is None else f"{100 * share:.1f}%"


def with_interval(row: Mapping[str, Any], name: str, digits: int = 3) -> str:
    """The value `name` of a summary's row, with any confidence interval in brackets."""
    interval = " to ".join(figure(end, digits) for end in row[f"{name}_interval"] or ())
    return figure(row[name], digits) + (f" ({interval})" if interval else "")


def form_of(settings: Mapping[str, Any]) -> str:
    """A sentence that names the distance which a comparison used."""
    name = "Time-weighted segment distance" if settings["timed"] else "Levenshtein distance"
    extras = {
        "in the ratio form": settings["substitution"] == "ratio",
        "with a cost matrix": settings["cost_matrix"],
        "with spelling": settings["spelling"],
        "with sound": settings["acoustic"],
    }
    return ", ".join([name, *(words for words, is_used in extras.items() if is_used)]) + "."


def label_text(label: str | None, longest: int = 60) -> str:
    """A label as it is shown, on one line. None is the null unit, and an empty label is silence."""
    text = "[null]" if label is None else "".join(c if c.isprintable() else " " for c in label)
    if len(text) > longest:
        return text[: longest - 1] + "…"
    return text or "(silence)"


def columns(rows: Sequence[Sequence[str]], *, numbers: bool = True) -> str:
    """A table for a terminal; with `numbers`, all but its first column are aligned right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (
        "  ".join(
            cell.rjust(width) if numbers and place else cell.ljust(width)
            for place, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in rows
    )
    return "".join(f"{line.rstrip()}\n" for line in lines)
