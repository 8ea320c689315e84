"""The corpus folder: whose it is, and how a finished build takes the place of an earlier one.

A build works in a staging folder and publishes at the end. It lists what it wrote, with
checksums, so the next build can tell its own files from those that a person added or changed.
"""

import hashlib
import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from corpus_tools.files import write_text
from lexicon import InputError

FORMAT = "garsynas-corpus"
FORMAT_VERSION = 1
DESCRIPTION = "corpus.json"

_CHECKSUMS = "checksums.sha256"
_STAGING = ".garsynas-build"
_EDITED = "edited"
_SYSTEM_FILES = (".DS_Store", "Thumbs.db", "desktop.ini")


class FolderError(InputError):
    """A folder that cannot serve as a build's source or destination."""


def is_corpus_folder(folder: Path) -> bool:
    return _stored_version(folder) is not None or (folder / _STAGING).is_dir()


def check_folders(source: Path, folder: Path) -> None:
    """Refuse a source that is no folder, and a destination that is not ours to write."""
    if not source.is_dir():
        state = "is a file" if source.exists() else "does not exist"
        raise FolderError(f"{source} {state}. Name the folder that holds the recordings.")
    if is_corpus_folder(source):
        raise FolderError(f"{source} is a built corpus. Name the folder of recordings first.")
    if not folder.exists():
        return
    if not folder.is_dir():
        raise FolderError(f"{folder} is a file. Name a new or empty folder for the corpus.")
    if (_stored_version(folder) or 0) > FORMAT_VERSION:
        raise FolderError(f"{folder} was built by a newer garsynas. Upgrade, or name a new folder.")
    if not is_corpus_folder(folder) and any(p.name not in _SYSTEM_FILES for p in folder.iterdir()):
        raise FolderError(
            f"{folder} is not empty and is not a garsynas corpus, so it was left untouched. "
            "Name a new or empty folder."
        )


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """An empty folder to build in. If the build fails, `folder` is left as it was."""
    stage, is_new = folder / _STAGING, not folder.exists()
    shutil.rmtree(stage, ignore_errors=True)
    stage.mkdir(parents=True)
    try:
        yield stage
    finally:
        shutil.rmtree(stage, ignore_errors=True)
        if is_new:
            with suppress(OSError):
                folder.rmdir()


def publish(folder: Path) -> list[str]:
    """Move the staged files into place. Returns where a person's files were moved to make room."""
    stage = folder / _STAGING
    files = sorted(
        path.relative_to(stage).as_posix() for path in stage.rglob("*") if path.is_file()
    )
    new = {name: _checksum(stage / name) for name in files}
    old = _read_checksums(folder)
    for subfolder in filter(Path.is_dir, stage.iterdir()):
        (folder / subfolder.name).mkdir(exist_ok=True)
    rescued = []
    for name in sorted(old.keys() | new.keys()):
        path = folder / name
        if path.is_file() and _checksum(path) not in (old.get(name), new.get(name)):
            rescued.append(_rescue(folder, name))
        if name in new:
            (stage / name).replace(path)
        else:
            path.unlink(missing_ok=True)
    write_text(folder / _CHECKSUMS, "".join(f"{new[name]}  {name}\n" for name in files))
    return rescued


def _rescue(folder: Path, name: str) -> str:
    places = (f"{_EDITED}/{number}/{name}" for number in count(1))
    place = next(place for place in places if not (folder / place).exists())
    (folder / place).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).replace(folder / place)
    return place


def _stored_version(folder: Path) -> int | None:
    with suppress(OSError, ValueError, KeyError, TypeError):
        description = json.loads((folder / DESCRIPTION).read_bytes())
        if description["format"] == FORMAT:
            return int(description["version"])
    return None


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _read_checksums(folder: Path) -> dict[str, str]:
    """The files of the earlier build; a name that leads out of the folder is not one."""
    if not (folder / _CHECKSUMS).is_file():
        return {}
    lines = (folder / _CHECKSUMS).read_text("utf-8", "replace").splitlines()
    listed = {name: checksum for checksum, _, name in (line.partition("  ") for line in lines)}
    return {
        name: checksum
        for name, checksum in listed.items()
        if name and ".." not in Path(name).parts and not Path(name).anchor
    }
