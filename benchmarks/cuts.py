"""How many sentences are cut right: python -m benchmarks.cuts

Each bulletin is built alone, from a starting model that never heard its speakers. The models
and the spliced bulletins are kept in build/benchmark; delete it after changing how they are made.
"""

import json
import shutil
from collections import Counter
from pathlib import Path

from benchmarks.harness import DATA, GARSYNAS, WORK, require_data, run, score_cuts
from benchmarks.material import Material
from benchmarks.models import LITHUANIANS, model_path, train_models
from recipes.common_voice import TrainingClip, read_clips

SPLICED = WORK / "spliced"
COLUMNS = {
    "Cut right": ("read cut right", "read"),
    "Accepted": ("read accepted", "read"),
    "Unread caught": ("unread caught", "unread"),
    "Misread caught": ("misread caught", "misread"),
    "Digits as said": ("with digits spelled as said", "with digits"),
}


def splice_bulletins(clips: list[TrainingClip]) -> None:
    material = Material(DATA, clips)
    bulletins = {
        **{("raised", stem): material.raised_voices(who) for stem, who in LITHUANIANS.items()},
        ("women", "bulletin"): material.real_women(),
        ("long-synthetic", "bulletin"): material.synthetic_long(),
    }
    for (name, stem), events in bulletins.items():
        material.write(SPLICED / name / "clean", stem, events, hard=False)
        material.write(SPLICED / name / "hard", stem, events, hard=True)


def measure(folder: Path) -> Counter[str]:
    """Build each bulletin of a set alone, and score them together."""
    scratch, lines = WORK / "scratch", ""
    for audio in sorted((folder / "source").glob("*.flac")):
        shutil.rmtree(scratch, ignore_errors=True)
        (scratch / "source").mkdir(parents=True)
        for path in (audio, audio.with_suffix(".txt")):
            shutil.copyfile(path, scratch / "source" / path.name)
        model = model_path(audio.stem)
        run([*GARSYNAS, "build", scratch / "source", scratch / "out", "--model", model])
        lines += (scratch / "out" / "manifest.jsonl").read_text("utf-8")
    (scratch / "manifest.jsonl").write_text(lines, "utf-8")
    counts = score_cuts(folder / "truth", scratch / "manifest.jsonl")
    accepted = sum(json.loads(line)["status"] == "accepted" for line in lines.splitlines())
    uncaught = sum(counts[kind] - counts[f"{kind} caught"] for kind in ("unread", "misread"))
    counts["read accepted"] = accepted - uncaught
    return counts


def main() -> None:
    require_data("bulletins")
    train_models()
    if not SPLICED.exists():
        splice_bulletins(read_clips(DATA / "commonvoice"))
    print("| Bulletins |", " | ".join(COLUMNS), "| Wrongly accepted |")
    print("|---" * (len(COLUMNS) + 2) + "|")
    for folder in (DATA / "bulletins", *sorted(SPLICED.iterdir())):
        for kind in ("clean", "hard"):
            counts = measure(folder / kind)
            cells = [
                f"{counts[a]} of {counts[b]}" if counts[b] else "" for a, b in COLUMNS.values()
            ]
            print(f"| `{folder.name}/{kind}`", *cells, sep=" | ", end="")
            print(f" | {counts['wrongly accepted']} |", flush=True)


if __name__ == "__main__":
    main()
