"""Change scripts so that their reader seems to slip. The speech stays as it is.

The wrong endings are real words by Debian's hunspell-lt, so they owe nothing to our own morphology.
"""

import re
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random

from benchmarks.scorers.cuts import TrueEvent

# Slips are counted among so many sentences.
EVERY = 5
_ENDINGS = (
    "a", "ai", "ais", "ams", "as", "ą", "e", "ei", "ė", "ėje", "ės", "iai", "io", "is", "ius", "ių",
    "į", "me", "o", "oje", "omis", "oms", "os", "te", "ti", "u", "ui", "us", "ų",
)  # fmt: skip
_PARTICLES = ("ir", "jau", "tik", "dar", "čia", "tai", "ne", "vėl", "gal", "net")
_LONG_WORDS = (
    "nutarimas", "komisijos", "gyventojai", "pranešė", "šiandien", "rinkimų", "todėl", "kartu",
    "nori", "vėliau", "dalis", "teisės",
)  # fmt: skip
_LONG = re.compile(r"\b[^\W\dA-ZĄČĘĖĮŠŲŪŽ]{5,}\b")
# The share of short-word slips in which the reader adds the word.
_ADDED_SHARE = 0.7
# The share of the edited sentences that are changed twice.
_TWICE_SHARE = 0.4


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


def negation(script: str, random: Random) -> str | None:
    """Write a word with *ne-* gained or lost, where that is a real word."""
    words = list(_LONG.finditer(script))
    random.shuffle(words)
    for word in words:
        opposite = word[0][2:] if word[0].startswith("ne") else f"ne{word[0]}"
        if _real_words([opposite]):
            return _put(script, word.span(), opposite)
    return None


def long_word(script: str, random: Random) -> str | None:
    """Change, leave out or add a longer word, or exchange two; never the first or the last."""
    words = script.split()
    inner = [n for n in range(1, len(words) - 1) if _LONG.fullmatch(words[n])]
    if not inner:
        return None
    at, other = random.choice(inner), random.choice([w for w in _LONG_WORDS if w not in script])
    versions = [[*words[:at], *own, *words[at + 1 :]] for own in ([other], [], [other, words[at]])]
    if at + 1 in inner:
        versions.append([*words[:at], words[at + 1], words[at], *words[at + 2 :]])
    return " ".join(random.choice(versions))


def edited(script: str, random: Random) -> str | None:
    """Change a longer word, and often a short one too, as the editor of a stenogram does."""
    changed = long_word(script, random)
    return short_word(changed, random) if changed and random.random() < _TWICE_SHARE else changed


# Each kind of slip, and how many of `EVERY` sentences get it.
SLIPS: dict[str, tuple[Callable[[str, Random], str | None], int]] = {
    "long word": (long_word, 1),
    "short word": (short_word, 1),
    "negation": (negation, 1),
    "ending": (wrong_ending, 1),
    "edited": (edited, 3),
}


def with_slips(events: Sequence[TrueEvent], kind: str, first: int) -> list[TrueEvent]:
    """Spoil some of each `EVERY` rightly read sentences, from the one numbered `first`."""
    changed, (slip, count) = list(events), SLIPS[kind]
    plain = [n for n, one in enumerate(events) if one.kind == "read" and one.said == one.script]
    for position, number in enumerate(plain):
        event = events[number]
        if (position - first) % EVERY < count and (
            script := slip(event.script, Random(event.script))
        ):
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
