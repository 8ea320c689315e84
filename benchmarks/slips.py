"""Change scripts so that their reader seems to slip. The speech stays as it is.

The wrong endings are real words by Debian's hunspell-lt, so they owe nothing to our own morphology.
"""

import re
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random

from benchmarks.scorers.cuts import TrueEvent

# One sentence in so many gets a slip.
EVERY = 5
_ENDINGS = (
    "a", "ai", "ais", "ams", "as", "ą", "e", "ei", "ė", "ėje", "ės", "iai", "io", "is", "ius", "ių",
    "į", "me", "o", "oje", "omis", "oms", "os", "te", "ti", "u", "ui", "us", "ų",
)  # fmt: skip
_PARTICLES = ("ir", "jau", "tik", "dar", "čia", "tai", "ne", "vėl", "gal", "net")
_LONG_WORDS = ("nutarimas", "komisijos", "gyventojai", "pranešė", "šiandien", "rinkimų")
_LONG = re.compile(r"\b[^\W\dA-ZĄČĘĖĮŠŲŪŽ]{5,}\b")
# The share of short-word slips in which the reader adds the word.
_ADDED_SHARE = 0.7


def wrong_ending(script: str, random: Random) -> str | None:
    """Write one word in another of its forms, which differs by more than a vowel's length."""
    words = list(_LONG.finditer(script))
    random.shuffle(words)
    for word in words:
        stems = [word[0].removesuffix(ending) for ending in _ENDINGS if word[0].endswith(ending)]
        forms = _real_words([min(stems, key=len) + ending for ending in _ENDINGS]) if stems else []
        if others := [form for form in forms if _sound(form) != _sound(word[0])]:
            return _put(script, word.span(), random.choice(others))
    return None


def short_word(script: str, random: Random) -> str | None:
    """Leave out an inner word of two or three letters, or put in a particle."""
    inner = list(re.finditer(r" \w{2,3}(?= )", script))
    if inner and random.random() < _ADDED_SHARE:
        return _put(script, random.choice(inner).span(), "")
    gaps = [gap.span() for gap in re.finditer(" ", script)]
    return _put(script, random.choice(gaps), f" {random.choice(_PARTICLES)} ") if gaps else None


def wrong_word(script: str, random: Random) -> str | None:
    """Put an unrelated word for one of five letters or more."""
    words = [word.span() for word in _LONG.finditer(script) if word[0] not in _LONG_WORDS]
    return _put(script, random.choice(words), random.choice(_LONG_WORDS)) if words else None


SLIPS: dict[str, Callable[[str, Random], str | None]] = {
    "wrong ending": wrong_ending,
    "short word added or dropped": short_word,
    "long word changed": wrong_word,
}


def with_slips(events: Sequence[TrueEvent], kind: str, first: int) -> list[TrueEvent]:
    """Spoil every `EVERY`-th rightly read sentence, from the one numbered `first`."""
    changed = list(events)
    plain = [
        n for n, event in enumerate(events) if event.kind == "read" and event.said == event.script
    ]
    for number in plain[first::EVERY]:
        event = events[number]
        if script := SLIPS[kind](event.script, Random(event.script)):
            changed[number] = replace(event, kind="misread", script=script)
    return changed


def _put(script: str, span: tuple[int, int], text: str) -> str:
    return script[: span[0]] + text + script[span[1] :]


def _real_words(words: Sequence[str]) -> list[str]:
    command = ["hunspell", "-G", "-d", "lt_LT", "-i", "UTF-8"]
    return subprocess.check_output(command, input=" ".join(words), encoding="utf-8").split()


def _sound(word: str) -> str:
    for letters, alike in (("ą", "a"), ("ę", "e"), ("[įy]", "i"), ("[ųū]", "u"), ("ia", "e")):
        word = re.sub(letters, alike, word)
    return word
