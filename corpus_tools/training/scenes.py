"""Make labelled scenes for a network to learn from: a few sentences in one broadcast condition.

The labels come from the clean clips and describe the foreground alone. So echo, music and other
voices in a pause are all labelled silence.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.acoustic.gmm import MUSIC, SILENCE, STATES_PER_UNIT
from corpus_tools.acoustic.network import FRAMES_A_STEP, spliced
from corpus_tools.audio.reading import Signal
from corpus_tools.features.mfcc import BANDS, FRAME_RATE, Features, extract_features
from corpus_tools.training.backpropagation import Batch
from corpus_tools.training.conditions import Backgrounds, broadcast, compressed
from corpus_tools.training.sounds import RATE, gain

HOP = RATE // FRAME_RATE
_SCENE_FRAMES = 7 * FRAME_RATE
# Speed perturbation (Ko et al. 2015) moves pitch and formants; the tempo is changed apart from it.
_SPEEDS = (0.88, 0.92, 0.96, 1.0, 1.04, 1.08, 1.12, 1.16)
_SLOWEST_TEMPO, _FASTEST_TEMPO = 0.85, 1.45
# A batch is so many runs of so many steps, each from another place in a pool of scenes.
_RUNS, _RUN_STEPS, _POOL_SCENES = 16, 64, 48


@dataclass(frozen=True, eq=False)
class LabelledClip:
    """A clean clip at `RATE`, whose speech has unit power.

    Attributes:
        states: The phone state of each frame of `HOP` samples.
        speech: The first frame of its first word, and the one after its last.
    """

    samples: Floats
    states: Ints
    speech: tuple[int, int]
    speaker: str


class Scene(NamedTuple):
    """Its sound, and a label for each 10 ms."""

    sound: Signal
    states: Ints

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
        return power, self.states.take(((times + 0.5) * speed).astype(int), mode="clip")


class SceneMaker:
    """Draws scenes from clips. A clip that is listed twice is drawn twice as often."""

    def __init__(
        self,
        clips: Sequence[LabelledClip],
        units: Sequence[str],
        backgrounds: Backgrounds,
        random: Generator,
    ) -> None:
        self._clips, self._backgrounds, self._random = clips, backgrounds, random
        self._by_speaker = defaultdict(list)
        for clip in clips:
            self._by_speaker[clip.speaker].append(clip)
        self._silence, self._music = (STATES_PER_UNIT * units.index(u) for u in (SILENCE, MUSIC))
        # Silence and music have no beginning, middle and end, so their states share each label.
        self._targets = np.eye(STATES_PER_UNIT * len(units), dtype=np.float32)
        for first in (self._silence, self._music):
            own = slice(first, first + STATES_PER_UNIT)
            self._targets[own, own] = 1 / STATES_PER_UNIT

    def batches(self) -> Iterator[Batch]:
        """Yield batches without end. No scene is used twice."""
        while True:
            pool = [self._steps(self.scene()) for _ in range(_POOL_SCENES)]
            inputs, targets = map(np.concatenate, zip(*pool, strict=True))
            runs = self._random.permutation(len(inputs) // _RUN_STEPS)
            for chosen in runs[: len(runs) // _RUNS * _RUNS].reshape(-1, _RUNS):
                steps = (chosen[:, None] * _RUN_STEPS + np.arange(_RUN_STEPS)).ravel()
                yield Batch(inputs[steps], targets[steps])

    def scene(self) -> Scene:
        """Join clips, mostly of one speaker, with pauses from none to long, and perhaps a tune."""
        random, sounds, labels = self._random, [], list[Ints]()
        clip, longest_pause = self._any(self._clips), int(random.choice([4, 12, 30, 50]))
        while sum(map(len, labels)) < _SCENE_FRAMES:
            before, after = random.integers(longest_pause, size=2)
            start = max(clip.speech[0] - before, 0)
            end = min(clip.speech[1] + after, len(clip.states))
            sounds.append(clip.samples[start * HOP : end * HOP] * gain(random, -2, 2))
            labels.append(clip.states[start:end])
            if random.random() < 0.08:
                frames = int(random.integers(50, 300))
                sounds.append(self._backgrounds.tune(frames * HOP, random) * gain(random, -6, 4))
                labels.append(np.full(frames, self._music))
            elif random.random() < 0.1:
                frames = int(random.integers(20, 150))
                sounds.append(np.zeros(frames * HOP, np.float32))
                labels.append(np.full(frames, self._silence))
            same = self._by_speaker[clip.speaker]
            clip = self._any(same if random.random() < 0.75 else self._clips)
        sound = broadcast(np.concatenate(sounds), self._backgrounds, random)
        return Scene(sound, np.concatenate(labels))

    def _steps(self, scene: Scene) -> Batch:
        """Change a scene's speed, tempo, dynamics and colour, and turn it into steps."""
        random = self._random
        speed, tempo = random.choice(_SPEEDS), random.uniform(_SLOWEST_TEMPO, _FASTEST_TEMPO)
        power, states = scene.played(speed, tempo)
        if random.random() < 0.3:
            power = compressed(power, random)
        # CMN leaves some of the channel behind where speakers take turns.
        colour = np.interp(np.arange(BANDS), np.linspace(0, BANDS, 5), random.normal(0, 0.3, 5))
        targets = self._targets[states].reshape(len(states) // FRAMES_A_STEP, FRAMES_A_STEP, -1)
        log_mel = Features(power).log_mel() + colour.astype(np.float32)
        return Batch(spliced(log_mel), targets.mean(axis=1))

    def _any(self, clips: Sequence[LabelledClip]) -> LabelledClip:
        return clips[int(self._random.integers(len(clips)))]
