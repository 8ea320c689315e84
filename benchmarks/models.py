"""Starting models that have never heard a bulletin's speakers: python -m benchmarks.models

They take about an hour and a half to train, and are kept in build/benchmark/models. Only their
teacher has heard those speakers.
"""

import subprocess
import sys
from pathlib import Path

from benchmarks.harness import DATA, WORK, require_data

FOLDER = WORK / "models"
LITHUANIANS = {
    "reader_a": ("lt09",),
    "reader_b": ("lt11",),
    "many_readers": tuple(f"lt{number:02}" for number in range(1, 15) if number not in (9, 11)),
}
# No held-out model hears the women of these languages, the interviews' language, or this music.
TEST_LANGUAGES, INTERVIEW_LANGUAGE, TEST_MUSIC = ("cs", "it", "ru"), "pl", "macroform-cold_day"
_RESERVED = (INTERVIEW_LANGUAGE, *(f"{language}-female" for language in TEST_LANGUAGES), TEST_MUSIC)


def model_path(stem: str) -> Path:
    """The model for a bulletin. One without Lithuanians may take any."""
    speakers = LITHUANIANS.get(stem, ())
    return FOLDER / f"{speakers[0] if len(speakers) == 1 else 'others'}.npz"


def train_models() -> None:
    """Run the recipe, unless its results are there. `all.npz` is like the shipped model."""
    if all(model_path(stem).exists() for stem in LITHUANIANS):
        return
    require_data("commonvoice", "music", "open")
    recipe = [sys.executable, "-m", "recipes.starting_model"]
    options = [f"--music={DATA / 'music'}", f"--open-data={DATA / 'open'}", f"--held-out={FOLDER}"]
    options += [f"--reserve={name}" for name in _RESERVED]
    subprocess.run([*recipe, DATA / "commonvoice", FOLDER / "all.npz", *options], check=True)


if __name__ == "__main__":
    train_models()
