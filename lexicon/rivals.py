"""The real words that a reader may say in place of the written one.

A rival is another form of the word, or the word with a negation or a verbal prefix gained or lost.
Rivals are ranked as in a noisy-channel spelling corrector (Kernighan, Church and Gale 1990): by
how common the form is, less a cost for each letter that differs. Scores are in log10 units.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from math import inf, log10
from typing import Literal, NamedTuple

from lexicon.accentuation.analysis import Analysis, leading_prefixes
from lexicon.accentuation.endings import Ending, endings_of, join
from lexicon.accentuation.guessing import candidates
from lexicon.accentuation.irregular import TO_BE, irregular_forms, negated, pronoun_forms
from lexicon.accentuation.paradigms import VERBAL
from lexicon.accentuation.stems import Stem, shipped_table
from lexicon.accentuation.stressing import known_analyses
from lexicon.accentuation.verbs import principal_parts
from lexicon.grammar import Form, WordClass
from lexicon.spelling import PREFIX_SEAM, unmarked, without_accents
from lexicon.text.numerals import ordinal

# Function words that readers add or drop, commonest first in news and the ALKSNIS treebank.
SHORT_WORDS = (
    "ir", "kad", "į", "tai", "iš", "su", "buvo", "jis", "kaip", "yra", "savo", "kai", "o", "dėl",
    "ar", "bet", "apie", "taip", "ne", "nuo", "jo", "per", "po", "jie", "dar", "tik", "nes", "jų",
    "už", "ji", "iki", "jos", "to", "jau", "kas", "nei", "pat", "vis", "bus", "aš", "prie", "jei",
    "net", "jog", "be", "bei", "vėl", "mes", "gal", "čia", "ką", "jį", "man", "tam", "kur", "tuo",
    "ant", "šį", "jam", "du", "jai", "kol", "tą", "šis", "šių", "ko", "kuo", "šio", "ten", "vos",
    "ši", "tad", "tas", "juk", "dvi", "tu", "nė", "šie", "mus", "lyg", "sau", "pro", "tie", "jas",
)  # fmt: skip

# Each rival is a chance of a false alarm, so the list is cut by length and by score.
MAX_RIVALS = 30
_LOWEST_SCORE = -4.3
# For each letter that is taken from the word's end, and for each that is put there.
# These costs and the lowest score were chosen for recall of simulated wrong endings in news.
_DROPPED_LETTER_COST, _ADDED_LETTER_COST = 0.5, 0.2
# For the reflexive particle gained or lost.
_REFLEXIVE_COST = 0.5
# Reflexive forms are about a tenth of all verbs' uses, but most of a reflexive verb's.
_REFLEXIVE_VERB_BONUS = 1.0
# A noun's endings with a lower log10 share are illatives and clipped forms, unusual on the air.
_RAREST_NOUN_ENDING = -2.7
# Any rarer ending is left out, for speed.
_RAREST_ENDING = -4.5
# For a form of another word on the same stem: kalba, kalbus.
_OTHER_WORD_COST = 0.3
# An analysis or a guess this much rarer than the likeliest one gives no rivals.
_RAREST_ANALYSIS, _RAREST_GUESS = 2.0, 1.0
# A listed form has no frequency of its own, and scores as an average case of a noun does.
_IRREGULAR_SCORE = -1.0
# Rivals that keep all but this many of the word's last letters, about two syllables, come first.
_NEAR_LETTERS = 5

# Verbal prefixes, commonest first, and how many of them a verb is offered.
_VERBAL_PREFIXES = ("pa", "su", "nu", "iš", "į", "at", "pri", "ap", "už", "pra", "per")
_MOST_GAINED_PREFIXES = 3
# What follows a verb's stem in the stems derived from it: sutar-t-is, pasiūl-ym-as.
_DERIVING_SUFFIXES = ("", "im", "ym", "t", "ėj")
_NEGATED = {verb: negated(verb) for verb in (*TO_BE, "eina", "eiti", "eis", "eitų", "ėjo")}
_OPPOSITES = _NEGATED | {negative: plain for plain, negative in _NEGATED.items()}
# Ordinals decline as adjectives, but are not negated.
_ORDINALS = frozenset(ordinal(number, Form())[-1] for number in (*range(20), *range(20, 101, 10)))
_REFLEXIVE_ENDING = {
    WordClass.VERB: re.compile(".(si|s)$"),
    WordClass.OTHER: re.compile("(si|is)$"),
    WordClass.NOUN: re.compile("[iy]m.+(si|[aiu]sis|msis)$"),
}
# How an ending changes when it takes the reflexive particle. Any other just gains -si.
_REFLEXIVE_ENDS = (
    ("ti", "tis"), ("me", "mės"), ("te", "tės"), ("au", "ausi"), ("ai", "aisi"), ("ei", "eisi"),
    ("u", "uosi"), ("i", "iesi"), ("s", "sis"), ("k", "kis"), ("nt", "ntis"), ("", "si"),
)  # fmt: skip

Kind = Literal["ending", "negation", "prefix"]
# After a prefix the reflexive particle stands before the stem (nesijuokia), so no ending has it.
_Voice = Literal["plain", "reflexive", "prefixed"]
# A stem's letters with any prefixes, its paradigm, and whether it has prefixes.
_Base = tuple[str, str, bool]


class Rival(NamedTuple):
    """A word that may be said in place of another, and how the two differ."""

    text: str
    kind: Kind


def rival_forms(word: str) -> list[Rival]:
    """The real words that a reader may say for a lower-case spoken word, likeliest first.

    Other endings come first, and of those the ones that change only the last syllable or two.
    A word whose stem is unknown, such as a name, follows the paradigms that its ending allows.
    A rival may sound the same as the word: that is for the caller to judge by its phones.

    >>> [rival.text for rival in rival_forms("vyriausybė")[:3]]
    ['vyriausybės', 'vyriausybę', 'vyriausybėje']
    >>> rival_forms("nepritarė")[-2:]
    [Rival(text='pritarė', kind='negation'), Rival(text='netarė', kind='prefix')]
    """
    word = without_accents(word)
    found = _likely_analyses(word)
    scores: dict[str, float] = {}
    for text, score in _other_forms(word, found):
        if score > scores.get(text, -inf) and text != word:
            scores[text] = score
    prefixed: dict[str, Kind] = dict.fromkeys(_negations(word, found), "negation")
    for text in _prefix_changes(word, found):
        prefixed.setdefault(text, "prefix")
    ranked = sorted(scores.keys() - prefixed.keys(), key=lambda text: (-scores[text], text))
    kept = ranked[: MAX_RIVALS - len(prefixed)]
    kept.sort(key=lambda text: not text.startswith(word[:-_NEAR_LETTERS]))
    return [*(Rival(text, "ending") for text in kept), *map(Rival._make, prefixed.items())]


def shared_length(one: Sequence[str], other: Sequence[str]) -> int:
    """Count the letters or units with which both begin."""
    for length, (own, others) in enumerate(zip(one, other, strict=False)):
        if own != others:
            return length
    return min(len(one), len(other))


def _likely_analyses(word: str) -> list[Analysis]:
    found = known_analyses(word)
    likely = [one for one in found if one.weight > found[0].weight - _RAREST_ANALYSIS]
    if word in _OPPOSITES and word in irregular_forms():
        return []
    if word in irregular_forms():
        # A listed word's other forms are listed too, unless it is also spelled like a verb.
        return [one for one in likely[:2] if one.ending.word_class is WordClass.VERB]
    # The table also lists some reflexive verbs whole, which hides their prefixes.
    return sorted(likely, key=lambda one: "si" not in _prefixes_of(one))


def _other_forms(word: str, found: Sequence[Analysis]) -> Iterator[tuple[str, float]]:
    """Forms with their scores. One form may come several times."""
    for text in irregular_forms().get(word, ()):
        yield text, _IRREGULAR_SCORE - _edit_cost(word, text)
    if found:
        stems = _known_stems(found)
        for text in pronoun_forms().get(unmarked(found[0].stem.marked), ()):
            yield text, _IRREGULAR_SCORE - _OTHER_WORD_COST - _edit_cost(word, text)
    elif word not in irregular_forms():
        stems = _guessed_stems(word)
    else:
        return
    voice: _Voice = "plain"
    if any(one.prefix and one.stem.paradigm in VERBAL for one in found):
        voice = "prefixed"
    elif found and found[0].stem.paradigm in VERBAL and _is_reflexive(found[0].ending):
        voice = "reflexive"
    for (letters, paradigm, is_prefixed), score in stems.items():
        yield from _inflected(word, letters, paradigm, "prefixed" if is_prefixed else voice, score)


def _known_stems(found: Sequence[Analysis]) -> dict[_Base, float]:
    """The stems of a word's analyses, and of other words on the same stem, with their scores."""
    scores: dict[_Base, float] = {}

    def add(prefix: str, stem: Stem, score: float) -> None:
        base = (prefix + unmarked(stem.marked), stem.paradigm, bool(prefix))
        scores[base] = max(score, scores.get(base, -inf))

    for analysis in found:
        own, prefix = analysis.stem, "".join(_prefixes_of(analysis))
        if own.paradigm == "word-":
            continue
        # A written word in a rare form makes rare forms likelier, as a participle does its cases.
        score = (analysis.weight - found[0].weight - min(analysis.ending.weight + 1, 0.0)) / 2
        for stem in (own, *principal_parts(own)) if own.paradigm in VERBAL else (own,):
            add(prefix, stem, score)
        own_weight = analysis.weight - own.weigh(analysis.ending) + own.weight
        for other_prefix, stem, weight in _stems_spelled(prefix + unmarked(own.marked)):
            add(other_prefix, stem, score + min(weight - own_weight, 0.0) - _OTHER_WORD_COST)
    return scores


def _stems_spelled(letters: str) -> Iterator[tuple[str, Stem, float]]:
    """The stems that `letters` are, alone or after verbal prefixes, with prefix and log10 uses."""
    table = shipped_table()
    for start, prefix in leading_prefixes(letters):
        for stem in table[letters[start:]]:
            if prefix is None:
                yield "", stem, stem.weight
            elif stem.paradigm in VERBAL:
                yield letters[:start], stem, stem.weight + prefix.weight
    # The table counts the j of mokytojas to its ending, and that of mokytoja to its stem.
    if letters.endswith("j"):
        yield from (("", s, s.weight) for s in table[letters[:-1]] if s.paradigm == "n-jas")
    else:
        yield from (("", s, s.weight) for s in table[letters + "j"] if s.paradigm[:2] == "n-")


def _guessed_stems(word: str) -> dict[_Base, float]:
    """The likeliest stems of an unknown word, judged by its last letters, with their scores."""
    guesses = list(candidates(word, shipped_table()))
    best = max((guess.weight for guess in guesses), default=0.0)
    return {
        (guess.letters, guess.pattern.paradigm, False): guess.weight - best
        for guess in guesses
        if guess.weight > best - _RAREST_GUESS
    }


def _inflected(
    word: str, letters: str, paradigm: str, voice: _Voice, stem_score: float
) -> Iterator[tuple[str, float]]:
    """The forms of one stem that score well enough as rivals of `word`."""
    if paradigm == "word-":
        return
    # The stem's last letter goes with the ending, as the two may merge: medis, medžio.
    start, written = letters[:-1], ""
    if word.startswith(start):
        written = word[len(start) :]
    else:
        stem_score -= _edit_cost(word, start)
    voice = voice if paradigm in VERBAL else "plain"
    for ending, score in _ranked_endings(paradigm, voice, letters[-1], written):
        if stem_score + score < _LOWEST_SCORE:
            return
        yield start + ending, stem_score + score


@lru_cache(2**14)
def _ranked_endings(
    paradigm: str, voice: _Voice, last: str, written: str
) -> list[tuple[str, float]]:
    """The best replacements for the word end `written`, each from the stem's `last` letter on."""
    joined = ((join(last, end), weight) for end, weight in _ending_weights(paradigm, voice))
    scored = [(ending, weight - _edit_cost(written, ending)) for ending, weight in joined]
    return sorted(scored, key=lambda pair: -pair[1])[: MAX_RIVALS + 1]


@cache
def _ending_weights(paradigm: str, voice: _Voice) -> list[tuple[str, float]]:
    """A paradigm's distinct endings, each with the log10 of its share of the uses."""
    shares: dict[str, float] = {}
    for ending in endings_of(paradigm):
        weight = ending.weight
        if paradigm in VERBAL and _is_reflexive(ending):
            if voice == "prefixed":
                continue
            weight += _REFLEXIVE_VERB_BONUS if voice == "reflexive" else -_REFLEXIVE_COST
        elif voice == "reflexive":
            weight -= _REFLEXIVE_COST
        if weight > (_RAREST_NOUN_ENDING if paradigm[:2] in ("n-", "i-") else _RAREST_ENDING):
            shares[ending.letters] = shares.get(ending.letters, 0.0) + 10**weight
    return [(letters, log10(share)) for letters, share in shares.items()]


def _negations(word: str, found: Sequence[Analysis]) -> Iterator[str]:
    """The word with *ne-* gained or lost."""
    if word in _OPPOSITES:
        yield _OPPOSITES[word]
        return
    # A written negation is always tried without, however rare the word is with it.
    if word.startswith("ne") and len(word) > len("neva") and known_analyses(word[2:]):
        yield word[2:]
    if not found:
        return
    _, stem, ending, _ = found[0]
    prefixes = _prefixes_of(found[0])
    if prefixes[:1] == ["ne"]:
        rest = [prefix for prefix in prefixes[1:] if prefix != "be"]
        yield _with_prefixes(rest, found[0], word)
    elif word.startswith("ne") and _has_ending(word[2:], ending):
        yield word[2:]
    elif stem.paradigm in VERBAL:
        if "te" not in prefixes:
            yield _with_prefixes(["ne", *prefixes], found[0], word)
    elif not word.startswith("ne") and _takes_negation(found):
        yield "ne" + word


def _takes_negation(found: Sequence[Analysis]) -> bool:
    """Whether a word is an adjective or its adverb, or the table lists it with *ne-*."""
    stem = found[0].stem
    if stem.paradigm == "word-" and len(found) > 1 and found[1].stem.paradigm.startswith("a-"):
        stem = found[1].stem
    letters = unmarked(stem.marked)
    if stem.paradigm.startswith("a-"):
        return join(letters, stem.paradigm.removeprefix("a-")) not in _ORDINALS
    return any(other.paradigm == stem.paradigm for other in shipped_table()["ne" + letters])


def _prefix_changes(word: str, found: Sequence[Analysis]) -> Iterator[str]:
    """A verb without its prefix, or a verb that has none with those that it is known to take."""
    if not found or found[0].stem.paradigm not in VERBAL:
        return
    prefixes = _prefixes_of(found[0])
    negation = [prefix for prefix in prefixes if prefix in ("te", "ne", "be")]
    reflexive = [prefix for prefix in prefixes if prefix == "si"]
    if len(prefixes) > len(negation) + len(reflexive):
        yield _with_prefixes(negation + reflexive, found[0], word)
    else:
        for gained in _attested_prefixes(found[0].stem):
            yield _with_prefixes([*negation, gained, *reflexive], found[0], word)


@lru_cache(2**14)
def _attested_prefixes(verb: Stem) -> list[str]:
    """The commonest prefixes that a verb takes.

    The table lists verbs without their prefixes, so the evidence is a word derived from the
    prefixed verb: *sutartis* shows that *tarti* takes *su-*.
    """
    table = shipped_table()
    roots = {unmarked(stem.marked) for stem in principal_parts(verb)}
    derived = [root + suffix for root in roots for suffix in _DERIVING_SUFFIXES]
    attested = [p for p in _VERBAL_PREFIXES if any(table[p + letters] for letters in derived)]
    return attested[:_MOST_GAINED_PREFIXES]


def _prefixes_of(analysis: Analysis) -> list[str]:
    return analysis.prefix.plain.split(PREFIX_SEAM)[:-1] if analysis.prefix else []


def _with_prefixes(prefixes: list[str], analysis: Analysis, word: str) -> str:
    """`word` with other prefixes. The reflexive particle follows a prefix, or else the ending."""
    bare = word.removeprefix("".join(_prefixes_of(analysis)))
    if prefixes == ["si"]:
        if analysis.ending.form is not None:
            # Reflexive participles are hardly ever declined without a prefix.
            return bare
        if analysis.stem.paradigm == "present-i" and analysis.ending.letters == "i":
            return bare + "si"
        plain, reflexive = next(pair for pair in _REFLEXIVE_ENDS if bare.endswith(pair[0]))
        return bare.removesuffix(plain) + reflexive
    if not analysis.prefix and _is_reflexive(analysis.ending):
        for plain, reflexive in _REFLEXIVE_ENDS:
            if bare.endswith(reflexive):
                return "".join([*prefixes, "si", bare.removesuffix(reflexive), plain])
    return negated(bare) if prefixes == ["ne"] else "".join([*prefixes, bare])


def _is_reflexive(ending: Ending) -> bool:
    """Whether an ending of a verb's paradigm holds the reflexive particle."""
    pattern = _REFLEXIVE_ENDING.get(ending.word_class)
    return pattern is not None and pattern.search(ending.letters) is not None


def _has_ending(word: str, ending: Ending) -> bool:
    return any(one.ending.letters == ending.letters for one in known_analyses(word))


def _edit_cost(written: str, said: str) -> float:
    """The cost of turning one word into another by changing its end."""
    shared = shared_length(written, said)
    dropped, added = len(written) - shared, len(said) - shared
    return dropped * _DROPPED_LETTER_COST + added * _ADDED_LETTER_COST
