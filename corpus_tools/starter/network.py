"""Train the starting model's phone network, on the alignments of its GMM-HMM."""

import shutil
import zlib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.acoustic.network import FRAMES_A_STEP, PhoneNetwork, spliced
from corpus_tools.acoustic.units import all_units
from corpus_tools.decoding.forced import align, with_filler_column
from corpus_tools.features.cache import fetched
from corpus_tools.starter.common_voice import TrainingClip, load_samples
from corpus_tools.starter.voices import raised
from corpus_tools.training.backpropagation import Schedule, random_network, train_network
from corpus_tools.training.baum_welch import Example
from corpus_tools.training.conditions import Backgrounds
from corpus_tools.training.scenes import HOP, LabelledClip, SceneMaker
from corpus_tools.training.sounds import RATE

# Log likelihoods of Gaussians vary about this much more than those of the network.
_NETWORK_WEIGHT = 3
# The ranges of a woman's median pitch, in hertz, and of her formants against a man's.
_PITCHES, _FORMANT_FACTORS = (170, 250), (1.1, 1.2)


def voices_of(clip: TrainingClip) -> list[Floats]:
    """Read a clip, and for a man's add a copy with a woman's pitch and formants."""
    samples = load_samples(clip.path, RATE).astype(np.float32)
    if clip.gender != "male" or not shutil.which("praat"):
        return [samples]
    random = np.random.default_rng(zlib.crc32(clip.path.name.encode()))
    formants, pitch = random.uniform(*_FORMANT_FACTORS), random.uniform(*_PITCHES)
    return [samples, raised(samples, RATE, formants, pitch)]


def labelled(
    model: AcousticModel, network: PhoneNetwork | None, example: Example, voices: Sequence[Floats]
) -> list[LabelledClip]:
    """Give each of a clip's voices its forced alignment; none if it cannot be aligned.

    A lone voice is listed twice, so that women are drawn as often as men.
    """
    scores = model.score(example.vectors())
    if network:
        steps = network.log_likelihoods(network.embed(spliced(fetched(example.features).log_mel())))
        scores += _NETWORK_WEIGHT * np.repeat(steps, FRAMES_A_STEP, axis=0)[: len(scores)]
    alignment = align(model, with_filler_column(scores), example.transcript)
    if alignment is None:
        return []
    start, end = alignment.words[0].start, alignment.words[-1].end
    states = alignment.state_path.states[: len(voices[0]) // HOP]
    clips = [
        LabelledClip(
            samples / samples[start * HOP : end * HOP].std(),
            states,
            (start, end),
            f"{example.speaker}/{number}",
        )
        for number, samples in enumerate(voices)
    ]
    return [clips[0], clips[-1]]


def trained(
    start: PhoneNetwork | None,
    clips: Sequence[LabelledClip],
    backgrounds: Backgrounds,
    schedule: Schedule,
) -> PhoneNetwork:
    """Train from nothing, or go on from `start`. The weights are rounded as in a file."""
    random = np.random.default_rng(len(clips))
    batches = SceneMaker(clips, all_units(), backgrounds, random).batches()
    start = start or random_network(all_units(), random)
    network = train_network(start, batches, schedule, random)
    layers = {
        name: getattr(network, name).astype(np.float16) for name in ("first", "hidden", "last")
    }
    return replace(network, **{name: own.astype(np.float32) for name, own in layers.items()})
