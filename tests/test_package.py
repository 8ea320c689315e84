import subprocess
import sys

import pytest

import corpus_tools
import lexicon


@pytest.mark.parametrize("package", [corpus_tools, lexicon])
def test_every_public_name_exists(package):
    assert all(getattr(package, name).__name__ == name for name in package.__all__)


def test_help_needs_none_of_the_heavy_libraries():
    command = [sys.executable, "-X", "importtime", "-m", "corpus_tools", "build", "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "Example:" in result.stdout
    assert " click" in result.stderr and "numpy" not in result.stderr
