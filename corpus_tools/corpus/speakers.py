"""The optional table that says who reads each recording."""

import csv
import io
from pathlib import Path, PurePosixPath

from corpus_tools.audio.reading import AUDIO_SUFFIXES
from lexicon import InputError
from lexicon.decoding import read_text

TABLE_NAMES = ("speakers.tsv", "speakers.csv")

_RECORDING_HEADERS = ("recording", "file", "filename", "stem", "path", "įrašas", "failas")
_SPEAKER_HEADERS = ("speaker", "reader", "kalbėtojas", "diktorius")
_SEPARATORS = "\t;,|"

_Rows = list[tuple[int, list[str]]]


def read_speakers(path: Path) -> dict[str, str]:
    """Each recording's speaker, under the recording's `table_key`."""
    text = read_text(path)
    try:
        rows, columns = _find_table([_rows(text, separator) for separator in _SEPARATORS])
    except csv.Error as error:
        raise InputError(f"{path} cannot be read as a table: {error}.") from error
    if not rows:
        raise InputError(
            f'{path} has no rows under columns named "recording" and "speaker". '
            "Put those two words in its first row, with a tab or a comma between them."
        )
    speakers: dict[str, str] = {}
    spellings: dict[str, str] = {}
    for line, cells in rows:
        recording, speaker = (cells[column] if column < len(cells) else "" for column in columns)
        if not (recording and speaker):
            lacking = "speaker" if recording else "recording"
            raise InputError(f"{path}, line {line}: the {lacking} is missing. Fill it in.")
        speaker = spellings.setdefault(speaker.casefold(), speaker)
        if speakers.setdefault(table_key(recording), speaker) != speaker:
            raise InputError(
                f'{path}, line {line}: "{recording}" already has another speaker. Keep one row.'
            )
    return speakers


def table_key(name: str) -> str:
    """A recording's stem or path, whatever its letter case, slashes and extension."""
    path = PurePosixPath(name.casefold().replace("\\", "/"))
    return str(path.with_suffix("") if path.suffix in (*AUDIO_SUFFIXES, ".txt") else path)


def _rows(text: str, separator: str) -> _Rows:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows = [(reader.line_num, [" ".join(cell.split()) for cell in row]) for row in reader]
    return [(line, cells) for line, cells in rows if any(cells) and not cells[0].startswith("#")]


def _find_table(readings: list[_Rows]) -> tuple[_Rows, list[int]]:
    """The rows under a known header, or else all rows if they are just two columns."""
    for rows in readings:
        for position, (_, cells) in enumerate(rows):
            names = [cell.casefold() for cell in cells]
            columns = [
                next((names.index(header) for header in headers if header in names), -1)
                for headers in (_RECORDING_HEADERS, _SPEAKER_HEADERS)
            ]
            if min(columns) >= 0:
                return [row for row in rows[position + 1 :] if row[1] != cells], columns
    pairs = (rows for rows in readings if rows and all(len(cells) == 2 for _, cells in rows))
    return next(pairs, []), [0, 1]
