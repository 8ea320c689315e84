"""Letters and accent marks, and the respelling of foreign words in Lithuanian letters."""

import re
import unicodedata

from anyascii import anyascii

VOWELS = "aąeęėiįyouųū"
LETTERS = VOWELS + "bcčdfghjklmnprsštvzž"
GRAVE, ACUTE, TILDE = ACCENT_MARKS = "\u0300", "\u0301", "\u0303"

# Letters that sound other than their bare Latin base does.
_FOREIGN_LETTERS = {
    "ä": "e", "æ": "e", "ö": "io", "ø": "io", "ü": "iu", "å": "o", "ß": "s", "ç": "s",
    "ā": "ą", "ē": "ė", "ī": "y", "ş": "š", "ș": "š", "ț": "c", "ř": "rž", "ż": "ž",
    "ć": "č", "ś": "š", "ź": "ž", "ж": "ž", "ч": "č", "ш": "š", "щ": "šč", "х": "ch",
    "ц": "c", "й": "j", "я": "ia", "ю": "iu", "ы": "y",
}  # fmt: skip
# Spellings that no Lithuanian word has.
_FOREIGN_SPELLINGS = {"qu": "kv", "q": "k", "w": "v", "x": "ks", "ck": "k", "cz": "č", "sh": "š"}
_FOREIGN_SPELLING = re.compile("|".join(_FOREIGN_SPELLINGS).replace("ck", r"ck\b"))
# An accented i keeps its dot as a separate mark.
_ACCENT = re.compile("[\u0300\u0301\u0303]|(?<=[ij\u0328])\u0307")


def respell(word: str) -> str:
    """Write any word in lower-case Lithuanian letters, each accent mark after its letter."""
    composed = unicodedata.normalize("NFC", word.lower())
    clusters = re.findall(r"(?s).[\u0300-\u036f]*", composed)
    native = "".join(map(_respell_letter, clusters))
    return _FOREIGN_SPELLING.sub(lambda found: _FOREIGN_SPELLINGS[found[0]], native)


def has_vowel(word: str) -> bool:
    return any(letter in VOWELS for letter in respell(word))


def without_accents(word: str) -> str:
    return unicodedata.normalize("NFC", _ACCENT.sub("", unicodedata.normalize("NFD", word)))


def _respell_letter(cluster: str) -> str:
    if cluster in LETTERS or cluster in _FOREIGN_LETTERS:
        return _FOREIGN_LETTERS.get(cluster, cluster)
    accents = [part for part in unicodedata.normalize("NFD", cluster) if part in ACCENT_MARKS]
    letter = without_accents(cluster)
    if letter not in LETTERS:
        letter = re.sub("[^a-z]", "", anyascii(letter).lower())
    return letter + "".join(accents[:1]) if letter else ""
