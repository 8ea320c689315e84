"""Is "accepted" true for new voices? python -m benchmarks.on_air [ENCODER]

Six programmes of actors' sentences go through simulated conditions, and their scripts through
simulated slips. Each is cut alone by the shipped model, and only the actors on whom no setting was
chosen are counted. ENCODER, such as openai/whisper-base, adds a column. It needs ffmpeg, hunspell
and hunspell-lt, and draws docs/reliability.png.
"""

import sys
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict
from itertools import product
from multiprocessing import get_context
from random import Random
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure

from benchmarks.conditions import CONDITIONS, Bulletin
from benchmarks.harness import ROOT, print_table, require_data
from benchmarks.scorers.cuts import TrueEvent, outcomes
from benchmarks.slips import SLIPS, with_slips
from benchmarks.splicing import RATE
from corpus_tools import Sentence, slice_recording
from corpus_tools._util.arrays import Floats
from corpus_tools.parallel.pool import available_cores
from lexicon.common_words import common_words

PROGRAMMES = [f"programme{number}" for number in range(1, 7)]
# The settings were chosen on the other three actors.
HELD_OUT = ("actor5", "actor6", "actor8")
CAUTIONS = (0.0, 0.25, 0.5, 0.75, 1.0)
CLEAN, WORD_LIST = "clean", "word list"
_BINS = (0, 0.1, 0.3, 0.5, 0.9, 0.97, 0.99, 1)
# Each kind of slip is tried from so many first sentences; but the other cautions only from one.
_DRAWS = 3
# A list's words have at least so many letters, and lie so many seconds apart.
_LIST_LETTERS, _LIST_PAUSE = 5, 0.7


class Case(NamedTuple):
    """`trouble` is a condition, a slip that begins at the sentence `first`, or a word list."""

    trouble: str
    stem: str
    first: int
    encoder: str | None
    caution: float = 0.5


class Result(NamedTuple):
    """A sentence's kind, status and outcomes, and its confidence if it was found."""

    keys: Sequence[str]
    confidence: float | None


def results_of(
    bulletin: Bulletin, speakers: Collection[str] | None = None, **options: Any
) -> list[Result]:
    """Cut a bulletin by its events' scripts, with the options of `slice_recording`."""
    scripted = [event for event in bulletin.events if event.script]
    sentences, results = _sliced(bulletin, **options), []
    for event, sentence in zip(scripted, sentences, strict=True):
        if speakers is None or event.speaker in speakers:
            keys = [
                event.kind,
                sentence.status,
                *outcomes(event, asdict(sentence), bulletin.events),
            ]
            results.append(Result(keys, None if sentence.start is None else sentence.confidence))
    return results


def word_list(bulletin: Bulletin) -> Bulletin:
    """Cut the longest word out of each sentence, and write another for every second one."""
    scripted = [event for event in bulletin.events if event.script]
    pause: Floats = np.zeros(round(_LIST_PAUSE * RATE))
    said = []
    for event, sentence in zip(scripted, _sliced(bulletin), strict=True):
        if sentence.status == "accepted" and sentence.start is not None:
            word = max(
                sentence.tiers[0].segments, key=lambda one: len(one.label) * one.label.isalpha()
            )
            start, end = (round((sentence.start + time) * RATE) for time in word.span)
            said.append((word.label, event.speaker, bulletin.samples[start:end]))
    unsaid = [word for word in common_words() if len(word) >= _LIST_LETTERS]
    random, sounds, events, at = Random(len(said)), [pause], [], len(pause)
    for number, (text, speaker, sound) in enumerate(said):
        span = at / RATE, (at + len(sound)) / RATE
        kind, script = ("misread", random.choice(unsaid)) if number % 2 else ("read", text)
        events.append(TrueEvent(kind, span, script, text, speaker))
        sounds, at = [*sounds, sound, pause], at + len(sound) + len(pause)
    hiss = np.random.default_rng(0).normal(0, bulletin.samples.std() / 100, at)
    return Bulletin(np.concatenate(sounds) + hiss, events)


def run_case(case: Case) -> list[Result]:
    bulletin = Bulletin.read("acted", case.stem)
    if case.trouble in SLIPS:
        bulletin = bulletin._replace(events=with_slips(bulletin.events, case.trouble, case.first))
    elif case.trouble != CLEAN:
        bulletin = (CONDITIONS | {WORD_LIST: word_list})[case.trouble](bulletin)
    return results_of(bulletin, HELD_OUT, encoder=case.encoder, caution=case.caution)


def count(results: Iterable[Result]) -> Counter[str]:
    return Counter(key for result in results for key in result.keys)


def predicted_errors(results: Iterable[Result]) -> float:
    """How many of the accepted sentences are wrong, if their confidences are true."""
    return sum(1 - (one.confidence or 0) for one in results if "accepted" in one.keys)


def _sliced(bulletin: Bulletin, **options: Any) -> list[Sentence]:
    script = "\n\n".join(event.script for event in bulletin.events if event.script)
    return slice_recording(bulletin.samples, RATE, script, **options)


def _cell(results: Sequence[Result]) -> str:
    counts = count(results)
    read, misread = counts["read"], counts["misread"]
    errors = f"{counts['wrongly accepted']} ({predicted_errors(results):.1f})"
    if not misread:
        keys = ("read cut right", "read accepted right", "wrongly accepted")
        return ", ".join(f"{counts[key] / read:.1%}" for key in keys) + f"; {errors}"
    shares = counts["misread caught"] / misread, counts["misread mended"] / misread
    doubted = 1 - counts["read accepted right"] / read
    return f"{shares[0]:.1%}, {shares[1]:.0%}, {doubted:.1%}; {errors}"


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
    require_data("acted")
    systems = {"default": None} | ({"with the encoder": encoder} if encoder else {})
    troubles = [CLEAN, *CONDITIONS, *SLIPS, WORD_LIST]
    faithful = [kind for kind, (_, spoiled) in SLIPS.items() if spoiled == 1]
    cases = [
        Case(trouble, stem, first, used)
        for used, trouble, stem in product(systems.values(), troubles, PROGRAMMES)
        for first in range(_DRAWS if trouble in faithful else 1)
    ]
    cases += [
        Case(t, s, 0, None, c) for t, s, c in product(faithful, PROGRAMMES, CAUTIONS) if c != 0.5
    ]
    with ProcessPoolExecutor(available_cores(), get_context("spawn")) as pool:
        done = dict(zip(cases, pool.map(run_case, cases), strict=True))

    def pooled(
        kinds: Iterable[str], used: str | None, caution: float = 0.5, draws: int = _DRAWS
    ) -> list[Result]:
        wanted = {(trouble, used, caution) for trouble in kinds}
        own = (c for c in cases if (c.trouble, c.encoder, c.caution) in wanted and c.first < draws)
        return [result for case in own for result in done[case]]

    print("Conditions: cut right, accepted right, wrongly accepted.")
    print("Slips: caught, `heard` right, right sentences doubted.")
    print("Then the errors among the accepted, and those that their confidences predict.")
    rows = []
    for trouble in troubles:
        results = [pooled([trouble], used) for used in systems.values()]
        rows.append(
            [trouble, count(results[0])["misread"] or len(results[0]), *map(_cell, results)]
        )
    print_table(["", "Sentences", *systems], rows)

    rows = []
    for caution in CAUTIONS:
        own = count(pooled(faithful, None, caution, draws=1))
        doubted, caught = 1 - own["read accepted right"] / own["read"], own["misread caught"]
        shares = doubted, caught / own["misread"], own["wrongly accepted"] / own["accepted"]
        rows.append([caution, *(f"{share:.1%}" for share in shares)])
    print_table(["Caution", "Right sentences doubted", "Slips caught", "Accepted but wrong"], rows)
    draw_reliability({name: pooled(troubles, used) for name, used in systems.items()})


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else None)
