"""Find a stem's accent and class from how the teacher, phonology-engine, stresses its forms."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import product

from lexicon.accentuation.endings import ALWAYS, Ending, Prefix, endings_of, join, prefixes
from lexicon.accentuation.paradigms import VERBAL, Change
from lexicon.accentuation.recipe.teacher import ask
from lexicon.accentuation.stems import Stem
from lexicon.accentuation.tones import ACCENT, locate
from lexicon.spelling import ACUTE, PREFIX_SEAM, unmarked

_PROBES_OF_A_KIND = 2
# Endings that never take the stress show the stem's own accent, so more of them are asked.
_PROBES_OF_THE_STEM = 3
_RAREST_PROBE = -3
_FEWEST_ANSWERS = 3
_ENOUGH_AGREEMENT = 0.6

_Probe = tuple[Ending, Prefix | None]


def fit(letters: str, paradigm: str, *, plural: bool = False, strict: bool = False) -> list[Stem]:
    """The stems that the teacher's answers bear out; homographs give several.

    Args:
        plural: Whether the word has no singular.
        strict: Whether the word itself is in doubt, so that every form must be known and agree.
    """
    probes = _probes(paradigm, plural)
    answers = {}
    for ending, prefix in probes:
        word = (unmarked(prefix.plain) if prefix else "") + join(letters, ending.letters)
        if stressings := ask(word).stressings:
            answers[ending.after(letters), prefix] = stressings
        elif strict and not prefix:
            return []
    if len(answers) < min(_FEWEST_ANSWERS, len(probes)):
        return []
    fitted = []
    for marked in _stressed_stems(letters, answers):
        scored = [(_agreement(stem, answers), stem) for stem in _classes(marked, paradigm)]
        fitted.append(max(scored, key=lambda pair: pair[0]))
    best = max((agreed for (agreed, _), _ in fitted), default=0)
    if best < (1 if strict else _ENOUGH_AGREEMENT):
        return []
    # The teacher's own preference is the only evidence of which homograph is the commoner.
    return [stem._replace(weight=chosen - 1) for (agreed, chosen), stem in fitted if agreed == best]


@cache
def _probes(paradigm: str, plural: bool) -> list[_Probe]:
    """The commonest endings of each kind that can move the stress, or leave it alone."""
    kinds: dict[tuple[int, bool], dict[str, Ending]] = {}
    usual = [ending for ending in endings_of(paradigm) if ending.weight > _RAREST_PROBE]
    spellings = Counter(letters for letters, _ in {(end.letters, end.laws) for end in usual})
    # Last come the endings that two forms share, since either stress is right for those.
    for ending in sorted(usual, key=lambda ending: (spellings[ending.letters], -ending.weight)):
        suits = not plural or (ending.form is not None and ending.form.plural)
        if suits and ending.change is not Change.RISES and ending.laws != ALWAYS:
            kind = kinds.setdefault((ending.laws, ending.retracts), {})
            if len(kind) < (_PROBES_OF_A_KIND if ending.laws else _PROBES_OF_THE_STEM):
                kind.setdefault(ending.letters, ending)
    probes: list[_Probe] = [(ending, None) for kind in kinds.values() for ending in kind.values()]
    if paradigm in VERBAL:
        probes += [(ending, prefixes()["nu"]) for ending in kinds[0, True].values()]
    return probes


def _stressed_stems(letters: str, answers: dict[_Probe, tuple[str, ...]]) -> list[str]:
    found = set()
    for (ending, prefix), stressings in answers.items():
        for stressed in stressings if not ending.laws and ending.change is Change.NONE else ():
            before = ACCENT.split(stressed)[0]
            position = len(before) - (len(unmarked(prefix.plain)) if prefix else 0)
            if 0 < position <= len(letters):
                found.add(letters[:position] + stressed[len(before)] + letters[position:])
    return sorted(found)


def _classes(marked: str, paradigm: str) -> Iterator[Stem]:
    following, accent = locate(marked)
    classes = (1, 3) if following or accent == ACUTE else (2, 4, 1, 3)
    retractions = (False, True) if paradigm in VERBAL else (False,)
    for accent_class, retracts in product(classes, retractions):
        yield Stem(marked, paradigm, accent_class, retracts=retracts)


def as_taught(marked: str) -> str:
    return marked.replace(PREFIX_SEAM, "").replace("ŏ", "o")


def _agreement(stem: Stem, answers: dict[_Probe, tuple[str, ...]]) -> tuple[float, float]:
    """The shares of forms that the teacher allows, and that it chooses."""
    forms = {probe: as_taught(stem.inflect(*probe)) for probe in answers}
    allowed = sum(forms[probe] in stressings for probe, stressings in answers.items())
    chosen = sum(forms[probe] == stressings[0] for probe, stressings in answers.items())
    return allowed / len(answers), chosen / len(answers)
