"""Arguments that several public functions take."""

import os
import unicodedata
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import Literal

from corpus_tools._util.files import AnyPath, shown
from corpus_tools.acoustic.schemes import Scheme
from corpus_tools.acoustic.units import all_units
from corpus_tools.models.file import Model
from corpus_tools.transcripts.languages import (
    ByDictionary,
    Dictionary,
    Language,
    Lithuanian,
    unit_of,
    word_key,
)
from lexicon import InputError, Overrides, format_lexicon, read_overrides
from lexicon.dictionaries import looks_lithuanian, parse_any_language, parse_entries
from lexicon.dictionaries.entry import Entry
from lexicon.io.decoding import read_text

STARTING_MODEL = Path(__file__).parents[1] / "starter" / "model.npz"


ModelSource = Model | AnyPath | None
DictionarySource = Dictionary | AnyPath | None
LanguageName = Literal["lt", "other"]


def load_model(source: ModelSource) -> Model:
    model = source if isinstance(source, Model) else Model.load(source or STARTING_MODEL)
    lacking = sorted(set(model.scheme.inventory(all_units())) - set(model.acoustic.units))
    if model.language == "lt" and lacking:
        raise InputError(
            f"{source} is not a model of Lithuanian: it lacks {', '.join(lacking[:9])}."
        )
    return model


def choose_language(
    model: Model | None,
    dictionary: DictionarySource,
    exceptions: AnyPath | None,
    name: LanguageName | None = None,
) -> Language:
    """The model's language, else the one named, else the one that the dictionary looks like."""
    path = dictionary if isinstance(dictionary, str | os.PathLike) else None
    entries = _entries(dictionary) if dictionary is not None else []
    seems = "lt" if not entries or (path and looks_lithuanian(entries)) else "other"
    scheme = model.scheme if model else Scheme()
    if model and name and name != model.language:
        raise InputError(f'The model\'s language is "{model.language}", not "{name}".')
    if (model.language if model else name or seems) == "lt":
        if seems == "other" and (path is None or not (name or _is_small(entries))):
            raise InputError(
                f"{path or 'The dictionary'} is not a file of Lithuanian phonemes, but the model "
                "is Lithuanian. Make a model with `garsynas train`, and name it with --model."
            )
        overrides = read_overrides(dictionary=path, exceptions=exceptions)
        return Lithuanian(_with_own_words(overrides, model), scheme)
    if exceptions or not (entries or model):
        raise InputError("Another language than Lithuanian needs a dictionary, and no exceptions.")
    if model:
        _check_symbols(entries, model.acoustic.units, str(path or "The dictionary"))
    words: dict[str, list[list[str]]] = {}
    for word, symbols, _ in entries:
        said = [unicodedata.normalize("NFC", symbol) for symbol in symbols]
        if said not in words.setdefault(word_key(word), []):
            words[word_key(word)].append(said)
    return ByDictionary({**(model.dictionary if model else {}), **words}, scheme)


def _with_own_words(overrides: Overrides, model: Model | None) -> Overrides:
    """The words that were overridden in training stay so, unless they are overridden anew."""
    if not (model and model.dictionary):
        return overrides
    own = parse_entries(format_lexicon(model.dictionary), "The model's dictionary")[0]
    kept = {word: said for word, said in own.items() if word not in overrides.spellings}
    return replace(overrides, dictionary={**kept, **overrides.dictionary})


def _entries(dictionary: Dictionary | AnyPath) -> list[Entry]:
    if isinstance(dictionary, str | os.PathLike):
        name = os.fspath(dictionary)
        if entries := parse_any_language(read_text(Path(name)), name)[0]:
            return entries
        raise InputError(f"{name} has no entries. Write a word and its phonemes on each line.")
    return [
        Entry.checked(
            word, symbols.split() if isinstance(symbols, str) else symbols, "The dictionary", line
        )
        for line, (word, variants) in enumerate(dictionary.items(), 1)
        for symbols in ([variants] if isinstance(variants, str) else variants)
    ]


def _is_small(entries: Collection[Entry]) -> bool:
    """A few names say little of their language, and a slip in them deserves its own message."""
    return len(entries) < 20


def _check_symbols(entries: Collection[Entry], units: Collection[str], name: str) -> None:
    for _, symbols, line in entries:
        for symbol in symbols:
            if unit_of(unicodedata.normalize("NFC", symbol)) not in units:
                raise InputError(
                    f'{name}, line {line}: the model has no phoneme "{symbol}". '
                    "Use the model's own symbols, or train a model with this dictionary."
                )


def model_name(source: ModelSource) -> str:
    return (
        "a model in memory" if isinstance(source, Model) else shown(Path(Path(source or "").name))
    )
