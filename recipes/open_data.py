"""Find the open speech, noises and rooms that the starting model learns from besides Common Voice.

They lie anywhere under one folder, unpacked as published. docs/starting-model.md lists them.
"""

import gzip
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.training.sounds import RATE, unit
from recipes.common_voice import TrainingClip, load_samples, respell_by_ear

# English and French are too unlike Lithuanian to be respelled, so they count as untranscribed.
_RESPELLED = ("es", "it", "ru")
# One clip in so many is taken of the one Russian reader, and of the repetitive coffee orders.
_READER_STRIDE, _ORDER_STRIDE = 2, 2
_PLAIN_TEXT = re.compile(r"""(?:[^\W\d_]|[ ,.!?'"-])+""")
_OPEN_LICENCE = re.compile(r"(Public Domain|Attribution( Share Alike)?) Creative Commons")


def read_speech(folder: Path) -> list[TrainingClip]:
    """List the clips of all the collections that are in the folder."""
    return [*_librispeech(folder), *_orders(folder), *_prompts(folder), *_russian_reader(folder)]


def read_sound(path: Path) -> Floats:
    """Read a piece of music at unit power."""
    return unit(load_samples(path, RATE))


def read_noises(folder: Path) -> list[Floats]:
    """Read the recordings of ESC-10 at unit power, but not those that are mostly padding."""
    sounds = (load_samples(path, RATE) for path in sorted(folder.glob("**/ESC-10*/*/*.ogg")))
    return [unit(own) for own in sounds if own.std() > 1e-3 and np.mean(np.abs(own) < 1e-4) < 0.5]


def read_rooms(folder: Path) -> list[Floats]:
    """Read the impulse responses of Reverb.js whose licence allows commercial use and changes."""
    notes = sorted(folder.glob("**/Library/*.attribution.txt"))
    allowed = (note for note in notes if _OPEN_LICENCE.search(note.read_text("utf-8")))
    paths = (note.with_name(note.name.replace(".attribution.txt", ".wav")) for note in allowed)
    responses = (load_samples(path, RATE) for path in paths if path.exists())
    return [own[np.abs(own).argmax() :].astype(np.float32) for own in responses]


def _librispeech(folder: Path) -> Iterator[TrainingClip]:
    for path in sorted(folder.glob("**/librispeech_*/**/*-*-*.*")):
        yield TrainingClip(path, "en", f"librispeech{path.name.split('-')[0]}", "", "")


def _orders(folder: Path) -> Iterator[TrainingClip]:
    """Picovoice's spoken orders, which do not name their speakers."""
    for path in sorted(folder.glob("**/speech/clean/*.wav"))[::_ORDER_STRIDE]:
        yield TrainingClip(path, "en", path.stem, "", "")


def _prompts(folder: Path) -> Iterator[TrainingClip]:
    """Asterisk's telephone prompts; a folder such as ru_RU_f_Name holds one speaker's."""
    for voice in sorted(folder.glob("**/asterisk/sounds/??_??_?_*")):
        language, _, sex, _ = voice.name.split("_")
        listing = next(folder.glob(f"**/core-sounds-{language}.txt.gz"))
        lines = gzip.decompress(listing.read_bytes()).decode("utf-8", "replace").splitlines()
        texts = dict(line.split(": ", 1) for line in lines if ": " in line)
        for path in sorted(voice.rglob("*.g722")):
            text = texts.get(path.relative_to(voice).with_suffix("").as_posix(), "").strip()
            # Brackets stand for tones and silences, and digits may be read in several ways.
            if _PLAIN_TEXT.fullmatch(text):
                words = respell_by_ear(text, language) if language in _RESPELLED else ""
                gender = "female" if sex == "f" else "male"
                yield TrainingClip(path, language, f"asterisk-{language}", gender, words)


def _russian_reader(folder: Path) -> Iterator[TrainingClip]:
    for table in sorted(folder.glob("**/msu_ru_nsh_clunits/etc/txt.done.data")):
        for name, text in re.findall(r'(\w+) "(.*)"', table.read_text("utf-8"))[::_READER_STRIDE]:
            words = respell_by_ear(text.replace("+", ""), "ru")
            yield TrainingClip(table.parents[1] / f"wav/{name}.wav", "ru", "festvox", "male", words)
