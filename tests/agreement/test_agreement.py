import json
import random

import jsonschema
import krippendorff
import numpy as np
import pytest
import soundfile
from statsmodels.stats import inter_rater

from benchmarks.harness import DATA
from corpus_tools import (
    Annotation,
    Segment,
    Tier,
    compare_annotators,
    read_annotation,
    write_annotation,
)
from corpus_tools.agreement.user_tables import read_costs
from tests.agreement.reference import distance, tier_of
from tests.agreement.test_distance import A, B
from tests.helpers import ROOT, garsynas, in_browser, seconds_played

SCHEMA = json.loads((ROOT / "schemas" / "comparison.schema.json").read_text())


def random_work(chance, files):
    return {
        f"f{n}": tier_of(
            [0, *sorted(chance.uniform(0, 2) for _ in range(5)), 2], chance.choices("aabc", k=6)
        )
        for n in files
    }


def frames(work, files):
    return [
        ord(next(s.label for s in work[f"f{n}"].segments if s.end > time)) - ord("a")
        if f"f{n}" in work
        else np.nan
        for n in files
        for time in np.arange(0.005, 2, 0.01)
    ]


def test_kappas_and_alpha_equal_those_of_other_libraries():
    chance = random.Random(1)
    works = {
        name: random_work(chance, range(count)) for name, count in (("x", 6), ("y", 6), ("z", 4))
    }
    summary = compare_annotators(works).summary
    table = np.array([frames(work, range(6)) for work in works.values()])
    counts = inter_rater.aggregate_raters(table[:, :800].T.astype(int))[0]
    cohen = inter_rater.cohens_kappa(inter_rater.to_table(table[:2].T.astype(int))[0]).kappa
    alpha = krippendorff.alpha(table, level_of_measurement="nominal")
    assert summary["pairs"][0]["cohen_kappa"] == pytest.approx(cohen)
    assert summary["total"]["fleiss_kappa"] == pytest.approx(inter_rater.fleiss_kappa(counts))
    assert summary["total"]["krippendorff_alpha"] == pytest.approx(alpha)
    low, high = summary["total"]["per_second_interval"]
    assert low < summary["total"]["per_second"] < high
    assert summary["unpaired"] == [{"file": f"f{n}", "lacking": ["z"]} for n in (4, 5)]
    jsonschema.validate(summary, SCHEMA)


def test_boundaries_by_class_and_each_annotator_against_the_rest():
    early = tier_of([0, 0.1, 0.2, 0.3, 0.5], ["s", "a", "t", "a:"])
    late = tier_of([0, 0.12, 0.2, 0.34, 0.4, 0.5], ["s", "a", "t", "a:", "s"])
    agreement = compare_annotators({"late": late, "early": early, "same": early})
    rest = agreement.table("annotators").set_index("annotator")
    assert rest.loc["late", ["signed_ms", "insertions", "deletions"]].tolist() == [20, 2, 0]
    pair = agreement.summary["pairs"][0]
    assert [pair[f"within_{n}_ms"] for n in (10, 20, 50)] == pytest.approx(
        [1 / 3, 2 / 3, 1], abs=1e-5
    )
    assert (pair["paired_boundaries"], pair["unpaired_boundaries"]) == (3, 1)
    classes = agreement.table("boundaries").set_index(["before", "after"])
    assert classes.loc[("stop", "vowel"), "signed_ms"] == pytest.approx(-80 / 3)


def test_a_phone_set_and_a_map_bridge_conventions(tmp_path):
    full = tier_of([0, 0.1, 0.2, 0.4], ["_tyla", "t'", "a:2l"])
    plain = Tier("t", [Segment(0.1, 0.2, "t"), Segment(0.2, 0.4, "al")])
    (tmp_path / "map.csv").write_text("Mūsų žymės\nfrom;to\n_tyla;\n", "cp1257")
    works = {"full": full, "plain": plain}
    assert compare_annotators(works).summary["total"]["substitutions"] == 3
    bridged = compare_annotators(works, phone_set="D", label_map=tmp_path / "map.csv")
    assert bridged.summary["total"]["distance"] == 0
    cased = {"a": tier_of([0, 1], ["AA1"]), "b": tier_of([0, 1], ["aa1"])}
    assert "--ignore-case" in compare_annotators(cased).warnings[0]
    assert compare_annotators(cased, ignore_case=True).summary["total"]["distance"] == 0


@pytest.mark.parametrize(
    "text", ["a\tb\t0.5\na\t<eps>\t2\n", "Kainos\n;b;null\na;0,5;2\n", "x,y,cost,\na,b,.5,\na,ε,2,"]
)
def test_cost_tables(tmp_path, text):
    (tmp_path / "t").write_text(text, "utf-8")
    assert read_costs(tmp_path / "t") == {("a", "b"): 0.5, ("a", None): 2}


def test_adjudication_has_the_disagreements_and_the_majority():
    works = {
        "x": tier_of([0, 1.0, 2.0, 3, 4], "aabd"),
        "y": tier_of([0, 1.1, 2.2, 3, 4], "aabd"),
        "z": tier_of([0, 1.3, 2.1, 3, 4], "aabc"),
    }
    tiers = compare_annotators(works).adjudications()["recording"].tiers
    assert [tier.name for tier in tiers] == ["x", "y", "z", "disagreement", "consensus"]
    assert tiers[4].segments == tier_of([0, 1.1, 2.1, 3, 4], "aabd").segments
    (*_, notes) = compare_annotators({"a": A, "b": B}).adjudications()["recording"].tiers
    assert notes.segments == [Segment(0.1, 0.4, "t O → o")]


@pytest.fixture
def folders(tmp_path):
    for name, tier, suffix in (("ona", A, ".TextGrid"), ("jonas", B, ".lab")):
        for stem in ("1", "2", f"only {name}"):
            tiers = [Tier("words", [Segment(0, 0.5, "stop")]), Tier("phones", tier.segments)]
            write_annotation(
                Annotation(tiers[suffix == ".lab" :]), tmp_path / name / f"{stem}{suffix}"
            )
    return tmp_path / "ona", tmp_path / "jonas"


def test_folders_in_mixed_formats_with_a_faulty_file(folders, tmp_path):
    (folders[1] / "2.lab").write_text("0 2000000 s\n1000000 5000000 o\n")
    result = garsynas(
        "compare", *folders, "--json", "--csv", tmp_path / "t", "--adjudicate", tmp_path / "j"
    )
    (pair,) = json.loads(result.stdout)["pairs"]
    assert (pair["a"], pair["b"], pair["distance"], pair["deletions"]) == ("ona", "jonas", 0.78, 1)
    assert result.exit_code == 1
    assert (
        "2.lab: in the tier" in result.stderr and "only ona is lacking from jonas" in result.stderr
    )
    assert (
        (tmp_path / "t" / "pairs.csv")
        .read_text()
        .splitlines()[1]
        .startswith("ona,jonas,1,0.5,0.78")
    )
    assert len(read_annotation(tmp_path / "j" / "1.TextGrid").tiers) == 3
    assert garsynas("compare", *folders, "--adjudicate", tmp_path / "j").exit_code == 2
    assert garsynas("compare", *folders, "--trim-overlaps").exit_code == 0
    assert 'the tiers are "words", "phones"' in garsynas("compare", *folders, "--tier", "x").stderr


def test_a_master_label_file_stands_for_a_folder(folders, tmp_path):
    write_annotation(
        Annotation([Tier("1", B.segments), Tier("2", A.segments)]), tmp_path / "all.mlf"
    )
    files = compare_annotators([folders[0], tmp_path / "all.mlf"]).table("files")
    assert files["distance"].tolist() == [0.78, 0]


@pytest.mark.needs("chromium")
def test_the_page_keeps_labels_as_text_and_holds_its_plots_and_sound(tmp_path):
    soundfile.write(tmp_path / "a.flac", np.random.default_rng(0).normal(0, 0.1, 48000), 48000)
    nasty = tier_of([0, 0.3, 0.5], ["<script>document.title='x'</script>", "$\\frac$ 日"])
    compare_annotators({"<b>": A, "c": nasty}, audio=tmp_path / "a.flac").write_html(
        tmp_path / "r.html"
    )
    drawn = "await Promise.all([...document.images].map((i) => i.decode().then(() => true)))"
    script = f"[{seconds_played('a.play')}, document.title, {drawn}]"
    assert in_browser(tmp_path / "r.html", script) == [0.5, "Agreement report", [True] * 3]


@pytest.mark.needs("data")
def test_two_people_s_songs_against_the_reference():
    folders = [DATA / "annotators" / name for name in ("first", "second")]
    agreement = compare_annotators(folders)
    assert (len(agreement.summary["files"]), agreement.problems) == (40, [])
    for row in agreement.summary["files"]:
        tiers = [read_annotation(folder / f"{row['file']}.txt").tiers[0] for folder in folders]
        ends = [tier.segments[-1].end for tier in tiers]
        for tier, end in zip(tiers, ends, strict=True):
            tier.segments.extend([Segment(end, max(ends), "")] * (end < max(ends)))
        assert row["distance"] == pytest.approx(distance(*tiers), abs=1e-4)
