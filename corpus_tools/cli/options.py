"""Arguments and options that several commands share."""

import math
from pathlib import Path
from typing import Any

import click


class Number(click.FloatRange):
    """A range of floats that refuses "nan", which click lets into any range."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if math.isnan(number := super().convert(value, param, ctx)):
            self.fail(f"{value} is not a number.", param, ctx)
        return number


FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
FILE_OR_FOLDER = click.Path(exists=True, path_type=Path)
FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)

text_file = click.argument("file", default="-", type=click.Path(allow_dash=True, path_type=Path))
dictionary = click.option(
    "--dictionary",
    type=FILE,
    help="A pronunciation dictionary that overrides the grapheme-to-phoneme (G2P) rules, in HTK, "
    "Kaldi/MFA, Sphinx or PLS format.",
)
exceptions = click.option(
    "--exceptions",
    type=FILE,
    help='A file that tells in ordinary letters how words are said, in lines such as "di-e-tà" '
    'or "VRK = rinkimų komisija".',
)
jobs = click.option(
    "--jobs",
    type=click.IntRange(min=1),
    metavar="N",
    help="The number of processes to run. The result is the same for any number.  [default: one "
    "for each core]",
)
scheduler = click.option(
    "--scheduler",
    metavar="ADDRESS",
    help="Run on the workers of this Dask scheduler, which must see the same files.",
)
kind = click.option(
    "--kind",
    type=click.Choice(["script", "cuts", "words", "sentences", "commonvoice"]),
    help="What the texts are: scripts, cuts made by hand, word lists, single sentences as in the "
    "LRN corpus, or Common Voice tables.  [default: detected from the files]",
)
speakers = click.option(
    "--speakers",
    type=FILE,
    help='A table of who speaks in each recording, with "recording" and "speaker" columns.  '
    "[default: SOURCE/speakers.tsv]",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON instead of text.")
rate = click.option(
    "--rate",
    type=click.IntRange(min=1),
    default=16000,
    show_default=True,
    metavar="HZ",
    help="The sample rate of TIMIT's .phn and .wrd files, whose times are in samples.",
)
prefixes = click.option(
    "--prefixes",
    is_flag=True,
    help="Keep prefixes whole when dividing syllables: ap-lan-ky-ti, not a-plan-ky-ti.",
)
dictionary_format = click.option(
    "--format",
    "dictionary_format",
    type=click.Choice(["kaldi", "mfa", "htk", "sphinx", "pls"], case_sensitive=False),
    default="kaldi",
    callback=lambda _context, _option, name: name.replace("mfa", "kaldi"),
    help="The dictionary format to write.  [default: kaldi, which is also MFA's]",
)
encoder = click.option(
    "--encoder",
    metavar="NAME",
    help="Also use a pretrained speech encoder: a hub name such as openai/whisper-base, or a "
    "folder. It needs the extra `neural`.",
)
