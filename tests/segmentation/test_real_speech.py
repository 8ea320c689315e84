"""Guards against regressions on real speech. The shipped model has heard the bulletins' readers.

It has never heard the actors. The published figures come from `benchmarks.on_air`.
"""

import shutil
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.conditions import CONDITIONS, Bulletin
from benchmarks.harness import DATA, score_cuts
from benchmarks.material import Material
from benchmarks.models import LITHUANIANS
from benchmarks.on_air import count, predicted_errors, results_of, word_list
from benchmarks.slips import with_slips
from benchmarks.splicing import RATE
from corpus_tools import build_corpus, slice_recording
from recipes.common_voice import read_clips

pytestmark = pytest.mark.needs("data", "espeak-ng")


@pytest.fixture(scope="module")
def clips():
    return read_clips(DATA / "commonvoice")


@pytest.fixture(scope="module")
def acted():
    """80 sentences, most of them by the actors on whom no setting was chosen."""
    return Bulletin.read("acted", "programme4")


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


@pytest.mark.needs("hunspell")
@pytest.mark.parametrize(
    ("slip", "caught", "mended"),
    [("ending", 0.4, 0.25), ("short word", 0.85, 0.6)],
)
def test_misreadings_are_caught_and_what_was_said_is_offered(slip, caught, mended):
    bulletins = (Bulletin.read("bulletins/clean", stem) for stem in LITHUANIANS)
    spoiled = (b._replace(events=with_slips(b.events, slip, n)) for b in bulletins for n in (0, 2))
    counts = count(result for bulletin in spoiled for result in results_of(bulletin))
    assert counts["misread"] == 40
    assert counts["misread caught"] >= caught * counts["misread"]
    assert counts["misread mended"] >= mended * counts["misread"]
    assert counts["read accepted right"] >= 0.97 * counts["read"]


@pytest.mark.needs("ffmpeg")
@pytest.mark.parametrize("condition", ["mixed", "hall", "crowd"])
def test_accepted_is_true_and_plentiful_on_air(condition):
    on_air = (CONDITIONS[condition](Bulletin.read("bulletins/hard", stem)) for stem in LITHUANIANS)
    counts = count(result for bulletin in on_air for result in results_of(bulletin))
    assert counts["read cut right"] >= 0.95 * counts["read"] > 70
    assert counts["read accepted right"] >= 0.85 * counts["read"]
    assert counts["wrongly accepted"] <= 0.04 * counts["read"]


def test_no_script_fits_another_readers_recording(tmp_path):
    hard, stems = DATA / "bulletins" / "hard" / "source", list(LITHUANIANS)
    (tmp_path / "source").mkdir()
    for audio, script in zip(stems, stems[1:] + stems[:1], strict=True):
        shutil.copyfile(hard / f"{audio}.flac", tmp_path / "source" / f"{audio}.flac")
        shutil.copyfile(hard / f"{script}.txt", tmp_path / "source" / f"{audio}.txt")
    corpus = build_corpus(tmp_path / "source", tmp_path / "out")
    assert len(corpus.problems) == 3
    assert "accepted" not in {entry.status for entry in corpus.entries}


def test_faithful_sentences_in_unheard_voices_are_accepted(acted):
    results = results_of(acted)
    counts = count(results)
    assert counts["read accepted right"] >= 0.94 * counts["read"] > 70
    assert counts["wrongly accepted"] <= 1 and predicted_errors(results) < 2


def test_an_edited_script_is_caught_in_unheard_voices(acted):
    counts = count(results_of(acted._replace(events=with_slips(acted.events, "edited", 0))))
    assert counts["misread caught"] >= 0.96 * counts["misread"] > 40
    assert counts["read accepted right"] >= 0.85 * counts["read"]


def test_a_word_that_nobody_said_is_not_accepted_from_a_list(acted):
    counts = count(results_of(word_list(acted)))
    assert counts["misread"] > 30 and counts["wrongly accepted"] <= 1
    assert counts["read accepted right"] >= 0.8 * counts["read"]


@pytest.mark.needs("hunspell")
def test_spoiling_other_sentences_does_not_raise_a_wrong_ones_confidence(acted):
    """Wrong endings are the errors nearest to being accepted. Self-training adds some noise."""
    few = with_slips(acted.events, "ending", 4)
    others = with_slips(acted.events, "edited", 0)
    many = [own if own.kind == "misread" else other for own, other in zip(few, others, strict=True)]
    is_wrong = [event.kind == "misread" for event in few if event.script]
    before, after = (
        np.array([one.confidence or 0 for one in results_of(acted._replace(events=events))])[
            is_wrong
        ]
        for events in (few, many)
    )
    assert len(before) > 10 and after.mean() < before.mean()
    assert (after < before + 0.05).all()


@pytest.mark.parametrize("edge", [0, -1])
def test_a_spoken_word_that_the_script_lacks_at_an_end_is_not_passed_over(acted, edge):
    events = list(acted.events)
    for number, event in list(enumerate(events))[1:-1:4]:
        words = event.script.split()
        del words[edge]
        events[number] = replace(event, kind="misread", script=" ".join(words))
    counts = count(results_of(acted._replace(events=events)))
    assert counts["misread caught"] >= 0.9 * counts["misread"] > 15


def test_250_short_sentences_in_a_synthetic_female_voice(clips, tmp_path):
    material = Material(DATA, clips)
    material.write(tmp_path, "long", material.synthetic_long(), hard=True)
    assert_cut_well(build_and_score(tmp_path, tmp_path / "out"), 0.97)


def test_single_words_of_running_speech_are_not_accepted_with_half_of_an_unwritten_one():
    samples = Bulletin.read("acted", "programme1").samples[6 * RATE : 10 * RATE]
    script = "Energetinis gėrimas padėjo išlikti budriam naktį".replace(" ", "\n\n")
    *_, before, after = slice_recording(samples, RATE, script)
    assert "accepted" not in (before.status, after.status)


def test_a_lone_sentence_with_a_wrong_word_goes_to_review():
    samples = Bulletin.read("acted", "programme1").samples[round(17.6 * RATE) : round(21.15 * RATE)]
    (sentence,) = slice_recording(
        samples, RATE, "Kelionė mokyklon užtruko gerokai ilgiau nei tikėtasi."
    )
    assert sentence.status == "review" and sentence.doubts[0].index in (1, 2)
