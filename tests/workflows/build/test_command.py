import json
import os
import shutil
import sys

import numpy as np
import pytest
import soundfile
from scipy import signal

from corpus_tools import build_corpus
from tests.helpers import SAMPLE, files_of, garsynas, manifest

STATUSES = ["accepted"] * 4 + ["missing"] + ["accepted"] * 2


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def test_progress_and_a_summary_and_the_source_is_untouched(source, out):
    before = files_of(source)
    result = garsynas("build", source, out)
    assert result.exit_code == 0
    assert "6 accepted" in result.stdout and "1 missing" in result.stdout
    assert "Cutting sentences: 1/1" in result.stderr
    assert files_of(source) == before


@pytest.mark.parametrize(
    ("name", "rate", "channels", "options"),
    [
        ("rytas.WAV", 96_000, 6, {"subtype": "PCM_24"}),
        ("rytas.wav", 11_025, 1, {"subtype": "FLOAT"}),
        ("rytas.wav", 8000, 1, {}),
        ("rytas.mp3", 44_100, 2, {}),
        ("rytas.ogg", 22_050, 2, {}),
        ("rytas.sph", 16_000, 1, {"format": "NIST"}),
    ],
)
def test_every_format_gives_the_same_cuts(built, source, out, name, rate, channels, options):
    samples, old_rate = soundfile.read(source / "rytas.flac")
    (source / "rytas.flac").unlink()
    samples = np.tile(signal.resample_poly(samples, rate, old_rate)[:, None], channels)
    with soundfile.SoundFile(source / name, "w", rate, channels, **options) as file:
        for block in np.array_split(samples, 50):
            file.write(block)
    ends = [entry.end for entry in build_corpus(source, out).entries]
    expected = [line["end"] for line in manifest(built) if line["recording"] == "rytas"]
    assert ends == pytest.approx(expected, abs=0.15)
    sound = soundfile.info(out / "sentences" / "RA_rytas_0001.wav")
    assert (sound.samplerate, sound.channels, sound.subtype) == (rate, 1, "PCM_16")


def test_bad_inputs_are_named_and_the_rest_is_built(source, out):
    for stem in ("lonely", "blank", "swapped"):
        shutil.copy(SAMPLE / "diena.flac", source / f"{stem}.flac")
    (source / "blank.txt").write_text(" \n")
    shutil.copy(SAMPLE / "vakaras.txt", source / "swapped.txt")
    (source / "broken.wav").write_text("not audio")
    (source / "broken.txt").write_text("Labas rytas.")
    result = garsynas("build", source, out)
    assert result.exit_code == 1
    for message in (
        "lonely.flac has no script: expected lonely.txt beside it.",
        "blank.txt is empty",
        "broken.wav cannot be read as audio",
        "swapped.txt: the script seems to belong to another recording",
    ):
        assert message in result.stderr and message in (out / "report.html").read_text("utf-8")
    assert [(line["recording"], line["status"]) for line in manifest(out)] == [
        ("broken", "missing"),
        *(("rytas", status) for status in STATUSES),
        *[("swapped", "missing")] * 6,
    ]


def test_a_wav_that_is_cut_short_is_built_with_a_warning(source, out):
    soundfile.write(source / "rytas.wav", *soundfile.read(source / "rytas.flac"))
    (source / "rytas.flac").unlink()
    whole = (source / "rytas.wav").read_bytes()
    (source / "rytas.wav").write_bytes(whole[: len(whole) // 2])
    corpus = build_corpus(source, out)
    assert corpus.warnings[0].startswith(
        "rytas.wav is cut short: it ends at 0:19, but its header states 0:38"
    )
    assert [entry.status for entry in corpus.entries[::6]] == ["accepted", "missing"]


@pytest.mark.parametrize("stated", [0, 20_000, 2**32 - 1])
def test_a_header_that_lies_about_the_length_loses_nothing(source, out, stated):
    soundfile.write(source / "rytas.wav", *soundfile.read(source / "rytas.flac"))
    (source / "rytas.flac").unlink()
    whole = (source / "rytas.wav").read_bytes()
    (source / "rytas.wav").write_bytes(whole[:40] + stated.to_bytes(4, "little") + whole[44:])
    assert [entry.status for entry in build_corpus(source, out).entries] == STATUSES


def test_floats_on_the_scale_of_integers_are_not_clipped(source, out):
    samples, rate = soundfile.read(source / "rytas.flac")
    (source / "rytas.flac").unlink()
    soundfile.write(source / "rytas.wav", 32768 * samples, rate, "FLOAT")
    build_corpus(source, out)
    assert 0.01 < soundfile.read(out / "sentences" / "RA_rytas_0001.wav")[0].std() < 0.3


def test_clipped_audio_is_still_cut(built, source, out):
    samples, rate = soundfile.read(source / "rytas.flac")
    soundfile.write(source / "rytas.flac", np.clip(6 * samples, -1, 1), rate)
    expected = [line["end"] for line in manifest(built) if line["recording"] == "rytas"]
    assert [e.end for e in build_corpus(source, out).entries] == pytest.approx(expected, abs=0.15)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems allow no such name")
def test_a_name_from_an_old_archive_that_is_not_utf8(source, out):
    for path in list(source.iterdir()):
        path.rename(path.with_stem(os.fsdecode(b"\xfeinios")))
    assert build_corpus(source, out).entries[0].id == "RA_inios_0001"


def test_a_shared_greeting_does_not_get_a_wrong_script_accepted(source, out):
    others = [(SAMPLE / f"{stem}.txt").read_text("utf-8") for stem in ("diena", "vakaras")]
    (source / "rytas.txt").write_text(" ".join(["Labas rytas, klausotės žinių.", *others]), "utf-8")
    corpus = build_corpus(source, out)
    assert [entry.status for entry in corpus.entries] == ["review"] + ["missing"] * 13
    assert "another recording" in corpus.problems[0]


def test_when_nothing_can_be_built_no_folder_is_left(source, out):
    (source / "rytas.flac").write_bytes(b"")
    result = garsynas("build", source, out)
    assert result.exit_code == 1 and "rytas.flac is empty" in result.stderr
    assert not out.exists()


@pytest.mark.parametrize("name", ["thesis.txt", "corpus.json", "manifest.jsonl"])
def test_another_folder_is_never_written_to(source, out, name):
    out.mkdir()
    (out / name).write_text('{"version": 1}')
    result = garsynas("build", source, out)
    assert result.exit_code == 2 and "not a garsynas corpus" in result.stderr
    assert files_of(out) == {name: b'{"version": 1}'}


def test_a_corpus_of_a_newer_format_is_left_alone(source, out):
    out.mkdir()
    (out / "corpus.json").write_text(json.dumps({"format": "garsynas-corpus", "version": 3}))
    assert "newer garsynas" in garsynas("build", source, out).stderr


def test_a_corpus_model_a_dictionary_and_a_table_are_used(built, source, out, tmp_path):
    script = (source / "rytas.txt").read_text("utf-8")
    (source / "rytas.txt").write_text(script.replace("vakarų", "Westų"), "utf-8")
    (tmp_path / "names.dict").write_text("westų v' e s t u:\nwestų v a k a r u:\n", "utf-8")
    (tmp_path / "who.csv").write_text("rytas;Ona")
    options = ["--dictionary", tmp_path / "names.dict", "--speakers", tmp_path / "who.csv"]
    assert garsynas("build", source, out, "--model", built / "model.npz", *options).exit_code == 0
    assert [(line["status"], line["speaker"]) for line in manifest(out)] == [
        (s, "Ona") for s in STATUSES
    ]
    assert "westų\tv' e s t u:\nwestų\tv a k a r u:\n" in (
        out / "lexicon" / "phonemes.dict"
    ).read_text("utf-8")
    assert '"ru:"' in (out / "sentences" / "RA_rytas_0007.TextGrid").read_text("utf-8")


def test_a_file_that_is_no_model_is_named(source, out):
    result = garsynas("build", source, out, "--model", source / "rytas.txt")
    assert result.exit_code == 1 and "rytas.txt is not a garsynas model" in result.stderr
