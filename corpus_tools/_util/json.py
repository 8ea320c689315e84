"""Read JSON that a person may have changed, and check it against dataclasses with msgspec.

The schemas in `schemas/` are stricter, and `validate` applies them. They are not applied on
opening, because a record that breaks one may still be usable, and because jsonschema is far
slower; `benchmarks/records.py` measures both.
"""

import json
import re
from contextlib import suppress
from dataclasses import MISSING, fields, replace
from enum import EnumType
from typing import TYPE_CHECKING, Any, TypeVar, get_args, get_origin

import msgspec

from lexicon.errors import Fault

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Record = TypeVar("Record", bound="DataclassInstance")

# JSON can spell one half of a surrogate pair, which no UTF-8 file can hold.
_SURROGATE = re.compile("[\ud800-\udfff]")


def parse_json(text: str, first_line: int = 1) -> Any:
    try:
        return json.loads(text)
    except RecursionError:
        raise Fault(first_line, "the JSON is nested deeper than the limit of 900 levels") from None
    except ValueError as error:
        line = first_line - 1 + getattr(error, "lineno", 1)
        raise Fault(line, f"the JSON is broken ({getattr(error, 'msg', error)})") from None


def record_from(values: Any, kind: type[Record], place: str) -> Record:
    """Make a dataclass from a JSON object, ignoring unknown keys. Messages call it `place`."""
    try:
        record = msgspec.convert(values, kind)
    except (msgspec.ValidationError, UnicodeError):
        return _field_by_field(values, kind, place)
    # msgspec makes 0 into 0.0, and a record must be written again as it was read.
    integers = {}
    for name, value in values.items():
        if isinstance(value, str) and _SURROGATE.search(value):
            return _field_by_field(values, kind, place)
        is_integer_field = isinstance(value, int) and name in kind.__dataclass_fields__
        if is_integer_field and isinstance(getattr(record, name), float):
            integers[name] = value
    return replace(record, **integers) if integers else record


def field_of(values: Any, name: str, kind: Any, place: str, default: Any = MISSING) -> Any:
    """One field of a JSON object, as the type `kind`. Messages call the object `place`."""
    if not isinstance(values, dict) or (name not in values and default is MISSING):
        raise Fault(0, f'the "{name}" of {place} is missing')
    if name not in values:
        return default
    value = values[name]
    if not (isinstance(value, str) and _SURROGATE.search(value)):
        with suppress(msgspec.ValidationError):
            return _converted(value, kind)
    raise Fault(0, f'the "{name}" of {place} is of a wrong kind')


def _field_by_field(values: Any, kind: type[Record], place: str) -> Record:
    """The slow way, which names the field at fault."""
    return kind(
        **{f.name: field_of(values, f.name, f.type, place, f.default) for f in fields(kind)}
    )


def _converted(value: Any, kind: Any) -> Any:
    """As `msgspec.convert`, with the leniency that stored corpora may rely on."""
    try:
        if isinstance(kind, EnumType) and isinstance(value, str):
            return kind(value)
        if get_origin(kind) is tuple and isinstance(value, list):
            return tuple(map(get_args(kind)[0], value))
    except (ValueError, TypeError, OverflowError) as error:
        raise Fault(0, str(error)) from error
    # Any integer, true and false included, serves as it is where a number is wanted.
    if isinstance(value, int) and kind in (int, float, float | None):
        return value
    return msgspec.convert(value, kind)
