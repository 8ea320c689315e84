"""Do confusions scatter less with times than without? python -m benchmarks.scatter

The aligner is trained from nothing on TIMIT, and compared with its phoneticians' labels.
"""

import math
import shutil
from collections import Counter
from dataclasses import replace
from pathlib import Path

from benchmarks.aligning import DICTIONARY, TIMIT
from benchmarks.harness import ROOT, WORK, require_data
from corpus_tools import (
    Segment,
    Tier,
    align_corpus,
    read_annotation,
    segment_distance,
    train_corpus,
)
from corpus_tools.agreement.phonetics import class_of, is_pause
from corpus_tools.annotation.model import tier_named
from corpus_tools.reports.confusions import Matrix, draw_matrix
from corpus_tools.reports.pages import new_figure, plotting, save_figure

FOLDER = WORK / "scatter"
# TIMIT's finer symbols, as CMUdict's.
FOLDED = {
    "ax": "ah", "ax-h": "ah", "ix": "ih", "ux": "uw", "axr": "er", "el": "l", "em": "m", "en": "n",
    "nx": "n", "eng": "ng", "hv": "hh", "q": "",
}  # fmt: skip


def folded(tier: Tier) -> Tier:
    """A closure joins its release."""
    segments: list[Segment] = []
    closure = None
    for segment in tier.segments:
        label = segment.label.lower().rstrip("012")
        phone = "" if is_pause(label) else FOLDED.get(label, label.removesuffix("cl"))
        is_release = (closure, phone) in ((phone, phone), ("t", "ch"), ("d", "jh"))
        start = segments.pop().start if is_release else segment.start
        segments.append(replace(segment, start=start, label=phone))
        closure = phone if label.endswith("cl") else None
    return Tier(tier.name, segments)


def phones_of(path: Path) -> Tier:
    return folded(tier_named(read_annotation(path).tiers, "phones"))


def print_confusions(name: str, pairs: list[tuple[Tier, Tier]], picture: str) -> None:
    figure = new_figure(13, 6.2)
    for axes, timed in zip(figure.subplots(1, 2), (False, True), strict=True):
        edits = [e for a, b in pairs for e in segment_distance(a, b, timed=timed).edits]
        counts = Counter((e.a.label if e.a else None, e.b.label if e.b else None) for e in edits)
        wrong = {(a, b): n for (a, b), n in counts.items() if None not in (a, b) and a != b}
        total = sum(wrong.values())
        bits = -sum(n / total * math.log2(n / total) for n in wrong.values())
        classes = {pair: {class_of(x or "", "arpabet") for x in pair} for pair in wrong}
        across = sum(n for pair, n in wrong.items() if len(classes[pair]) > 1)
        apart = sum(
            min(e.a.end, e.b.end) <= max(e.a.start, e.b.start) for e in edits if e.a and e.b
        )
        errors = sum(edit.operation != "match" for edit in edits)
        form = "Time-weighted" if timed else "Levenshtein"
        print(
            "", name, form, errors, total, len(wrong), f"{bits:.2f}", across, apart, "", sep=" | "
        )
        matrix = Matrix.of(counts)
        labels = sorted(matrix.labels[:-1], key=lambda x: (class_of(x or "", "arpabet"), x))
        draw_matrix(axes, matrix.ordered([*labels, None]))
        axes.set_title(f"{form}: the phoneticians' labels down the side")
    save_figure(figure, ROOT / "docs" / picture)


def main() -> None:
    require_data()
    shutil.rmtree(FOLDER, ignore_errors=True)
    train_corpus(TIMIT / "corpus", FOLDER / "model.npz", dictionary=DICTIONARY)
    align_corpus(TIMIT / "corpus", FOLDER / "aligned", model=FOLDER / "model.npz")
    truth = {p.stem: phones_of(p) for p in sorted(TIMIT.glob("labels/*.phn"))}
    aligned = {path.stem: phones_of(path) for path in FOLDER.glob("aligned/*/*.TextGrid")}
    print("| Output | Distance | Edits | Substitutions | Kinds | Bits | Across classes | Apart |")
    print("|---" * 8 + "|")
    with plotting():
        print_confusions(
            "Aligner", [(truth[stem], aligned[stem]) for stem in truth], "confusions.png"
        )


if __name__ == "__main__":
    main()
