"""Time and memory of a whole build, beside aeneas.

python -m benchmarks.speed [AENEAS_PYTHON [ENCODER]]

The input is an hour in five bulletins, each `bulletins/clean` joined end to end and
repeated to twelve minutes. AENEAS_PYTHON is an interpreter that has aeneas installed.
"""

import csv
import shutil
import sys
from itertools import cycle
from pathlib import Path
from statistics import median

import numpy as np
import soundfile

from benchmarks.harness import DATA, GARSYNAS, WORK, Cost, print_table, require_data, run

BULLETINS, ROUNDS = 5, 3
BULLETIN_SECONDS = 12 * 60
AENEAS_TASK = "task_language=lit|is_text_type=plain|os_task_file_format=json"


def make_source(folder: Path, bulletins: int = BULLETINS) -> float:
    """Write the bulletins, with a sentence a line as aeneas needs; return their length."""
    clean, seconds = DATA / "bulletins" / "clean", 0.0
    parts = cycle(sorted((clean / "source").glob("*.flac")))
    for number in range(bulletins):
        pieces, lines, until = [], [], BULLETIN_SECONDS * (number + 1)
        while seconds < until:
            path = next(parts)
            samples, rate = soundfile.read(path, dtype="int16")
            with (clean / "truth" / f"{path.stem}.tsv").open(encoding="utf-8") as file:
                rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
                lines += [row["script"] for row in rows if row["script"]]
            pieces.append(samples)
            seconds += len(samples) / rate
        # A few samples of silence first make each a different file.
        soundfile.write(folder / f"{number}.wav", np.pad(np.concatenate(pieces), (number, 0)), rate)
        (folder / f"{number}.txt").write_text("\n".join(lines) + "\n", "utf-8")
    return seconds


def run_aeneas(python: str, source: Path, out: Path) -> Cost:
    tool = (python, "-m", "aeneas.tools.execute_task")
    costs = [
        run([*tool, audio, audio.with_suffix(".txt"), AENEAS_TASK, out / f"{audio.stem}.json"])
        for audio in sorted(source.glob("*.wav"))
    ]
    return Cost(sum(cost.seconds for cost in costs), max(cost.megabytes for cost in costs), "")


def main(aeneas: str | None = None, encoder: str | None = None) -> None:
    require_data("bulletins")
    folder = WORK / "speed"
    shutil.rmtree(folder, ignore_errors=True)
    source = folder / "source"
    source.mkdir(parents=True)
    seconds = make_source(source)
    # The first build after installing also compiles the kernels.
    run([*GARSYNAS, "build", DATA / "bulletins" / "clean" / "source", folder / "warm"])

    def build(*options: str) -> Cost:
        shutil.rmtree(folder / "out", ignore_errors=True)
        return run([*GARSYNAS, "build", source, folder / "out", *options])

    # The programs take turns, so that a slow spell of the machine falls on all alike.
    costs: dict[str, list[Cost]] = {}
    for _ in range(ROUNDS):
        for jobs in ("1", "2"):
            costs.setdefault(f"garsynas, `--jobs {jobs}`", []).append(build("--jobs", jobs))
        if aeneas:
            costs.setdefault("aeneas", []).append(run_aeneas(aeneas, source, folder))
    if encoder:
        costs["with the encoder, once"] = [build("--jobs", "2", "--encoder", encoder)]
    rows = []
    for name, own in costs.items():
        taken, megabytes = median(cost.seconds for cost in own), max(cost.megabytes for cost in own)
        peers = zip(costs.get("aeneas", ()), own, strict=False)
        ratios = sorted(peer.seconds / cost.seconds for peer, cost in peers)
        ratio = f"{median(ratios):.2f} ({ratios[0]:.2f} to {ratios[-1]:.2f})" if ratios else ""
        rows.append([name, f"{taken:.1f}", f"{seconds / taken:.0f}", f"{megabytes:.0f}", ratio])
    header = [
        f"{seconds / 60:.0f} minutes",
        "Seconds",
        "Times real time",
        "Peak MB",
        "Times aeneas",
    ]
    print_table(header, rows)


if __name__ == "__main__":
    main(*sys.argv[1:])
