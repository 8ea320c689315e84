"""What a release offered stays: names, signatures, fields, commands and flags may only grow."""

import json
import os
import subprocess
import sys
from importlib.util import find_spec

import click
import pytest

import corpus_tools
from tests.helpers import ROOT
from tests.surface import breaks, describe, describe_command, describe_signature

RELEASED = json.loads((ROOT / "tests" / "stored" / "surface-0.1.0.json").read_bytes())


def test_nothing_released_is_broken():
    assert list(breaks(RELEASED, describe())) == []


def test_dir_and_a_star_import_give_the_public_names():
    released = {n.split(".")[1].removesuffix("()") for n in RELEASED if n.startswith("corpus_t")}
    imported = {}
    exec("from corpus_tools import *", imported)
    assert released <= set(dir(corpus_tools)) == imported.keys() - {"__builtins__"}


@pytest.mark.parametrize(
    ("module", "usage"),
    [
        ("corpus_tools", "garsynas [OPTIONS] COMMAND"),
        ("corpus_tools.starter.recipe", "COMMON_VOICE MODEL"),
        ("lexicon.accentuation.recipe", "HUNSPELL OUT"),
    ],
)
def test_the_entry_points_run(module, usage, tmp_path):
    # Printing the help calls nothing in the extra `stress-table`, which tests do not install.
    for library in ("wordfreq", "phonology_engine"):
        if not find_spec(library):
            (tmp_path / f"{library}.py").write_text("def __getattr__(name): return object")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(ROOT), str(tmp_path)])}
    command = [sys.executable, "-m", module, "--help"]
    assert usage in " ".join(subprocess.check_output(command, env=environment, text=True).split())


@pytest.mark.parametrize(
    ("changed", "is_break"),
    [
        (lambda a, b=1, c=2, *, k=0, new=3: 0, False),
        (lambda a=0, b=1, k=0: 0, False),
        (lambda a, b=2, *, k=0: 0, True),
        (lambda a, b, *, k=0: 0, True),
        (lambda a, c=2, b=1, *, k=0: 0, True),
        (lambda a, *, b=1, k=0: 0, True),
        (lambda a, /, b=1, *, k=0: 0, True),
        (lambda a, b=1, *, renamed=0: 0, True),
        (lambda a, b=1, *, k=0, new: 0, True),
    ],
)
def test_a_changed_signature_is_told_from_an_addition(changed, is_break):
    was, now = describe_signature(lambda a, b=1, *, k=0: 0), describe_signature(changed)
    assert any(breaks({"f": was}, {"f": now})) == is_break


@pytest.mark.parametrize(
    ("flags", "choices", "default", "is_break"),
    [
        (["--to", "--format"], "abc", "a", False),
        (["--format"], "ab", "a", True),
        (["--to"], "ac", "a", True),
        (["--to"], "ab", "b", True),
    ],
)
def test_a_changed_option_is_told_from_an_addition(flags, choices, default, is_break):
    def command(flags, choices, default):
        option = click.Option(flags, type=click.Choice(list(choices)), default=default)
        return {"c": describe_command(click.Command("c", params=[option]))}

    assert any(breaks(command(["--to"], "ab", "a"), command(flags, choices, default))) == is_break
