"""Parse XML with entities and the network off. libxml2 refuses nesting deeper than 256."""

import re
from typing import TypeAlias

from lxml import etree

from lexicon.errors import Fault

Element: TypeAlias = etree._Element

ILLEGAL_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_DECLARATION = re.compile(r"\A(\s*)<\?xml[^>]*>")


def parse_xml(text: str, root_name: str, kind: str) -> Element:
    """Parse decoded XML, whatever encoding it declares. Messages call the format `kind`."""
    if (at := text.find("<!ENTITY")) >= 0:
        line = text.count("\n", 0, at) + 1
        raise Fault(line, "it declares an XML entity, and those are never expanded", "Remove it")
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(_DECLARATION.sub(r"\1", text).encode(), parser)
    except etree.XMLSyntaxError as error:
        cause = re.sub(r",? use XML_PARSE_HUGE option|, line \d+, column \d+", "", str(error.msg))
        raise Fault(error.lineno or 0, f"the XML is broken ({cause.strip()})") from error
    if str(root.tag).rpartition("}")[2] != root_name:
        raise Fault(0, f"it is XML, but not {kind}")
    return root


def line_of(element: Element) -> int:
    return int(element.sourceline or 0)


def text_of(element: Element) -> str:
    return str(element.xpath("string()"))


def format_xml(root: Element, doctype: str | None = None) -> str:
    data: bytes = etree.tostring(
        root, encoding="UTF-8", xml_declaration=True, pretty_print=True, doctype=doctype
    )
    return data.decode()
