"""Train the starting model's GMM-HMM."""

import zlib
from collections.abc import Callable, Sequence

import numpy as np

from corpus_tools.acoustic.gmm import MUSIC, AcousticModel
from corpus_tools.acoustic.schemes import Scheme
from corpus_tools.acoustic.units import all_units
from corpus_tools.audio.reading import Signal
from corpus_tools.decoding.forced import Variant
from corpus_tools.features.mfcc import Features, extract_features
from corpus_tools.parallel.pool import Workers
from corpus_tools.training.augmentation import Backgrounds, broadcast
from corpus_tools.training.baum_welch import Example
from corpus_tools.training.sounds import RATE, music, unit
from corpus_tools.training.trainer import Trainer
from lexicon.phonetics.transcription import pronounce
from lexicon.spelling import respell
from lexicon.words import own_spellings
from recipes.common_voice import TrainingClip, load_samples

_GAUSSIANS = 8
_MUSIC_CLIPS = 60
# Nearly all the Lithuanian speakers are men, so their copies reach well into women's range.
_LITHUANIAN_VTLP_FACTORS = (0.92, 0.96, 1.0, 1.04, 1.08, 1.12, 1.16, 1.2)
_FOREIGN_VTLP_FACTORS = {"female": (0.96, 1.04)}
_OTHER_VTLP_FACTORS = (1.0, 1.14)
_FOREIGN_PRIOR_FRAMES = 150
# Gaussians blur in loud noise, where a network learns to ignore it; so half the copies are clean.
_CLEAN_SHARE = 0.5


def read_example(clip: TrainingClip, backgrounds: Backgrounds | None = None) -> Example:
    """Extract a clip's features and, if there are `backgrounds`, those of its augmented copies."""
    samples = unit(load_samples(clip.path, RATE))
    random = np.random.default_rng(zlib.crc32(clip.path.name.encode()))
    clean, copies = extract_features(Signal(samples, RATE)), []
    if backgrounds:
        factors = _FOREIGN_VTLP_FACTORS.get(clip.gender, _OTHER_VTLP_FACTORS)
        for factor in _LITHUANIAN_VTLP_FACTORS if clip.language == "lt" else factors:
            sound = broadcast(samples, backgrounds, random, _CLEAN_SHARE)
            power = extract_features(sound, vtlp_factor=factor).power
            # A codec may have made the sound a frame longer or shorter.
            copies.append(Features(power.take(range(len(clean)), axis=0, mode="clip")))
    said = (pronounce(own_spellings(respell(word))[0].marked) for word in clip.words.split())
    transcript = [[Variant((Scheme().spell(pronunciation),))] for pronunciation in said]
    return Example(clean, transcript, clip.speaker, copies=copies)


def music_examples() -> list[Example]:
    """Make synthetic tunes, from which the unit for music is learned."""
    tunes = (music(5 * RATE, np.random.default_rng(seed)) for seed in range(_MUSIC_CLIPS))
    transcript = [[Variant(((MUSIC,) * 12,))]]
    return [Example(extract_features(Signal(tune, RATE)), transcript) for tune in tunes]


def foreign_gmm(
    others: Sequence[Example], workers: Workers, progress: Callable[[str], None]
) -> AcousticModel:
    """Train a model of half the final size from a flat start, on all but Lithuanian."""
    trainer = Trainer(others, workers, progress)
    return trainer.mix(trainer.flat_start(all_units()), _GAUSSIANS // 2)


def lithuanian_gmm(
    foreign: AcousticModel, others: Sequence[Example], native: Sequence[Example], workers: Workers
) -> AcousticModel:
    """Go on with all the languages, and MAP-adapt the result to Lithuanian."""
    model = Trainer([*others, *native], workers).mix(foreign, _GAUSSIANS)
    return Trainer(native, workers).map_adapt(model, _FOREIGN_PRIOR_FRAMES)
