"""Find each annotator's recordings, given as files, folders or objects in memory."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from corpus_tools._util.diagnostics import Diagnostics
from corpus_tools._util.files import AnyPath, recordings_under, shown
from corpus_tools.annotation.model import Annotation, Tier
from corpus_tools.annotation.recordings import Held, find_recordings

# What one annotator made: a file or a folder, one recording's tiers, or many by their names.
Work = AnyPath | Tier | Annotation | Mapping[str, Tier | Annotation]


def name_annotators(paths: Sequence[Path]) -> dict[str, Work]:
    """Name each path by its last part, else by the folder above it, else in full, to be unique."""
    whole = [path.resolve() for path in paths]
    for names in ([p.name for p in whole], [p.parent.name for p in whole], list(map(str, paths))):
        if len(set(names)) == len(names):
            break
    else:
        names = [f"{path.name} ({number})" for number, path in enumerate(whole, 1)]
    return {shown(Path(name)): path for name, path in zip(names, paths, strict=True)}


def find_inputs(
    annotators: Mapping[str, Work],
    tiers: Sequence[str | None],
    audio: AnyPath | None,
    rate: int,
    diagnostics: Diagnostics,
) -> tuple[dict[str, dict[str, Held]], Mapping[str, Path]]:
    """Each annotator's annotations by recording, and the audio files by recording.

    Args:
        tiers: The name of the tier to compare, or None, for each annotator.
        rate: Samples a second, for TIMIT's PHN and WRD.
    """
    annotations = {
        name: _annotations(name, work, tier, rate, diagnostics)
        for (name, work), tier in zip(annotators.items(), tiers, strict=True)
    }
    sounds = recordings_under(Path(audio), diagnostics) if audio else {}
    if all(len(own) == 1 and not _is_many(annotators[name]) for name, own in annotations.items()):
        # Single files are one recording, whatever their names.
        (stem,) = next(iter(annotations.values()))
        annotations = {name: {stem: next(iter(own.values()))} for name, own in annotations.items()}
        if audio and Path(audio).is_file():
            sounds = {stem: Path(audio)}
    return annotations, sounds


def _is_many(work: Work) -> bool:
    return Path(work).is_dir() if isinstance(work, str | os.PathLike) else isinstance(work, Mapping)


def _annotations(
    annotator: str, work: Work, tier: str | None, rate: int, diagnostics: Diagnostics
) -> dict[str, Held]:
    if isinstance(work, str | os.PathLike):
        return find_recordings(Path(work), tier, rate, diagnostics)
    by_recording = work if isinstance(work, Mapping) else {"recording": work}
    found = {}
    for stem, one in by_recording.items():
        name = f"{annotator}, {stem}"
        if isinstance(one, Tier):
            found[stem] = Held.of(name, Annotation([one]), has_names=False)
        else:
            found[stem] = Held.of(name, one)
    return found
