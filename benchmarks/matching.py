"""Template matching on the spoken digits: python -m benchmarks.matching

The peers come from `pip install librosa dtaidistance`.
"""

import timeit
from collections.abc import Callable
from dataclasses import replace
from typing import Any, get_args

import numpy as np
import soundfile
from dtaidistance import dtw_ndim
from librosa import feature, sequence

from benchmarks.harness import DATA, ROOT, print_table, require_data
from corpus_tools import Formants, Utterance, match
from corpus_tools.matching.dtw import Warping, euclidean, warped
from corpus_tools.matching.patterns import FeatureKind
from corpus_tools.parallel.pool import reproducible_arithmetic

NOISES_DB = (None, 20, 10)


def digits(part: str) -> list[Utterance]:
    paths = (path for path in sorted((DATA / "digits" / part).glob("*/*")) if path.suffix != ".txt")
    return [
        Utterance(samples, rate, path.with_suffix(".txt").read_text().strip(), path.parent.name)
        for path in paths
        for samples, rate in [soundfile.read(path)]
    ]


def noisy(words: list[Utterance], ratio_db: float | None) -> list[Utterance]:
    if ratio_db is None:
        return words
    chance, sounds = np.random.default_rng(0), [np.asarray(word.samples) for word in words]
    return [
        replace(
            word, samples=sound + chance.normal(0, sound.std() / 10 ** (ratio_db / 20), len(sound))
        )
        for word, sound in zip(words, sounds, strict=True)
    ]


def plain_cepstra(words: list[Utterance]) -> list[Any]:
    options: dict[str, Any] = {
        "sr": 8000,
        "n_mfcc": 13,
        "n_fft": 200,
        "hop_length": 80,
        "n_mels": 24,
    }
    cepstra = (feature.mfcc(y=np.asarray(word.samples), **options).T for word in words)
    return [np.ascontiguousarray(own - own.mean(axis=0)) for own in cepstra]


def accuracy(templates: list[Utterance], tests: list[Utterance], **options: Any) -> str:
    return f"{100 * (match(templates, tests, **options).accuracy or 0):.1f}"


def baseline_and_speed(templates: list[Utterance], tests: list[Utterance]) -> None:
    known, heard = plain_cepstra(templates), plain_cepstra(tests)

    def by_librosa() -> Any:
        return [
            [sequence.dtw(a.T, b.T, backtrack=False)[-1, -1] / (len(a) + len(b)) for b in known]
            for a in heard
        ]

    def by_dtaidistance() -> Any:
        block = ((0, len(heard)), (len(heard), len(heard) + len(known)))
        return dtw_ndim.distance_matrix_fast(
            heard + known, block=block, compact=True, parallel=False
        )

    def by_garsynas() -> Any:
        references, edges = (
            np.concatenate(known, dtype=np.float32),
            np.cumsum([0, *map(len, known)]),
        )
        return [
            warped(euclidean(a.astype(np.float32), references), edges, "sakoe-chiba") for a in heard
        ]

    distances, labels = np.array(by_librosa()), np.array([word.text for word in templates])
    same = np.array([[a.speaker == b.speaker for b in templates] for a in tests])
    rates = (
        np.mean(labels[d.argmin(axis=1)] == [t.text for t in tests])
        for d in (distances, distances + 1e9 * same)
    )
    print(
        "Baseline (librosa's MFCC and DTW): {:.1%}; other speakers' templates: {:.1%}\n".format(
            *rates
        )
    )
    ways: list[Callable[[], Any]] = [by_garsynas, by_dtaidistance, by_librosa]
    with reproducible_arithmetic():
        times = [min(timeit.repeat(way, number=1, repeat=3)) for way in ways]
    rows = (
        (w.__name__[3:], f"{t:.2f}", f"{t / times[0]:.1f}")
        for w, t in zip(ways, times, strict=True)
    )
    print_table(("28,800 warpings on one core", "Seconds", "Times ours"), rows)


def formant_tables(templates: list[Utterance], tests: list[Utterance]) -> None:
    settings = {
        "The default: P(z), order 10, F1 to F3, 45 ms, mel": Formants(),
        **{f"The first {n}": Formants(chosen=range(1, n + 1)) for n in (2, 4, 5)},
        **{f"F{n} alone": Formants(chosen=[n]) for n in range(1, 6)},
        "Q(z), antisymmetric": Formants(symmetric=False),
        "Order 9": Formants(order=9),
        **{
            f"Frames of {n / 11.025:.0f} ms": Formants(frame_seconds=n / 11025)
            for n in (250, 400, 600)
        },
        "In hertz": Formants(mel=False),
    }
    sets = [noisy(tests, ratio) for ratio in NOISES_DB]
    rows = (
        (name, *(accuracy(templates, own, features="formants", formants=f) for own in sets))
        for name, f in settings.items()
    )
    print_table(("Formants", "Clean", "White noise at 20 dB", "At 10 dB"), rows)


def main() -> None:
    require_data()
    templates, tests = digits("templates"), digits("tests")
    rows = [
        (
            kind,
            *(accuracy(templates, tests, features=kind, warping=way) for way in get_args(Warping)),
            accuracy(templates, tests, features=kind, other_speakers=True),
        )
        for kind in get_args(FeatureKind)
    ]
    print_table(("Features", *get_args(Warping), "Other speakers' templates"), rows)
    pruned, usual = match(templates, tests, pruning=2), match(templates, tests)
    print(
        f"Pruning with a = 2: {pruned.accuracy:.1%} right, {pruned.saved:.1%} of comparisons saved"
    )
    print("Equal error rate: {:.1%} at {:.3f}".format(*usual.equal_error() or ()))
    match(templates, tests[28:29], warping="itakura").write_figure("1", ROOT / "docs" / "path.png")
    baseline_and_speed(templates, tests)
    formant_tables(templates, tests)


if __name__ == "__main__":
    main()
