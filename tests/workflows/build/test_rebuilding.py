"""A corpus that is added to, built again, or stopped halfway."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import time
from itertools import count
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpus_tools import Entry, build_corpus, validate
from corpus_tools.corpus.ids import fresh_ids, sentence_ids
from corpus_tools.corpus.transaction import staging
from tests.helpers import SAMPLE, files_of, garsynas, manifest

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals")


def work_of(source, out, **options):
    totals = {}
    build_corpus(
        source, out, progress=lambda stage, _, total: totals.update({stage: total}), **options
    )
    return totals.get("Cutting sentences", 0)


def add(source, stem):
    for suffix in (".flac", ".txt"):
        shutil.copy(SAMPLE / f"{stem}{suffix}", source)


def test_adding_does_only_the_new_work_in_the_next_series(source, tmp_path):
    out = tmp_path / "out"
    build_corpus(source, out)
    before, lines = files_of(out), manifest(out)
    assert (work_of(source, out), files_of(out)) == (0, before)
    add(source, "diena")
    assert work_of(source, out) == 1
    after = files_of(out)
    assert all(after[name] == data for name, data in before.items() if "rytas" in name)
    assert [line for line in manifest(out) if line["recording"] == "rytas"] == lines
    assert {(x["id"][:8], x["split"]) for x in manifest(out)} == {
        ("RA_rytas", "train"),
        ("RB_diena", "evaluation"),
    }
    assert validate(out) == []


def test_a_changed_script_redoes_its_recording_and_keeps_the_ids(built, tmp_path):
    source, out = (shutil.copytree(p, tmp_path / n) for p, n in ((SAMPLE, "in"), (built, "out")))
    script = (source / "rytas.txt").read_text("utf-8")
    (source / "rytas.txt").write_text(
        "Naujas sakinys. " + script[: script.index("Pajūryje")], "utf-8"
    )
    (out / "notes.txt").write_text("mine")
    assert work_of(source, out) == 1
    assert [x["id"][-1] for x in manifest(out) if x["recording"] == "rytas"] == list("8123456")
    after = files_of(out)
    assert after["notes.txt"] == b"mine" and not [name for name in after if "rytas_0007" in name]
    assert all(after[name] == data for name, data in files_of(built).items() if "diena" in name)


def test_what_the_source_has_lost_stays_until_it_is_pruned(built, source, tmp_path):
    out = shutil.copytree(built, tmp_path / "out")
    (source / "rytas.flac").write_bytes(b"broken")
    result = garsynas("build", source, out)
    assert result.exit_code == 1 and "no longer has diena, vakaras" in result.stderr
    assert [x["status"] for x in manifest(out)] == [x["status"] for x in manifest(built)]
    garsynas("build", source, out, "--prune")
    assert not [name for name in files_of(out) if "diena" in name]


def test_lost_files_come_back_and_settings_are_remembered(source, tmp_path):
    out = tmp_path / "out"
    (tmp_path / "own.dict").write_text("labas l a b a s a\n")
    build_corpus(source, out, dictionary=tmp_path / "own.dict", caution=0.3)
    before = files_of(out)
    for name in (
        "sentences/RA_rytas_0001.wav",
        "sentences/RA_rytas_0002.TextGrid",
        "recordings/rytas.TextGrid",
    ):
        (out / name).unlink()
    assert (work_of(source, out), files_of(out)) == (0, before)
    assert work_of(source, out, caution=0.4) == 1


@given(
    st.lists(st.sampled_from(["Vienas.", "Du.", "Trys keturi.", "Trys keturios."]), max_size=6),
    st.data(),
)
def test_ids_are_distinct_and_a_sentence_that_stays_keeps_its_own(old, data):
    new = data.draw(st.permutations([*old[1:], "Naujas."]))
    blank = dict.fromkeys(
        ["recording", "text", "speaker", "start", "end", "status", "reason", "confidence", "split"]
    )
    earlier = [Entry(id=f"R_{n:04}", script=script, **blank) for n, script in enumerate(old, 1)]
    ids = sentence_ids(new, earlier, fresh_ids("R", len(old)))
    scripts = {entry.id: entry.script for entry in earlier}
    assert len(set(ids)) == len(ids)
    assert all(scripts.get(id) == text for id, text in zip(ids, new, strict=True) if text in old)


def test_a_busy_folder_is_refused(source, tmp_path):
    with staging(tmp_path / "out"):
        result = garsynas("build", source, tmp_path / "out")
    assert result.exit_code == 2 and "is busy" in result.stderr


def started(out, setup="pass"):
    command = [sys.executable, "-c", f"{setup}; import corpus_tools.__main__", "build", SAMPLE, out]
    return subprocess.Popen(command, stderr=subprocess.PIPE, stdout=subprocess.DEVNULL, text=True)


def assert_only_whole_files(out, built):
    whole = {(Path(name).name, data) for name, data in files_of(built).items()}
    found = {(Path(name).name, data) for name, data in files_of(out).items()}
    assert {
        one for one in found if one[0].endswith((".wav", ".txt", ".TextGrid", ".jsonl"))
    } <= whole


@posix_only
def test_real_kills_lose_no_finished_work(built, tmp_path):
    out = tmp_path / "out"
    for moment in ("speakers: 0/3", "speakers: 2/3", "sentences: 1/3", "sentences: 3/3"):
        with started(out) as build:
            next(line for line in build.stderr if moment in line)
            build.kill()
        assert_only_whole_files(out, built)
    kept = {path.name: path.stat().st_mtime_ns for path in out.rglob("*.wav")}
    build_corpus(SAMPLE, out)
    assert files_of(out) == files_of(built)
    assert kept == {path.name: path.stat().st_mtime_ns for path in out.rglob("*.wav")}


def test_a_stop_at_any_rename_can_be_resumed(source, tmp_path, monkeypatch):
    build_corpus(source, old := tmp_path / "old")
    (source / "rytas.txt").write_text("Labas rytas, klausotės žinių.", "utf-8")
    build_corpus(source, whole := shutil.copytree(old, tmp_path / "whole"))
    rename = Path.replace
    for last in count():
        out, made = shutil.copytree(old, tmp_path / str(last)), count()

        def failing(path, target, made=made, last=last):
            if next(made) >= last:
                raise OSError(28, "No space left on device")
            return rename(path, target)

        with monkeypatch.context() as patch, contextlib.suppress(OSError):
            patch.setattr(Path, "replace", failing)
            build_corpus(source, out)
            break
        if last % 2:
            build_corpus(source, out)
            assert files_of(out) == files_of(whole), last
    assert last > 20


@posix_only
def test_a_write_that_the_system_refuses_is_named_and_resumed(built, tmp_path):
    limited = "import resource as r; r.setrlimit(r.RLIMIT_FSIZE, (2**17, 2**17))"
    with started(tmp_path / "out", limited) as build:
        said = build.stderr.read()
    assert build.returncode == 1 and "File too large" in said and "Traceback" not in said
    assert_only_whole_files(tmp_path / "out", built)
    build_corpus(SAMPLE, tmp_path / "out")
    assert files_of(tmp_path / "out") == files_of(built)


@posix_only
def test_ctrl_c_stops_it_quietly(tmp_path):
    listening = "import signal as s; s.signal(s.SIGINT, s.default_int_handler)"
    with started(tmp_path / "out", listening) as build:
        next(line for line in build.stderr if "speakers: 0/3" in line)
        time.sleep(0.05)
        build.send_signal(signal.SIGINT)
        said = build.stderr.read()
    assert build.returncode == 130 and "Stopped" in said and "Traceback" not in said
    assert not (tmp_path / "out" / "manifest.jsonl").exists()
