"""The W3C Pronunciation Lexicon Specification 1.0."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

from lxml import etree

from lexicon.dictionaries.entry import Entry
from lexicon.errors import Diagnostic, InputError, naming
from lexicon.io.markup import Element, format_xml, parse_xml, text_of
from lexicon.phonetics.alphabets import phones_by_symbol

_NAMESPACE = "http://www.w3.org/2005/01/pronunciation-lexicon"
_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"


def format_pls(lexicon: Mapping[str, Sequence[Sequence[str]]], alphabet: str) -> str:
    root = etree.Element(f"{{{_NAMESPACE}}}lexicon", nsmap={None: _NAMESPACE}, version="1.0")
    root.set("alphabet", alphabet if alphabet == "ipa" else f"x-garsynas-{alphabet}")
    root.set(_LANGUAGE, "lt")
    for word, variants in lexicon.items():
        lexeme = etree.SubElement(root, f"{{{_NAMESPACE}}}lexeme")
        etree.SubElement(lexeme, f"{{{_NAMESPACE}}}grapheme").text = word
        for units in variants:
            etree.SubElement(lexeme, f"{{{_NAMESPACE}}}phoneme").text = " ".join(units)
    return format_xml(root)


def parse_pls(text: str, name: str) -> tuple[list[Entry], list[tuple[str, str]]]:
    """The pronunciations, preferred ones first, and the aliases."""
    with naming(name):
        root = parse_xml(text, "lexicon", "a PLS lexicon")
    entries, aliases = [], []
    for lexeme in root.iter("{*}lexeme"):
        words = [_text_of(grapheme) for grapheme in lexeme.iter("{*}grapheme")]
        if not words or not all(words):
            place = f"line {lexeme.sourceline}"
            raise InputError(Diagnostic("a lexeme has no grapheme", file=name, place=place))
        aliases += [(word, _text_of(alias)) for alias in lexeme.iter("{*}alias") for word in words]
        for phoneme in sorted(lexeme.iter("{*}phoneme"), key=lambda p: p.get("prefer") != "true"):
            symbols = _text_of(phoneme).split()
            if len(symbols) == 1 and phoneme.get("alphabet", root.get("alphabet")) == "ipa":
                symbols = _ipa_symbols(symbols[0])
            entries += [Entry.checked(word, symbols, name, phoneme.sourceline) for word in words]
    return entries, aliases


def _text_of(element: Element) -> str:
    return text_of(element).strip()


def _ipa_symbols(run: str) -> list[str]:
    """Split IPA that is written without spaces, as PLS usually has it."""
    run = unicodedata.normalize("NFD", run).replace(".", "")
    # IPA puts the stress mark before a syllable; our symbols have it before the vowel.
    run = re.sub("ˈ([^ɐaæɛeɪiɔoʊuˈ]+)(?=[ɐaæɛeɪiɔoʊu])", r"\1ˈ", run)
    longest_first = sorted(phones_by_symbol("ipa"), key=len, reverse=True)
    return re.findall("(?:" + "|".join(longest_first) + ")(?![ːʲˑ\u0300-\u036f])|.", run)
