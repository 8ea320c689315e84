"""Compare the unit sets of Laurinčiukaitė (2008): python -m benchmarks.units

On an hour of synthetic Lithuanian (espeak-ng) in eight voices, and on the 100 real sentences.
"""

import io
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import soundfile
from scipy import signal

from benchmarks.harness import DATA, ROOT, WORK, print_table, require_data
from corpus_tools import build_corpus, run_experiment
from lexicon import normalize
from recipes.common_voice import read_table_of

FOLDER = WORK / "units"
VOICES = {"train": ("m1", "m2", "m3", "f1", "f2", "f3"), "test": ("m4", "f4")}
SECONDS_A_VOICE, NOISE_DB = {"train": 600, "test": 240}, 15
# With each one's result in her dissertation, where it has one; N is the number of syllables.
UNITS = {
    "MKD": 62.4, "MK": 61.6, "MD": 61.0, "KD": 58.7, "D": 57.4, "H_1P/N": 60.9, "H_1SP/N": 63.8,
    "H_2P/N": 61.9, "H_2SP/N": 65.4, "H_2SP/N+context": 71.8, "MKD+context": 75.5,
    "K+context": 77.4, "H_1_K/N": "", "H_1_M/N": "", "H_1dPm/N": "", "H_1dTm/N": "",
}  # fmt: skip


def synthesize(source: Path) -> None:
    lines = (DATA / "text" / "news.txt").read_text("utf-8").splitlines()
    sentences = iter(normalize(line) for line in lines if not re.search(r"[\dwxqWXQ]", line))
    chance = np.random.default_rng(0)
    for split, voice in ((split, voice) for split, own in VOICES.items() for voice in own):
        (folder := source / split / voice).mkdir(parents=True)
        seconds = 0.0
        while seconds < SECONDS_A_VOICE[split]:
            text, pace = next(sentences), str(chance.integers(150, 200))
            command = ["espeak-ng", "-v", f"lt+{voice}", "-s", pace, "--stdout", text]
            samples, rate = soundfile.read(io.BytesIO(subprocess.check_output(command)))
            samples = 0.7 * signal.resample_poly(np.pad(samples, rate // 5), 1, 2)
            samples += chance.normal(0, samples.std() / 10 ** (NOISE_DB / 20), len(samples))
            stem = folder / f"{voice}_{round(seconds * 100)}"
            soundfile.write(stem.with_suffix(".wav"), samples, rate // 2)
            stem.with_suffix(".txt").write_text(text, "utf-8")
            seconds += 2 * len(samples) / rate


def copy_real(source: Path) -> None:
    for clip in read_table_of(DATA / "commonvoice" / "lt" / "sentences.tsv"):
        (folder := source / clip.speaker).mkdir(parents=True, exist_ok=True)
        Path(shutil.copy(clip.path, folder)).with_suffix(".txt").write_text(clip.words, "utf-8")


def main() -> None:
    require_data()
    if not (FOLDER / "synthetic").exists():
        synthesize(FOLDER / "source")
        copy_real(FOLDER / "real")
        build_corpus(FOLDER / "source", FOLDER / "synthetic", kind="sentences")
    # The starting model has heard the real sentences, so those start flat.
    designs = {
        "synthetic": ({"gaussians": 4}, 300),
        "real": ({"gaussians": 2, "folds": 4, "flat_start": True}, 40),
    }
    columns = []
    for name, (settings, size) in designs.items():
        units = [one.replace("/N", f"/{size}") for one in UNITS]
        design = {"corpus": FOLDER / name, "units": units, **settings}
        outcomes = run_experiment(design, FOLDER / f"{name}-results").outcomes
        columns.append([f"{one.zt:.1f} ± {one.margin:.1f}" for one in outcomes])
        print(name, outcomes[0].words, "words", flush=True)
    shutil.copy(FOLDER / "synthetic-results" / "results.png", ROOT / "docs" / "units.png")
    print_table(
        ("Units", "Laurinčiukaitė, ZT", "Synthetic", "Real"),
        zip(UNITS, UNITS.values(), *columns, strict=True),
    )


if __name__ == "__main__":
    main()
