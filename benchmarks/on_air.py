"""Is "accepted" true on air? python -m benchmarks.on_air [ENCODER]

The Lithuanian bulletins go through simulated conditions, and their scripts through simulated slips.
Each is cut alone, by a model that never heard its speakers. ENCODER, such as openai/whisper-base,
adds a column. It needs ffmpeg, hunspell and hunspell-lt, and draws docs/reliability.png.
"""

import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict
from itertools import product
from multiprocessing import get_context
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure

from benchmarks.conditions import CONDITIONS, Bulletin
from benchmarks.harness import ROOT, print_table, require_data
from benchmarks.models import LITHUANIANS, model_path, train_models
from benchmarks.scorers.cuts import outcomes
from benchmarks.slips import EVERY, SLIPS, with_slips
from benchmarks.splicing import RATE
from corpus_tools import slice_recording
from corpus_tools.parallel.pool import available_cores

CAUTIONS = (0.0, 0.25, 0.5, 0.75, 1.0)
_BINS = (0, 0.1, 0.3, 0.5, 0.7, 0.85, 0.95, 1)


class Case(NamedTuple):
    """`trouble` is a condition, whose `version` is a set of bulletins, or a slip and its offset."""

    trouble: str
    stem: str
    version: str | int
    encoder: str | None
    caution: float = 0.5


class Result(NamedTuple):
    """A sentence's kind and outcomes, and its confidence if it was found."""

    keys: Sequence[str]
    confidence: float | None


def results_of(bulletin: Bulletin, **options: Any) -> list[Result]:
    """Cut a bulletin by its events' scripts, with the options of `slice_recording`."""
    scripted = [event for event in bulletin.events if event.script]
    script = "\n\n".join(event.script for event in scripted)
    sentences = slice_recording(bulletin.samples, RATE, script, **options)
    results = []
    for event, sentence in zip(scripted, sentences, strict=True):
        keys = [event.kind, sentence.status, *outcomes(event, asdict(sentence), bulletin.events)]
        results.append(Result(keys, None if sentence.start is None else sentence.confidence))
    return results


def run_case(case: Case) -> list[Result]:
    if isinstance(case.version, str):
        bulletin = CONDITIONS[case.trouble](Bulletin.read(case.version, case.stem))
    else:
        samples, events = Bulletin.read("clean", case.stem)
        bulletin = Bulletin(samples, with_slips(events, case.trouble, case.version))
    model = model_path(case.stem)
    return results_of(bulletin, model=model, encoder=case.encoder, caution=case.caution)


def count(results: Iterable[Result]) -> Counter[str]:
    return Counter(key for result in results for key in result.keys)


def _cell(trouble: str, counts: Counter[str]) -> str:
    read, misread = counts["read"], counts["misread"]
    if trouble in CONDITIONS:
        keys = ("read cut right", "read accepted right", "wrongly accepted")
        return ", ".join(f"{counts[key] / read:.1%}" for key in keys)
    shares = counts["misread caught"] / misread, counts["misread mended"] / misread
    return f"{shares[0]:.0%}, {shares[1]:.0%}, {1 - counts['read accepted right'] / read:.1%}"


def draw_reliability(series: dict[str, Sequence[Result]]) -> None:
    """Plot how often sentences are right against their confidence, and print the mean gap (ECE)."""
    figure = Figure(figsize=(5.5, 4.6), layout="constrained")
    axes = figure.subplots()
    axes.plot((0, 1), (0, 1), color="grey", linestyle=":", label="calibrated")
    for name, results in series.items():
        found = [(r.confidence, "right" in r.keys) for r in results if r.confidence is not None]
        confidence, is_right = np.array(found, float).T
        bins = np.digitize(confidence, _BINS[1:-1])
        sizes = np.maximum(np.bincount(bins), 1)
        said, true = np.bincount(bins, confidence) / sizes, np.bincount(bins, is_right) / sizes
        axes.plot(said, true, marker="o", label=f"{name} ({len(found):,} sentences)")
        print(f"Calibration error, {name}: {np.average(np.abs(said - true), weights=sizes):.3f}")
    axes.set(xlabel="Confidence", ylabel="Share with text and cut both right")
    axes.legend(loc="lower right")
    figure.savefig(ROOT / "docs" / "reliability.png", dpi=110)


def main(encoder: str | None) -> None:
    require_data("bulletins")
    train_models()
    systems = {"default": None} | ({"with the encoder": encoder} if encoder else {})
    versions: list[tuple[str, str | int]] = [*product(CONDITIONS, ("clean", "hard"))]
    versions += product(SLIPS, range(EVERY))
    cases = [
        Case(trouble, stem, version, used, caution)
        for used, (trouble, version), stem in product(systems.values(), versions, LITHUANIANS)
        for caution in (CAUTIONS if trouble in SLIPS and not used else (0.5,))
    ]
    with ProcessPoolExecutor(available_cores(), get_context("spawn")) as pool:
        done = dict(zip(cases, pool.map(run_case, cases), strict=True))

    def pooled(troubles: Iterable[str], used: str | None, caution: float = 0.5) -> list[Result]:
        wanted = {(trouble, used, caution) for trouble in troubles}
        own = (case for case in cases if (case.trouble, case.encoder, case.caution) in wanted)
        return [result for case in own for result in done[case]]

    print("Conditions: cut right, accepted right, wrongly accepted.")
    print("Slips: caught, `heard` right, right sentences doubted.")
    rows = []
    for trouble in (*CONDITIONS, *SLIPS):
        counts = [count(pooled([trouble], used)) for used in systems.values()]
        size = counts[0]["read" if trouble in CONDITIONS else "misread"]
        rows.append([trouble, size, *(_cell(trouble, own) for own in counts)])
    print_table(["", "Sentences", *systems], rows)

    rows = []
    for caution in CAUTIONS:
        own = count(pooled(SLIPS, None, caution))
        doubted, caught = 1 - own["read accepted right"] / own["read"], own["misread caught"]
        shares = doubted, caught / own["misread"], own["wrongly accepted"] / own["accepted"]
        rows.append([caution, *(f"{share:.1%}" for share in shares)])
    print_table(["Caution", "Right sentences doubted", "Slips caught", "Accepted but wrong"], rows)
    draw_reliability({name: pooled([*CONDITIONS, *SLIPS], used) for name, used in systems.items()})


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else None)
