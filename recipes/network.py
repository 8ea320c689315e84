"""Distil the teacher into the starting model's phone network, which hears only the mel spectrum."""

import shutil
import zlib
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.acoustic.gmm import MUSIC, SILENCE, STATES_PER_UNIT
from corpus_tools.acoustic.network import FRAMES_A_STEP, PhoneNetwork
from corpus_tools.acoustic.units import all_units
from corpus_tools.features.mfcc import FRAME_RATE
from corpus_tools.parallel.pool import Workers
from corpus_tools.training.augmentation import Backgrounds
from corpus_tools.training.network import augmented_runs, random_network, train_network
from corpus_tools.training.optimization import Schedule
from corpus_tools.training.scenes import HOP, LabelledClip, LabelledFrames, SceneMaker
from corpus_tools.training.sounds import RATE
from recipes.common_voice import TrainingClip
from recipes.teacher import draws, state_targets
from recipes.voices import raised

WIDTH, DILATIONS = 224, (1, 1, 2, 2, 3, 3)
# The ranges of a raised voice's median pitch, in hertz, and of its formants against the original's.
_PITCHES, _FORMANT_FACTORS = (170, 340), (1.0, 1.2)
_RAISED_WOMANS_FORMANTS = 1.05
# A clip of the weight 1 is listed so many times among those that scenes are drawn from.
_LISTINGS = 4
# The first states are those of silence and of music.
_FIRST_PHONE_STATE = 2 * STATES_PER_UNIT
# A worker makes scenes for an hour at a time.
_HOUR_FRAMES = 3600 * FRAME_RATE


class Lessons(NamedTuple):
    """What a student learns from: each clip in its voices, and the posteriors that they label."""

    voices: Mapping[TrainingClip, Sequence[LabelledClip]]
    targets: Floats


def voices_of(clip: TrainingClip, samples: Floats) -> list[Floats]:
    """Give a clip's samples and, if Praat is installed, a copy with a higher pitch and formants."""
    if not shutil.which("praat") or len(samples) < RATE:
        return [samples]
    random = np.random.default_rng(zlib.crc32(clip.path.name.encode()))
    formants, pitch = random.uniform(*_FORMANT_FACTORS), random.uniform(*_PITCHES)
    formants = formants if clip.gender == "male" else min(formants, _RAISED_WOMANS_FORMANTS)
    return [samples, raised(samples, RATE, formants, pitch)]


def lessons_of(
    posteriors: Mapping[TrainingClip, Floats], voices: Mapping[TrainingClip, Sequence[Floats]]
) -> Lessons:
    """Put the teacher's posteriors in one table, and label each clip's frames with its rows."""
    firsts = [STATES_PER_UNIT * all_units().index(unit) for unit in (SILENCE, MUSIC)]
    tables, labelled, row = [state_targets()[firsts]], {}, len(firsts)
    for clip, steps in posteriors.items():
        spoken = np.flatnonzero(steps[:, _FIRST_PHONE_STATE:].sum(axis=1) > 0.5)
        if not len(spoken):
            continue
        frames = min(len(voices[clip][0]) // HOP, FRAMES_A_STEP * len(steps))
        labels = row + np.arange(frames) // FRAMES_A_STEP
        start, end = FRAMES_A_STEP * int(spoken[0]), min(FRAMES_A_STEP * (spoken[-1] + 1), frames)
        labelled[clip] = [
            LabelledClip(
                samples / samples[start * HOP : end * HOP].std(),
                labels,
                (start, int(end)),
                f"{clip.speaker}/{number}",
            )
            for number, samples in enumerate(voices[clip])
        ]
        tables.append(steps)
        row += len(steps)
    return Lessons(labelled, np.concatenate(tables))


def scenes_of(
    voices: Mapping[TrainingClip, Sequence[LabelledClip]],
    backgrounds: Backgrounds,
    hours: float,
    workers: Workers,
) -> LabelledFrames:
    """Make so many hours of scenes. A clip's own voice is drawn twice as often as the other."""
    steps = {clip: len(own[0].labels) // FRAMES_A_STEP for clip, own in voices.items()}
    clips = [
        (own := voices[clip])[number % 3 // 2 % len(own)]
        for index, (clip, weight) in enumerate(draws(steps).items())
        for number in range(index, index + max(round(_LISTINGS * weight), 1))
    ]
    parts = int(np.ceil(hours))
    make = partial(_scenes, clips, backgrounds, int(hours * _HOUR_FRAMES / parts))
    return LabelledFrames(*map(np.concatenate, zip(*workers.map(make, range(parts)), strict=True)))


def distilled(
    start: PhoneNetwork | None, frames: LabelledFrames, targets: Floats, schedule: Schedule
) -> PhoneNetwork:
    """Train from nothing, or go on from `start`."""
    random = np.random.default_rng(len(frames.labels))
    start = start or random_network(all_units(), WIDTH, DILATIONS, random)
    return train_network(start, augmented_runs(frames, targets, random), schedule)


def _scenes(
    clips: Sequence[LabelledClip], backgrounds: Backgrounds, frames: int, seed: int
) -> LabelledFrames:
    return SceneMaker(clips, backgrounds, np.random.default_rng([len(clips), seed])).frames(frames)
