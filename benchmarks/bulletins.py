"""Splice Lithuanian bulletins from Common Voice: python -m benchmarks.bulletins

They take the place of `data/bulletins`, which is not published. The sentences and the speakers are
the same, but the pauses, the music and the faults are not, and no script has digits.
"""

import sys
from collections.abc import Sequence
from pathlib import Path

from benchmarks.harness import DATA, require_data
from benchmarks.material import Material
from benchmarks.models import LITHUANIANS
from recipes.common_voice import TrainingClip, read_clips


def splice(clips: Sequence[TrainingClip], folder: Path) -> None:
    """Write `clean` and `hard`, each with a bulletin for each group of speakers."""
    material = Material(DATA, clips)
    for stem, speakers in LITHUANIANS.items():
        events = material.own_voices(speakers)
        material.write(folder / "clean", stem, events, hard=False)
        material.write(folder / "hard", stem, events, hard=True)


def main() -> None:
    require_data()
    folder = DATA / "bulletins"
    if folder.exists():
        sys.exit(f"{folder} exists already. Move it away to splice new bulletins.")
    splice(read_clips(DATA / "commonvoice"), folder)


if __name__ == "__main__":
    main()
