"""Real voices, which the voice model has never heard."""

import shutil
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
import soundfile

from benchmarks.harness import DATA
from benchmarks.scorers.speakers import b_cubed
from benchmarks.speakers import spliced
from benchmarks.splicing import RATE
from corpus_tools import (
    Annotation,
    InputError,
    Segment,
    Tier,
    build_corpus,
    export_corpus,
    read_annotation,
    review_corpus,
    slice_recording,
    validate,
    write_annotation,
)
from recipes.common_voice import read_table_of
from tests.helpers import files_of, garsynas, in_browser, manifest

pytestmark = pytest.mark.needs("data")
MONDAY, TUESDAY = "AAAABBBBAA", "CCCCCAAAA"


@pytest.fixture(scope="module")
def clips():
    every = list(read_table_of(DATA / "commonvoice" / "lt" / "sentences.tsv"))
    counts = Counter(clip.speaker for clip in every).most_common(3)
    # B's first sentences are from another day and microphone, and pass for another voice.
    return {
        letter: [clip for clip in every if clip.speaker == speaker][11 * (letter == "B") :]
        for letter, (speaker, _) in zip("BAC", counts, strict=True)
    }


def write(folder, name, clips, voices, first=0, heads=None):
    unused = {letter: iter(own[first * (letter != "C") :]) for letter, own in clips.items()}
    samples, events = spliced([next(unused[letter]) for letter in voices])
    folder.mkdir(exist_ok=True)
    soundfile.write(folder / f"{name}.wav", samples, RATE)
    lines = ((heads or {}).get(n, "") + event.script for n, event in enumerate(events))
    (folder / f"{name}.txt").write_text("\n".join(lines), "utf-8")


@pytest.fixture(scope="module")
def first_build(tmp_path_factory, clips):
    folder = tmp_path_factory.mktemp("voices")
    write(folder / "source", "monday", clips, MONDAY)
    write(folder / "source", "tuesday", clips, TUESDAY, 8)
    build_corpus(folder / "source", folder / "corpus", jobs=1)
    return folder


@pytest.fixture
def own(first_build, tmp_path):
    shutil.copytree(first_build, tmp_path, dirs_exist_ok=True)
    return tmp_path / "source", tmp_path / "corpus"


def speakers(corpus):
    return [(line["speaker"], line["split"]) for line in manifest(corpus)]


def test_unnamed_voices_are_found_and_shown_everywhere(own, tmp_path):
    _, corpus = own
    names = [f"voice-0{'ABC'.index(letter) + 1}" for letter in MONDAY + TUESDAY]
    assert [name for name, _ in speakers(corpus)] == names
    assert len({split for _, split in speakers(corpus)}) == len(set(speakers(corpus))) == 3
    overview = read_annotation(corpus / "recordings" / "monday.TextGrid")
    assert overview.select(["speakers"]).tiers[0].labels == names[: len(MONDAY)]
    export_corpus(corpus, tmp_path / "out", toolkits=["kaldi"], doubtful=True)
    for folder in (corpus, tmp_path / "out"):
        turns = [line.split() for line in (folder / "speakers.rttm").read_text().splitlines()]
        assert [turn[7] for turn in turns] == names
        assert [float(turn[3]) for turn in turns] == [line["start"] for line in manifest(corpus)]
    assert validate(corpus) == []


@pytest.mark.needs("chromium")
def test_the_report_lists_speakers_as_text_with_samples(own):
    review_corpus(own[1], rename={"voice-01": "<b>Ona</b>"})
    rows = "[...document.querySelectorAll('#speakers tr')].slice(1)"
    shown = f"{rows}.map(r => r.cells[0].textContent + r.querySelectorAll('a.play').length).sort()"
    assert "voice-024,voice-034" in in_browser(own[1] / "report.html", f"{shown}.join()")
    assert "<b>Ona" not in (own[1] / "report.html").read_text("utf-8")


def test_labels_stay_when_a_recording_is_added_before_them_or_the_voices_are_lost(own, clips):
    source, corpus = own
    before = speakers(corpus)
    write(source, "friday", clips, "BBBBAAA", 14)
    (corpus / "voices.npz").unlink()
    build_corpus(source, corpus, jobs=1)
    assert speakers(corpus) == [before[4]] * 4 + [before[0]] * 3 + before


def test_a_name_in_one_script_goes_to_its_voice_in_another_and_a_table_wins(own, clips):
    source, corpus = own
    write(source, "tuesday", clips, TUESDAY, 8, heads={5: "Jonas Vaitkus: "})
    build_corpus(source, corpus, regroup=True, jobs=1)
    names = [name for name, _ in speakers(corpus)]
    assert [name == "Jonas Vaitkus" for name in names] == [x == "A" for x in MONDAY + TUESDAY]
    (source / "speakers.tsv").write_text("recording\tspeaker\ntuesday\tRūta\n", "utf-8")
    build_corpus(source, corpus, jobs=1)
    assert [name for name, _ in speakers(corpus)] == names[: len(MONDAY)] + ["Rūta"] * len(TUESDAY)


def test_a_persons_changes_outlast_every_rebuild(own, clips):
    source, corpus = own
    done = garsynas(
        *("review", corpus, "--rename", "VOICE-01", "Ona", "--merge", "voice-03", "ona"),
        *("--reassign", "RA_monday_0001", "voice-02"),
    )
    assert done.exit_code == 0, done.stderr
    path = corpus / "recordings" / "monday.TextGrid"
    path.write_text(path.read_text("utf-8").replace('"Ona"', '"Rūta"', 1), "utf-8")
    (typed,) = review_corpus(corpus).entries
    assert (typed.id, typed.speaker, typed.corrected) == ("RA_monday_0002", "Rūta", ())
    chosen = speakers(corpus)
    assert Counter(name for name, _ in chosen) == {"Ona": 13, "voice-02": 5, "Rūta": 1}
    assert len(set(chosen)) == 3
    build_corpus(source, corpus, caution=0.4, jobs=1)
    assert speakers(corpus) == chosen
    build_corpus(source, corpus, regroup=True, jobs=1)
    assert [name for name, _ in speakers(corpus)] == [name for name, _ in chosen]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rename": {"voice-01": "Voice-02"}}, "already. If the two are one person, merge"),
        ({"merge": {"voice-01": "Ona"}}, 'no speaker "Ona". The speakers are voice-01, voice-02'),
        ({"rename": {"voice-01": " "}}, "from 1 to 200"),
        ({"reassign": {"RA_x": "Ona"}}, "has no sentence RA_x"),
    ],
)
def test_a_wrong_change_of_speakers_changes_nothing(own, change, message):
    before = files_of(own[1])
    with pytest.raises(InputError, match=message):
        review_corpus(own[1], accept=["RA_monday_0001"], **change)
    assert files_of(own[1]) == before


def test_without_diarisation_a_voice_leaks_and_stays_until_new_speakers_are_asked_for(
    own, tmp_path
):
    source, corpus = own[0], tmp_path / "plain"
    assert garsynas("build", source, corpus, "--no-diarize", "--jobs", "1").exit_code == 0
    before = speakers(corpus)
    assert {name for name, _ in before} == {"monday", "tuesday"}
    (finding,) = validate(corpus)
    assert finding.severity == "warning" and '6 of "monday" in' in finding.message
    build_corpus(source, corpus, caution=0.4, jobs=1)
    assert speakers(corpus) == before
    build_corpus(source, corpus, diarize=True, jobs=1)
    assert speakers(corpus) == speakers(own[1])


def test_a_recording_in_memory_gets_speakers_too(own):
    samples, rate = soundfile.read(own[0] / "monday.wav")
    sentences = slice_recording(samples, rate, (own[0] / "monday.txt").read_text("utf-8"))
    assert b_cubed(MONDAY, [sentence.speaker for sentence in sentences]).f == 1


@pytest.mark.parametrize("suffix", ["txt", "TextGrid"])
def test_an_interview_is_cut_from_each_speakers_own_channel(tmp_path, clips, suffix):
    sound, marked, at = np.zeros((40 * RATE, 2)), [], 0
    for turn in range(8):
        samples, (event,) = spliced([clips["AB"[turn % 2]][turn]])
        sound[at : at + len(samples), turn % 2] += samples
        marked.append(Segment(*event.span, event.script).shift(at / RATE))
        at += len(samples) - int(1.6 * RATE)
    sound = (sound + 0.08 * sound[:, ::-1])[: at + 2 * RATE]
    (source := tmp_path / "source").mkdir()
    soundfile.write(source / "talk.wav", sound, RATE)
    if suffix == "txt":
        (source / "talk.txt").write_text("\n".join(one.label for one in marked), "utf-8")
    else:
        tiers = [Tier("Ona", marked[::2]), Tier("Jonas", marked[1::2])]
        write_annotation(Annotation(tiers), source / "talk.TextGrid")
    entries = build_corpus(source, corpus := tmp_path / "corpus", jobs=1).entries
    assert [entry.channel for entry in entries] == [1, 2] * 4
    assert b_cubed("AB" * 4, [entry.speaker for entry in entries]).f == 1
    lost = [max(e.start - m.start, m.end - e.end) for e, m in zip(entries, marked, strict=True)]
    # The turns overlap by about 0.7 s, and the truth has some breath at its ends.
    assert max(lost) < 0.25

    # The last cut is drawn from where the one before it ends. Its end alone is moved.
    overview = read_annotation(path := corpus / "recordings" / "talk.TextGrid")
    *others, last = overview.tiers[0].segments
    moved = Tier("sentences", [*others, replace(last, end=last.end + 0.1)])
    write_annotation(replace(overview, tiers=[moved, *overview.tiers[1:]]), path)
    (entry,) = review_corpus(corpus, source=source).entries
    assert entry.cut == pytest.approx((entries[-1].start, entries[-1].end + 0.1))
    cut = soundfile.read(corpus / f"{entry.stem}.wav")[0]
    np.testing.assert_allclose(cut, sound[round(entry.start * RATE) :][: len(cut), 1], atol=1e-4)
