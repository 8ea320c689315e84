"""The whole recipe, on a sliver of its data and with a small network and teacher."""

import pytest

from benchmarks.harness import DATA, score_cuts
from benchmarks.material import Material
from corpus_tools import Model, build_corpus
from corpus_tools.parallel.pool import Workers
from recipes import network, teacher
from recipes.common_voice import leave_out, read_clips
from recipes.stages import TrainingData, train_starting_model

pytestmark = pytest.mark.needs("data", "espeak-ng", "praat")


def test_its_model_cuts_an_unheard_reader_with_a_womans_pitch(tiny, tmp_path, monkeypatch):
    monkeypatch.setattr(network, "WIDTH", 64)
    monkeypatch.setattr(network, "DILATIONS", (1, 2))
    monkeypatch.setattr(teacher, "_WIDTH", 64)
    monkeypatch.setattr(teacher, "_SCHEDULES", [one.scaled(5) for one in teacher._SCHEDULES])
    clips = read_clips(DATA / "commonvoice")
    usable = leave_out(clips, ["lt09", "pl"])
    heard = [c for n, c in enumerate(usable) if n % (2 if c.language == "lt" else 16) == 0]
    with Workers() as workers:
        model, held_out = train_starting_model(
            TrainingData(heard), tiny, workers, effort=0.015, with_held_out=True
        )
    assert len(held_out) == 3
    model.save(tmp_path / "model.npz")
    material = Material(DATA, clips)
    material.write(tmp_path, "raised", material.raised_voices(["lt09"]), hard=True)
    build_corpus(tmp_path / "source", tmp_path / "out", model=Model.load(tmp_path / "model.npz"))
    counts = score_cuts(tmp_path / "truth", tmp_path / "out" / "manifest.jsonl")
    assert counts["read cut right"] >= 0.88 * counts["read"] > 0
    assert counts["unread caught"] == counts["unread"]
