"""Train the starting model, which takes about an hour and a half on two cores.

It needs the extra `recipes`, and espeak-ng, which transcribes the other languages. Praat, if it is
installed, adds a copy of each clip in a higher voice.

python -m recipes.starting_model COMMON_VOICE MODEL [--music FOLDER] [--open-data FOLDER]
"""

import shutil
from functools import partial
from pathlib import Path

import click

from corpus_tools.encoder.whisper import load_encoder
from corpus_tools.parallel.pool import Workers
from lexicon import InputError
from recipes import open_data
from recipes.common_voice import leave_out, read_clips
from recipes.stages import TrainingData, train_starting_model

_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command(help=__doc__)
@click.argument("common_voice", type=_FOLDER)
@click.argument("model", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--without", multiple=True, help="A speaker or a language to leave out.")
@click.option("--music", type=_FOLDER, help="Recorded music to put behind the speech.")
@click.option("--open-data", "more", type=_FOLDER, help="More speech, and noises and rooms.")
@click.option(
    "--teacher",
    default="openai/whisper-small",
    show_default=True,
    help="The Whisper model whose encoder is distilled: a name on the hub, or a folder.",
)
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
    more: Path | None,
    teacher: str,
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
    others = leave_out(open_data.read_speech(more), without) if more else []
    report(f"Reading {len(clips) + len(others)} clips")
    try:
        data = TrainingData(
            clips,
            others,
            {path.stem: open_data.read_sound(path) for path in sorted(music.iterdir())}
            if music
            else {},
            open_data.read_noises(more) if more else [],
            open_data.read_rooms(more) if more else [],
        )
        with Workers() as workers:
            final, groups = train_starting_model(
                data, load_encoder(teacher), workers, reserve, effort, report, bool(held_out)
            )
    except InputError as error:
        raise click.ClickException(str(error)) from error
    final.save(model)
    if held_out:
        for name, own in groups.items():
            own.save(held_out / f"{name}.npz")


if __name__ == "__main__":
    main()
