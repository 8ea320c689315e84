"""Common Lithuanian words, taken from the table of stems."""

import re
from functools import cache

from lexicon.accentuation.endings import endings_of, join
from lexicon.accentuation.stems import SHIPPED, shipped_table

# A row of the table with a stem that is used at least 40 times in a million words.
_COMMON_ROW = re.compile(r"^([^\W\d]+)\t.* (?:4\.[6-9]|[5-9]\.\d)", re.MULTILINE)
_FORMS = 2


@cache
def common_words() -> list[str]:
    """List the two commonest forms of each of about 2,000 stems, commonest first.

    >>> {"ir", "vyriausybės"} <= set(common_words())
    True
    """
    uses: dict[str, float] = {}
    for letters in _COMMON_ROW.findall(SHIPPED.read_text("utf-8")):
        stem = max(shipped_table()[letters], key=lambda one: one.weight)
        if not stem.is_name:
            for ending in sorted(endings_of(stem.paradigm), key=stem.weigh)[-_FORMS:]:
                uses.setdefault(join(letters, ending.letters), stem.weigh(ending))
    return sorted(uses, key=lambda word: -uses[word])
