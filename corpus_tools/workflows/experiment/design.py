"""An experiment's TOML file, and the cross-validation folds that it asks for."""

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
from lexicon.errors import Diagnostic, Fault, naming
from lexicon.io.decoding import read_text

_PATHS = ("corpus", "dictionary", "exceptions", "model")
_TYPES: dict[str, tuple[type, ...]] = {
    **dict.fromkeys(_PATHS, (str, Path)),
    **dict.fromkeys(("flat_start", "isolated", "bigram"), (bool,)),
    "units": (str,), "gaussians": (int,), "folds": (str, int), "penalty": (int, float),
    "vocabulary": (str,),
}  # fmt: skip
_LISTS = ("units", "gaussians")
_MAX_DESIGN_BYTES = 2**20
_CHOICES = {"folds": ("splits", "development", "speakers"), "vocabulary": ("corpus", "training")}
_RANGES = {"gaussians": (1, 64), "folds": (2, 1000), "penalty": (-1e5, 1e5)}


@dataclass(frozen=True, kw_only=True)
class Design:
    """An experiment's settings; docs/recognition.md explains them.

    Their order is part of the names of stored trials.
    """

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
        settings = tomllib.loads(read_text(path, limit=_MAX_DESIGN_BYTES))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(
            Diagnostic(f"is not TOML: {error}", file=str(path), style="predicate")
        ) from error
    with naming(str(path)):
        return design_of(settings, path.parent)


def design_of(settings: Mapping[str, Any], folder: Path) -> Design:
    """Check the settings. Relative paths start from `folder`."""
    values = {name: _checked(name, value, folder) for name, value in settings.items()}
    if "corpus" not in values:
        raise Fault(0, 'it names no corpus. Add a line such as corpus = "corpus"')
    for one, other in (("isolated", "bigram"), ("flat_start", "model")):
        if values.get(one) and values.get(other):
            raise Fault(0, f"{one} and {other} exclude each other")
    return Design(**values)


def folds_of(samples: Sequence[Sample], folds: str | int) -> list[Fold]:
    """Divide the samples: leave one speaker out, k-fold, or by the corpus's own splits."""
    # For each fold, whether each sample is tested in it.
    if folds == "speakers":
        speakers = sorted({sample.speaker for sample in samples})
        masks = {who: [s.speaker == who for s in samples] for who in speakers}
        needs = "two speakers"
    elif isinstance(folds, int):
        masks = {str(k + 1): [n % folds == k for n in range(len(samples))] for k in range(folds)}
        needs = "as many sentences"
    else:
        tested = Split.DEVELOPMENT if folds == "development" else Split.EVALUATION
        samples = [sample for sample in samples if sample.split in (Split.TRAIN, tested)]
        masks = {tested.value: [sample.split == tested for sample in samples]}
        needs = "a built corpus of several speakers"
    if not all(any(mask) and not all(mask) for mask in masks.values()):
        cause = (
            f"With folds = {folds!r} there is nothing to train or to test on: that needs {needs}"
        )
        raise InputError(Diagnostic(cause, remedy="Set folds to a small number"))
    return [
        Fold(
            name,
            training=[s for s, is_test in zip(samples, mask, strict=True) if not is_test],
            test=[s for s, is_test in zip(samples, mask, strict=True) if is_test],
        )
        for name, mask in masks.items()
    ]


def _checked(name: str, value: Any, folder: Path) -> Any:
    """Check one setting, and give it in the form that `Design` holds."""
    if name not in _TYPES:
        names = [field.name for field in fields(Design)]
        like = difflib.get_close_matches(name, names, 1) or names
        raise Fault(0, f'"{name}" is no setting. Try {", ".join(like)}')
    if name not in _LISTS:
        _check_value(name, value)
        return folder / value if name in _PATHS else value
    values = list(value) if isinstance(value, list | tuple) else [value]
    if not values:
        raise _refusal(name, None)
    for one in values:
        _check_value(name, one)
    if name == "units":
        try:
            for one in values:
                parse_units(one)
        except ValueError as error:
            raise Fault(0, str(error)) from error
    else:
        # Mixtures grow by doubling, so a count is rounded down to a power of two.
        values = [2 ** (one.bit_length() - 1) for one in values]
    return list(dict.fromkeys(values))


def _check_value(name: str, value: Any) -> None:
    # To isinstance, True is an int too.
    if isinstance(value, bool):
        is_allowed = bool in _TYPES[name]
    elif not isinstance(value, _TYPES[name]):
        is_allowed = False
    elif isinstance(value, int | float):
        low, high = _RANGES[name]
        is_allowed = low <= value <= high
    else:
        is_allowed = name not in _CHOICES or value in _CHOICES[name]
    if not is_allowed:
        raise _refusal(name, value)


def _refusal(name: str, value: object) -> Fault:
    allowed = list(_CHOICES.get(name, ()))
    if name in _RANGES:
        low, high = _RANGES[name]
        allowed.append(f"{low:g} to {high:g}")
    hint = f"; it may be {', '.join(allowed)}" if allowed else ""
    return Fault(0, f"{name} cannot be {value!r}{hint}")
