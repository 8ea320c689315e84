import re
import subprocess
import sys

import click
import pytest

import corpus_tools
import lexicon
from corpus_tools.cli import main
from tests.helpers import garsynas


@pytest.mark.parametrize("package", [corpus_tools, lexicon])
def test_every_public_name_exists(package):
    assert all(getattr(package, name).__name__ == name for name in package.__all__)


def test_help_needs_none_of_the_heavy_libraries():
    command = [sys.executable, "-X", "importtime", "-m", "corpus_tools", "build", "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "Examples:" in result.stdout
    assert " click" in result.stderr and "numpy" not in result.stderr


def test_every_command_s_help_has_an_example():
    for name in main.list_commands(None):
        assert re.search(
            rf"Examples?:\n.*garsynas (.* )?{name}", garsynas(name, "--help").stdout
        ), name


def test_every_option_has_a_sentence_of_help():
    for name in main.list_commands(None):
        for parameter in main.get_command(None, name).params:
            if isinstance(parameter, click.Option):
                text = (parameter.help or "").partition("  [default")[0]
                assert re.fullmatch(r"[A-Z].+\.", text), (name, parameter.name)
