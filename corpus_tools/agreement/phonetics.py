"""What labels mean if they are phones: their classes, their likeness, and coarser sets of them."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cache
from itertools import combinations
from typing import Literal, NamedTuple, get_args

from corpus_tools.agreement.distance import Costs
from corpus_tools.agreement.tracks import SILENCE, plain
from lexicon.phonetics.alphabets import Alphabet, phones_by_symbol, symbols_of
from lexicon.phonetics.phones import VOICED, Phone, PhoneSet

PhoneAlphabet = Alphabet | Literal["arpabet"]

_PAUSES = (SILENCE, "_tyla", "_pauze", "_įkvėpimas", "sil", "sp", "pau", "epi", "h#", "<p:>")
_LEAST_COVERAGE = 0.8
# A manner and a place, then Lithuanian bases, a bar, and ARPAbet's symbols. For vowels the place is
# where they start.
_TABLE = {
    "stop labial": "p b | p b pcl bcl", "stop dental": "t d | t d tcl dcl dx",
    "stop velar": "k g | k g kcl gcl", "stop glottal": "| q", "affricate dental": "c dz |",
    "affricate postalveolar": "č dž | ch jh", "fricative labial": "f | f v",
    "fricative interdental": "| th dh", "fricative dental": "s z | s z",
    "fricative postalveolar": "š ž | sh zh", "fricative velar": "ch h | hh hv",
    "nasal labial": "m | m em", "nasal dental": "n | n en nx", "nasal velar": "ŋ | ng eng",
    "liquid dental": "l | l el", "liquid postalveolar": "r | r", "glide labial": "v | w",
    "glide palatal": "j | y", "vowel high-front": "i ie | iy ih ix",
    "vowel mid-front": "ė ei | ey eh", "vowel low-front": "e eu | ae",
    "vowel mid-central": "| ah ax axr ax-h er", "vowel low-back": "a ai au | aa ay aw",
    "vowel mid-back": "o | ao ow oy", "vowel high-back": "u ui uo | uw uh ux",
}  # fmt: skip
_VOICELESS = (*VOICED, "f", "pcl", "tcl", "kcl", "q", "th", "sh", "hh")


class Traits(NamedTuple):
    manner: str
    place: str
    voiced: bool
    base: str
    soft: bool = False
    long: bool = False


_WEIGHTS = (0.35, 0.25, 0.1, 0.1, 0.1, 0.1)
_LEAST_COST = 0.05


def detect_alphabet(counts: Mapping[str, int]) -> PhoneAlphabet | None:
    """The alphabet that most of the labels are in, if there is one."""
    spoken = Counter({label: count for label, count in counts.items() if not is_pause(label)})
    alphabets: tuple[PhoneAlphabet, ...] = (*get_args(Alphabet), "arpabet")
    covered = {
        alphabet: sum(count for label, count in spoken.items() if traits_of(label, alphabet))
        for alphabet in alphabets
    }
    best = max(covered, key=lambda alphabet: covered[alphabet])
    return best if covered[best] > _LEAST_COVERAGE * spoken.total() else None


def is_pause(label: str) -> bool:
    return label.lower() in _PAUSES


def class_of(label: str, alphabet: PhoneAlphabet | None) -> str:
    """A phone's manner; any other label is a class of its own."""
    traits = traits_of(label, alphabet) if alphabet else None
    return SILENCE if is_pause(label) else traits.manner if traits else label


@cache
def traits_of(label: str, alphabet: PhoneAlphabet) -> Traits | None:
    if alphabet == "arpabet":
        return _traits(label.lower().rstrip("012"), column=1)
    phone = _phones(alphabet).get(label)
    traits = _traits(phone.parts[0].base, column=0) if phone else None
    return phone and traits and traits._replace(base=phone.base, soft=phone.soft, long=phone.long)


def feature_costs(labels: Iterable[str], alphabet: PhoneAlphabet) -> Costs:
    """From 0.05, for phones that differ only in stress, to 1, for a vowel and a consonant."""
    known = {label: traits for label in labels if (traits := traits_of(label, alphabet))}
    return {
        (one, other): 1.0
        if (known[one].manner == "vowel") != (known[other].manner == "vowel")
        else max(
            sum(w for w, x, y in zip(_WEIGHTS, known[one], known[other], strict=True) if x != y),
            _LEAST_COST,
        )
        for one, other in combinations(known, 2)
    }


def in_phone_set(label: str, alphabet: PhoneAlphabet, phone_set: PhoneSet) -> list[str]:
    if alphabet == "arpabet":
        return [label if "K" in phone_set else label.rstrip("012") or label]
    phone = _phones(alphabet).get(label)
    return list(map(plain, symbols_of([phone], alphabet, phone_set))) if phone else [label]


@cache
def _phones(alphabet: Alphabet) -> dict[str, Phone]:
    return {plain(symbol): phone for symbol, phone in phones_by_symbol(alphabet).items()}


def _traits(base: str, column: int) -> Traits | None:
    for description, symbols in _TABLE.items():
        if base in symbols.split("|")[column].split():
            manner, place = description.split()
            return Traits(manner, place, base not in _VOICELESS, base)
    return None
