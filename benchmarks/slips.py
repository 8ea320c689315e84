"""Which misreadings are caught, at three settings of caution: python -m benchmarks.slips

The speakers are unheard, as in `cuts`; the scripts are changed, not the speech.
"""

import re
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from difflib import SequenceMatcher
from functools import partial
from itertools import product
from multiprocessing import get_context

import soundfile

from benchmarks.cuts import LITHUANIANS, model_path, train_models
from benchmarks.harness import DATA, WORK, require_data
from benchmarks.material import Material
from benchmarks.splicing import SLIPS, Event, write_bulletin
from corpus_tools import Sentence, Status, slice_recording
from corpus_tools.parallel.pool import available_cores
from corpus_tools.starter.common_voice import read_clips

CAUTIONS = (0.2, 0.5, 0.8)
VERSIONS = 8
RIGHT = "rightly read"


def is_named(event: Event, sentence: Sentence) -> bool:
    """Whether a marked word is the wrong one, or stands beside the place of a missing one."""
    written, said = (re.findall(r"\w+", text.lower()) for text in (event.script, event.said))
    edits = SequenceMatcher(None, written, said, autojunk=False).get_opcodes()
    wrong = {
        place
        for kind, start, end, _, _ in edits
        for place in (range(start, end) if end > start else (start - 1, start))
        if kind != "equal"
    }
    words = [s.label for tier in sentence.tiers if tier.name == "words" for s in tier.segments]
    words = [word for word in words if word not in ("_tyla", "_pauze", "_įkvėpimas")]
    return any(word.startswith("_") and place in wrong for place, word in enumerate(words))


def count(case: tuple[str, int], material: Material) -> Counter[tuple[str, float | str]]:
    stem, version = case
    events, slips = material.with_slips(LITHUANIANS[stem], version)
    audio = WORK / "slips" / f"{stem}-{version}.flac"
    write_bulletin(audio, audio.with_suffix(".tsv"), events, hiss_db=-28, seed=version)
    samples, rate = soundfile.read(audio)
    script = "\n\n".join(event.script for event in events)
    counts: Counter[tuple[str, float | str]] = Counter()
    for caution in CAUTIONS:
        sentences = slice_recording(samples, rate, script, model=model_path(stem), caution=caution)
        for event, slip, sentence in zip(events, slips, sentences, strict=True):
            counts[slip or RIGHT, caution] += sentence.status is not Status.ACCEPTED
            if caution == 0.5:
                counts[slip or RIGHT, "all"] += 1
                counts[slip, "named"] += bool(slip) and is_named(event, sentence)
    return counts


def main() -> None:
    require_data()
    clips = read_clips(DATA / "commonvoice")
    train_models(clips)
    work = partial(count, material=Material(DATA, clips))
    with ProcessPoolExecutor(available_cores(), get_context("spawn")) as pool:
        counts = sum(pool.map(work, product(LITHUANIANS, range(VERSIONS)), chunksize=4), Counter())
    print(
        "| Sentence | Count |", *(f"Not accepted at {c} |" for c in CAUTIONS), "Word named at 0.5 |"
    )
    print("|---" * (3 + len(CAUTIONS)) + "|")
    for kind in (RIGHT, *SLIPS):
        shares = [f"{counts[kind, key] / counts[kind, 'all']:.0%}" for key in (*CAUTIONS, "named")]
        print("|", kind, "|", counts[kind, "all"], "|", *(f"{s} |" for s in shares[:-1]), end=" ")
        print("|" if kind == RIGHT else f"{shares[-1]} |")


if __name__ == "__main__":
    main()
