"""What earlier releases stored must open whole. Never make the files in `stored/` again."""

import json
import shutil

import numpy as np
import pytest

from corpus_tools import (
    InputError,
    Model,
    Outcome,
    align_corpus,
    build_corpus,
    export_corpus,
    recognize,
    review_corpus,
    run_experiment,
    validate,
)
from tests.helpers import ROOT, files_of, garsynas, manifest

STORED = ROOT / "tests" / "stored"


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_stored_corpus_is_exported_built_again_and_reviewed(tmp_path, version):
    corpus = shutil.copytree(STORED / f"corpus-{version}", tmp_path / "corpus")
    before = [(line["id"], line["text"], line["split"]) for line in manifest(corpus)]
    assert export_corpus(corpus, tmp_path / "out").recordings == 1
    build_corpus(STORED / "source", corpus)
    assert [(line["id"], line["text"], line["split"]) for line in manifest(corpus)] == before
    assert validate(corpus) == []
    assert review_corpus(corpus, reject=[before[0][0]]).entries[0].rejected


@pytest.mark.parametrize("version", [1, 2])
def test_a_stored_corpus_is_validated_filtered_and_reviewed_as_it_is(tmp_path, version):
    corpus = shutil.copytree(STORED / f"corpus-{version}", tmp_path / "corpus")
    if version == 1:  # This example was stored without its model.
        shutil.copy(STORED / "model-2.npz", corpus / "model.npz")
    assert validate(corpus) == []
    assert export_corpus(corpus, tmp_path / "out", min_snr=20).recordings == 1
    with pytest.raises(InputError, match="leaves out 1 of 1"):
        export_corpus(corpus, tmp_path / "out", min_speaking_rate=5)
    assert review_corpus(corpus, accept=["RA_rytas_0001"]).entries[0].snr > 20
    assert validate(corpus) == []


@pytest.mark.parametrize("caution", [None, 0.1])
def test_a_stored_correction_is_kept_and_measured(tmp_path, caution):
    corpus = shutil.copytree(STORED / "corpus-2", tmp_path / "corpus")
    (before,) = manifest(corpus)
    (entry,) = build_corpus(STORED / "source", corpus, caution=caution).entries
    assert before.items() <= manifest(corpus)[0].items()
    assert entry.corrected == ("text",) and entry.snr > 20
    assert files_of(corpus / "sentences") == files_of(STORED / "corpus-2" / "sentences")


@pytest.mark.parametrize(
    "name", ["model-2.npz", "corpus-2/model.npz", "model-3.npz", "corpus-3/model.npz"]
)
def test_a_stored_model_recognises(name):
    entries = ["labas rytas klausotės žinių", "viso gero ir iki pasimatymo"]
    heard = recognize(STORED / "source", model=STORED / name, vocabulary=entries, isolated=True)
    assert heard.texts == {"rytas": entries[0]}


@pytest.mark.parametrize("name", ["model-2.npz", "model-3.npz", "corpus-3/model.npz"])
def test_a_model_with_an_earlier_verifier_still_builds(tmp_path, name):
    (entry,) = build_corpus(STORED / "source", tmp_path / "corpus", model=STORED / name).entries
    assert (entry.status, entry.text) == ("accepted", "labas rytas klausotės žinių")


def test_a_model_of_version_3_opens_whole_and_is_saved_as_it_was(tmp_path):
    """Release 0.1.0 trained it on the sample corpus, with --triphones --gaussians 1."""
    model = Model.load(STORED / "model-3.npz")
    model.save(tmp_path / "again.npz")
    with np.load(STORED / "model-3.npz") as stored, np.load(tmp_path / "again.npz") as again:
        assert again.files == [
            *("version", "language", "units", "dictionary", "scheme", "sentences"),
            *("weights", "means", "variances", "stay"),
            *("questions", "nodes", "roots"),
            *("hidden", "output"),
        ]
        for name in stored.files:
            np.testing.assert_array_equal(again[name], stored[name], strict=True)


def test_a_model_of_version_4_opens_whole_and_is_saved_as_it_was(tmp_path):
    path = STORED / "corpus-3" / "model.npz"
    Model.load(path).save(tmp_path / "again.npz")
    with np.load(path) as stored, np.load(tmp_path / "again.npz") as again:
        assert stored["version"] == 4
        for name in stored.files:
            np.testing.assert_array_equal(again[name], stored[name], strict=True)


def test_a_model_of_version_3_brings_its_bigram_and_aligns(tmp_path):
    heard = recognize(STORED / "source", model=STORED / "model-3.npz", bigram=True)
    assert heard.texts == {"rytas": "labas rytas klausotės žinių"}
    run = align_corpus(STORED / "source", tmp_path, model=STORED / "model-3.npz")
    assert (run.recordings, run.problems, len(run.doubts)) == (1, [], 0)


def test_an_experiment_keeps_the_layout_of_its_trials_and_tables(built, tmp_path):
    design = {"corpus": built, "units": "D", "gaussians": 1, "folds": 2}
    run_experiment(design, tmp_path, jobs=1)
    trials = list(tmp_path.glob(".trials/*.json"))
    assert len(trials) == 2
    for path in trials:
        counts, units, said, heard = json.loads(path.read_bytes())
        assert len(counts) == 4 and counts[0] == max(counts)
        assert units >= len(said) / 2 and sum(said.values()) > sum(heard.values()) > 0
        # As 0.1.0 wrote it: the word counts, the number of units, the units said and heard.
        path.write_text('[[70, 20, 10, 5], 44, {"a": 8, "s": 2}, {"a": 6}]')
    assert run_experiment(design, tmp_path, jobs=1).outcomes == [
        Outcome(units="D", gaussians=1, count=44, words=200, zat=70, zt=65, margin=0, at=60)
    ]
    tables = {
        path.stem: path.read_text("utf-8").replace("\t", " ") for path in tmp_path.glob("*.tsv")
    }
    assert tables == {
        "results": "units gaussians count words zat zt margin at\nD 1 44 200 70.0 65.0 0.0 60.0\n",
        "folds": "units gaussians fold correct substitutions deletions insertions zt\n"
        "D 1 1 70 20 10 5 65.0\nD 1 2 70 20 10 5 65.0\n",
        "units": "units gaussians unit said heard at\nD 1 a 16 12 75.0\nD 1 s 4 0 0.0\n",
    }


def test_newer_formats_are_refused(tmp_path):
    with np.load(STORED / "model-2.npz") as arrays:
        np.savez(tmp_path / "m.npz", **{**arrays, "version": 99})
    with pytest.raises(InputError, match=r"format 99.*Upgrade"):
        Model.load(tmp_path / "m.npz")
    corpus = shutil.copytree(STORED / "corpus-2", tmp_path / "corpus")
    (corpus / "corpus.json").write_text('{"format": "garsynas-corpus", "version": 99}')
    for command in (
        ["review"],
        ["validate"],
        ["export", tmp_path / "o"],
        ["train", tmp_path / "n.npz"],
    ):
        assert "Upgrade garsynas" in garsynas(command[0], corpus, *command[1:]).stderr
