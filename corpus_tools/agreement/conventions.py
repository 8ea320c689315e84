"""The user's tables: a map between labels, and a matrix of costs."""

import re
from pathlib import Path

from corpus_tools._util.tables import SEPARATORS, read_pairs, read_rows
from corpus_tools.agreement.distance import Costs
from corpus_tools.agreement.tracks import plain
from lexicon.errors import Fault, naming
from lexicon.io.decoding import read_text

_NULLS = ("<eps>", "[null]", "null", "ε", "∅")
_SILENCE = "(silence)"


def read_label_map(path: Path) -> dict[str, str]:
    labels: dict[str, str] = {}
    with naming(str(path)):
        for line, old, new in read_pairs(read_text(path), {"from": ("old",), "to": ("new",)}):
            if labels.setdefault(old, _label(new)) != _label(new):
                raise Fault(line, f'"{old}" is already mapped to "{labels[old]}". Keep one row')
    return labels


def read_costs(path: Path) -> Costs:
    """A square table with labels along its top and side, or rows of two labels and a cost."""
    with naming(str(path)):
        text = re.sub(r"(?m)[\t;,]++$", "", read_text(path))
        readings = (list(read_rows(text, separator)) for separator in SEPARATORS + " ")
        if not (rows := next((own for own in readings if own and len(own[-1][1]) > 2), None)):
            raise Fault(0, "it has no row of two labels and a cost, and is no square table")
        rows = rows[next(n for n, (_, cells) in enumerate(rows) if all([*cells, "", ""][1:3])) :]
        header = rows[0][1]
        if header[0].strip() and len(header) == 3:
            body = rows[1:] if header[2].strip().isalpha() else rows
            cells = [(line, row[0], "".join(row[1:2]), "".join(row[2:3])) for line, row in body]
        else:
            cells = [
                (line, row[0], other, cost)
                for line, row in rows[1:]
                for other, cost in zip(header[1:], row[1:], strict=False)
                if cost.strip()
            ]
        return {(_unit(one), _unit(other)): _cost(cost, line) for line, one, other, cost in cells}


def _label(cell: str) -> str:
    return "" if plain(cell) == _SILENCE else plain(cell)


def _unit(cell: str) -> str | None:
    return None if plain(cell).lower() in _NULLS else _label(cell)


def _cost(cell: str, line: int) -> float:
    try:
        if 0 <= (cost := float(cell.replace(",", "."))) < 1e9:
            return cost
    except ValueError:
        pass
    raise Fault(line, f'"{cell}" stands where a cost of 0 or more should be')
