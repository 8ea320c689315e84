"""Read text files as people save them: any usual encoding, line end or normal form."""

import codecs
import os
import re
import unicodedata
from pathlib import Path
from typing import BinaryIO

from lexicon.errors import Diagnostic, InputError, naming

MAX_TEXT_BYTES = 64 * 2**20
_FIRST_READ = 2**15
_ZIPPED = b"PK\x03\x04"

# UTF-32's little-endian mark begins with UTF-16's, so it has to be tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = ("cp1257", "iso8859-13", "cp775", "iso8859-4")
_EXPECTED = frozenset("ąčęėįšųūžĄČĘĖĮŠŲŪŽ„“”‘’«»–—…°€§\xa0\xad")
_LEAST_EXPECTED_SHARE = 0.8
_INVISIBLE = re.compile("[\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff\x1a]")
_LINE_END = re.compile("\r*+\n|[\r\v\f\x85\u2028]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f]")
_UTF8_READ_AS_CODE_PAGE = re.compile("Ä[…—™¯Æ¨\x8d]|Å[¡³«¾]")
# Windows-1257 read as Western European: "þinios ið Ðiauliø", with no š or ž left anywhere.
_BALTIC_READ_AS_WESTERN = re.compile(r"(?is)\A(?!.*[ąčęėįšųūž])(?=(?:[^ðþû]*[ðþû]){3})[^ðþû]*.")
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,80}encoding=["']([\w-]+)""")
_SINGLE_BYTE = re.compile(rb"(?i)iso-8859-(?:[1-9]|1[03-6])|(?:windows-|cp)125[0-8]|koi8-[ru]")
_GARBLED = "letters were garbled when it was opened in a wrong encoding"
_SAVE_AS = "Save it as plain text in UTF-8"


def read_text(path: Path, *, name: str | None = None, limit: int = MAX_TEXT_BYTES) -> str:
    """Read a file as clean text. Errors call the file `name`."""
    name = name or str(path)
    return decode(read_bytes(path, name, limit), name)


def read_bytes(path: Path, name: str, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            _check_size(os.fstat(file.fileno()).st_size, name, limit)
            return read_limited(file, name, limit)
    except OSError as error:
        raise InputError(unreadable(name, error)) from error


def unreadable(name: str, error: OSError) -> Diagnostic:
    return Diagnostic(f"cannot be read: {error.strerror}", file=name, style="predicate")


def read_limited(stream: BinaryIO, name: str, limit: int = MAX_TEXT_BYTES) -> bytes:
    # Asking for the whole limit at once would reserve that much memory for every file.
    data = stream.read(_FIRST_READ)
    if len(data) == _FIRST_READ:
        data += stream.read(max(limit + 1 - _FIRST_READ, 0))
    _check_size(len(data), name, limit)
    return data


def decode_verbatim(data: bytes, name: str, otherwise: str | None = None) -> str:
    """Decode text in whichever encoding it has, and change nothing but its line ends.

    Args:
        otherwise: The encoding of what is neither Unicode nor Lithuanian, if it may have one.
    """
    if data.startswith((_ZIPPED, b"%PDF", b"{\\rtf", b"\xd0\xcf\x11\xe0")):
        raise InputError(
            Diagnostic("is a formatted document", file=name, remedy=_SAVE_AS, style="predicate")
        )
    try:
        text = data.decode(_encoding_of(data, otherwise or _declared(data)))
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        cause = "the encoding is damaged, mixed or not one used for Lithuanian"
        raise InputError(
            Diagnostic(cause, file=name, place=f"line {line}", remedy=_SAVE_AS)
        ) from error
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    return re.sub("\r++\n|\r", "\n", text) if "\r" in text else text


def decode(data: bytes, name: str) -> str:
    """Turn a text file, a DOCX or an ODT into clean text, or say why it is none."""
    if data.startswith(_ZIPPED):
        from lexicon.io.documents import document_text

        with naming(name):
            data = codecs.BOM_UTF8 + document_text(data).encode()
    text = clean(decode_verbatim(data, name))
    for pattern, cause in (
        (_UTF8_READ_AS_CODE_PAGE, _GARBLED),
        (_BALTIC_READ_AS_WESTERN, _GARBLED),
        (re.compile("\ufffd"), "letters were lost when it was opened in a wrong encoding"),
        (_CONTROL, "it holds control characters, so it is not text"),
    ):
        if found := pattern.search(text):
            line = text.count("\n", 0, found.end() - 1) + 1
            raise InputError(Diagnostic(cause, file=name, place=f"line {line}", remedy=_SAVE_AS))
    return text


def code_page_of(data: bytes) -> str | None:
    """The code page that a file is taken to be in, if it is not Unicode."""
    encoding = _encoding_of(data, None)
    return None if encoding.startswith("utf") else encoding


def clean(text: str) -> str:
    """Compose letters, drop invisible characters, and leave one kind of space and line end."""
    text = _LINE_END.sub("\n", _INVISIBLE.sub("", text).replace("\u2029", "\n\n"))
    return unicodedata.normalize("NFC", re.sub(r"[^\S\n\t ]", " ", text))


def _check_size(size: int, name: str, limit: int) -> None:
    if size > limit:
        cause = f"is larger than the limit of {limit // 2**20} MB"
        raise InputError(Diagnostic(cause, file=name, remedy="Split it", style="predicate"))


def _declared(data: bytes) -> str | None:
    found = _XML_ENCODING.match(data)
    return found[1].decode() if found and _SINGLE_BYTE.fullmatch(found[1]) else None


def _encoding_of(data: bytes, otherwise: str | None) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16, every other byte of a Latin text is zero.
    if data.count(0) > len(data) / 4:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    if "\ufffd" not in data.decode("utf-8", "replace") or _has_utf8_letters(data):
        return "utf-8"
    best = max(_CODE_PAGES, key=lambda page: _expected_share(data, page))
    if _expected_share(data, best) >= _LEAST_EXPECTED_SHARE:
        return best
    # Decoding as UTF-8 then reports the place of the first odd byte.
    return otherwise or "utf-8"


def _has_utf8_letters(data: bytes) -> bool:
    return sum(letter in _EXPECTED for letter in data.decode("utf-8", "ignore")) > 2


def _expected_share(data: bytes, page: str) -> float:
    """How much of what lies outside ASCII reads as Lithuanian in this code page."""
    beyond_ascii = data.translate(None, bytes(range(128))).decode(page, "replace")
    return sum(char in _EXPECTED for char in beyond_ascii) / len(beyond_ascii)
