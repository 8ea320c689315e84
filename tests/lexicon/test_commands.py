import json
import subprocess
import sys

import pytest

from tests.helpers import garsynas

COMMANDS = ["normalize", "stress", "syllabify", "lexicon", "units"]


def test_normalize_gives_a_line_for_each_line_and_warns_of_unread_signs():
    result = garsynas("normalize", stdin="2 vaikai ©\n\nIr t. t.")
    assert result.stdout == "du vaikai\n\nir taip toliau\n"
    assert "standard input, line 1: not read aloud: ©" in result.stderr


def test_alternatives_are_json():
    (row,) = json.loads(garsynas("normalize", "--alternatives", "-", stdin="2").stdout)
    assert (row["written"], row["readings"][:2]) == ("2", ["du", "dvi"])


def test_a_lexicon_has_a_line_a_variant_and_keeps_typed_accents():
    lines = garsynas("lexicon", "--set", "kd", stdin="Kasa kãsa kasa").stdout.splitlines()
    assert lines == ["kasa\tk a s a0", "kasa\tk a:1 s a", "kãsa\tk a:1 s a"]


def test_convert_changes_format_and_alphabet():
    options = ("--convert", "--format", "htk", "--alphabet", "sampa")
    assert garsynas("lexicon", *options, stdin="aš(2) a0 s2").stdout == 'aš\t\\"a S\n'


@pytest.mark.parametrize("kind", ["kaldi", "sphinx", "pls"])
def test_units_takes_a_lexicon_and_writes_a_table(tmp_path, kind):
    lexicon = garsynas("lexicon", "--format", kind, stdin="vaikai vaišės").stdout
    result = garsynas("units", "--size", 1, "--table", tmp_path / "t", stdin=lexicon)
    assert result.stdout.startswith("vaikai\tvai k ai\n")
    assert (tmp_path / "t").read_text("utf-8").splitlines()[1] == "vai\tsyllable\t2\t0.5000\t2"


def test_units_never_overwrites_its_input(tmp_path):
    (tmp_path / "t").write_text("vaikai")
    assert garsynas("units", tmp_path / "t", "--table", tmp_path / "t").exit_code == 2
    assert (tmp_path / "t").read_text() == "vaikai"


@pytest.mark.parametrize("command", COMMANDS)
def test_an_old_encoding_gives_the_same_result(command):
    text = "Šią žiemą ūkyje buvo 5 ožkos.\n"
    saved = text.replace("\n", "\r\n").encode("cp1257")
    assert garsynas(command, stdin=saved).stdout == garsynas(command, stdin=text).stdout != ""


@pytest.mark.parametrize("command", COMMANDS)
def test_bad_input_is_named(command, tmp_path):
    missing, endless = garsynas(command, tmp_path / "no"), garsynas(command, stdin="\n" + "a" * 200)
    assert (missing.exit_code, endless.exit_code) == (1, 1)
    assert "no cannot be read" in missing.stderr
    assert "line 2: a word is longer" in endless.stderr


@pytest.mark.parametrize("command", COMMANDS)
def test_no_numerical_library_is_imported(command):
    arguments = [sys.executable, "-X", "importtime", "-m", "corpus_tools", command]
    imports = subprocess.run(arguments, input=b"5 kasos", capture_output=True, check=True).stderr
    assert b"lexicon.words" in imports
    assert not any(name in imports for name in (b"numba", b"numpy", b"pandas"))
