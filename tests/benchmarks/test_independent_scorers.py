"""The scorers agree with the separately written ones that come with the evaluation data."""

import json
import random
import runpy
import unicodedata

import pytest

import lexicon
from benchmarks.harness import DATA, SHARED
from benchmarks.scorers.boundaries import score_boundaries
from benchmarks.scorers.cuts import read_truth, score_cuts
from benchmarks.scorers.words import pronunciation_accuracy, read_reference, stress_accuracy
from corpus_tools import Annotation, Segment, Tier, read_annotation, write_annotation

pytestmark = pytest.mark.needs("data")


def independent(name):
    return runpy.run_path(str(SHARED / "tools" / f"{name}.py"))


def perturbed_lines(table, chance):
    for event in read_truth(table):
        if not event.script or chance.random() < 0.05:
            continue
        start = end = None
        if event.span and chance.random() < 0.95:
            # Some edges lie exactly at the tolerance.
            start = round(event.span[0] - chance.choice([-0.09, -0.08, 0, 0.1, 0.2, 0.6]), 2)
            end = round(event.span[1] + chance.choice([-0.09, -0.08, 0, 0.1, 0.2, 0.6]), 2)
        yield {
            "recording": table.stem,
            "script": chance.choice([event.script, event.script.lower()]),
            "text": chance.choice([event.said, event.said.lower(), event.script, "kas kita"]),
            "heard": chance.choice([None, event.said.lower(), event.script]),
            "status": chance.choice(["accepted", "accepted", "review", "missing"]),
            "start": start,
            "end": end,
        }


@pytest.mark.parametrize("seed", range(5))
def test_cuts(tmp_path, seed):
    chance, truth = random.Random(seed), DATA / "bulletins" / "hard" / "truth"
    tables = sorted(truth.glob("*.tsv"))
    lines = [line for table in tables * 2 for line in perturbed_lines(table, chance)]
    lines = chance.sample(lines, len(lines) * 3 // 4)
    (manifest := tmp_path / "manifest.jsonl").write_text("\n".join(map(json.dumps, lines)))
    counts = score_cuts(truth, manifest)
    assert counts == independent("score_cuts")["score"](truth, manifest)
    assert 0 < counts["read cut right"] < counts["read"]


def perturbed_tier(path, chance):
    (tier,) = read_annotation(path).tiers
    segments, end = [], 0.0
    for segment in tier.segments:
        start = max(end, round(segment.start + chance.gauss(0, 0.01), 4))
        end = max(start + 0.001, round(segment.end + chance.gauss(0, 0.01), 4))
        other = chance.choice(["_pauze", "sil", chance.choice(tier.segments).label])
        if chance.random() < 0.9:
            label = segment.label if chance.random() < 0.8 else other
            segments.append(Segment(start, end, label.upper()))
    return Tier(tier.name, segments)


def test_boundaries(tmp_path):
    chance, labels = random.Random(0), DATA / "timit" / "labels"
    for path in sorted(labels.glob("*.phn"))[3:]:
        tiers = [perturbed_tier(path.with_suffix(suffix), chance) for suffix in (".wrd", ".phn")]
        write_annotation(Annotation(tiers), tmp_path / f"{path.stem}.TextGrid")
    ours = score_boundaries(labels, tmp_path)
    theirs = independent("score_boundaries")["score"](labels, tmp_path)
    assert ours.files_missing == theirs["files missing"] == 3
    assert len(ours.phones) == theirs["phones scored"]
    assert round(ours.phone_mean, 1) == theirs["phone mean ms"]
    assert round(ours.word_mean, 1) == theirs["word mean ms"]


def perturbed_ipa(ipa, chance):
    sounds = ipa.split()
    at = chance.randrange(len(sounds))
    old = sounds[at]
    hard, short = old.replace("ʲ", ""), old.replace("ː", "")
    sounds[at] = chance.choice([old, hard, short, f"{old} {old}", "", chance.choice(sounds)])
    return " ".join(sounds)


def test_pronunciations():
    chance, theirs = random.Random(0), independent("score_text")["score_ipa"]
    whole = read_reference(DATA / "text" / "wikipron.tsv")
    reference = {word: whole[word] for word in chance.sample(sorted(whole), 1000)}
    answers = [(word, " ".join(lexicon.transcribe(word, alphabet="ipa"))) for word in reference]
    perturbed = [(word, perturbed_ipa(ipa, chance)) for word, ipa in answers]
    for lines in (answers, perturbed, chance.choices(answers + perturbed, k=2000)):
        text = "".join(f"{word}\t{ipa}\n" for word, ipa in lines)
        ours = [100 * pronunciation_accuracy(reference, text, length=x) for x in (False, True)]
        assert ours == pytest.approx(theirs(reference, text))


def perturbed_accent(word, chance):
    letters = unicodedata.normalize("NFD", word)
    moved = letters.translate(dict.fromkeys(map(ord, "\u0300\u0301\u0303"))) + "\u0300"
    retoned = letters.replace("\u0303", "\u0301")
    dotted = letters.replace("i\u0300", "i\u0307\u0300")
    return chance.choice([word, word.title(), letters, moved, retoned, dotted])


def test_stress():
    chance, theirs = random.Random(0), independent("score_text")["score_stress"]
    reference = read_reference(DATA / "text" / "unimorph_stress.tsv")
    forms = [form for own in reference.values() for form in own]
    text = "\n".join(perturbed_accent(form, chance) for form in chance.choices(forms, k=6000))
    share = stress_accuracy(reference, text)
    assert 100 * share == pytest.approx(theirs(reference, text))
    assert 0.3 < share < 0.9
