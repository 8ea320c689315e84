"""The scorers on cases worked out by hand."""

import json

import pytest

from benchmarks.scorers.boundaries import as_cmudict, score_boundaries
from benchmarks.scorers.broad_ipa import broaden
from benchmarks.scorers.cuts import score_cuts
from benchmarks.scorers.words import pronunciation_accuracy, stress_accuracy
from corpus_tools import Annotation, Segment, Tier, write_annotation

TRUTH = """kind\tstart\tend\tscript\tsaid
music\t0.00\t1.00\t\t
read\t2.00\t3.00\tLis 2 dienas.\tLis dvi dienas.
misread\t4.00\t5.00\tBus šalta.\tBus šilta.
unread\t\t\tViso gero.\t
"""


def counts_of(tmp_path, **line):
    (tmp_path / "orai.tsv").write_text(TRUTH, "utf-8")
    usual = {"recording": "orai", "start": None, "end": None, "status": "accepted"}
    (manifest := tmp_path / "manifest.jsonl").write_text(json.dumps(usual | line))
    return score_cuts(tmp_path, manifest)


@pytest.mark.parametrize(
    ("start", "end", "right"),
    [(0.93, 4.07, 1), (2.07, 2.93, 1), (0.91, 3, 0), (2, 4.09, 0), (2.09, 3, 0), (2, 2.91, 0)],
)
def test_a_cut_may_be_off_by_80_ms(tmp_path, start, end, right):
    counts = counts_of(
        tmp_path, script="Lis 2 dienas.", text="lis dvi dienas", start=start, end=end
    )
    assert counts["read cut right"] == counts["read accepted right"] == right
    assert counts["wrongly accepted"] == 1 - right
    assert counts["with digits spelled as said"] == counts["with digits"] == 1


@pytest.mark.parametrize(
    ("status", "heard", "caught", "mended"),
    [
        ("review", "bus šilta", 1, 1),
        ("review", "bus šilti", 1, 0),
        ("review", None, 1, 0),
        ("accepted", "bus šilta", 0, 0),
    ],
)
def test_a_misreading_is_mended_by_what_was_heard(tmp_path, status, heard, caught, mended):
    counts = counts_of(tmp_path, script="Bus šalta.", status=status, heard=heard)
    assert (counts["misread caught"], counts["misread mended"]) == (caught, mended)
    assert (counts["unread"], counts["unread caught"]) == (1, 0)


def test_closures_and_glottal_stops_join_the_next_phone():
    labels = ["h#", "q", "ix", "tcl", "ch", "kcl", "s", "q", "pau"]
    phones = [Segment(at, at + 1, label) for at, label in enumerate(labels)]
    assert as_cmudict(phones) == [
        Segment(1, 3, "ih"),
        Segment(3, 5, "ch"),
        Segment(5, 6, "k"),
        Segment(6, 7, "s"),
    ]


def test_boundary_errors(tmp_path):
    for stem in ("aligned", "lost"):
        (tmp_path / f"{stem}.phn").write_text("0 1600 h#\n1600 3200 s\n3200 4800 ow\n")
        (tmp_path / f"{stem}.wrd").write_text("1600 4800 so\n")
    phones = [Segment(0, 0.11, "_tyla"), Segment(0.11, 0.17, "S"), Segment(0.17, 0.3, "AW")]
    tiers = [Tier("phones", phones), Tier("words", [Segment(0.11, 0.3, "so")])]
    write_annotation(Annotation(tiers), tmp_path / "aligned.TextGrid")
    errors = score_boundaries(tmp_path, tmp_path)
    assert (errors.phone_mean, errors.word_mean, errors.files_missing) == pytest.approx((20, 5, 1))


@pytest.mark.parametrize(
    ("a", "b", "same", "same_with_length"),
    [
        ("ˈsʲ tʲ ɪ k l ɐ s", "s tʲ i k ɫ a s", True, True),
        ("dʲ iə n a", "dʲ j ɛ n ɐ", True, True),
        ("k aː s a", "k ɐ s a", True, False),
        ("tʲ ɛ", "t ɛ", False, False),
        ("tʲ eː", "tʲ æː", False, False),
    ],
)
def test_what_broad_ipa_tells_apart(a, b, same, same_with_length):
    assert (broaden(a, length=False) == broaden(b, length=False)) == same
    assert (broaden(a, length=True) == broaden(b, length=True)) == same_with_length


def test_only_the_first_answer_counts_and_none_is_wrong():
    sounds = {"ta": ["t a"], "tu": ["t u"], "te": ["tʲ e"], "to": ["t o"]}
    assert pronunciation_accuracy(sounds, "ta\tt ɐ\ntu\td u\ntu\tt u\n", length=True) == 0.25
    accents = {"kasa": ["kasà", "kãsa"], "vyras": ["výras"], "iki": ["ikì"], "ne": ["nè"]}
    assert stress_accuracy(accents, "Kãsa vỹras výras iki\u0307\u0300") == 0.5
