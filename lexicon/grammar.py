"""The little Lithuanian grammar that reading a number aloud needs."""

from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from itertools import product
from typing import NamedTuple


class Case(IntEnum):
    NOMINATIVE = 0
    GENITIVE = 1
    DATIVE = 2
    ACCUSATIVE = 3
    INSTRUMENTAL = 4
    LOCATIVE = 5


class WordClass(Enum):
    """Participles count as adjectives, and forms without a case or a person as other."""

    NOUN = auto()
    ADJECTIVE = auto()
    VERB = auto()
    OTHER = auto()


class Form(NamedTuple):
    case: Case = Case.NOMINATIVE
    feminine: bool = False
    plural: bool = False


FORMS = tuple(Form(*values) for values in product(Case, (False, True), (False, True)))

# Each paradigm lists the six cases of the singular, then of the plural.
_PARADIGMS = {
    "dalis": "dalis dalies daliai dalį dalimi dalyje dalys dalių dalims dalis dalimis dalyse",
    "as": "as o ui ą u e ai ų ams us ais uose",
    "is": "is io iui į iu yje iai ių iams ius iais iuose",
    "ius": "ius iaus iui ių iumi iuje iai ių iams ius iais iuose",
    "a": "a os ai ą a oje os ų oms as omis ose",
    "ė": "ė ės ei ę e ėje ės ių ėms es ėmis ėse",
}
_FEMININE_PARADIGMS = ("a", "ė", "dalis")

PREPOSITIONS = {
    word: case
    for case, words in {
        Case.GENITIVE: "ant anot arti be dėl iki iš ligi link netoli nuo pasak po prie šalia "
        "tarp vietoj virš vietoje žemiau aukščiau",
        Case.ACCUSATIVE: "apie aplink į kas pagal pas per prieš pro už",
        Case.INSTRUMENTAL: "su sulig ties",
    }.items()
    for word in words.split()
}

MONTHS = (
    "sausio", "vasario", "kovo", "balandžio", "gegužės", "birželio",
    "liepos", "rugpjūčio", "rugsėjo", "spalio", "lapkričio", "gruodžio",
)  # fmt: skip


def position_in_declension(case: Case, *, plural: bool) -> int:
    """The index of a form in a list of the six cases of the singular, then of the plural."""
    return len(Case) + case if plural else case


@dataclass(frozen=True)
class Noun:
    """A regular noun, given by its nominative singular."""

    lemma: str

    @property
    def feminine(self) -> bool:
        return self.lemma.endswith(_FEMININE_PARADIGMS)

    def inflect(self, case: Case, *, plural: bool) -> str:
        paradigm = next(ending for ending in _PARADIGMS if self.lemma.endswith(ending))
        stem = self.lemma.removesuffix(paradigm)
        ending = _PARADIGMS[paradigm].split()[position_in_declension(case, plural=plural)]
        if ending.startswith(("ia", "io", "iu", "ių")) and stem.endswith(("t", "d")):
            stem = stem[:-1] + {"t": "č", "d": "dž"}[stem[-1]]
        return stem + ending


def _forms_by_ending() -> dict[str, set[Form]]:
    forms = {
        "ys": {Form(), Form(feminine=True, plural=True)},
        "us": {Form()},
        "onės": {Form(plural=True), Form(feminine=True, plural=True), Form(Case.GENITIVE, True)},
        "ies": {Form(Case.GENITIVE, feminine=True)},
        "is": {Form(Case.ACCUSATIVE, feminine, plural=True) for feminine in (False, True)},
        "ims": {Form(Case.DATIVE, feminine, plural=True) for feminine in (False, True)},
        "imis": {Form(Case.INSTRUMENTAL, feminine, plural=True) for feminine in (False, True)},
        "yse": {Form(Case.LOCATIVE, feminine=True, plural=True)},
    }
    for paradigm, endings in _PARADIGMS.items():
        for position, ending in enumerate(endings.split()):
            plural, case = divmod(position, len(Case))
            form = Form(Case(case), paradigm in _FEMININE_PARADIGMS, bool(plural))
            forms.setdefault(ending, set()).add(form)
    forms["ių"] |= forms["ų"]
    return forms


_FORMS_BY_ENDING = _forms_by_ending()


def possible_forms(word: str) -> set[Form]:
    """The forms that a word could be in if it is a noun, judged by its ending."""
    if word in PREPOSITIONS:
        return set()
    endings = (word[-length:] for length in range(min(len(word) - 2, 5), 0, -1))
    return next((_FORMS_BY_ENDING[end] for end in endings if end in _FORMS_BY_ENDING), set())


def counted_form(number: int, case: Case) -> tuple[Case, bool]:
    """The case of a noun counted by `number`, and whether it is plural."""
    if number % 10 == 0 or 10 < number % 100 < 20:
        return Case.GENITIVE, True
    return case, number % 10 != 1
