"""Labels as phones: their articulatory features, substitution costs, and coarser phone sets."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cache
from itertools import combinations
from typing import Literal, NamedTuple, get_args

from corpus_tools.agreement.distance import Costs
from corpus_tools.agreement.tracks import SILENCE, plain
from corpus_tools.annotation.markers import MARKERS
from lexicon.phonetics.alphabets import Alphabet, phones_by_symbol, symbols_of
from lexicon.phonetics.phones import VOICED, Phone, PhoneSet

PhoneAlphabet = Alphabet | Literal["arpabet"]

# Ours, then those of HTK, TIMIT and MAUS.
_PAUSES = (SILENCE, *MARKERS, "sil", "sp", "pau", "epi", "h#", "<p:>")
# The share of labels that an alphabet must know; the rest may be noises and slips.
_LEAST_COVERAGE = 0.8
_LITHUANIAN_COLUMN, _ARPABET_COLUMN = 0, 1
_ARPABET_STRESS = "012"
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


class PhoneFeatures(NamedTuple):
    """A phone's articulatory features. `base` is the phone without length, softness or stress."""

    manner: str
    place: str
    voiced: bool
    base: str
    soft: bool = False
    long: bool = False


# What a difference in each of those features costs, in their order. They add up to 1.
_WEIGHTS = (0.35, 0.25, 0.1, 0.1, 0.1, 0.1)
# For labels with equal features, such as two stresses of one vowel.
_LEAST_COST = 0.05


def detect_alphabet(counts: Mapping[str, int]) -> PhoneAlphabet | None:
    """The alphabet that most of the labels are in, if there is one."""
    spoken = Counter({label: count for label, count in counts.items() if not is_pause(label)})
    alphabets: tuple[PhoneAlphabet, ...] = (*get_args(Alphabet), "arpabet")
    covered = {
        alphabet: sum(count for label, count in spoken.items() if features_of(label, alphabet))
        for alphabet in alphabets
    }
    best = max(covered, key=lambda alphabet: covered[alphabet])
    return best if covered[best] > _LEAST_COVERAGE * spoken.total() else None


def is_pause(label: str) -> bool:
    return label.lower() in _PAUSES


def class_of(label: str, alphabet: PhoneAlphabet | None) -> str:
    """A phone's manner; any other label is a class of its own."""
    if is_pause(label):
        return SILENCE
    features = features_of(label, alphabet) if alphabet else None
    return features.manner if features else label


@cache
def features_of(label: str, alphabet: PhoneAlphabet) -> PhoneFeatures | None:
    """None if the label is no phone of this alphabet. A diphthong has its first part's place."""
    if alphabet == "arpabet":
        return _look_up(label.lower().rstrip(_ARPABET_STRESS), _ARPABET_COLUMN)
    phone = _phones(alphabet).get(label)
    if phone is None or (features := _look_up(phone.parts[0].base, _LITHUANIAN_COLUMN)) is None:
        return None
    return features._replace(base=phone.base, soft=phone.soft, long=phone.long)


def feature_costs(labels: Iterable[str], alphabet: PhoneAlphabet) -> Costs:
    """Substitution costs: from 0.05, for a change of stress, to 1, for a vowel and a consonant."""
    known = {label: features for label in labels if (features := features_of(label, alphabet))}
    return {(a, b): _substitution_cost(known[a], known[b]) for a, b in combinations(known, 2)}


def _substitution_cost(one: PhoneFeatures, other: PhoneFeatures) -> float:
    if (one.manner == "vowel") != (other.manner == "vowel"):
        return 1.0
    cost = sum(weight for weight, x, y in zip(_WEIGHTS, one, other, strict=True) if x != y)
    return max(cost, _LEAST_COST)


def in_phone_set(label: str, alphabet: PhoneAlphabet, phone_set: PhoneSet) -> list[str]:
    """A phone's labels in a coarser set, which may split it. Any other label stays."""
    if alphabet == "arpabet":
        keeps_stress = "K" in phone_set
        return [label if keeps_stress else label.rstrip(_ARPABET_STRESS) or label]
    phone = _phones(alphabet).get(label)
    return list(map(plain, symbols_of([phone], alphabet, phone_set))) if phone else [label]


@cache
def _phones(alphabet: Alphabet) -> dict[str, Phone]:
    return {plain(symbol): phone for symbol, phone in phones_by_symbol(alphabet).items()}


def _look_up(base: str, column: int) -> PhoneFeatures | None:
    for description, symbols in _TABLE.items():
        if base in symbols.split("|")[column].split():
            manner, place = description.split()
            return PhoneFeatures(manner, place, base not in _VOICELESS, base)
    return None
