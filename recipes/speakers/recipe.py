"""Train the voice model, which takes about three minutes on two cores.

It needs espeak-ng. Praat, if it is installed, adds a woman's voice for each man's. The shipped
model has heard no Lithuanian, so that Lithuanian speakers can measure it:

python -m recipes.speakers.recipe COMMON_VOICE MODEL --without lt
"""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import click

from corpus_tools.models.file import Model
from corpus_tools.models.loading import STARTING_MODEL
from corpus_tools.parallel.pool import Workers, reproducible_arithmetic
from corpus_tools.training.augmentation import Backgrounds
from recipes.common_voice import TrainingClip, leave_out, read_clips
from recipes.speakers.examples import AlignedClip, Example, aligned_clip, examples_of
from recipes.speakers.fitting import fit_voice_model

# The clips of a batch talk behind one another.
_BATCH_CLIPS = 100


def aligned_clips(clips: Sequence[TrainingClip], workers: Workers) -> list[AlignedClip]:
    align = partial(aligned_clip, model=Model.load(STARTING_MODEL))
    return list(filter(None, workers.map(align, clips)))


def training_examples(clips: Sequence[AlignedClip], workers: Workers) -> list[Example]:
    batches = [clips[n : n + _BATCH_CLIPS] for n in range(0, len(clips), _BATCH_CLIPS)]
    return [example for batch in workers.map(_examples, batches) for example in batch]


def _examples(clips: Sequence[AlignedClip]) -> list[Example]:
    return examples_of(clips, Backgrounds([clip.voices[0] for clip in clips]))


@click.command(help=__doc__)
@click.argument("common_voice", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("model", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--without", multiple=True, help="A speaker or a language to leave out.")
def main(common_voice: Path, model: Path, without: tuple[str, ...]) -> None:
    if not (clips := leave_out(read_clips(common_voice), without)):
        raise click.UsageError(f"{common_voice} has no folder with a sentences.tsv.")
    with Workers() as workers:
        examples = training_examples(aligned_clips(clips, workers), workers)
    with reproducible_arithmetic():
        fit_voice_model(examples).save(model)


if __name__ == "__main__":
    # Workers find a function by the name of its module, which here would be __main__.
    from recipes.speakers import recipe

    recipe.main()
