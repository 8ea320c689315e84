"""Read the Common Voice sample, writing other languages' sentences in Lithuanian letters."""

import csv
import re
import subprocess
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import signal

from corpus_tools._util.arrays import Floats
from corpus_tools.audio.reading import Signal, open_audio
from lexicon import normalize

# IPA as espeak-ng prints it, and the nearest Lithuanian letters.
_LETTERS = {
    ipa: letters
    for letters, sounds in {
        "a": "a ɑ ʌ ə ɐ", "e": "ɛ æ", "ė": "e ø ɵ", "y": "iː", "i": "i ɪ ɨ y", "o": "o ɔ ɒ",
        "ie": "ie", "ū": "uː", "u": "u ʊ w", "c": "ts", "č": "tʃ tɕ", "dž": "dʒ dʑ", "š": "ʃ ɕ r̝̊",
        "ž": "ʒ ʑ r̝", "ch": "x", "h": "h ɣ", "g": "ɡ", "v": "v ʋ", "r": "r ɾ", "l": "l ɭ",
        "n": "n ŋ", "s": "s θ", "n'": "ɲ", "l'": "ʎ", "t'": "c", "d'": "ɟ", "'": "ʲ",
        **{letter: letter for letter in "bdfjkmptz"},
    }.items()
    for ipa in sounds.split()
}  # fmt: skip
_SOUND = re.compile("|".join(sorted(_LETTERS, key=len, reverse=True)))
_HAS_VOWEL_LENGTH = ("cs", "et", "lv", "sl")


@dataclass(frozen=True)
class TrainingClip:
    """`words` is the sentence as said, spelled so that Lithuanian rules pronounce it.

    It is empty if the clip has no transcript.
    """

    path: Path
    language: str
    speaker: str
    gender: str
    words: str

    @property
    def names(self) -> set[str]:
        """What it can be left out by: its speaker, its language, or such as "cs-female"."""
        return {self.speaker, self.language, f"{self.language}-{self.gender}"}


def read_clips(folder: Path) -> list[TrainingClip]:
    """Read one folder a language, each with its MP3 files and a `sentences.tsv`."""
    return [
        clip for table in sorted(folder.glob("*/sentences.tsv")) for clip in read_table_of(table)
    ]


def leave_out(clips: Sequence[TrainingClip], names: Collection[str]) -> list[TrainingClip]:
    """The clips of all but the named speakers and languages."""
    return [clip for clip in clips if clip.names.isdisjoint(names)]


def read_table_of(table: Path) -> Iterator[TrainingClip]:
    language = table.parent.name
    with table.open(encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE):
            text = row["sentence"]
            words = normalize(text) if language == "lt" else respell_by_ear(text, language)
            yield TrainingClip(
                table.parent / row["file"], language, row["speaker"], row["gender"], words
            )


def load_samples(path: Path, rate: int) -> Floats:
    """Read a sound file as one channel at the given rate."""
    audio = _g722(path) if path.suffix == ".g722" else open_audio(path)
    return np.asarray(signal.resample_poly(np.concatenate(list(audio.blocks())), rate, audio.rate))


def _g722(path: Path) -> Signal:
    """Read raw G.722, which has no header to be recognised by."""
    import av

    with av.open(str(path), format="g722") as file:
        frames = [frame.to_ndarray()[0] for frame in file.decode()]
    return Signal(np.concatenate(frames).astype(np.float32) / 2**15, 16_000)


def respell_by_ear(text: str, language: str) -> str:
    command = ["espeak-ng", "-q", "--ipa", "-v", language, "--stdin"]
    ipa = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=True)
    sounds = re.sub(r"\(\w+\)|\u0361", "", ipa.stdout)
    if language not in _HAS_VOWEL_LENGTH:
        # A stressed i or u is tense there, like a long one in Lithuanian.
        sounds = re.sub("ˈ([iu])", r"\1ː", sounds)
    words = ("".join(_LETTERS[s] for s in _SOUND.findall(word)) for word in sounds.split())
    spelled = re.sub("(?<=[^aeėiyouū'\\s])i(?=[aouū])", "ij", " ".join(filter(None, words)))
    return re.sub("'+(?=[aouū])", "i", spelled).replace("'", "")
