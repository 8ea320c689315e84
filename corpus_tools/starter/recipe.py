"""Train the starting model, which takes about half an hour on two cores.

It needs espeak-ng, which transcribes the other languages. Praat, if it is installed, adds a copy of
each man's speech with a woman's pitch and formants.

python -m corpus_tools.starter.recipe COMMON_VOICE MODEL [--music FOLDER]
"""

import shutil
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from pathlib import Path

import click
import numpy as np

from corpus_tools.models.file import Model
from corpus_tools.parallel.pool import Workers
from corpus_tools.starter.acoustics import Acoustics, TrainingData, train_acoustics
from corpus_tools.starter.bulletins import simulate_bulletin
from corpus_tools.starter.common_voice import TrainingClip, read_clips
from corpus_tools.starter.misreadings import fit_verifier
from corpus_tools.starter.trials import Trial, run_trials
from lexicon import InputError

# Simulated bulletins of each group of speakers; every second one is in the raised voices.
_BULLETINS = 48


def train_starting_model(
    data: TrainingData,
    workers: Workers,
    *,
    reserved: Collection[str] = (),
    effort: float = 1.0,
    progress: Callable[[str], None] = lambda _: None,
) -> tuple[Model, dict[str, Model]]:
    """Train the model, and for each group of Lithuanian speakers one that has never heard it.

    Args:
        reserved: Clips and music that none of the latter hears, so that they can be measured on it.
        effort: A factor on the length of training.
    """
    final, held_out = train_acoustics(data, reserved, effort, workers, progress)
    progress("Training the verifier")
    return with_verifiers(final, held_out, data.without(reserved), effort, workers)


def with_verifiers(
    final: Acoustics,
    held_out: Mapping[str, Acoustics],
    data: TrainingData,
    effort: float,
    workers: Workers,
) -> tuple[Model, dict[str, Model]]:
    """The verifier learns from each group as it is scored by the model that has not heard it."""
    bulletins = max(round(_BULLETINS * effort), 2)
    jobs = [(held_out[name], speakers) for name, speakers in data.groups().items()]
    trials = list(workers.map(partial(_trials_of, data=data, bulletins=bulletins), jobs))

    def model(acoustics: Acoustics, groups: Sequence[Sequence[Trial]]) -> Model:
        verifier = fit_verifier([trial for group in groups for trial in group])
        return Model(acoustics.gmm).with_network(acoustics.network, verifier)

    return model(final, trials), {
        name: model(held_out[name], [*trials[:own], *trials[own + 1 :]] or trials)
        for own, name in enumerate(data.groups())
    }


def leave_out(clips: Sequence[TrainingClip], names: Collection[str]) -> list[TrainingClip]:
    """The clips of all but the named speakers and languages."""
    return [clip for clip in clips if clip.names.isdisjoint(names)]


def _trials_of(
    job: tuple[Acoustics, Sequence[str]], data: TrainingData, bulletins: int
) -> list[Trial]:
    (gmm, network), speakers = job
    backgrounds = data.backgrounds(data.labelled(data.foreign, gmm, None))
    own = [clip for clip in data.native if clip.speaker in speakers]
    read = [(clip, voices) for clip in own if (voices := data.labelled([clip], gmm, network))]
    trials = []
    for seed in range(bulletins):
        random = np.random.default_rng([len(read), seed])
        # Each speaker's sentences stay together, as in a story.
        shuffled = (read[index] for index in random.permutation(len(read)))
        order = sorted(shuffled, key=lambda pair: pair[0].speaker)
        bulletin = simulate_bulletin([voices[seed % 2] for _, voices in order], backgrounds, random)
        trials += run_trials(bulletin, [clip.words for clip, _ in order], gmm, network, seed)
    return trials


_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command(help=__doc__)
@click.argument("common_voice", type=_FOLDER)
@click.argument("model", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--without", multiple=True, help="A speaker or a language to leave out.")
@click.option("--music", type=_FOLDER, help="Recorded music to put behind the speech.")
@click.option(
    "--held-out",
    type=click.Path(file_okay=False, path_type=Path),
    help="Also write to this folder a model without each group of Lithuanian speakers.",
)
@click.option(
    "--reserve",
    multiple=True,
    help="What only MODEL is to hear: a speaker, a language, its women (cs-female), or a piece.",
)
@click.option(
    "--effort",
    type=click.FloatRange(0, min_open=True),
    default=1.0,
    help="A factor on the length of training.",
)
def main(
    common_voice: Path,
    model: Path,
    without: tuple[str, ...],
    music: Path | None,
    held_out: Path | None,
    reserve: tuple[str, ...],
    effort: float,
) -> None:
    clips = leave_out(read_clips(common_voice), without)
    languages = {clip.language for clip in leave_out(clips, reserve)}
    if "lt" not in languages:
        raise click.UsageError(f"{common_voice} has no Lithuanian clips in lt/sentences.tsv.")
    if len(languages) == 1:
        raise click.UsageError(f"{common_voice} has no clips of another language.")
    report = partial(click.echo, err=True)
    if not shutil.which("praat"):
        report("Praat is not installed, so the model will hear fewer high voices.")
    report(f"Reading {len(clips)} clips")
    with Workers() as workers:
        try:
            data = TrainingData.read(clips, sorted(music.iterdir()) if music else [], workers)
        except InputError as error:
            raise click.ClickException(str(error)) from error
        final, others = train_starting_model(
            data, workers, reserved=reserve, effort=effort, progress=report
        )
    final.save(model)
    if held_out:
        for name, own in others.items():
            own.save(held_out / f"{name}.npz")


if __name__ == "__main__":
    # Workers find a function by the name of its module, which here would be __main__.
    from corpus_tools.starter import recipe

    recipe.main()
