"""Write accents and syllable breaks into text, leaving all else as it is."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

from lexicon.accentuation.stressing import Setting, known_analyses
from lexicon.accentuation.tones import ACCENT, count_syllables, locate, place
from lexicon.overrides import NO_OVERRIDES, Overrides
from lexicon.phonetics.transcription import syllable_starts
from lexicon.spelling import has_vowel, key_of, respell, unmarked
from lexicon.text.shortenings import LONGEST_SPELLED_ACRONYM
from lexicon.text.tokens import Kind, roman_value, tokenize
from lexicon.words import own_spellings, spellings

# An apostrophe stays with the letter before it.
_LETTER = re.compile("(?s).[\u0300-\u036f'’‘`ʼ]*")
_SENTENCE_OPENERS = (".", "!", "?", "…", ":", "„", '"', "–", "—")


class Stressing(NamedTuple):
    """A word with an accent. It is `guessed` if its stem is in no dictionary."""

    text: str
    guessed: bool


def stressings(word: str, *, overrides: Overrides = NO_OVERRIDES) -> list[Stressing]:
    """The ways to stress a word, likeliest first.

    >>> [stressing.text for stressing in stressings("kasa")]
    ['kasà', 'kãsa']
    """
    return _stressings(unicodedata.normalize("NFC", word), overrides, None)


def stress(
    text: str, *, variants: bool = False, guesses: bool = False, overrides: Overrides = NO_OVERRIDES
) -> str:
    """Put a grave, an acute or a tilde on each word that has none.

    Args:
        variants: Give a homograph's stressings with | between them, likeliest first.
        guesses: Put * before a stressing that is a guess.

    >>> stress("Vaikai grįžo iš mokyklos.")
    'Vaikaĩ grį̃žo ìš mokỹklos.'
    """

    def written(word: str, setting: Setting) -> tuple[str, bool]:
        found = _stressings(word, overrides, setting)
        shown = found if variants else found[:1]
        texts = (f"*{one.text}" if guesses and one.guessed else one.text for one in shown)
        return "|".join(texts), len(found) > 1

    alone = cache(lambda word, is_name: written(word, Setting(is_name=is_name)))

    def stressed(word: str, around: Sequence[str], is_name: bool | None) -> str:
        text, is_homograph = alone(word, is_name)
        if is_homograph:
            return written(word, Setting(around[1], around[3], is_name, around[0]))[0]
        return text

    return _replace_words(text, stressed)


def syllabify(
    word: str, *, prefixes: bool = False, overrides: Overrides = NO_OVERRIDES
) -> list[str]:
    """A word's syllables by the STRARTSK pattern. With `prefixes`, those are kept whole.

    >>> syllabify("aplankyti"), syllabify("aplankyti", prefixes=True)
    (['a', 'plan', 'ky', 'ti'], ['ap', 'lan', 'ky', 'ti'])
    """
    word = unicodedata.normalize("NFC", word)
    letters, marked = _one_for_one(word), spellings(key_of(word), overrides)[0].marked
    if unmarked(marked) != letters:
        marked = own_spellings(letters)[0].marked
    written = _LETTER.findall(word)
    edges = [0, *syllable_starts(marked, prefixes=prefixes), len(written)]
    return ["".join(written[start:end]) for start, end in pairwise(edges)]


def hyphenate(text: str, *, prefixes: bool = False, overrides: Overrides = NO_OVERRIDES) -> str:
    """Put hyphens between the syllables of each word.

    >>> hyphenate("Specialistai neišleido 2 laivų.")
    'Spe-ci-a-li-stai ne-iš-lei-do 2 lai-vų.'
    """
    split = cache(lambda word: "-".join(syllabify(word, prefixes=prefixes, overrides=overrides)))
    return _replace_words(text, lambda word, *_: split(word))


def _replace_words(text: str, replacement: Callable[[str, Sequence[str], bool | None], str]) -> str:
    """Replace each word that is said as it is written.

    `replacement` gets the word, the words from two before to one after, and whether it is a name.
    """
    pieces: list[str] = []
    for line in unicodedata.normalize("NFC", text).splitlines(keepends=True):
        tokens, in_capitals, reached = tokenize(line), line.isupper(), 0
        keys = ["", "", *(t.text.lower() if t.kind is Kind.WORD else "" for t in tokens), ""]
        for index, (_, word, start, end) in enumerate(tokens):
            if not keys[index + 2] or not _is_said_as_written(word, in_capitals):
                continue
            is_name: bool | None = word != keys[index + 2]
            opens = index == 0 or in_capitals or tokens[index - 1].text in _SENTENCE_OPENERS
            if (is_name and opens) or len(tokens) == 1:
                is_name = None
            pieces += line[reached:start], replacement(word, keys[index : index + 4], is_name)
            reached = end
        pieces.append(line[reached:])
    return "".join(pieces)


@lru_cache(2**16)
def _is_said_as_written(word: str, in_capitals: bool) -> bool:
    """Whether a word is read as it stands, unlike an abbreviation or a Roman numeral."""
    if len(word) > 1 and word.isupper() and not in_capitals:
        letters = unmarked(respell(word))
        is_long = len(letters) > LONGEST_SPELLED_ACRONYM and has_vowel(letters)
        return not roman_value(word) and (
            is_long or (len(word) > 2 and bool(known_analyses(letters)))
        )
    return has_vowel(word)


def _stressings(word: str, overrides: Overrides, setting: Setting | None) -> list[Stressing]:
    key, letters = key_of(word), _one_for_one(word)
    if key != letters and ACCENT.search(unicodedata.normalize("NFD", key)):
        return [Stressing(word, guessed=False)]
    found: dict[str, Stressing] = {}
    for spelling in spellings(key, overrides, setting):
        marked = spelling.marked
        if unmarked(marked) != letters and ACCENT.search(marked):
            # A respelled word lends its stress to the written syllable of the same number.
            following, accent = locate(marked)
            extra = count_syllables(letters) - count_syllables(unmarked(marked))
            marked = place(letters.replace("y", "i"), max(following + extra, 0), accent)
        text = _with_accent(word, marked)
        found.setdefault(text, Stressing(text, spelling.guessed))
    return list(found.values())


def _with_accent(word: str, marked: str) -> str:
    accent = ACCENT.search(marked)
    if accent is None:
        return word
    count = len(unmarked(marked[: accent.start()]))
    if not word.isalpha() or "ʼ" in word:
        count = len("".join(_LETTER.findall(word)[: count - 1])) + 1
    return unicodedata.normalize("NFC", word[:count] + accent[0] + word[count:])


def _one_for_one(word: str) -> str:
    """A Lithuanian letter for each written one, so that places in the two agree."""
    lower = word.lower()
    if respell(lower) is lower:
        return lower
    return "".join(
        respell(letter)[-1 if letter[0] in "öøüяю" else 0 :][:1] or "h"
        for letter in _LETTER.findall(lower)
    )
