"""Read JSON that a person may have changed."""

import json
import re
from typing import Any

from lexicon.errors import Fault

_REQUIRED = object()
_HALF_A_LETTER = re.compile("[\ud800-\udfff]")


def parse_json(text: str, first_line: int = 1) -> Any:
    try:
        return json.loads(text)
    except RecursionError:
        raise Fault(first_line, "the JSON is nested deeper than the limit of 900 levels") from None
    except ValueError as error:
        line = first_line - 1 + getattr(error, "lineno", 1)
        raise Fault(line, f"the JSON is broken ({getattr(error, 'msg', error)})") from None


def field_of(
    record: Any, name: str, kind: type | tuple[type, ...], place: str, default: Any = _REQUIRED
) -> Any:
    """Messages call the record `place`."""
    value = record.get(name, default) if isinstance(record, dict) else _REQUIRED
    is_text = not (isinstance(value, str) and _HALF_A_LETTER.search(value))
    if not (isinstance(value, kind) and is_text):
        state = "missing" if value is _REQUIRED else "of a wrong kind"
        raise Fault(0, f'the "{name}" of {place} is {state}')
    return value
