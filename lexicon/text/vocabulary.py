"""Words grouped by meaning, as far as that decides how a number beside them is read.

Patterns are of lower-case words, and most give only a word's beginning.
"""

import re

from lexicon.text.abbreviations import UNITS

# Measures.

SCALES = ("tūkstantis", "milijonas", "milijardas")
# A shorter lemma's stem begins too many other words, so those are listed with their endings.
_SHORTEST_UNIT_LEMMA = 6
_UNIT_STEMS = {
    unit.noun.lemma[:-2] for unit in UNITS.values() if len(unit.noun.lemma) >= _SHORTEST_UNIT_LEMMA
}
MEASURE = re.compile(
    "|".join(sorted(_UNIT_STEMS))
    + "|(met|eur|lit|ton|svar|bal|dien|tašk)(o|ų|os)$|tūkstanč|minuč|savaič|jav$|sterling"
)
# A number before one of these is a genitive too: 7 balų žemės drebėjimas.
GENITIVE_MEASURES = ("balo", "balų")
DISTANCE_OR_TIME = re.compile(r"(kilo|centi)?metr|myl|valand|minu[tč]|sekund|dien|savai|mėnes|met")
AMOUNT = re.compile("eur|lit(?!r)|doler|svar|cent(?!i)|procent|tašk|tūkst|milij")
# A measure before one of these describes it: 5 m aukščio, 90 km/h greičiu.
QUALITY = re.compile(
    "(ūg|svor|aukšč|ilg|ploč|gyl|dydž|stor|greič|nuotol|tūr)i[ou]$|(gyl|aukšt)(į|yje)$|(amžiaus|vertės|ploto|talpos"
    "|galios|trukmės|senumo|kampu|atstumu|spinduliu|skersmens|stiprumo|galingumo|tikslumu)$"
)
# Near one of these, "m." is metres rather than years.
LENGTH = re.compile(
    r"aukš[tč]|gyl|ilg[iy]|plo[tč]i|matomum|atstum|nuotol|bang|\w*(šok|svied|plauk|bėg|kil[od])"
)

# Time.

YEAR = re.compile(r"m\.|met(ai|ų|ams|us|ais|uose)")
HOUR = re.compile(r"val\.?|valand(ą|os|a)")
# A year before one of these is a genitive: 2020 m. pavasarį, 2020 m. Seimo rinkimai.
PART_OF_YEAR = re.compile(
    "saus[iį]|vasar|kov[oą]|baland|geguž|biržel|liep[oą]|rugpjū|rugsėj|spal[iį]|lapkri|gruod|žiem"
    "|pavasar|rud[eu]|pradž|pabaig|vidur|pus[ėem]|ketvir|pirm|antr|treči|sezon|biudžet|duomen|laid"
)
EVENT_OF_YEAR = re.compile("rinkim|čempionat|olimp|žaidyn|taur|biudžet|sezon|laikotarp")
# After one of these, hours are a duration and not a time of day.
LASTING = re.compile(r"per$|po$|kas$|už$|\w*(tru[nk]|lauk|dirb|tęs|praleid|likus)")
# An age is a genitive between one of the verbs and the noun: buvo 20 metų.
AGE_VERBS = ("buvo", "yra", "būdamas", "būdama", "būdami", "esu", "tebuvo", "sulaukęs", "sulaukusi")
AGE_NOUN = "metų"

# Nouns.

PEOPLE = re.compile(
    "^(žmon|asmen|vaik|vyr|moter|nar[iy]|kari|šeim|šali|įmon|komand|klient|pacient|student|turist)"
    "|(toj|ėj|inink|ieč|ūn|ov|ant|ist|eiv|inin|yv|mokin|ari|at)(i?ų|i?ai|as|ys|is)$"
)
# These take collective numerals: treji metai, dvejos rungtynės.
PLURAL_ONLY = re.compile(
    rf"{YEAR.pattern}|(rungtyn|varžyb|žaidyn|lenktyn|rinkim|deryb|pratyb|vestuv|laidotuv|keln"
    r"|marškin|atostog|kautyn|vart|dur)(ai|iai|os|ės|ys|i?ų|i?us|as|es|is|\w?ms|i?ais|\wmis|\w+se)"
)
# These are more often numbered than counted: 3 vieta, 5 klasė.
NUMBERED = re.compile(
    r"(kl|str|p|psl|dal)\.|(viet|klas|kategorij|tur|etap|aukšt|straipsn|punkt|puslap|kėlin|kurs"
    r"|ketvir[tč]|lyg|kabinet|maršrut|amži|grup|gimtadien|jubiliej|rat|apygard)(a|ą|ė|ę|as|is|į|i?o|os|ės|e|\wje|us|aus|ų)"
)
# These have no ending, but stand where a genitive does: 5 JAV doleriai.
UNDECLINED_NAMES = ("jav",)

# Words that tell what kind of number follows.

BEFORE_SCORE = re.compile("rezultat|pergal|laimė|pralaim|baigė|įveik|nugalė|pirmav|santyk|lygiosi")
BEFORE_PHONE_NUMBER = ("tel.", "telefonu", "telefonas", "numeriu")
# After a word that begins so, "tel." is an instrumental: skambinkite telefonu.
CALLING = ("skamb", "paskamb", "kreip", "pranešti", "teir")
