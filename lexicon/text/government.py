"""Case government: which case a preposition or a verb asks of the number after it."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from lexicon.accentuation.stressing import known_analyses
from lexicon.grammar import PREPOSITIONS, Case, Form, WordClass, possible_forms
from lexicon.spelling import respell, unmarked
from lexicon.text import vocabulary


class SecondCase(NamedTuple):
    """The other case of a preposition, and the counted nouns before which it is taken.

    A preposition that `distributes` also takes it where it means "so many each".
    """

    case: Case
    nouns: re.Pattern[str]
    distributes: bool = False


# Words that always govern the number after them.
FIXED_CASES = PREPOSITIONS | {"likus": Case.DATIVE}
SECOND_CASES = {
    "už": SecondCase(Case.GENITIVE, vocabulary.DISTANCE_OR_TIME),
    "po": SecondCase(Case.ACCUSATIVE, vocabulary.AMOUNT, distributes=True),
}

# These may stand between a number and the word that governs it.
_QUALIFIER = re.compile(
    "daugiau|mažiau|nei|negu|kaip|beveik|maždaug|vos|bent|net|tik|lygiai|dar|jau|vidutiniškai"
    "|mažiausiai|daugiausiai?|apyti(?:ksl|kr)iai|kone|viso|ne|kiek|šiek|minus|plius"
)
_VERB_PREFIXES = "(?:ne)?(?:be)?(?:ap|at|į|iš|nu|pa|per|pra|pri|su|už)?(?:si)?"
# The beginnings of verbs that take a number as their object.
_VERBS = {
    case: re.compile(f"{_VERB_PREFIXES}(?:{'|'.join(roots.split())})")
    for case, roots in {
        Case.INSTRUMENTAL: "didė mažė aug[aodst] brang pig[odst] ping smu[nk] ūgtel lenk[ėi] "
        "didin mažin atsili[ek]",
        Case.GENITIVE: "lauk[ėit] reik trūk stig tikė tikim praš[oėy] nete[kn] pareikalav",
        Case.ACCUSATIVE: "siek viršij sudar[oėy] tur[iė] gav[oęu] gau[nt] skyr skir[ist] "
        "kain[au] mok[aė] vog vag dirb[oa] pirk perk parda[v] parduo rink[oitęu] renk peln[ėoy] "
        "laimė investa investuo išleid išleis skelb nurod rod[oėy] gamin stat[oėy] sver svėr "
        "tru[nk] važia važiuo skrid bėg[oa] įveik įmet įmuš kovo[j] atlik praras prarad praleid "
        "saug[oė] ved[ėa] ėm[ėę] im[at] žud[ėoyžę] žeid sulaik gelb evakuav fiksav registrav "
        "skaičia skaičiuo aptik rad[oę] rast[i] rand kvie[tč] sav[aė]in žad siūl jung taup "
        "siųs siun[tč] leid valg teik kaup raš[oėy] įsig švent šven[tč]",
    }.items()
}
_INTRANSITIVE = re.compile(
    _VERB_PREFIXES + "(bu[sv]|bū|yra|lik|liek|vyk|ėj|ein|ei[st]|žu[vs]|žū|mir|gim|gyven|dalyva|stov"
    "|gul|sėd|deg[ėa]$|ding|kri[nts]|veik[ia]|teko|tenk|priklaus|lij|lyj|snig|sklid|sprog)"
    "|nėra|tebuvo|.*si$|(ne)?(su|at|pa|pra|pri|nu)si"
)
_DENIED = re.compile("ne(?!š)")
_MASCULINE_ANYWAY = re.compile("žmon[ėie]|dant|dėd[ėeži]|koleg|vag[iyš]")
_ACTIVE_PARTICIPLE = re.compile(r"(ęs?|us|[ai]nt|(usi|[ai]nti|[ai]nči|dam)\w{0,4}|usį)$")
_TO_BE = ("buvo", "yra", "bus", "būtų", "būti")
_HABITUAL_ENDINGS = ("davo", "davę")
# In log10 units. An analysis this much rarer than the likeliest one gives no form.
_CLOSE_SECOND = 1.5


def governor(before: Sequence[str], *, counts_people: bool = False) -> tuple[str, Case | None]:
    """The nearest word that is no qualifier, and the case it asks for. `before` runs backward."""
    word = next((word for word in before if not _QUALIFIER.fullmatch(word)), "")
    if word == "iš" and before[0] == "viso":
        return governor(before[2:], counts_people=counts_people)
    if word in FIXED_CASES:
        return word, FIXED_CASES[word]
    # An infinitive is spelled like a passive participle: sulaikyti 300 žmonių.
    earlier = [other for other in before[1:] if other != word and other not in _TO_BE]
    if word.endswith("ti") and not any(word_class(other) is WordClass.VERB for other in earlier):
        return word, None
    if _VERBS[Case.INSTRUMENTAL].match(word) and word_class(word) is not WordClass.NOUN:
        return word, Case.INSTRUMENTAL
    if word_class(word) is WordClass.VERB or _ACTIVE_PARTICIPLE.search(word):
        listed = next((case for case, verbs in _VERBS.items() if verbs.match(word)), None)
        # After any other verb, people are likelier to be its subject, and things its object.
        is_object = word_class(word) is WordClass.VERB and not _INTRANSITIVE.match(word)
        case = listed or (Case.ACCUSATIVE if is_object and not counts_people else None)
        return word, Case.GENITIVE if case is Case.ACCUSATIVE and _DENIED.match(word) else case
    return word, None


def is_distributive(preposition: str, before: Sequence[str], counted: str) -> bool:
    """Whether a preposition means "each": *aukodavo po 100* is not "after 100".

    It does after a habitual verb, and after a transitive one unless a time or distance is counted.
    """
    verb, case = governor(before[before.index(preposition) + 1 :])
    if verb.endswith(_HABITUAL_ENDINGS):
        return True
    return case is Case.ACCUSATIVE and not vocabulary.DISTANCE_OR_TIME.match(counted)


@lru_cache(2**14)
def word_class(word: str) -> WordClass | None:
    """The class of a word's likeliest analysis; None if its stem is unknown."""
    found = known_analyses(_letters(word)) if _letters(word) else []
    return found[0].ending.word_class if found else None


@lru_cache(2**14)
def forms_of(word: str) -> frozenset[Form]:
    """The forms that a word may be in, if it is a noun or an adjective."""
    if not word.isalpha() or word_class(word) in (WordClass.VERB, WordClass.OTHER):
        return frozenset()
    found = known_analyses(_letters(word)) if _letters(word) else []
    if not found:
        return frozenset(possible_forms(word))
    forms = (one.ending.form for one in found if one.weight > found[0].weight - _CLOSE_SECOND)
    if _MASCULINE_ANYWAY.match(word):
        return frozenset(form._replace(feminine=False) for form in forms if form)
    return frozenset(filter(None, forms))


def cases_of(word: str) -> set[Case]:
    return {form.case for form in forms_of(word)}


def _letters(word: str) -> str:
    return unmarked(respell(word))
