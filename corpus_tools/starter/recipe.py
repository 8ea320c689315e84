"""Train the starting model. Needs espeak-ng, which transcribes the other languages.

python -m corpus_tools.starter.recipe COMMON_VOICE MODEL [--without SPEAKER_OR_LANGUAGE]...
"""

import zlib
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from pathlib import Path

import click
import numpy as np
from scipy import signal

from corpus_tools._util.arrays import Floats
from corpus_tools.acoustic.gmm import MUSIC
from corpus_tools.acoustic.schemes import Scheme
from corpus_tools.acoustic.units import all_units
from corpus_tools.audio.reading import Signal, open_audio
from corpus_tools.decoding.forced import Variant
from corpus_tools.features.mfcc import extract_features
from corpus_tools.models.file import Model
from corpus_tools.parallel.pool import Workers
from corpus_tools.starter.common_voice import TrainingClip, read_clips
from corpus_tools.starter.misreadings import train_classifier
from corpus_tools.training.augmentation import distort, music
from corpus_tools.training.baum_welch import Example
from corpus_tools.training.trainer import Trainer
from lexicon.phonetics.transcription import pronounce
from lexicon.spelling import respell
from lexicon.words import own_spellings

_RATE = 16_000
_GAUSSIANS = 8
_MUSIC_CLIPS = 60
# Nearly all the Lithuanian speakers are men, so their copies reach well into women's range.
_LITHUANIAN_VTLP_FACTORS = (0.92, 0.96, 1.0, 1.04, 1.08, 1.12, 1.16, 1.2)
_FOREIGN_VTLP_FACTORS = {"female": (0.96, 1.04)}
_OTHER_VTLP_FACTORS = (1.0, 1.14)
_FOREIGN_PRIOR_FRAMES = 150


def read_examples(clips: Sequence[TrainingClip], workers: Workers) -> dict[TrainingClip, Example]:
    return dict(zip(clips, workers.map(_speech, clips), strict=True))


def train_starting_model(
    examples: Mapping[TrainingClip, Example],
    workers: Workers,
    progress: Callable[[str], None] = lambda _: None,
) -> Model:
    """Train on the other languages, then on all, and MAP-adapt the result to Lithuanian.

    The misreading classifier learns in between, from models that have not heard the speaker.
    """
    native = [example for clip, example in examples.items() if clip.language == "lt"]
    others = [example for clip, example in examples.items() if clip.language != "lt"]
    others += [_music(seed) for seed in range(_MUSIC_CLIPS)]
    trainer = Trainer(others, workers, progress)
    foreign = trainer.mix(trainer.flat_start(all_units()), _GAUSSIANS // 2)
    progress("Training the misreading classifier")
    classifier = train_classifier(foreign, native, workers)
    model = Trainer(others + native, workers, progress).mix(foreign, _GAUSSIANS)
    return Model(
        Trainer(native, workers).map_adapt(model, _FOREIGN_PRIOR_FRAMES), critic=classifier
    )


def leave_out(clips: Sequence[TrainingClip], names: Collection[str]) -> list[TrainingClip]:
    """The clips of all but the named speakers and languages."""
    return [clip for clip in clips if clip.speaker not in names and clip.language not in names]


def load_samples(path: Path, rate: int) -> Floats:
    audio = open_audio(path)
    return np.asarray(signal.resample_poly(np.concatenate(list(audio.blocks())), rate, audio.rate))


def _speech(clip: TrainingClip) -> Example:
    samples = load_samples(clip.path, _RATE)
    random = np.random.default_rng(zlib.crc32(clip.path.name.encode()))
    factors = _FOREIGN_VTLP_FACTORS.get(clip.gender, _OTHER_VTLP_FACTORS)
    clean = extract_features(Signal(samples, _RATE))
    copies = [
        extract_features(Signal(distort(samples, _RATE, random), _RATE), vtlp_factor=vtlp_factor)
        for vtlp_factor in (_LITHUANIAN_VTLP_FACTORS if clip.language == "lt" else factors)
    ]
    said = (pronounce(own_spellings(respell(word))[0].marked) for word in clip.words.split())
    transcript = [[Variant((Scheme().spell(pronunciation),))] for pronunciation in said]
    return Example(clean, transcript, clip.speaker, copies=copies)


def _music(seed: int) -> Example:
    tune = music(5 * _RATE, _RATE, np.random.default_rng(seed))
    return Example(extract_features(Signal(tune, _RATE)), [[Variant(((MUSIC,) * 12,))]])


@click.command(help=__doc__)
@click.argument("common_voice", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("model", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--without", multiple=True, help="A speaker or a language to leave out.")
def main(common_voice: Path, model: Path, without: tuple[str, ...]) -> None:
    clips = leave_out(read_clips(common_voice), without)
    if not any(clip.language == "lt" for clip in clips):
        raise click.UsageError(f"{common_voice} has no Lithuanian clips in lt/sentences.tsv.")
    report = partial(click.echo, err=True)
    report(f"Reading {len(clips)} clips")
    with Workers() as workers:
        train_starting_model(read_examples(clips, workers), workers, report).save(model)


if __name__ == "__main__":
    # Workers find a function by the name of its module, which here would be __main__.
    from corpus_tools.starter import recipe

    recipe.main()
