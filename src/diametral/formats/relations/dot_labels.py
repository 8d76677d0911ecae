"""The name that a DOT node shows: its label, without escapes, markup, ports and a record's further fields."""

import html
import re

from diametral.formats.relations.dot_parser import Attributes, setting
from diametral.formats.relations.dot_tokens import AttributeValue

# A formula has no space just inside its dollar signs, and no digit after it; prices such as "$5\n$6" are none.
_ESCAPE = re.compile(r"(?P<formula>\$(?!\s)[^$]+(?<!\s)\$(?![0-9]))|\\(.)|&#?\w{1,8};")
_IN_FORMULA = re.compile(r"\\([a-zA-Z]+|.)|&#?\w{1,8};")
_TAG = re.compile(r"<\s*(/?\w*)[^>]*>")
_PARTING_TAGS = {"br": "\n", "/tr": "\n", "hr": "\n", "/td": " ", "vr": " "}  # Other tags may stand within a word.
_FIELD = re.compile(r"(?s)(?:\\.|[^\\{}|])+")
_LINE_BREAK = re.compile(r"\\n|\\[lr](?![a-z])")  # In an id, which is shown where there is no label.
_PATH = re.compile(r"[A-Za-z]:\\")
_PORT = re.compile(r"(?<!\\)<[^<>]*>")


def shown(attributes: Attributes, node: str, graph: str) -> str:
    """`xlabel` stands beside a node, and names it if it shows nothing else."""
    is_record = setting(attributes, "shape") in ("record", "mrecord")
    own = _LINE_BREAK.sub("\n", node) if "$" not in node and not _PATH.match(node) else node
    text = _text(attributes["label"], node, graph, is_record) if "label" in attributes else own
    is_blank = not text.strip() or (setting(attributes, "shape") == "point" and "label" not in attributes)
    return _text(attributes["xlabel"], node, graph, False) if is_blank and "xlabel" in attributes else text


def _text(value: AttributeValue, node: str, graph: str, is_record: bool) -> str:
    if value.markup:
        bare = _TAG.sub(lambda tag: _PARTING_TAGS.get(tag[1].lower(), ""), " ".join(value.text.split()))
        fields = re.split("[{}|]", bare) if is_record and "<table" not in value.text.lower() else [bare]
        return next(filter(None, (_tidy(html.unescape(field)) for field in fields)), "")
    if not is_record:
        return _expanded(value.text, node, graph)
    bare_fields = (re.sub(r"\\([{}|<> ])", r"\1", _PORT.sub("", field)) for field in _FIELD.findall(value.text))
    return next(filter(None, (_tidy(_expanded(field, node, graph)) for field in bare_fields)), "")


def _tidy(text: str) -> str:
    return "\n".join(filter(None, (" ".join(line.split()) for line in text.split("\n"))))


def _expanded(text: str, node: str, graph: str) -> str:
    r"""As Graphviz shows it; but in a formula, `\lambda` is a command, and no line break before 'ambda'."""
    escapes = {"N": node, "G": graph, "n": "\n", "l": "\n", "r": "\n", '"': '"', "\\": "\\"}

    def expanded(found: re.Match[str]) -> str:
        if found.lastgroup == "formula":
            return _IN_FORMULA.sub(expanded, found[0])
        return escapes.get(found[0][1:], found[0]) if found[0][0] == "\\" else html.unescape(found[0])

    return _ESCAPE.sub(expanded, text)
