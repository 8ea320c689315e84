import json
import random
import re
import subprocess
from itertools import product

import jsonschema
import pytest
from scipy import stats

from corpus_tools import Score, Segment, Tier, score
from corpus_tools.recognition.scoring import across_folds
from tests.helpers import ROOT, garsynas


@pytest.mark.needs("sctk")
def test_every_utterance_has_sclite_s_counts(tmp_path):
    chance = random.Random(0)
    for name in ("ref", "hyp"):
        lines = (
            f"{' '.join(chance.choices('abcd', k=chance.randrange(name == 'ref', 12)))} "
            f"(s{n % 3}_{n})\n"
            for n in range(600)
        )
        (tmp_path / f"{name}.trn").write_text("".join(lines))
    command = "sctk sclite -r ref.trn -h hyp.trn -i spu_id -o pra stdout"
    printed = subprocess.check_output(command.split(), cwd=tmp_path, text=True)
    theirs = {
        id: tuple(map(int, counts.split()))
        for id, counts in re.findall(r"id: \((\S+)\)\nScores: \(.*\) (.*)", printed)
    }
    ours = score(tmp_path / "ref.trn", tmp_path / "hyp.trn")
    assert {
        id: (s.correct, s.substitutions, s.deletions, s.insertions)
        for id, s in ours.utterances.items()
    } == theirs
    assert list(ours.speakers) == ["s0", "s1", "s2"]


@pytest.mark.needs("sctk")
def test_an_stm_against_a_ctm_has_sclite_s_counts(tmp_path):
    chance, stm, ctm = random.Random(1), [], []
    for channel, start in product("AB", range(0, 60, 4)):
        text = (
            "IGNORE_TIME_SEGMENT_IN_SCORING" if start == 8 else " ".join(chance.choices("abc", k=4))
        )
        stm.append(f"f {channel} s{start % 3} {start} {start + 3} {text}\n")
        ctm += [
            f"f {channel} {start + 0.9 * n + 0.01:.2f} 0.3 {chance.choice('abc')}\n"
            for n in range(5)
        ]
    (tmp_path / "r.stm").write_text("".join(stm))
    (tmp_path / "h.ctm").write_text("".join(ctm))
    command = "sctk sclite -r r.stm stm -h h.ctm ctm -o rsum stdout"
    printed = subprocess.check_output(command.split(), cwd=tmp_path, text=True)
    theirs = re.search(r"Sum *\|.*?\|(.*)", printed)[1].split()[:4]
    ours = score(tmp_path / "r.stm", tmp_path / "h.ctm").total
    assert [ours.correct, ours.substitutions, ours.deletions, ours.insertions] == list(
        map(int, theirs)
    )


def test_the_measures_and_their_intervals():
    one = Score(70, 20, 10, 5)
    assert (one.zat, one.zk, one.zt, one.wer) == (70, 35, 65, 35)
    assert one.margin() == pytest.approx(196 * (0.65 * 0.35 / 100) ** 0.5)
    mean, margin = across_folds(folds := [61.0, 64.5, 58.0, 66.0])
    assert (mean - margin, mean + margin) == pytest.approx(
        stats.ttest_1samp(folds, 0).confidence_interval()
    )


def test_times_tell_a_word_from_the_same_word_said_later():
    said = Tier("w", [Segment(0, 1, "ne"), Segment(1, 2, "taip"), Segment(8, 9, "ir")])
    heard = Tier("w", [Segment(0, 1, "ir"), Segment(7, 8, "ne"), Segment(8, 9, "taip")])
    assert [score({"a": said}, {"a": heard}, costs=c).total.correct for c in ("nist", "timed")] == [
        2,
        0,
    ]


def test_a_folder_of_transcripts_against_lines(tmp_path):
    for name, text in (
        ("Ona/1", "_tyla Labas, _rytas!"),
        ("Jonas/2 b", "Ačiū."),
        ("Jonas/3", "du žodžiai"),
    ):
        (tmp_path / "ref" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "ref" / f"{name}.txt").write_text(text, "utf-16")
    (tmp_path / "hyp").write_text("1\tlabas ratas ir\r\n2 b\tAČIŪ\r\n9\tkas\r\n", "cp1257")
    result = garsynas("score", tmp_path / "ref", tmp_path / "hyp", "--aligned")
    assert (
        "REF  labas  *      rytas\nHYP  labas  ratas  ir\n            I      S\n" in result.stdout
    )
    assert "hypothesis lacks 3" in result.stderr and "reference lacks 9" in result.stderr
    found = json.loads(garsynas("score", tmp_path / "ref", tmp_path / "hyp", "--json").stdout)
    jsonschema.validate(found, json.loads((ROOT / "schemas" / "score.schema.json").read_text()))
    assert {name: one["deletions"] for name, one in found["speakers"].items()} == {
        "Jonas": 2,
        "Ona": 0,
    }


def test_the_wer_is_printed_after_the_other_measures(tmp_path):
    # One word is substituted, one deleted and one inserted, of eight.
    (tmp_path / "ref").write_text(
        "a vienas du trys keturi\nb penki šeši septyni aštuoni\nc", "utf-8"
    )
    (tmp_path / "hyp").write_text("a vienas su trys keturi\nb penki šeši aštuoni\nc ir", "utf-8")
    header, row = garsynas("score", tmp_path / "ref", tmp_path / "hyp").stdout.splitlines()
    assert " ".join(header.split()) == "Speaker Words Correct Sub Del Ins ZAT % ZK % ZT % WER %"
    assert row.split()[-4:] == ["62.5", "±", "33.5", "37.5"]
    found = json.loads(garsynas("score", tmp_path / "ref", tmp_path / "hyp", "--json").stdout)
    jsonschema.validate(found, json.loads((ROOT / "schemas" / "score.schema.json").read_text()))
    assert found["total"]["wer"] == 37.5
    assert [one["wer"] for one in found["utterances"].values()] == [25, 25, None]
