"""Guards against regressions. The published figures come from `benchmarks.cuts`."""

import shutil

import pytest

from benchmarks.cuts import LITHUANIANS
from benchmarks.harness import DATA, score_cuts
from benchmarks.material import Material
from corpus_tools import build_corpus
from corpus_tools.parallel.pool import Workers
from corpus_tools.starter.common_voice import read_clips
from corpus_tools.starter.recipe import leave_out, read_examples, train_starting_model

pytestmark = pytest.mark.needs("data", "espeak-ng")


@pytest.fixture(scope="module")
def clips():
    return read_clips(DATA / "commonvoice")


@pytest.fixture(scope="module")
def small_model(clips, tmp_path_factory):
    """Trained by the recipe on a fifth of its data, without the reader of `reader_a`."""
    heard = [
        c
        for n, c in enumerate(leave_out(clips, ["lt09", "pl"]))
        if c.language == "lt" or n % 6 == 0
    ]
    path = tmp_path_factory.mktemp("model") / "small.npz"
    with Workers() as workers:
        train_starting_model(read_examples(heard, workers), workers).save(path)
    return path


def build_and_score(folder, out, **options):
    corpus = build_corpus(folder / "source", out, **options)
    assert not corpus.problems
    return score_cuts(folder / "truth", out / "manifest.jsonl")


def assert_cut_well(counts, share):
    assert counts["read cut right"] >= share * counts["read"] > 0
    assert counts["unread caught"] == counts["unread"]


@pytest.mark.parametrize(("kind", "share"), [("clean", 0.99), ("hard", 0.97)])
def test_the_shared_bulletins(tmp_path, kind, share):
    counts = build_and_score(DATA / "bulletins" / kind, tmp_path)
    assert_cut_well(counts, share)
    assert counts["read accepted right"] >= 0.96 * counts["read"]
    assert counts["wrongly accepted"] <= 0.02 * counts["read"]
    assert counts["with digits spelled as said"] >= 0.9 * counts["with digits"]


def test_no_script_fits_another_readers_recording(tmp_path):
    hard, stems = DATA / "bulletins" / "hard" / "source", list(LITHUANIANS)
    (tmp_path / "source").mkdir()
    for audio, script in zip(stems, stems[1:] + stems[:1], strict=True):
        shutil.copyfile(hard / f"{audio}.flac", tmp_path / "source" / f"{audio}.flac")
        shutil.copyfile(hard / f"{script}.txt", tmp_path / "source" / f"{audio}.txt")
    corpus = build_corpus(tmp_path / "source", tmp_path / "out")
    assert len(corpus.problems) == 3
    assert "accepted" not in {entry.status for entry in corpus.entries}


@pytest.mark.needs("praat")
def test_an_unheard_reader_with_a_womans_pitch_and_formants(clips, small_model, tmp_path):
    material = Material(DATA, clips)
    material.write(tmp_path, "raised", material.raised_voices(["lt09"]), hard=True)
    assert_cut_well(build_and_score(tmp_path, tmp_path / "out", model=small_model), 0.96)


def test_250_short_sentences_in_a_synthetic_female_voice(clips, tmp_path):
    material = Material(DATA, clips)
    material.write(tmp_path, "long", material.synthetic_long(), hard=True)
    assert_cut_well(build_and_score(tmp_path, tmp_path / "out"), 0.97)
