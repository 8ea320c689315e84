"""Simulate bulletins whose true cuts are known, for the classifiers to learn from."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.features.mfcc import Features
from corpus_tools.segmentation.boundaries import Cut
from corpus_tools.training.augmentation import Backgrounds, broadcast, compressed
from corpus_tools.training.scenes import HOP, LabelledClip, Scene
from corpus_tools.training.sounds import gain

_PAUSE, _OTHER_SOUND = -1, -2
# In frames: a cut may lose this much of its speech, or hold this much of another sound.
_TOLERANCE = 8
# In frames: the most that is kept on each side of a sentence, for readers from hurried to calm.
_LONGEST_PAUSES = (3, 10, 10, 30, 45, 45)
# Sentences in a row that share one condition, in a bulletin that has several.
_STORY_SENTENCES = 7
_TEMPOS = (0.85, 1.0, 1.0, 1.0, 1.15, 1.3, 1.4)
_STUDIO_SHARE = 0.4


class Bulletin(NamedTuple):
    """`owners` has each frame's sentence number, or a negative one for a pause or another sound."""

    features: Features
    owners: Ints

    def wrong_ends(self, sentence: int, cut: Cut) -> tuple[bool, bool]:
        """Tell whether the start of a sentence's cut is wrong, and whether its end is."""
        own = np.flatnonzero(self.owners == sentence)
        is_other = (self.owners != sentence) & (self.owners != _PAUSE)
        lost = cut.start - own[0], own[-1] + 1 - cut.end
        held = is_other[cut.start : own[0]].sum(), is_other[own[-1] : cut.end].sum()
        return max(lost[0], held[0]) > _TOLERANCE, max(lost[1], held[1]) > _TOLERANCE


def simulate_bulletin(
    clips: Sequence[LabelledClip], backgrounds: Backgrounds, random: Generator
) -> Bulletin:
    """Join the clips in order, with interviews and music among them, and broadcast the result."""
    pause, tempo = int(random.choice(_LONGEST_PAUSES)), random.choice(_TEMPOS)
    size = _STORY_SENTENCES if random.random() < 0.35 else len(clips)
    is_studio, stories = random.random() < _STUDIO_SHARE, []
    for first in range(0, len(clips), size):
        numbers = range(first, min(first + size, len(clips)))
        events = (e for n in numbers for e in _events(n, clips[n], pause, backgrounds, random))
        sounds, owners = map(np.concatenate, zip(*events, strict=True))
        sound = broadcast(sounds, backgrounds, random, clean_share=float(is_studio))
        stories.append(Scene(sound, owners).played(1.0, tempo))
    power, owners = map(np.concatenate, zip(*stories, strict=True))
    return Bulletin(Features(compressed(power, random) if random.random() < 0.3 else power), owners)


def _events(
    number: int, clip: LabelledClip, pause: int, backgrounds: Backgrounds, random: Generator
) -> Iterator[tuple[Floats, Ints]]:
    """A sentence in its pauses, and at times some other speech or music after it."""
    (first, last), (before, after) = clip.speech, random.integers(pause // 3, pause + 1, size=2)
    frames = np.arange(max(first - before, 0), min(last + after, len(clip.labels)))
    owners = np.where((frames >= first) & (frames < last), number, _PAUSE)
    yield clip.samples[frames[0] * HOP : (frames[-1] + 1) * HOP], owners
    if random.random() < 0.15:
        length, gap = int(random.integers(100, 500)), int(random.integers(3, pause + 4))
        if random.random() < 0.7:
            sound = backgrounds.talk(length * HOP, 1, random)
        else:
            sound = backgrounds.tune(length * HOP, random)
        owners = np.pad(np.full(length, _OTHER_SOUND), gap, constant_values=_PAUSE)
        yield np.pad(sound * gain(random, -4, 2), gap * HOP), owners
