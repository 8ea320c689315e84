"""Rank the ways in which a word can be stressed, alone or between its neighbours."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from lexicon.accentuation.analysis import Analysis, analyses
from lexicon.accentuation.guessing import guess
from lexicon.accentuation.stems import shipped_table
from lexicon.grammar import PREPOSITIONS, Case, WordClass

# In log10 units. A homograph this much rarer than the likeliest one is not offered.
_RAREST_VARIANT = 2.0
_NAME_IN_TEXT, _NAME_IN_LOWER_CASE = 1.0, -1.0
_GOVERNED, _AGREEING, _BESIDE_ITS_HEAD = 1.5, 1.0, 0.5
_OTHER_CASES = {"po": (Case.INSTRUMENTAL, Case.ACCUSATIVE), "už": (Case.GENITIVE,)}


class Setting(NamedTuple):
    """The words around a word. `is_name` is None where its capital says nothing."""

    before: str = ""
    after: str = ""
    is_name: bool | None = None
    before_that: str = ""


@lru_cache(2**16)
def known_analyses(word: str) -> Sequence[Analysis]:
    """The analyses of a word by the shipped table of stems, likeliest first."""
    found = analyses(word, shipped_table())
    return sorted(found, key=lambda analysis: -analysis.weight) if len(found) > 1 else found


def ranked_stressings(word: str, setting: Setting | None = None) -> dict[str, Analysis]:
    """The marked spellings of a word in bare letters, likeliest first, each with its analysis."""
    found = known_analyses(word)
    if not found:
        guessed = guess(word, shipped_table(), is_name=bool(setting and setting.is_name))
        found = [guessed] if guessed else []
    if len(found) < 2 or found[1].weight < found[0].weight - _RAREST_VARIANT:
        return {found[0].marked: found[0]} if found else {}
    found = [one for one in found if one.weight > found[0].weight - _RAREST_VARIANT]
    if setting and len(found) > 1:
        found = [one._replace(weight=one.weight + _fit(one, setting)) for one in found]
        found.sort(key=lambda analysis: -analysis.weight)
    likeliest: dict[str, Analysis] = {}
    uses: dict[str, float] = {}
    for analysis in found:
        marked = analysis.marked
        likeliest.setdefault(marked, analysis)
        uses[marked] = uses.get(marked, 0) + 10**analysis.weight
    return {marked: likeliest[marked] for marked in sorted(uses, key=lambda marked: -uses[marked])}


def _fit(analysis: Analysis, setting: Setting) -> float:
    """How much likelier the neighbouring words make an analysis, in log10 units."""
    fit = 0.0
    if analysis.stem.is_name and setting.is_name is not None:
        fit += _NAME_IN_TEXT if setting.is_name else _NAME_IN_LOWER_CASE
    form = analysis.ending.form
    if form is None:
        return fit
    before, after = _likely(setting.before), _likely(setting.after)
    is_modified = bool(before) and before[0].ending.word_class is WordClass.ADJECTIVE
    governor = setting.before_that if is_modified else setting.before
    if governor in PREPOSITIONS and governor != "kas":
        governed = (PREPOSITIONS[governor], *_OTHER_CASES.get(governor, ()))
        if form.case in governed:
            fit += _GOVERNED
        elif form.case is Case.GENITIVE:
            # A genitive may stand between a preposition and its noun.
            fit += _GOVERNED / 2
    modifies = analysis.ending.word_class is WordClass.ADJECTIVE
    if (modifies and any(other.ending.form == form for other in after)) or any(
        other.ending.form == form and other.ending.word_class is WordClass.ADJECTIVE
        for other in before
    ):
        fit += _AGREEING
    head = {Case.NOMINATIVE: WordClass.VERB, Case.GENITIVE: WordClass.NOUN}.get(form.case)
    if after and after[0].ending.word_class is head and not modifies:
        fit += _BESIDE_ITS_HEAD
    return fit


def _likely(word: str) -> list[Analysis]:
    found = known_analyses(word) if word else []
    return [analysis for analysis in found if analysis.weight > found[0].weight - 1]
