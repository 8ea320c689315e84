"""Pronouns, numerals and the few other words whose forms no regular paradigm gives."""

from functools import cache
from itertools import product

from lexicon.grammar import Case
from lexicon.text.numerals import cardinal

_LIKE_KURIS = (
    "is io iam į iuo iame ie ių iems iuos iais iuose i ios iai ią ia ioje ioms ias iomis iose"
)
_LIKE_TOKS = "s io iam į iu iame ie ių iems ius iais iuose ia ios iai ią ioje ioms ias iomis iose"
_LIKE_TAS = "as o am ą uo ame ie ų iems uos ais uose a os ai oje oms omis ose"
# Each row is some stems, and the endings that all of them take.
_DECLENSIONS = (
    ("kur š kažkur", _LIKE_KURIS),
    ("tok kok jok kažkok kitok visok šiok šitok vienok", _LIKE_TOKS),
    ("t šit an", _LIKE_TAS),
    ("j", "is o am į uo ame ie ų iems uos ais uose i os ai ą a oje oms as omis ose"),
    ("k kažk niek visk", "as o am ą uo"),
    ("man tav sav", "e ęs imi yje o"),
    ("ab", "u i iejų iem iejuose iejose"),
    ("kel keler", "i ių iems is iais iuose ios ioms ias iomis iose"),
)
# The forms of each of those, by its stem.
PRONOUNS = {
    stem: [stem + ending for ending in endings.split()]
    for stems, endings in _DECLENSIONS
    for stem in stems.split()
}
_WHOLE_PARADIGMS = (
    "aš manęs man mane manimi manyje",
    "tu tavęs tau tave tavimi tavyje",
    "savęs sau save savimi savyje",
    "mes mūsų mums mus mumis mumyse",
    "jūs jūsų jums jus jumis jumyse",
    "pats paties pačiam patį pačiu pačiame patys pačių patiems pačius pačiais pačiuose "
    "pati pačios pačiai pačią pačia pačioje pačioms pačias pačiomis pačiose",
    "žmogus žmogaus žmogui žmogų žmogumi žmoguje žmonės žmonių žmonėms žmones žmonėmis žmonėse",
    "mėnuo mėnesio mėnesiui mėnesį mėnesiu mėnesyje mėnesiai mėnesių mėnesiams mėnesius mėnesiais",
    "sesuo sesers seseriai seserį seserimi seserys seserų seserims seseris seserimis",
    "duktė dukters dukteriai dukterį dukterimi dukterys dukterų dukterims dukteris dukterimis",
)
TO_BE = (
    "yra", "buvo", "bus", "būtų", "būti", "būna", "būdavo", "buvę", "buvęs", "esu", "esi", "esame",
    "esate", "buvau", "buvai", "buvome", "buvote", "būsiu", "būsi", "būsime", "būsite",
)  # fmt: skip
# One and the hundreds decline regularly, and other numbers end in one of these.
_NUMBERS = (*range(2, 20), *range(20, 100, 10))


def negated(verb: str) -> str:
    """A verb with *ne-*, which merges with the vowel of *būti* and *eiti*: *nėra*, *neina*."""
    if verb == "yra":
        return "nėra"
    return ("n" if verb.startswith(("es", "ei", "ėj")) else "ne") + verb


@cache
def irregular_forms() -> dict[str, list[str]]:
    """For each listed word, the forms of every paradigm that it is in, itself among them."""
    paradigms = [row.split() for row in _WHOLE_PARADIGMS]
    paradigms += [list(TO_BE), list(map(negated, TO_BE))]
    paradigms += PRONOUNS.values()
    for number in _NUMBERS:
        forms = product((False, True), Case)
        paradigms.append([cardinal(number, case, feminine=gender)[0] for gender, case in forms])
    found: dict[str, list[str]] = {}
    for paradigm in paradigms:
        for word in paradigm:
            found[word] = list(dict.fromkeys([*found.get(word, ()), *paradigm]))
    return found
