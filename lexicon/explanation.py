"""Show how a word got its pronunciations."""

import unicodedata
from collections.abc import Iterator

from lexicon.accentuation.analysis import Analysis
from lexicon.accentuation.tones import ACCENT
from lexicon.overrides import NO_OVERRIDES, Overrides
from lexicon.phonetics.alphabets import Alphabet, symbols_of
from lexicon.phonetics.phones import PhoneSet
from lexicon.phonetics.syllables import Pronunciation
from lexicon.phonetics.transcription import pronounce
from lexicon.spelling import key_of
from lexicon.words import from_dictionary, spellings


def explain(
    word: str,
    *,
    alphabet: Alphabet = "lrn",
    phone_set: PhoneSet = "MKD",
    prefixes: bool = False,
    overrides: Overrides = NO_OVERRIDES,
) -> str:
    """For each variant: its phonemes, why it is stressed so, and the rules in each syllable."""

    def lines(pronunciation: Pronunciation, reasons: list[str]) -> Iterator[str]:
        said = [
            " ".join(symbols_of(s.phones, alphabet, phone_set)) for s in pronunciation.syllables
        ]
        yield f"{key}\t{' '.join(said)}"
        yield from (f"  {reason}" for reason in reasons)
        for syllable, symbols in zip(pronunciation.syllables, said, strict=True):
            for rule in dict.fromkeys(syllable.rules):
                yield f"  {symbols:{max(map(len, said))}}  {rule.name}: {rule.text}"

    key = key_of(word)
    variants = [(listed, ["from the dictionary"]) for listed in from_dictionary(key, overrides)]
    if not variants:
        for marked, analysis, origin in spellings(key, overrides):
            reason = origin or (_stress_reason(analysis) if analysis else "no syllable to stress")
            variants.append((pronounce(marked, prefixes=prefixes), [f"{marked}: {reason}"]))
    text = "".join(f"{line}\n" for variant in variants for line in lines(*variant))
    return unicodedata.normalize("NFC", text)


def _stress_reason(analysis: Analysis) -> str:
    _, stem, ending, prefix = analysis
    source = "guessed" if stem.guessed else "known"
    if stem.paradigm == "word-":
        return f"{source} word that does not inflect"
    parts = [f"{source} stem {stem.marked}- of accent class {stem.accent_class}"]
    kind = ending.word_class.name.lower()
    if ending.form:
        kind += (
            f", {ending.form.case.name.lower()} {'plural' if ending.form.plural else 'singular'}"
        )
    parts.append(f"ending -{ending.letters} ({kind})")
    if prefix and analysis.marked.startswith(prefix.stressed):
        parts.append("the prefix takes the stress")
    elif ACCENT.search(ending.stressed) and analysis.marked.endswith(ending.stressed):
        parts.append("the ending takes the stress")
    return "; ".join(parts)
