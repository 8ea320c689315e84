"""Make the voice model's examples: each clip in several voices, and each voice in four places."""

import zlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import signal

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.acoustic.gmm import SILENCE, STATES_PER_UNIT
from corpus_tools.acoustic.network import spliced
from corpus_tools.audio.reading import Signal
from corpus_tools.diarization.supervectors import PAUSE, UNITS, Steps, pitch_histogram
from corpus_tools.features.cache import fetched
from corpus_tools.features.mfcc import extract_features
from corpus_tools.models.file import Model
from corpus_tools.training.augmentation import Backgrounds, broadcast
from corpus_tools.training.scenes import HOP
from corpus_tools.training.sounds import RATE
from recipes.common_voice import TrainingClip, load_samples
from recipes.gmm import read_example
from recipes.network import voices_of
from recipes.teacher import forced_states

# In tenths. A voice that is played faster or slower counts as another speaker's.
_SPEEDS = (10, 9, 11)
_NOISY_COPIES = 3
# Frames of pause that are kept on each side of the speech.
_MARGIN = 15
# A clip is dealt into two halves by turns of this many seconds, about a syllable.
_TURN_SECONDS = 0.24
_LEAST_HALF_STEPS = 8


class AlignedClip(NamedTuple):
    """A clip's own voice and any raised one, at `training.sounds.RATE`, and each frame's unit."""

    clip: TrainingClip
    voices: Sequence[Floats]
    units: Ints


class Example(NamedTuple):
    """One voice of one clip, in one place.

    Attributes:
        parts: The whole, and its two halves.
        pitches: The pitch histogram of each part.
    """

    language: str
    speaker: str
    take: str
    is_clean: bool
    parts: Sequence[Steps]
    pitches: Floats


def aligned_clip(clip: TrainingClip, model: Model) -> AlignedClip | None:
    """Align a clip and cut it to its speech; None if it cannot be aligned."""
    assert model.network
    samples, example = load_samples(clip.path, RATE).astype(np.float32), read_example(clip)
    steps = model.network.embed(spliced(fetched(example.features).log_mel()))
    states = forced_states(model.acoustic, example, model.network.log_likelihoods(steps))
    if states is None:
        return None
    units = states[: len(samples) // HOP] // STATES_PER_UNIT
    first, last = np.flatnonzero(units != model.acoustic.index[SILENCE])[[0, -1]]
    start, end = max(first - _MARGIN, 0), min(last + 1 + _MARGIN, len(units))
    voices = voices_of(clip, samples) if clip.gender == "male" else [samples]
    sounds = [own[start * HOP : end * HOP] / own[first * HOP : last * HOP].std() for own in voices]
    units = units[start:end]
    return AlignedClip(clip, sounds, np.where(units < len(UNITS), units, PAUSE))


def examples_of(clips: Sequence[AlignedClip], backgrounds: Backgrounds) -> list[Example]:
    return [example for clip in clips for example in _examples(clip, backgrounds)]


def _examples(aligned: AlignedClip, backgrounds: Backgrounds) -> Iterator[Example]:
    clip, (own, *raised) = aligned.clip, aligned.voices
    random = np.random.default_rng(zlib.crc32(clip.path.name.encode()))
    versions = [(own, speed) for speed in _SPEEDS] + [(voice, 10) for voice in raised]
    for version, (voice, speed) in enumerate(versions):
        samples = signal.resample_poly(voice, 10, speed).astype(np.float32)
        frames = ((np.arange(len(samples) // HOP) + 0.5) * speed / 10).astype(int)
        for copy in range(1 + _NOISY_COPIES):
            sound: Signal = broadcast(samples, backgrounds, random, clean_share=float(not copy))
            whole = Steps.of(extract_features(sound).power, aligned.units.take(frames, mode="clip"))
            is_first = whole.times // _TURN_SECONDS % 2 == 0
            parts = [whole, whole.chosen(is_first), whole.chosen(~is_first)]
            if min(len(part.times) for part in parts) >= _LEAST_HALF_STEPS:
                pitches = np.array([pitch_histogram(sound.samples, sound.rate, p) for p in parts])
                speaker, take = f"{clip.speaker}/{version}", f"{clip.path.name}/{version}"
                yield Example(clip.language, speaker, take, not copy, parts, pitches)
