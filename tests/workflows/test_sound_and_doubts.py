"""The fields of format 3, through a build, a rebuild, a review, `validate` and an export."""

import json
import math
import shutil
from dataclasses import replace

import numpy as np
import pytest
import soundfile

from corpus_tools import (
    Doubt,
    InputError,
    build_corpus,
    export_corpus,
    read_annotation,
    review_corpus,
    slice_recording,
    validate,
    write_annotation,
)
from corpus_tools._util.checksums import checksum
from corpus_tools.corpus.records import MEASURES
from corpus_tools.corpus.writer import retimed_doubts
from corpus_tools.segmentation import describing
from tests.helpers import SAMPLE, files_of, garsynas, manifest, rewrite_manifest

FIRST = "RA_rytas_0001"
HEARD = "labas rytai klausotės žinių"
CHANGED = {
    "kind": "changed",
    "word": "rytas",
    "index": 1,
    "start": 0.9,
    "end": 1.3,
    "heard": "rytai",
}
CUT = {"kind": "cut", "word": None, "index": None, "start": 0.0, "end": 0.1, "heard": None}


@pytest.fixture
def corpus(built, tmp_path):
    return shutil.copytree(built, tmp_path / "corpus")


@pytest.fixture
def doubted(corpus):
    """The first sentence awaits review, with two doubts."""
    for path in corpus.glob(f"sentences/{FIRST}.*"):
        path.rename(corpus / "review" / path.name)
    review_corpus(corpus)
    rewrite_manifest(corpus, {FIRST: {"heard": HEARD, "doubts": [CUT, CHANGED]}})
    assert validate(corpus) == []
    return corpus


def line(corpus, id=FIRST):
    return next(one for one in manifest(corpus) if one["id"] == id)


def measures(one):
    return [one[name] for name in MEASURES]


def as_format_2(corpus):
    new = ("heard", "doubts", *MEASURES)
    lines = ({k: v for k, v in one.items() if k not in new} for one in manifest(corpus))
    (corpus / "manifest.jsonl").write_text("".join(f"{json.dumps(one)}\n" for one in lines))
    description = json.loads((corpus / "corpus.json").read_bytes())
    (corpus / "corpus.json").write_text(json.dumps(description | {"version": 2}))
    lines = (corpus / "checksums.sha256").read_text("utf-8").splitlines()
    names = [one.partition("  ")[2] for one in lines]
    (corpus / "checksums.sha256").write_text(
        "".join(f"{checksum(corpus / n)}  {n}\n" for n in names)
    )


def move_start(corpus, seconds):
    path, old = corpus / "recordings" / "rytas.TextGrid", line(corpus)["start"]
    annotation = read_annotation(path)
    segments = annotation.tiers[0].segments
    number = next(n for n, one in enumerate(segments) if one.label and one.start == old)
    segments[:] = [s for s in segments[number:] if s.label]
    segments[0] = replace(segments[0], start=round(old + seconds, 2))
    write_annotation(annotation, path)


def test_a_found_sentence_is_measured_and_a_missing_one_is_not(built):
    assert {one["status"] for one in manifest(built)} == {"accepted", "review", "missing"}
    for one in manifest(built):
        assert {value is None for value in measures(one)} == {one["status"] == "missing"}
    words = read_annotation(built / "sentences" / f"{FIRST}.TextGrid").tiers[0]
    seconds = words.segments[-1].start - words.segments[0].end
    assert line(built)["speaking_rate"] == pytest.approx(9 / seconds, abs=0.005)


def test_a_build_and_a_slice_give_the_same_fields(source, tmp_path, monkeypatch):
    found = describing._found
    doubts = (Doubt(**CUT),)
    monkeypatch.setattr(
        describing,
        "_found",
        lambda *given, **named: replace(found(*given, **named), heard="kita", doubts=doubts),
    )
    entries = build_corpus(source, tmp_path / "out", jobs=1).entries
    script = (source / "rytas.txt").read_text("utf-8")
    sentences = slice_recording(*soundfile.read(source / "rytas.flac"), script)
    assert (entries[0].doubts, line(tmp_path / "out")["doubts"]) == (doubts, [CUT])
    for name in ("heard", "doubts", *MEASURES):
        assert [getattr(e, name) for e in entries] == [getattr(s, name) for s in sentences]


def test_a_rebuild_measures_an_old_corpus_as_a_new_build_would(built, corpus):
    as_format_2(corpus)
    (corpus / "sentences" / f"{FIRST}.wav").unlink()
    stages = []
    build_corpus(SAMPLE, corpus, jobs=1, progress=lambda stage, *_: stages.append(stage))
    assert stages == [] and files_of(corpus / "sentences") == files_of(built / "sentences")
    # Only a new cutting could give the doubts as data.
    assert manifest(corpus) == [one | {"heard": None, "doubts": []} for one in manifest(built)]


def test_it_goes_by_our_files_and_not_by_edits_that_wait(built, corpus):
    as_format_2(corpus)
    (corpus / "sentences" / f"{FIRST}.wav").rename(corpus / "review" / f"{FIRST}.wav")
    (corpus / "sentences" / f"{FIRST}.TextGrid").write_text("broken")
    soundfile.write(corpus / "sentences" / "RA_rytas_0002.wav", np.zeros(16000), 16000)
    build_corpus(SAMPLE, corpus, jobs=1)
    assert line(corpus) == line(built)
    assert set(measures(line(corpus, "RA_rytas_0002"))) == {None}


def test_a_sentence_from_floats_is_measured_as_its_wav_is(source, tmp_path):
    samples, rate = soundfile.read(source / "rytas.flac")
    (source / "rytas.flac").unlink()
    soundfile.write(source / "rytas.wav", samples / 300, rate, "FLOAT")
    build_corpus(source, out := tmp_path / "out", jobs=1)
    fresh = manifest(out)
    as_format_2(out)
    build_corpus(source, out, jobs=1)
    assert manifest(out) == fresh


@pytest.mark.parametrize("verdict", ["accept", "reject"])
def test_a_verdict_clears_the_doubts(built, doubted, verdict):
    review_corpus(doubted, **{verdict: [FIRST]})
    now = line(doubted)
    assert (now["heard"], now["doubts"], validate(doubted)) == (None, [], [])
    assert measures(now) == (measures(line(built)) if verdict == "accept" else [None] * 6)
    review_corpus(doubted, accept=[FIRST])
    assert measures(line(doubted)) == measures(line(built))


def test_a_new_text_clears_the_doubts_and_is_measured(built, doubted):
    (doubted / "review" / f"{FIRST}.txt").write_text("labas rytas klausot žinių", "utf-8")
    (entry,) = review_corpus(doubted).entries
    assert (entry.heard, entry.doubts) == (None, ())
    assert entry.speaking_rate == pytest.approx(line(built)["speaking_rate"] * 8 / 9, rel=0.03)


def test_a_narrower_cut_shifts_or_drops_the_doubts_and_is_measured(built, doubted):
    rewrite_manifest(doubted, {FIRST: {"snr": 0}})
    move_start(doubted, 0.2)
    (entry,) = review_corpus(doubted).entries
    assert (entry.status, entry.heard) == ("review", HEARD)
    assert entry.doubts == (Doubt(**CHANGED | {"start": 0.7, "end": 1.1}),)
    assert entry.snr == pytest.approx(line(built)["snr"], abs=3) and validate(doubted) == []


def test_a_wider_cut_shifts_the_doubts(doubted):
    move_start(doubted, -0.05)
    (entry,) = review_corpus(doubted, source=SAMPLE).entries
    assert [(doubt.start, doubt.end) for doubt in entry.doubts] == [(0.05, 0.15), (0.95, 1.35)]


def test_cutting_off_an_added_word_clears_what_was_heard(doubted):
    added = CUT | {"kind": "added", "word": "labas", "index": 0}
    rewrite_manifest(
        doubted, {FIRST: {"heard": "o labas rytas klausotės žinių", "doubts": [added]}}
    )
    move_start(doubted, 0.2)
    (entry,) = review_corpus(doubted).entries
    assert (entry.heard, entry.doubts) == (None, ())


@pytest.mark.parametrize(
    ("span", "kept"),
    [((0.5, 1.5), [(0, 0.5)]), ((0, 1), []), ((1, 1), [(0, 0)]), ((3, 3), []), ((0, 9), [(0, 1)])],
)
def test_doubts_at_the_edge_of_a_cut(span, kept):
    doubt = replace(Doubt(**CUT), start=span[0], end=span[1])
    assert [(one.start, one.end) for one in retimed_doubts([doubt], 1, 2)] == kept


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"music": 1.5}, "music: 1.5 is greater"),
        ({"doubts": [CUT | {"kind": "odd"}]}, "doubts/0/kind"),
        ({"doubts": [CUT | {"end": 60}]}, "0 to 60 s is not within the sentence"),
        ({"doubts": [CHANGED | {"index": 4}]}, "no word at index 4"),
    ],
)
def test_validate_checks_the_fields(corpus, change, message):
    rewrite_manifest(corpus, {FIRST: change})
    assert any(message in finding.message for finding in validate(corpus))


def test_only_format_3_needs_the_keys(built, corpus):
    as_format_2(corpus)
    assert validate(corpus) == []
    shutil.copy(built / "corpus.json", corpus)
    assert sum("it lacks heard, doubts" in f.message for f in validate(corpus)) == len(
        manifest(built)
    )


@pytest.mark.parametrize(
    ("name", "limit", "failing"),
    [
        ("min_snr", 10, 9.9),
        ("min_bandwidth", 3000, 2999),
        ("max_clipping", 0, 0.0001),
        ("max_music", 0.9, 1),
        ("max_overlap", 0.9, 1),
        ("min_speaking_rate", 1, 0.5),
        ("max_speaking_rate", 12, 13),
    ],
)
def test_a_filter_keeps_a_sentence_at_its_limit_and_not_beyond(
    corpus, tmp_path, name, limit, failing
):
    measure = name.partition("_")[2]
    rewrite_manifest(corpus, {FIRST: {measure: failing}, "RA_diena_0001": {measure: limit}})
    run = export_corpus(corpus, tmp_path / "out", toolkits=["mfa"], **{name: limit})
    accepted = {one["id"] for one in manifest(corpus) if one["status"] == "accepted"}
    assert {path.stem for path in tmp_path.glob("out/**/*.wav")} == accepted - {FIRST}
    assert (run.left_out, run.recordings) == ({name: 1}, len(accepted) - 1)


def test_the_command_and_the_description_say_what_each_filter_left_out(corpus, tmp_path):
    rewrite_manifest(corpus, {FIRST: {"snr": 5, "music": 1}, "RA_diena_0001": {"music": 1}})
    flags = "--min-snr", 12.5, "--max-music", 0.9, "--to", "description"
    assert garsynas("export", corpus, tmp_path / "out", *flags).stdout.splitlines()[:2] == [
        "--min-snr 12.5 left out 1 sentence.",
        "--max-music 0.9 left out 2 sentences.",
    ]
    description = (tmp_path / "out" / "description.md").read_text("utf-8")
    assert "| --min-snr 12.5 | 1 |\n| --max-music 0.9 | 2 |" in description


def test_when_no_sentence_passes_nothing_is_written(built, tmp_path):
    with pytest.raises(InputError, match=r"--min-bandwidth 9000 leaves out (\d+) of \1\. Loosen"):
        export_corpus(built, tmp_path / "out", min_bandwidth=9000)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "limits",
    [
        {"min_snr": 40.1},
        {"min_snr": -10.1},
        {"min_snr": math.nan},
        {"min_bandwidth": -1},
        {"max_clipping": 1.1},
        {"max_music": 20},
        {"max_overlap": -0.1},
        {"max_speaking_rate": -1},
        {"min_speaking_rate": 6, "max_speaking_rate": 5},
    ],
)
def test_an_impossible_limit_is_wrong_usage(built, tmp_path, limits):
    with pytest.raises(ValueError, match=next(iter(limits))):
        export_corpus(built, tmp_path / "out", **limits)
    flags = [f"--{name.replace('_', '-')}={limit}" for name, limit in limits.items()]
    result = garsynas("export", built, tmp_path / "out", *flags)
    assert result.exit_code == 2 and flags[0].partition("=")[0] in result.stderr


def test_an_old_corpus_is_filtered_alike_and_stays_as_it_is(built, corpus, tmp_path):
    as_format_2(corpus)
    before = files_of(corpus)
    limit = np.median([one["speaking_rate"] for one in manifest(built) if one["end"]])
    for folder, out in ((built, "new"), (corpus, "old")):
        run = export_corpus(folder, tmp_path / out, toolkits=["mfa"], max_speaking_rate=limit)
        assert run.left_out["max_speaking_rate"] > 5
    assert files_of(tmp_path / "old") == files_of(tmp_path / "new") and files_of(corpus) == before
