"""An experiment's TOML file, and the folds that it asks for."""

import difflib
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, NamedTuple

from corpus_tools.acoustic.schemes import USUAL, parse_units
from corpus_tools.corpus.splits import Split
from corpus_tools.training.samples import Sample
from lexicon import InputError
from lexicon.errors import Fault, naming
from lexicon.io.decoding import read_text

_PATHS = ("corpus", "dictionary", "exceptions", "model")
_KINDS: dict[str, tuple[type, ...]] = {
    **dict.fromkeys(_PATHS, (str, Path)),
    **dict.fromkeys(("flat_start", "isolated", "bigram"), (bool,)),
    "units": (str,), "gaussians": (int,), "folds": (str, int), "penalty": (int, float),
    "vocabulary": (str,),
}  # fmt: skip
_WORDS = {"folds": ("splits", "development", "speakers"), "vocabulary": ("corpus", "training")}
_RANGES = {"gaussians": (1, 64), "folds": (2, 1000), "penalty": (-1e5, 1e5)}


@dataclass(frozen=True, kw_only=True)
class Design:
    """docs/recognition.md explains the fields."""

    corpus: Path
    dictionary: Path | None = None
    exceptions: Path | None = None
    model: Path | None = None
    units: Sequence[str] = (USUAL,)
    gaussians: Sequence[int] = (4,)
    folds: str | int = "splits"
    flat_start: bool = False
    isolated: bool = False
    bigram: bool = False
    penalty: float | None = None
    vocabulary: str = "corpus"


class Fold(NamedTuple):
    name: str
    training: Sequence[Sample]
    test: Sequence[Sample]


def read_design(path: Path) -> Design:
    try:
        settings = tomllib.loads(read_text(path, limit=2**20))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{path} is not TOML: {error}.") from error
    with naming(str(path)):
        return design_of(settings, path.parent)


def design_of(settings: Mapping[str, Any], folder: Path) -> Design:
    """Paths count from `folder`."""
    values = {name: _checked(name, value, folder) for name, value in settings.items()}
    if "corpus" not in values:
        raise Fault(0, 'it names no corpus. Add a line such as corpus = "corpus"')
    for one, other in (("isolated", "bigram"), ("flat_start", "model")):
        if values.get(one) and values.get(other):
            raise Fault(0, f"{one} and {other} exclude each other")
    return Design(**values)


def folds_of(samples: Sequence[Sample], folds: str | int) -> list[Fold]:
    speakers = sorted({sample.speaker for sample in samples})
    if folds == "speakers":
        sides = {who: [s.speaker == who for s in samples] for who in speakers}
    elif isinstance(folds, int):
        sides = {str(k + 1): [n % folds == k for n in range(len(samples))] for k in range(folds)}
    else:
        tested = Split.DEVELOPMENT if folds == "development" else Split.EVALUATION
        samples = [sample for sample in samples if sample.split in (Split.TRAIN, tested)]
        sides = {tested.value: [sample.split == tested for sample in samples]}
    if not all(any(side) and not all(side) for side in sides.values()):
        needs = {int: "as many sentences", str: "a built corpus of several speakers"}[type(folds)]
        raise InputError(
            f"With folds = {folds!r} there is nothing to train or to test on: that needs "
            f"{'two speakers' if folds == 'speakers' else needs}. Set folds to a small number."
        )
    return [
        Fold(
            name,
            *(
                [s for s, own in zip(samples, side, strict=True) if own == is_test]
                for is_test in (False, True)
            ),
        )
        for name, side in sides.items()
    ]


def _checked(name: str, value: Any, folder: Path) -> Any:
    if name not in _KINDS:
        names = [field.name for field in fields(Design)]
        like = difflib.get_close_matches(name, names, 1) or names
        raise Fault(0, f'"{name}" is no setting. Try {", ".join(like)}')
    is_list = name in ("units", "gaussians")
    values = list(value) if is_list and isinstance(value, list | tuple) else [value]
    for one in values or [None]:
        low, high = _RANGES.get(name, (0, 1))
        is_right = isinstance(one, _KINDS[name]) and isinstance(one, bool) == (bool in _KINDS[name])
        is_right = is_right and (
            one in _WORDS.get(name, [one]) if isinstance(one, str | Path) else low <= one <= high
        )
        if not is_right:
            allowed = [*_WORDS.get(name, ()), *([f"{low:g} to {high:g}"] * (name in _RANGES))]
            raise Fault(
                0, f"{name} cannot be {one!r}" + f"; it may be {', '.join(allowed)}" * bool(allowed)
            )
    try:
        for one in values if name == "units" else ():
            parse_units(one)
    except ValueError as error:
        raise Fault(0, str(error)) from error
    values = [2 ** (one.bit_length() - 1) for one in values] if name == "gaussians" else values
    return list(dict.fromkeys(values)) if is_list else folder / value if name in _PATHS else value
