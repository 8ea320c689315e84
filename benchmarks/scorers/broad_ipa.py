"""Reduce narrow Lithuanian IPA to the distinctions that Wiktionary marks consistently.

Its entries vary in notation, in the softness, voicing and doubling of clusters, in the length of
o and of diphthongs, and in a against e after a soft consonant. Both sides of a comparison pass
through `broaden`, so none of these is scored.
"""

import unicodedata
from collections.abc import Callable
from typing import NamedTuple

_SOFT, _LONG = "ʲ", "ː"
# Spaces, syllable breaks, stress, tone, half length, linking and advancement.
_UNSCORED_MARKS = " .ˈˌ¹²ˑ‿˖"
# Each broad symbol, with the narrow ones that it stands for.
_NARROW_SYMBOLS = {
    "a": "ɐɑ", "e": "ɛæ", "i": "ɪ", "o": "ɔɵ", "u": "ʊʉw",
    "g": "ɡ", "h": "ɣɦ", "j": "ʝ", "l": "ɫ", "n": "ŋ", "r": "ɾ", "v": "ʋ",
    "lʲ": "ɭ", "sʲ": "ʂ", "zʲ": "ʐ", "ʃʲ": "ɕ", "ʒʲ": "ʑ",
}  # fmt: skip
_BROAD = {narrow: broad for broad, group in _NARROW_SYMBOLS.items() for narrow in group}
_VOWELS = frozenset("aeėiou")
_VOICELESS = {"b": "p", "d": "t", "g": "k", "z": "s", "ʒ": "ʃ"}
_OBSTRUENTS = {*_VOICELESS, *_VOICELESS.values()}
_SIBILANTS = frozenset("szʃʒ")
_MERGED_IF_DOUBLED = frozenset("ptklmnr")
_DIPHTHONG_ENDS = frozenset("iujlmnr")
# The ways in which the second halves of ie and uo are written.
_GLIDES = {"i": frozenset("aeėə"), "u": frozenset("aoə")}


class _Sound(NamedTuple):
    symbol: str
    soft: bool = False
    long: bool = False


_EDGE = _Sound("")


class _Context(NamedTuple):
    before: _Sound
    next: _Sound
    after_next: _Sound


def broaden(ipa: str, *, length: bool) -> str:
    """The broad form of a transcription, with softness and, if asked, with length."""
    sounds = _parse(ipa)
    for rule in _RULES:
        padded = [_EDGE, *sounds, _EDGE, _EDGE]
        contexts = map(_Context, padded, padded[2:], padded[3:])
        sounds = [sound for sound in map(rule, sounds, contexts) if sound is not None]
    return "".join(
        sound.symbol + (_SOFT if sound.soft else "") + (_LONG if sound.long and length else "")
        for sound in sounds
    )


def _parse(ipa: str) -> list[_Sound]:
    bare = "".join(
        character
        for character in unicodedata.normalize("NFD", ipa)
        if character not in _UNSCORED_MARKS and unicodedata.category(character) != "Mn"
    )
    # The close long e is a phoneme of its own, so it is set apart before the open ones become e.
    bare = bare.replace("ee", "ė").replace("e" + _LONG, "ė")
    sounds = [_EDGE]
    for symbol in "".join(_BROAD.get(character, character) for character in bare):
        if symbol == _SOFT:
            sounds[-1] = sounds[-1]._replace(soft=True)
        elif symbol == _LONG:
            # A long consonant counts as a cluster, whose softness is not scored.
            sounds[-1] = sounds[-1]._replace(soft=False, long=True)
        else:
            sounds.append(_Sound(symbol))
    return sounds[1:]


def _front_a_after_soft(sound: _Sound, context: _Context) -> _Sound:
    if sound.symbol == "a" and (context.before.soft or context.before.symbol == "j"):
        return sound._replace(symbol="e")
    return sound


def _keep_softness_before_vowel(sound: _Sound, context: _Context) -> _Sound:
    before_vowel = context.next.symbol in _VOWELS or context.next.symbol == "ə"
    before_je = context.next == _Sound("j") and context.after_next.symbol == "e"
    if sound.symbol != "j" and (before_vowel or before_je):
        return sound
    return sound._replace(soft=False)


def _devoice_in_cluster(sound: _Sound, context: _Context) -> _Sound:
    if sound.symbol in _VOICELESS and not sound.long and context.next.symbol in _OBSTRUENTS:
        return sound._replace(symbol=_VOICELESS[sound.symbol])
    return sound


def _merge_doubled(sound: _Sound, context: _Context) -> _Sound | None:
    two_sibilants = {sound.symbol, context.next.symbol} <= _SIBILANTS
    doubled = sound.symbol in _MERGED_IF_DOUBLED and sound.symbol == context.next.symbol
    return None if (two_sibilants or doubled) and not sound.long else sound


def _is_gliding_diphthong(first: _Sound, second: _Sound) -> bool:
    return not first.soft and second.symbol in _GLIDES.get(first.symbol, ())


def _unify_ie_and_uo(sound: _Sound, context: _Context) -> _Sound:
    if _is_gliding_diphthong(sound, context.next):
        return sound._replace(long=False)
    if _is_gliding_diphthong(context.before, sound):
        return sound._replace(symbol="e" if context.before.symbol == "i" else "o", long=False)
    return sound


def _read_soft_je_as_ie(sound: _Sound, context: _Context) -> _Sound:
    if context.before.soft and sound.symbol == "j" and context.next.symbol == "e":
        return sound._replace(symbol="i")
    return sound


def _shorten_o_and_diphthongs(sound: _Sound, context: _Context) -> _Sound:
    next_is_onset = context.next.soft or context.after_next.symbol in _VOWELS
    in_diphthong = context.next.symbol in _DIPHTHONG_ENDS and not next_is_onset
    if sound.symbol == "o" or (sound.symbol in ("a", "e") and in_diphthong):
        return sound._replace(long=False)
    return sound


def _vocalise_j_in_coda(sound: _Sound, context: _Context) -> _Sound:
    if sound.symbol == "j" and context.next.symbol not in _VOWELS:
        return sound._replace(symbol="i")
    return sound


# In order. A rule sees the whole word as the rule before left it, and None deletes a sound.
_RULES: tuple[Callable[[_Sound, _Context], _Sound | None], ...] = (
    _front_a_after_soft,
    _keep_softness_before_vowel,
    _devoice_in_cluster,
    _merge_doubled,
    _unify_ie_and_uo,
    _read_soft_je_as_ie,
    _shorten_o_and_diphthongs,
    _vocalise_j_in_coda,
)
