import random

import pytest

from corpus_tools._util.tables import format_table, read_rows


def test_only_the_cells_that_need_it_are_quoted():
    rows = [["a b", " a", "a,b", 'a"b', "a\rb", "", None, float("nan"), -1.5, "-2", "=A1"], [""]]
    assert format_table(["x"], rows, ",") == 'x\na b," a","a,b","a""b","a\rb",,,,-1.5,-2,\'=A1\n\n'


@pytest.mark.parametrize("separator", ",\t")
def test_any_cells_are_read_back(separator):
    chance = random.Random(0)
    rows = [
        ["x", *("".join(chance.choices("až1 ,\t\"'\r\n=-", k=size)) for size in range(5))]
        for _ in range(500)
    ]
    text = format_table(rows[0], rows[1:], separator)
    assert [cells for _, cells in read_rows(text, separator)] == rows
