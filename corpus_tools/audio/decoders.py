"""Open libsndfile's decoders so that they read all the sound, whatever a header claims."""

import io
import mmap
import os
import re
import sys
from collections.abc import Generator, Iterator
from contextlib import suppress
from itertools import chain, islice, pairwise
from typing import BinaryIO

import soundfile

_OGG_START = b"OggS\x00\x02"
_MP3_START = re.compile(rb"ID3[\x02-\x04]|\xff[\xe2\xe3\xf2-\xf5\xfa-\xfd][\x10-\xeb]")
_MP3_SEARCH_BYTES = 2**13
_MP3_ATTEMPTS = 8
_WAV_HEADER_BYTES, _LEAST_LOST_BYTES = 2**12, 2**13
_CHUNK = re.compile(rb"(?s).?(?:[\w ]{4}...\x00|ID3)")
_SHORT_DATA = re.compile(r"(?:data|SSND) : (\d+) \(should be (\d+)\)")
# A program that writes to a pipe cannot know the length, and puts about the largest it can.
_UNKNOWN_LENGTH = 2**31 - 2**16


class Decoder(soundfile.SoundFile):  # type: ignore[misc]
    def seekable(self) -> bool:
        """Stop soundfile seeking after each block, which is inexact in MP3 and can fail in FLAC."""
        return False

    @property
    def stated_frames(self) -> int:
        """The length that the header promises, even if the file is shorter; 0 if it states none."""
        frames = self.frames if self.frames < sys.maxsize else 0
        if found := _SHORT_DATA.search(self.extra_info):
            promised, present = map(int, found.groups())
            if present and promised < _UNKNOWN_LENGTH:
                return int(frames * promised // present)
        return int(frames)


def decoders(file: BinaryIO) -> Generator[Decoder, None, None]:
    """A decoder for each stream in a file, as MP3 and Ogg files can be joined end to end.

    Read each to its end before asking for the next.
    """
    head = file.read(len(_OGG_START))
    file.seek(0)
    if head == _OGG_START:
        streams = _ogg_streams(file)
    elif _MP3_START.match(head) or (file.name.lower().endswith(".mp3") and not head[:4].isalpha()):
        streams = _mp3_streams(file)
    elif (at := _understated_size(file)) is not None:
        streams = iter([Decoder(_Resized(file, at))])
    else:
        streams = iter(())
    first = next(streams, None)
    if first is None:
        # Given the descriptor, libsndfile reads without calling back into Python.
        os.lseek(file.fileno(), 0, os.SEEK_SET)
        first = Decoder(os.dup(file.fileno()))
    for decoder in chain([first], streams):
        with decoder:
            yield decoder


def _understated_size(file: BinaryIO) -> int | None:
    """Where a WAV states the size of its sound, if more sound follows that.

    A recorder that loses power leaves the size as it was when it last wrote the header.
    """
    # RIFF's header is 12 bytes. Each chunk then has a name and a size of 4 bytes each.
    head, at = file.read(_WAV_HEADER_BYTES), 12
    while head.startswith(b"RIFF") and at + 8 <= len(head):
        size = int.from_bytes(head[at + 4 : at + 8], "little")
        if head[at : at + 4] == b"data":
            file.seek(at + 8 + size)
            rest = file.read(_LEAST_LOST_BYTES)
            return at + 4 if len(rest) == _LEAST_LOST_BYTES and not _CHUNK.match(rest) else None
        at += 8 + size + size % 2
    return None


def _ogg_streams(file: BinaryIO) -> Iterator[Decoder]:
    with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        edges = [*(found.start() for found in re.finditer(_OGG_START, data)), len(data)]
    for start, end in pairwise(edges):
        yield Decoder(_Part(file, start, end))


def _mp3_streams(file: BinaryIO) -> Iterator[Decoder]:
    while (decoder := _next_mp3(file)) is not None:
        yield decoder


def _next_mp3(file: BinaryIO) -> Decoder | None:
    """Open the next MP3 stream, past any tags between joined files or a partial first frame."""
    start, ahead = file.tell(), file.read(_MP3_SEARCH_BYTES)
    end = file.seek(0, io.SEEK_END)
    for found in islice(_MP3_START.finditer(ahead), _MP3_ATTEMPTS):
        with suppress(soundfile.LibsndfileError):
            return Decoder(_Unmeasured(file, start + found.start(), end))
    return None


class _Part:
    """A range of a file's bytes, as a file."""

    def __init__(self, file: BinaryIO, start: int, end: int) -> None:
        self._file, self._start, self._end = file, start, end
        self._stated_size = end - start
        file.seek(start)

    def read(self, size: int) -> bytes:
        return self._file.read(max(min(size, self._end - self._file.tell()), 0))

    def tell(self) -> int:
        return self._file.tell() - self._start

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> None:
        origins = {io.SEEK_SET: 0, io.SEEK_CUR: self.tell(), io.SEEK_END: self._stated_size}
        self._file.seek(self._start + max(origins[whence] + offset, 0))


class _Resized(_Part):
    """A WAV as if it stated that its sound goes on to the end of the file."""

    def __init__(self, file: BinaryIO, size_at: int) -> None:
        super().__init__(file, 0, end := file.seek(0, io.SEEK_END))
        head = bytearray(file.read(size_at + 4))
        for at in (4, size_at):
            head[at : at + 4] = min(end - at - 4, 2**32 - 1).to_bytes(4, "little")
        self._head = bytes(head)
        file.seek(0)

    def read(self, size: int) -> bytes:
        mended = self._head[self.tell() : self.tell() + size]
        return mended + super().read(size)[len(mended) :]


class _Unmeasured(_Part):
    """Hides its size once reading has begun, which makes the MP3 decoder count the frames.

    Given a size, the decoder guesses the length from the first frame's bit rate, and stops there.
    """

    def read(self, size: int) -> bytes:
        self._stated_size = 0
        # The decoder fails on half a frame, which a recording of a stream ends with.
        data = super().read(size)
        return data.ljust(size, b"\0") if data else data
