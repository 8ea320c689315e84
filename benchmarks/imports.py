"""What would scipy.special add to the start of `align`? python -m benchmarks.imports

This is why `corpus_tools._util.arrays.logistic` does not call `scipy.special.expit`. Every worker
process would pay the same again.
"""

import sys
from statistics import median

from benchmarks.harness import print_table, run

ROUNDS = 5
# Aligning a second of noise imports all that `align` needs, and loads its compiled loops.
_PROGRAM = """
import sys, time
import numpy as np
from corpus_tools import Utterance, align_utterances
noise = np.random.default_rng(0).uniform(-0.5, 0.5, 16000)
assert align_utterances([Utterance(noise, 16000, "labas")])[0].tiers
before, modules = time.process_time(), len(sys.modules)
import scipy.special
print(before, time.process_time() - before, len(sys.modules) - modules)
"""


def measure() -> list[float]:
    """Time a fresh process: seconds to align, seconds to import, and the modules imported."""
    return [float(figure) for figure in run([sys.executable, "-c", _PROGRAM]).output.split()[-3:]]


def main() -> None:
    measure()  # The first run may compile.
    aligning, importing, modules = map(
        median, zip(*(measure() for _ in range(ROUNDS)), strict=True)
    )
    print_table(
        ["Start and align, CPU s", "Then import scipy.special, CPU s", "Modules added"],
        [[f"{aligning:.2f}", f"{importing:.3f}", int(modules)]],
    )


if __name__ == "__main__":
    main()
