"""XML with entities disabled and nesting limited."""

import io
import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from diametral._limits import check
from diametral.errors import DiametralError


def without_declaration(text: str) -> str:
    """The text is decoded already, so the encoding that it declares no longer holds."""
    return re.sub(r"\A(\s*)<\?xml[^>]*>", r"\1", text)


def parse(text: str) -> Element:
    depth = 0
    events = iterparse(io.StringIO(without_declaration(text)), ("start", "end"))
    try:
        for event, _ in events:
            depth += 1 if event == "start" else -1
            check("nesting", depth, "the file", exact=False)
    except ParseError as error:
        raise DiametralError(f"bad XML: {error}") from None
    except DefusedXmlException:
        raise DiametralError("the XML declares entities, which are not read") from None
    root: Element = events.root
    return root
