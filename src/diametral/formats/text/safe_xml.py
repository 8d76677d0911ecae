"""XML with entities disabled and nesting limited."""

import re
from collections.abc import Callable
from typing import Any
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from diametral._limits import check, limit
from diametral.errors import DiametralError

Watcher = Callable[[str, dict[str, str]], None]

_PIECE = 1 << 20  # The parser is fed this many characters at a time, so that it can stop early in a large file.


class _Builder(TreeBuilder):
    def __init__(self, watch: Watcher | None) -> None:
        super().__init__()
        self.watch, self.depth, self.deepest = watch, 0, limit("nesting")

    def start(self, tag: Any, attributes: Any) -> Element:
        self.depth += 1
        if self.depth > self.deepest:
            check("nesting", self.depth, "the file", exact=False)
        if self.watch:
            self.watch(tag, attributes)
        return super().start(tag, attributes)

    def end(self, tag: str) -> Element:
        self.depth -= 1
        return super().end(tag)


def parse(text: str, watch: Watcher | None = None) -> Element:
    """`watch` sees the tag and the attributes of each element as it opens, and may raise an error to stop there."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import DefusedXMLParser

    parser = DefusedXMLParser(target=_Builder(watch))
    try:
        # The text is decoded already, so the encoding that it declares no longer holds.
        parser.feed(re.sub(r"\A(\s*)<\?xml[^>]*>", r"\1", text[:_PIECE]))
        for start in range(_PIECE, len(text), _PIECE):
            parser.feed(text[start : start + _PIECE])
        root: Element = parser.close()
    except ParseError as error:
        raise DiametralError(f"bad XML: {error}") from None
    except DefusedXmlException:
        raise DiametralError("the XML declares entities, which are not read") from None
    return root
