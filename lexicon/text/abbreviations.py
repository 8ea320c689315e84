"""Abbreviations, signs and letter names, as tables."""

from dataclasses import dataclass
from string import ascii_lowercase

from lexicon.grammar import Case, Noun


@dataclass(frozen=True)
class Unit:
    """A noun that a number counts, with the words around it. One ending in + declines too."""

    noun: Noun
    before: tuple[str, ...] = ()
    after: tuple[str, ...] = ()

    def words(self, case: Case, *, plural: bool) -> tuple[str, ...]:
        before = (
            Noun(word[:-1]).inflect(case, plural=plural) if word[-1] == "+" else word
            for word in self.before
        )
        return (*before, self.noun.inflect(case, plural=plural), *self.after)


def _unit(phrase: str) -> Unit:
    """In a phrase of several words, the noun stands between stars."""
    before, lemma, after = phrase.split("*") if "*" in phrase else ("", phrase, "")
    return Unit(Noun(lemma), tuple(before.split()), tuple(after.split()))


UNITS = {
    written: _unit(phrase)
    for forms, phrase in {
        "m.": "metas",
        "mėn.": "mėnesis",
        "sav.": "savaitė",
        "d.": "diena",
        "val. val h": "valanda",
        "min. min": "minutė",
        "sek. s": "sekundė",
        "a.": "amžius",
        "proc. proc %": "procentas",
        "‰ prom.": "promilė",
        "tūkst. tūkst": "tūkstantis",
        "mln. mln": "milijonas",
        "mlrd. mlrd": "milijardas",
        "eur eur. €": "euras",
        "lt": "litas",
        "ct": "centas",
        "usd $ dol.": "doleris",
        "pln": "zlotas",
        "rub.": "rublis",
        "gbp £": "svaras",
        "km": "kilometras",
        "m": "metras",
        "cm": "centimetras",
        "mm": "milimetras",
        "µm μm": "mikrometras",
        "nm": "nanometras",
        "km/h km/val. km/val": "*kilometras* per valandą",
        "m/s": "*metras* per sekundę",
        "m² m2 kv.m kv.m.": "kvadratinis+ *metras*",
        "km² km2 kv.km": "kvadratinis+ *kilometras*",
        "m³ m3 kub.m": "kubinis+ *metras*",
        "ha": "hektaras",
        "t": "tona",
        "kg": "kilogramas",
        "g": "gramas",
        "mg": "miligramas",
        "l": "litras",
        "ml": "mililitras",
        "kw": "kilovatas",
        "mw": "megavatas",
        "gw": "gigavatas",
        "kwh": "kilovatvalandė",
        "mwh": "megavatvalandė",
        "twh": "teravatvalandė",
        "kv": "kilovoltas",
        "hz": "hercas",
        "khz": "kilohercas",
        "mhz": "megahercas",
        "ghz": "gigahercas",
        "db": "decibelas",
        "mb": "megabaitas",
        "gb": "gigabaitas",
        "kcal": "kilokalorija",
        "hpa": "hektopaskalis",
        "°": "laipsnis",
        "°c": "*laipsnis* celsijaus",
        "vnt.": "vienetas",
        "egz.": "egzempliorius",
        "psl.": "puslapis",
        "str.": "straipsnis",
        "kl.": "klasė",
        "dal.": "dalis",
        "p.": "puslapis",
        "tšk.": "taškas",
        "deš.": "dešimtmetis",
    }.items()
    for written in forms.split()
}

# An abbreviation that is another unit after a certain word: 5 str. 2 d. is a part, not a day.
UNITS_AFTER = {("str.", "d."): UNITS["dal."]}
# Minutes, cents and paragraphs take the case of the number before one of these.
SUBDIVIDED_UNITS = ("val.", "min.", "eur", "str.")
# How a currency begins, abbreviated or in full.
CURRENCY_STARTS = ("eur", "€", "ct", "cent", "usd", "$", "lt")
TIME_UNITS = ("metas", "mėnesis", "savaitė", "diena", "valanda", "minutė")
CENTS = {"euras": "centas", "litas": "centas", "doleris": "centas", "svaras": "pensas"}
# The case of an abbreviation that nothing governs, where it is not the nominative.
USUAL_CASES = {"mėn.": Case.ACCUSATIVE}
BEFORE_COMMON_ERA = ("pr.kr.", "pr.m.e.")

# Titles and labels: they lead into what follows, so their full stop never ends a sentence.
LEADING_NOUNS = {
    "akad.": "akademikas",
    "adv.": "advokatas",
    "doc.": "docentas docentė",
    "dr.": "daktaras daktarė",
    "gen.": "generolas",
    "gyd.": "gydytojas gydytoja",
    "kpt.": "kapitonas",
    "kun.": "kunigas",
    "ltn.": "leitenantas",
    "mjr.": "majoras",
    "nr.": "numeris",
    "p.": "ponas ponia",
    "plk.": "pulkininkas",
    "prof.": "profesorius profesorė",
    "rež.": "režisierius režisierė",
    "tel.": "telefonas",
    "vysk.": "vyskupas",
}
# Labels, unlike titles, do not agree with the next word.
LABELS = ("nr.", "tel.")
# Stems that agree with the next word; a star asks for the definite form.
LEADING_ADJECTIVES = {
    "gerb.": "gerbiam gerbiam*",
    "habil.": "habilituot",
    "šv.": "švent švent*",
    "vad.": "vadinam*",
    "vyr.": "vyriausi*",
}
LEADING_PHRASES = {
    "a.a.": "amžiną atilsį",
    "angl.": "angliškai",
    "liet.": "lietuviškai",
    "lot.": "lotyniškai",
    "plg.": "palygink|palyginkite",
    "pranc.": "prancūziškai",
    "pvz.": "pavyzdžiui",
    "st.": "sent",
    "rus.": "rusiškai",
    "š.m.": "šių metų|šiais metais",
    "t.y.": "tai yra",
    "vok.": "vokiškai",
    "žr.": "žiūrėk|žiūrėkite",
}

# These may also stand last in a sentence.
TRAILING_NOUNS = {
    "al.": "alėja",
    "g.": "gatvė",
    "k.": "kaimas kalba",
    "m.": "miestas",
    "pl.": "plentas",
    "pr.": "prospektas",
    "r.": "rajonas",
    "raj.": "rajonas",
    "sav.": "savivaldybė",
    "sen.": "seniūnija",
}
TRAILING_PHRASES = {
    "apskr.": "apskritis|apskrities|apskrityje",
    "kt.": "kita|kiti|kitos|kitų|kitus",
    "pan.": "panašiai",
    "kr.": "kristaus",
    "pr.kr.": "prieš kristų",
    "pr.m.e.": "prieš mūsų erą",
    "t.t.": "taip toliau",
}

SIGNS = {
    "&": "ir|end",
    "+": "plius",
    "=": "lygu",
    "@": "eta",
    "§": "paragrafas",
    "№": "numeris",
    "×": "kart",
    "±": "plius minus",
    "~": "apie",
    "≈": "apie",
    "<": "mažiau nei",
    ">": "daugiau nei",
    "#": "grotažymė|numeris",
    "/": "|arba|per",
    "²": "kvadratu",
    "³": "kubu",
}

# Readers often say these in full; the flag is for a plural.
ACRONYMS = {
    "es": (_unit("europos *sąjunga*"), False),
    "ek": (_unit("europos *komisija*"), False),
    "ep": (_unit("europos *parlamentas*"), False),
    "jav": (_unit("jungtinė+ *valstija*"), True),
    "jk": (_unit("jungtinė+ *karalystė*"), False),
    "jt": (_unit("jungtinė+ *tauta*"), True),
    "lr": (_unit("lietuvos *respublika*"), False),
    "pvm": (_unit("pridėtinės vertės *mokestis*"), False),
}
WITHOUT_VOWELS = {
    "hm": "hm",
    "hmm": "hm",
    "st": "sent",
    "mr": "misteris",
    "mrs": "misis",
    "vs": "prieš",
}

LETTER_NAMES = {
    **{letter: letter + "ė" for letter in "bcčdgptvzž"},
    **{letter: "e" + letter for letter in "flmnrsš"},
    **{"h": "ha", "j": "jot", "k": "ka", "q": "kū", "w": "vė", "x": "iks"},
}
_ENGLISH_ALPHABET = (
    "ei by sy dy y ef džy eič ai džei kei el em en ou py kjū ar es ty jū vy dabljū eks vai zet"
)
ENGLISH_LETTER_NAMES = dict(zip(ascii_lowercase, _ENGLISH_ALPHABET.split(), strict=True))

LEADING = LEADING_NOUNS.keys() | LEADING_ADJECTIVES.keys() | LEADING_PHRASES.keys()
TRAILING = (
    TRAILING_NOUNS.keys() | TRAILING_PHRASES.keys() | {unit for unit in UNITS if unit[-1] == "."}
)
