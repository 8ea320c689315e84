"""The acoustic units of Lithuanian: the distinctions among phones that a model learns."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from corpus_tools._util.arrays import Flags
from corpus_tools.acoustic.gmm import MUSIC, SILENCE
from lexicon.phonetics.alphabets import lrn_symbol, phones_by_symbol
from lexicon.phonetics.phones import Phone, all_phones

# Spelling tells the length of i and u, which also differ in quality. Other lengths follow stress.
_LENGTH_IS_HEARD = ("i", "u")
# Too rare to learn both hard and soft.
_ONE_MODEL = ("f", "ch", "h", "c", "č", "dz", "dž", "ŋ")
_RARE_DIPHTHONGS = ("eu", "ui")
# A diphthong is in the class of its first sound, as a right neighbour, and of its last, as a left.
_CLASSES = (
    "a e ė i o u ai au ei ie uo", "e ė i ei ie j", "e ė i ai ei ie j", "o u uo", "o u au uo v",
    "a ai au", "a e", "i ie j", "i ai ei j", "u au", "p b t d k g", "p t k", "b d g",
    "s š z ž f ch h", "s z c dz", "š ž č dž", "s š z ž c č dz dž", "c č dz dž", "m n ŋ", "l r",
    "j v l r m n ŋ", "p b m f v", "t d n s z c dz l", "k g ŋ ch h", "p t k c č s š f ch",
    "b d g dz dž z ž h",
)  # fmt: skip


@cache
def units_of(phone: Phone) -> tuple[str, ...]:
    """Map a phone to its acoustic unit, or to two for a mixed or rare diphthong."""
    parts = tuple(map(Phone, phone.base)) if phone.base in _RARE_DIPHTHONGS else phone.parts
    return tuple(
        lrn_symbol(
            Phone(
                part.base,
                long=part.base == "ė" or (part.long and part.base in _LENGTH_IS_HEARD),
                soft=part.base == "j" or (part.soft and part.base not in _ONE_MODEL),
            )
        )
        for part in parts
    )


def all_units() -> tuple[str, ...]:
    """List the default Lithuanian units: silence, music, then the phones in sorted order."""
    speech = {unit for phone in all_phones() for unit in units_of(phone)}
    return (SILENCE, MUSIC, *sorted(speech))


def phonetic_questions(units: Sequence[str]) -> Flags:
    """Build the decision tree's questions, each a set of units; (questions, units).

    They ask about phonetic classes, softness, length, accent, each base phone and each unit alone.
    """
    phones = [phones_by_symbol("lrn").get(unit) for unit in units]
    bases_of = [{p.base, *(part.base for part in p.parts)} if p else set() for p in phones]
    classes = [[bool(own & set(bases.split())) for own in bases_of] for bases in _CLASSES]
    traits = [[bool(p and getattr(p, name)) for p in phones] for name in ("soft", "long", "accent")]
    same_base = [[base in own for own in bases_of] for base in sorted(set().union(*bases_of))]
    same_unit = [[unit == other for other in units] for unit in dict.fromkeys(units)]
    return np.array([*classes, *traits, *same_base, *same_unit], bool)
