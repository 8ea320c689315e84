"""The optional table that says who reads each recording."""

from collections.abc import Iterable
from pathlib import Path, PurePosixPath

from corpus_tools._util.files import AUDIO_SUFFIXES
from corpus_tools._util.tables import read_pairs
from lexicon.errors import Fault, naming
from lexicon.io.decoding import read_text

TABLE_NAMES = ("speakers.tsv", "speakers.csv")

_COLUMNS = {
    "recording": ("file", "filename", "stem", "path", "įrašas", "failas"),
    "speaker": ("reader", "kalbėtojas", "diktorius"),
}


def read_speakers(path: Path) -> dict[str, str]:
    """Each recording's speaker, under the recording's `table_key`."""
    with naming(str(path)):
        return _speakers(read_pairs(read_text(path), _COLUMNS))


def _speakers(rows: Iterable[tuple[int, str, str]]) -> dict[str, str]:
    speakers: dict[str, str] = {}
    spellings: dict[str, str] = {}
    for line, recording, speaker in rows:
        if not (recording and speaker):
            lacking = "speaker" if recording else "recording"
            raise Fault(line, f"the {lacking} is missing", "Fill it in")
        speaker = spellings.setdefault(speaker.casefold(), speaker)
        if speakers.setdefault(table_key(recording), speaker) != speaker:
            raise Fault(line, f'"{recording}" already has another speaker', "Keep one row")
    return speakers


def table_key(name: str) -> str:
    """A recording's stem or path, whatever its letter case, slashes and extension."""
    path = PurePosixPath(name.casefold().replace("\\", "/"))
    return str(path.with_suffix("") if path.suffix in (*AUDIO_SUFFIXES, ".txt") else path)
