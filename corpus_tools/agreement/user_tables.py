"""The user's tables: a map between labels, and a matrix of costs."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from corpus_tools._util.files import AnyPath
from corpus_tools._util.tables import SEPARATORS, read_pairs, read_rows
from corpus_tools.agreement.distance import Costs, Measure
from corpus_tools.agreement.tracks import plain
from lexicon.errors import Fault, naming
from lexicon.io.decoding import read_text

# How a table may write the null unit, and silence.
_NULLS = ("<eps>", "[null]", "null", "ε", "∅")
_SILENCE = "(silence)"
# Any cost that a person means is far below this, and sums of such costs cannot overflow.
_MAX_COST = 1e9
# A line's number, and its cells.
_Row = tuple[int, Sequence[str]]


def read_label_map(path: Path) -> dict[str, str]:
    """Read rows of an old label and a new one."""
    labels: dict[str, str] = {}
    with naming(str(path)):
        for line, old, new in read_pairs(read_text(path), {"from": ("old",), "to": ("new",)}):
            if labels.setdefault(old, _label(new)) != _label(new):
                raise Fault(line, f'"{old}" is already mapped to "{labels[old]}". Keep one row')
    return labels


def with_costs(measure: Measure, costs: Costs | AnyPath) -> Measure:
    """The measure with a cost matrix, or with the one that is read from a path."""
    return replace(measure, costs=costs if isinstance(costs, Mapping) else read_costs(Path(costs)))


def read_costs(path: Path) -> Costs:
    """Read a square table with labels along its top and side, or rows of two labels and a cost."""
    with naming(str(path)):
        rows = _table_rows(read_text(path))
        (_, header), *body = rows
        if header[0].strip() and len(header) == 3:
            has_header = header[2].strip().isalpha()
            triples = body if has_header else rows
            cells = [(line, row[0], _cell(row, 1), _cell(row, 2)) for line, row in triples]
        else:
            cells = [
                (line, row[0], other, cost)
                for line, row in body
                for other, cost in zip(header[1:], row[1:], strict=False)
                if cost.strip()
            ]
        return {(_unit(one), _unit(other)): _cost(cost, line) for line, one, other, cost in cells}


def _table_rows(text: str) -> Sequence[_Row]:
    """Split by the first separator that gives three columns, and skip any title above the table."""
    # A spreadsheet pads short rows with separators.
    text = re.sub(r"(?m)[\t;,]++$", "", text)
    for separator in SEPARATORS + " ":
        rows = list(read_rows(text, separator))
        if rows and len(rows[-1][1]) > 2:
            first = next(n for n, (_, row) in enumerate(rows) if _cell(row, 1) and _cell(row, 2))
            return rows[first:]
    raise Fault(0, "it has no row of two labels and a cost, and is no square table")


def _cell(row: Sequence[str], column: int) -> str:
    return row[column] if column < len(row) else ""


def _label(cell: str) -> str:
    return "" if plain(cell) == _SILENCE else plain(cell)


def _unit(cell: str) -> str | None:
    return None if plain(cell).lower() in _NULLS else _label(cell)


def _cost(cell: str, line: int) -> float:
    try:
        if 0 <= (cost := float(cell.replace(",", "."))) < _MAX_COST:
            return cost
    except ValueError:
        pass
    raise Fault(line, f'"{cell}" stands where a cost of 0 or more should be')
