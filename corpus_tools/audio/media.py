"""The sound in M4A, video and the like, through PyAV."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

from corpus_tools._util.arrays import Floats
from corpus_tools._util.files import MEDIA_SUFFIXES
from lexicon import InputError
from lexicon.errors import Diagnostic

_BLOCK_SAMPLES = 2**17
# FFmpeg also opens playlists, which would have it read other files or the network.
_CONTAINERS = "mov,matroska,webm,avi,asf,aac,ac3,amr,mp3,mpeg,mpegts,ogg,wav,flac"


def is_media(path: Path, file: BinaryIO) -> bool:
    head = file.read(8)
    file.seek(0)
    return path.suffix.lower() in MEDIA_SUFFIXES or head[4:] == b"ftyp"


def media_header(path: Path, name: str) -> tuple[int, float]:
    """The sample rate, and the seconds that the header states, or 0."""
    with _first_sound(path, name) as (_, stream):
        return int(stream.rate or 0), float((stream.duration or 0) * (stream.time_base or 0))


def media_blocks(path: Path, name: str) -> Iterator[Floats]:
    """Decode the first sound track into blocks of the shape (samples, channels)."""
    with _first_sound(path, name) as (av, stream):
        resampler = av.AudioResampler("fltp", rate=stream.rate, frame_size=_BLOCK_SAMPLES)
        for frame in chain(stream.container.decode(stream), [None]):
            yield from (block.to_ndarray().T for block in resampler.resample(frame))


@contextmanager
def _first_sound(path: Path, name: str) -> Iterator[tuple[Any, Any]]:
    try:
        import av
    except ImportError:
        remedy = "Run `pip install av`, or convert it to WAV or FLAC"
        raise InputError(
            Diagnostic("needs PyAV to be read", file=name, remedy=remedy, style="predicate")
        ) from None
    try:
        with (
            path.open("rb") as file,
            av.open(file, "r", options={"format_whitelist": _CONTAINERS}) as media,
        ):
            if not media.streams.audio:
                raise InputError(Diagnostic("has no sound track", file=name, style="predicate"))
            yield av, media.streams.audio[0]
    except (av.FFmpegError, ValueError) as error:
        detail = str(getattr(error, "strerror", None) or error).lower()
        cause = f"cannot be read as audio ({detail})"
        raise InputError(
            Diagnostic(cause, file=name, remedy="Copy or export it again", style="predicate")
        ) from error
