"""`build` and `align` with the real whisper-tiny."""

import json
import shutil

import pytest
import soundfile

from corpus_tools import read_annotation, slice_recording, validate
from tests.helpers import SAMPLE, files_of, garsynas, is_cut_right, manifest, truth_rows

TINY = "openai/whisper-tiny"
pytestmark = pytest.mark.usefixtures("tiny")


def settings_of(corpus):
    return json.loads((corpus / "corpus.json").read_bytes())["settings"]


def test_a_build_uses_the_encoder_and_keeps_it_until_told_otherwise(source, tmp_path):
    plain, corpus = tmp_path / "plain", tmp_path / "corpus"
    garsynas("build", source, plain)
    assert garsynas("build", source, corpus, "--encoder", TINY).exit_code == 0
    first = manifest(corpus)
    assert [line["status"] for line in first] == [line["status"] for line in manifest(plain)]
    assert first != manifest(plain) and validate(corpus) == []

    for suffix in (".flac", ".txt"):
        shutil.copy(SAMPLE / f"diena{suffix}", source)
    assert garsynas("build", source, corpus).exit_code == 0
    assert settings_of(corpus)["encoder"] == TINY
    assert [line for line in manifest(corpus) if line["recording"] == "rytas"] == first
    garsynas("build", source, corpus, "--encoder", "none")
    assert "encoder" not in settings_of(corpus)


def test_an_encoders_folder_is_not_stored_and_is_asked_for_again(source, tmp_path, tiny):
    folder, corpus = shutil.copytree(tiny.folder, tmp_path / "mano modelis"), tmp_path / "corpus"
    garsynas("build", source, corpus, "--encoder", folder)
    assert settings_of(corpus)["encoder"] == "mano modelis"
    assert garsynas("build", source, corpus).exit_code == 0
    before = files_of(corpus)
    result = garsynas("build", source, corpus, "--caution", "0.6")
    assert (result.exit_code, files_of(corpus)) == (1, before)
    assert "Name it again with --encoder" in result.stderr


def test_a_wrong_ending_is_heard_in_memory():
    samples, rate = soundfile.read(SAMPLE / "diena.flac")
    script = (SAMPLE / "diena.txt").read_text("utf-8").replace("įrankius", "įrankiams")
    sentences = slice_recording(samples, rate, script, encoder=TINY, caution=0.6)
    (spoiled,) = (sentence for sentence in sentences if "įrankiams" in sentence.text)
    assert spoiled.heard == spoiled.text.replace("įrankiams", "įrankius")
    rows = truth_rows(SAMPLE / "truth" / "diena.tsv")
    (row,) = (row for row in rows if "įrankius" in row["script"])
    assert is_cut_right(spoiled.start, spoiled.end, row, rows)


def test_align_moves_the_boundaries_only_a_little_on_clean_speech(built, tmp_path):
    garsynas("align", built, tmp_path / "plain")
    assert garsynas("align", built, tmp_path / "neural", "--encoder", TINY).exit_code == 0
    moves = []
    for path in (tmp_path / "plain").rglob("*.TextGrid"):
        twin = tmp_path / "neural" / path.relative_to(tmp_path / "plain")
        words = (read_annotation(one).tiers[0].segments for one in (path, twin))
        plain, neural = ([s for s in own if not s.label.startswith("_")] for own in words)
        moves += [abs(a.start - b.start) for a, b in zip(plain, neural, strict=True)]
    assert 0 < sorted(moves)[len(moves) * 9 // 10] < 0.04
