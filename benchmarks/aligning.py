"""Boundary error and speed on TIMIT, beside viter: python -m benchmarks.aligning [VITER]

Each is trained from nothing on the 160 sentences. The hour is seven copies of them.
"""

import shutil
import sys
from pathlib import Path

from benchmarks.harness import DATA, GARSYNAS, WORK, require_data, run
from benchmarks.scorers.boundaries import score_boundaries

TIMIT = DATA / "timit"
DICTIONARY = TIMIT / "english.dict"
FOLDER = WORK / "aligning"
# The labels of these four were in view while the methods were chosen.
SEEN = ("faem0", "fbcg1", "madc0", "mbcg0")
COPIES, REPEATS = 7, 3

Command = tuple[str | Path, ...]


def commands(viter: str | None, corpus: Path, out: Path) -> dict[str, tuple[Command, Command]]:
    """For each aligner: how it trains on TIMIT, and how it aligns `corpus`."""
    model = FOLDER / "model.npz"
    found: dict[str, tuple[Command, Command]] = {
        "garsynas": (
            (*GARSYNAS, "train", TIMIT / "corpus", model, "--dictionary", DICTIONARY),
            (*GARSYNAS, "align", corpus, out, "--model", model),
        )
    }
    if viter:
        model, shared = FOLDER / "model.viter", ("--dict", DICTIONARY, "--cpu")
        found["viter"] = (
            (viter, "train", TIMIT / "corpus", *shared, "--no-tri", "-o", model),
            (viter, "align", corpus, model, *shared, "--no-refine", "-o", out),
        )
    return found


def errors(labels: Path, aligned: Path) -> str:
    scores = score_boundaries(labels, aligned)
    if scores.files_missing:
        sys.exit(f"{aligned} lacks {scores.files_missing} of the labelled sentences.")
    return f"{scores.phone_mean:.1f} / {scores.word_mean:.1f}"


def main(viter: str | None) -> None:
    require_data("timit")
    shutil.rmtree(FOLDER, ignore_errors=True)
    hour, out, unseen = FOLDER / "hour", FOLDER / "out", FOLDER / "unseen"
    shutil.copytree(
        TIMIT / "labels", unseen, ignore=lambda _, names: [n for n in names if n.startswith(SEEN)]
    )
    for copy in range(COPIES):
        for speaker in (TIMIT / "corpus").iterdir():
            shutil.copytree(speaker, hour / f"{speaker.name}-{copy}")
    times: dict[str, list[tuple[float, float]]] = {}
    for _ in range(REPEATS):
        for name, (train, align) in commands(viter, hour, out).items():
            shutil.rmtree(out, ignore_errors=True)
            times.setdefault(name, []).append((run(train).seconds, run(align).seconds))
    best = {
        name: [min(column) for column in zip(*rows, strict=True)] for name, rows in times.items()
    }
    print("| | Phone / word error, ms | The same, held-out speakers | Training, s | An hour, s |")
    print("|---" * 5 + "|")
    for name, (_, align) in commands(viter, TIMIT / "corpus", out).items():
        shutil.rmtree(out, ignore_errors=True)
        run(align)
        cells = [
            errors(TIMIT / "labels", out),
            errors(unseen, out),
            *(f"{s:.1f}" for s in best[name]),
        ]
        print(f"| {name} | {' | '.join(cells)} |")
    if viter:
        ratios = (f"{theirs / ours:.2f}" for ours, theirs in zip(*best.values(), strict=True))
        print(f"| Times viter's speed | | | {' | '.join(ratios)} |")


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else None)
