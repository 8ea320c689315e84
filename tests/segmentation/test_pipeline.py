"""Troubles of real broadcasts, spliced from the sample corpus's synthetic sentences."""

import re
from dataclasses import replace

import numpy as np
import pytest
import soundfile
from scipy import signal

from benchmarks.splicing import RATE, Event, jingle, write_bulletin
from corpus_tools import InputError, build_corpus, slice_recording
from tests.helpers import SAMPLE, is_cut_right, sample_events, truth_rows

READ = sample_events("diena")
OTHER_SPEECH = [Event("unscripted", samples=e.samples) for e in sample_events("vakaras")]


@pytest.fixture
def sliced(tmp_path):
    """Slice a bulletin of these events; give each sentence with whether it is cut right."""

    def run(events, script=READ, **options):
        write_bulletin(tmp_path / "a.flac", tmp_path / "a.tsv", events, **options)
        rows = truth_rows(tmp_path / "a.tsv")
        text = " ".join(event.script for event in script)
        return [
            (
                s,
                any(
                    is_cut_right(s.start, s.end, row, rows)
                    for row in rows
                    if row["script"] == s.script
                ),
            )
            for s in slice_recording(*soundfile.read(tmp_path / "a.flac"), text)
        ]

    return run


def assert_all_right(results):
    assert [(s.status, right) for s, right in results] == [("accepted", True)] * len(READ)


def test_a_long_interview_and_a_song_do_not_lose_the_place(sliced):
    song = Event("music", samples=jingle(60))
    assert_all_right(sliced([*READ[:3], *OTHER_SPEECH * 12, song, *READ[3:]]))


def test_stories_read_in_another_order_are_found(sliced):
    assert_all_right(sliced(READ[4:] + READ[:2] + READ[2:4][::-1]))


def test_after_a_false_start_the_whole_take_is_kept(sliced):
    stumble = Event("unscripted", samples=READ[2].samples[: len(READ[2].samples) * 2 // 3])
    assert_all_right(sliced([*READ[:2], stumble, *READ[2:]]))


def test_a_sentence_written_twice_is_found_twice(sliced):
    results = sliced([*READ, READ[0]], script=[*READ, READ[0]])
    assert all(right for _, right in results)
    assert results[0][0].end < results[1][0].end < results[-1][0].end


def test_short_pauses_and_a_music_bed(sliced):
    assert all(right for _, right in sliced(READ, pauses=(0.1, 0.15), bed=jingle(5)))


def test_a_long_run_of_unread_lines_is_skipped(sliced):
    unread = [Event("unread", f"Rajone nutiesta {n} km naujų kelių.") for n in range(40)]
    results = sliced(READ, script=[*READ[:3], *unread, *READ[3:]])
    assert_all_right(results[:3] + results[-3:])
    assert {s.status for s, _ in results[3:-3]} == {"missing"}
    assert all(s.reason.startswith("Not read") for s, _ in results[3:-3])


@pytest.mark.parametrize("said", ["Lankytojai", "pamatyti", "įrankius"])
def test_a_misread_word_is_named_and_marked(sliced, said):
    written = "Susišukuosiu" if said.istitle() else "susišukuosiu"
    events = [replace(e, script=e.script.replace(said, written)) for e in READ]
    sentence, right = sliced(events, script=events)[4]
    assert (sentence.status, right) == ("review", True)
    assert '"susišukuosiu"' in sentence.reason
    assert "_susišukuosiu" in [word.label for word in sentence.tiers[0].segments]


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [(" ", " vakar ", "may not have been said"), (r" \w{6,}", "", "Something not in the script")],
)
def test_a_dropped_or_added_word_goes_to_review_and_is_marked(sliced, old, new, reason):
    slipped = replace(READ[1], script=re.sub(old, new, READ[1].script, count=1))
    sentence, _ = sliced(READ, script=[READ[0], slipped, *READ[2:]])[1]
    assert sentence.status == "review"
    assert reason in sentence.reason
    marked = [
        s.label[1:] for s in sentence.tiers[0].segments if s.label[1:] in sentence.text.split()
    ]
    assert len(marked) == 1
    assert f'"{marked[0]}"' in sentence.reason


@pytest.mark.parametrize(
    ("said", "written", "kind", "advice"),
    [
        ("galės", "galime", "changed", 'has "galime", but "galės" seems to be said'),
        ("pamatyti", "dar pamatyti", "dropped", "take it out of the text"),
    ],
)
def test_what_was_said_is_offered_with_its_word_and_time(sliced, said, written, kind, advice):
    right, _ = sliced(READ)[4]
    script = [replace(e, script=e.script.replace(said, written)) for e in READ]
    sentence, _ = sliced(READ, script=script)[4]
    assert (right.heard, right.doubts) == (None, ())
    assert (sentence.status, sentence.heard) == ("review", right.text)
    assert advice in sentence.reason and "add it" not in sentence.reason
    (doubt,) = sentence.doubts
    assert (doubt.kind, doubt.word) == (kind, written.split()[0])
    assert sentence.text.split()[doubt.index] == doubt.word
    (marked,) = (s for s in sentence.tiers[0].segments if s.label == f"_{doubt.word}")
    assert (doubt.start, doubt.end) == pytest.approx(marked.span, abs=0.05)


def test_sentences_that_run_together_are_cut_between_their_phones_and_accepted(sliced):
    tight = [replace(event, samples=event.samples[640:-640]) for event in READ]
    assert_all_right(sliced(tight, pauses=(0, 0)))


def test_caution_trades_yield_for_trust():
    samples, rate = soundfile.read(SAMPLE / "vakaras.flac")
    script = (SAMPLE / "vakaras.txt").read_text("utf-8")
    bold, wary = (slice_recording(samples, rate, script, caution=caution) for caution in (0, 1))
    assert all(sentence.status == "accepted" for sentence in bold)
    assert all(a.confidence >= b.confidence for a, b in zip(bold, wary, strict=True))
    assert any(sentence.status == "review" for sentence in wary)


def test_speech_that_runs_on_into_other_speech_is_cut_at_its_edge_and_trusted_least(sliced):
    joined = np.concatenate([READ[4].samples[:-800], OTHER_SPEECH[0].samples[800:]])
    results = sliced([*READ[:4], replace(READ[4], samples=joined), READ[5]])
    confidences = [sentence.confidence for sentence, _ in results]
    assert confidences.pop(4) < 0.65 < 0.97 < min(confidences)
    words = results[4][0].tiers[0].without("_tyla", "_pauze").segments
    assert results[4][0].end - results[4][0].start == pytest.approx(words[-1].end, abs=0.05)


def test_other_speech_in_a_sentences_place_is_never_accepted(sliced):
    sentence, _ = sliced([*READ[:4], OTHER_SPEECH[0], READ[5]])[4]
    assert sentence.status != "accepted" and not sentence.reason.startswith("Not read")


def test_the_ear_chooses_the_reading_of_a_number():
    samples, rate = soundfile.read(SAMPLE / "rytas.flac")
    script = (SAMPLE / "rytas.txt").read_text("utf-8").replace("iki 5 laipsnių", "iki: 5, laipsnių")
    assert "iki penkių laipsnių" in slice_recording(samples, rate, script)[5].text


def test_telephone_audio_in_integers_and_two_channels():
    samples = signal.resample_poly(soundfile.read(SAMPLE / "rytas.flac")[0], 8000, RATE)
    stereo = np.column_stack([samples * 20_000, 0 * samples]).astype(np.int16)
    sentences = slice_recording(stereo, 8000, (SAMPLE / "rytas.txt").read_text("utf-8"))
    rows = truth_rows(SAMPLE / "truth" / "rytas.tsv")
    for sentence, row in zip(sentences, (row for row in rows if row["script"]), strict=True):
        assert is_cut_right(sentence.start, sentence.end, row, rows) == (row["kind"] == "read")


@pytest.mark.parametrize("sound", [jingle(20), np.random.default_rng(0).normal(0, 0.1, 20 * RATE)])
def test_nothing_is_found_in_music_or_noise(sound):
    sentences = slice_recording(sound, RATE, "Labas rytas. Taip. O jūs?")
    assert [sentence.status for sentence in sentences] == ["missing"] * 3


@pytest.mark.parametrize(
    ("samples", "script", "message"),
    [
        (np.ones((2, RATE)), "Labas.", "shape"),
        (np.zeros(RATE), "Labas.", "silent"),
        (np.ones(10), "Labas.", "holds only"),
        (jingle(1), "* * *", "no words"),
        (jingle(1), "labas-" * 501, "limit of 500 words"),
    ],
    ids=["shape", "silent", "short", "wordless", "endless"],
)
def test_unusable_input_is_refused_with_its_cause(samples, script, message):
    with pytest.raises(InputError, match=message):
        slice_recording(samples, RATE, script)


def test_the_report_warns_of_a_script_that_is_far_from_word_for_word(source, tmp_path, built):
    events = [
        replace(e, script=re.sub(r" \w{5,}", " susišukuosiu", e.script, count=1)) for e in READ
    ]
    write_bulletin(source / "rytas.flac", tmp_path / "truth.tsv", events)
    (warning,) = build_corpus(source, tmp_path / "out").warnings
    assert warning.startswith("rytas.txt seems not to be word for word: 6 of the 6 sentences")
    assert warning in (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "word for word" not in (built / "report.html").read_text("utf-8")
