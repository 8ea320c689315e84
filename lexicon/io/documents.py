"""The text of a Word (DOCX) or OpenDocument (ODT) file, a line a paragraph."""

import io
import zipfile
import zlib
from collections.abc import Iterator

from lexicon.errors import Fault
from lexicon.io.markup import Element, parse_xml

MAX_UNPACKED_BYTES = 64 * 2**20
_BODIES = {"word/document.xml": "document", "content.xml": "document-content"}
# Comments, notes, deleted text, formatting, and the second copy that Word keeps of a text box.
_SKIPPED = (
    "del", "moveFrom", "pPr", "rPr", "Fallback", "annotation", "note", "tracked-changes",
    "automatic-styles", "table-of-content", "title", "desc", "binary-data",
)  # fmt: skip
_SIGNS = {
    "p": "\n", "h": "\n", "br": "\n", "cr": "\n", "line-break": "\n", "tab": " ", "s": " ",
    "noBreakHyphen": "-",
}  # fmt: skip


def document_text(data: bytes) -> str:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if not (part := next((n for n in _BODIES if n in archive.namelist()), None)):
                raise Fault(0, "it is a zipped file, but no DOCX or ODT", "Save it as plain text")
            if archive.getinfo(part).compress_type not in (
                zipfile.ZIP_STORED,
                zipfile.ZIP_DEFLATED,
            ):
                raise zipfile.BadZipFile("it is packed as no document is")
            with archive.open(part) as member:
                xml = member.read(MAX_UNPACKED_BYTES + 1)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError, OSError) as error:
        raise Fault(0, f"the document is damaged or locked ({error})", "Save it again") from error
    if len(xml) > MAX_UNPACKED_BYTES:
        raise Fault(0, f"it unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MB")
    root = parse_xml(xml.decode("utf-8-sig", "replace"), _BODIES[part], "a text document")
    return "".join(_pieces(root, part.startswith("word"), is_inside=False))


def _pieces(element: Element, is_word: bool, *, is_inside: bool) -> Iterator[str]:
    """Yield an element's text. DOCX has it in `t` elements, and ODT anywhere in a paragraph."""
    name = str(element.tag).rpartition("}")[2]
    if name in _SKIPPED or (name == "r" and _is_struck_or_hidden(element)):
        return
    is_inside = name == "t" if is_word else is_inside or name in ("p", "h")
    if is_inside and element.text:
        yield element.text.replace("\n", " ")
    for child in element:
        yield from _pieces(child, is_word, is_inside=is_inside)
        if is_inside and child.tail:
            yield child.tail.replace("\n", " ")
    yield _SIGNS.get(name, "")


def _is_struck_or_hidden(run: Element) -> bool:
    marks = (
        mark for kind in ("vanish", "strike") for mark in run.iterfind(f"{{*}}rPr/{{*}}{kind}")
    )
    return any(not {"0", "false"} & set(mark.values()) for mark in marks)
