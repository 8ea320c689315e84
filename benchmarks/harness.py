"""Find the evaluation data, run and time whole processes, and print tables."""

import os
import subprocess
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.scorers.cuts import score_cuts as score_cuts

ROOT = Path(__file__).parent.parent
SHARED = Path(os.environ.get("GARSYNAS_DATA", ROOT.parent / "shared"))
DATA = SHARED / "data"
WORK = ROOT / "build" / "benchmark"
GARSYNAS = (sys.executable, "-m", "corpus_tools")
# A child starts with its parent's peak memory, so a small process has to start it.
_LAUNCHER = """
import resource, subprocess, sys, time
started = time.perf_counter()
status = subprocess.call(sys.argv[1:])
print("\\n", time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
sys.exit(status)
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def require_data(*folders: str) -> None:
    """Stop unless the evaluation data is there, with the named folders in it."""
    for folder in (DATA, *(DATA / name for name in folders)):
        if not folder.is_dir():
            sys.exit(f"{folder} does not exist. See docs/benchmarks.md for GARSYNAS_DATA.")


def run(command: Sequence[str | Path]) -> Cost:
    """Wall time, and the peak resident memory of its largest process, as Linux reports it."""
    done = subprocess.run(
        [sys.executable, "-c", _LAUNCHER, *command],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )
    output, _, figures = done.stdout.decode(errors="replace").rstrip().rpartition("\n")
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{output}")
    seconds, kilobytes = map(float, figures.split())
    return Cost(seconds, kilobytes / 1024, output)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(map(str, row))} |")
    print(flush=True)
