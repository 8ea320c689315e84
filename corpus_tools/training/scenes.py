"""Make labelled scenes for a network to learn from: a few sentences in one broadcast condition.

The labels come from the clean clips and describe the foreground alone. So echo, music and other
voices in a pause are all labelled silence.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.acoustic.network import FRAMES_A_STEP
from corpus_tools.audio.reading import Signal
from corpus_tools.features.mfcc import FRAME_RATE, Features, extract_features
from corpus_tools.training.augmentation import Backgrounds, broadcast, compressed
from corpus_tools.training.sounds import RATE, gain

HOP = RATE // FRAME_RATE
# The labels of the pauses and of the tunes that are put between clips.
SILENCE_LABEL, MUSIC_LABEL = 0, 1
_SCENE_FRAMES = 7 * FRAME_RATE
# Speed perturbation (Ko et al. 2015) moves pitch and formants; the tempo is changed apart from it.
_SPEEDS = (0.86, 0.9, 0.93, 0.96, 1.0, 1.04, 1.08, 1.12, 1.16)
# Studio speech is what most corpora hold, so this share of the scenes is left clean.
_CLEAN_SHARE = 0.3


@dataclass(frozen=True, eq=False)
class LabelledClip:
    """A clean clip at `RATE`, whose speech has unit power.

    Attributes:
        labels: A number for each frame of `HOP` samples, such as its row in a table of targets.
        speech: The first frame of its first word, and the one after its last.
    """

    samples: Floats
    labels: Ints
    speech: tuple[int, int]
    speaker: str


class Scene(NamedTuple):
    """Its sound, and a label for each 10 ms."""

    sound: Signal
    labels: Ints

    def played(self, speed: float, tempo: float) -> tuple[Floats, Ints]:
        """Give the mel power and the labels of a whole number of steps, at another pace.

        `speed` multiplies every frequency, and `tempo` divides the length.
        """
        # To play a sound faster is to claim a higher rate for it.
        power = extract_features(Signal(self.sound.samples, round(self.sound.rate * speed))).power
        stride = tempo / speed
        times = np.arange(int((len(power) - 2) / stride) // FRAMES_A_STEP * FRAMES_A_STEP) * stride
        earlier, share = times.astype(int), (times % 1).astype(np.float32)[:, None]
        power = power[earlier] * (1 - share) + power[earlier + 1] * share
        return power, self.labels.take(((times + 0.5) * speed).astype(int), mode="clip")


class LabelledFrames(NamedTuple):
    """Log mel spectra after CMN, (frames, BANDS), and a label for each frame."""

    log_mel: Floats
    labels: Ints


class SceneMaker:
    """Draws scenes from clips. A clip that is listed twice is drawn twice as often."""

    def __init__(
        self, clips: Sequence[LabelledClip], backgrounds: Backgrounds, random: Generator
    ) -> None:
        self._clips, self._backgrounds, self._random = clips, backgrounds, random
        self._by_speaker = defaultdict(list)
        for clip in clips:
            self._by_speaker[clip.speaker].append(clip)

    def frames(self, least: int) -> LabelledFrames:
        """Draw scenes, each at a speed of its own, until they have so many frames; join them."""
        random, parts, total = self._random, [], 0
        while total < least:
            speed = random.choice(_SPEEDS)
            power, labels = self.scene().played(speed, speed)
            if random.random() < 0.3:
                power = compressed(power, random)
            parts.append((Features(power).log_mel().astype(np.float16), labels.astype(np.int32)))
            total += len(labels)
        return LabelledFrames(*map(np.concatenate, zip(*parts, strict=True)))

    def scene(self) -> Scene:
        """Join clips, mostly of one speaker, with pauses from none to long, and perhaps a tune."""
        random, sounds, labels = self._random, [], list[Ints]()
        clip, longest_pause = self._any(self._clips), int(random.choice([4, 12, 30, 50]))
        while sum(map(len, labels)) < _SCENE_FRAMES:
            before, after = random.integers(longest_pause, size=2)
            start = max(clip.speech[0] - before, 0)
            end = min(clip.speech[1] + after, len(clip.labels))
            sounds.append(clip.samples[start * HOP : end * HOP] * gain(random, -2, 2))
            labels.append(clip.labels[start:end])
            if random.random() < 0.08:
                frames = int(random.integers(50, 300))
                sounds.append(self._backgrounds.tune(frames * HOP, random) * gain(random, -6, 4))
                labels.append(np.full(frames, MUSIC_LABEL))
            elif random.random() < 0.1:
                frames = int(random.integers(20, 150))
                sounds.append(np.zeros(frames * HOP, np.float32))
                labels.append(np.full(frames, SILENCE_LABEL))
            same = self._by_speaker[clip.speaker]
            clip = self._any(same if random.random() < 0.75 else self._clips)
        sound = broadcast(np.concatenate(sounds), self._backgrounds, random, _CLEAN_SHARE)
        return Scene(sound, np.concatenate(labels))

    def _any(self, clips: Sequence[LabelledClip]) -> LabelledClip:
        return clips[int(self._random.integers(len(clips)))]
