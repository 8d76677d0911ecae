"""Mermaid flowcharts. `a --> b` puts a below b."""

import html
import re
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

from diametral._limits import check
from diametral._text import counted, quoted
from diametral.errors import DiametralError
from diametral.formats.claims.found_orders import Reading, doubt_undirected, relation
from diametral.formats.options import Options
from diametral.formats.text import colors
from diametral.formats.text.source import line_at
from diametral.order.edge_styles import EdgeStyle
from diametral.order.marks import RANKDIRS, Direction

_PREAMBLE = r"\s*(?:---[ \t]*\n(?s:.*?)\n---[ \t]*\n)?(?:\s|%%\{(?s:.*?)\}%%|%%.*)*+"
OPENING = (
    rf"{_PREAMBLE}(?:graph|flowchart(?:-elk)?)"
    r"(?:[ \t]+(?P<direction>(?:T[BD]|BT|LR|RL)\b|[<>^v](?=[ \t]*[;\n](?s:.*?)-->))(?=[ \t]*(?:[;\n]|%%|\Z))"
    r"|(?=[ \t]*(?:[;\n]|%%)(?s:.*?)(?:--|==>|\.->|\w\[)))"
)
_DIRECTIONS: dict[str, Direction] = {name: way for way, name in RANKDIRS.items()}
_DIRECTIONS |= {"^": "up", ">": "right", "<": "left"}

_BETWEEN = re.compile(r"(?:[\s;]|%%.*)*+")
_END = re.compile(r"[ \t]*(?:[;\n]|%%|\Z)")
_STYLING = re.compile(
    r"""(?:classDef|class|style|linkStyle|click|direction)[ \t]+(?![-=~&])(?:"[^"]*"|[^\n;])*"""
    r"|acc(?:Title|Descr)[ \t]*(?::.*|\{[^}]*\})"
)
_SUBGRAPH = re.compile(  # A title of several words is no id.
    r"""subgraph\b[ \t]*(?:([^\s\[;"]+)(?=[ \t]*(?:[\[;\n]|%%|\Z)))?(?:"[^"]*"|[^\n;])*"""
)
_SHAPES = (
    ("(((", ")))"), ("((", "))"), ("([", "])"), ("[[", "]]"), ("[(", ")]"), ("{{", "}}"), ("[/", "/]"), ("[/", "\\]"),
    ("[\\", "\\]"), ("[\\", "/]"), ("[", "]"), ("(", ")"), ("{", "}"), (">", "]"),
)  # fmt: skip
_SHAPE = "|".join(
    rf'{re.escape(opening)}(\s*"[^"]*"\s*|[^"{re.escape(closing[-1])}]*?){re.escape(closing)}'
    for opening, closing in _SHAPES
)
_NODE = re.compile(
    r"[ \t]*(?P<id>(?:[\w#$*+'/!?]|[^\x00-\x7f]|\.(?!-)|-(?![-.>])|:(?![:\s])|(?<=\w)&(?=\w))++)"
    rf"""(?:[ \t]*(?:{_SHAPE})|@\{{(?P<data>(?:"[^"]*"|[^"}}])*+)\}})?(?::::(?P<kind>[\w-]*\w))?"""
)
_HEAD = r"(?:>|[ox](?=[\s|]))"
_LINK = re.compile(
    r"\s*(?:(?P<name>[\w-]+)@)?(?P<back>(?:<|(?<![\n\w])[ox](?=[-=.]+[ox]))(?=[-=]))?(?P<line>~~~+"
    rf"|(?:--+|==+|-?\.+-){_HEAD}|---+|===+|-\.+-"
    rf"""|(?:--|==|-\.)(?P<within>(?:"[^"]*"|[^\n"])+?)(?:(?:--+|==+|\.+-){_HEAD}|---+|===+|\.+-))"""
    r"""(?:[ \t]*\|(?P<after>(?:"[^"]*"|[^|"])*+)\|)?\s*"""
)
# Only the tags of HTML, since `List<int>` is a name.
_MARKUP = re.compile(
    r"(?i)</?(?:[abipsu]|big|center|code|div|em|font|h[1-6]|img|mark|small|span|strong|su[bp]|tt)(?:\s[^<>]*)?/?>"
    r"|\bfa[bklrs]?:fa-[\w-]+ ?"
)
_EMPHASIS = re.compile(r"(\*\*)(\S(?:.*?\S)?)\1")
_MARKDOWN_EMPHASIS = re.compile(r"(?<!\w)(__?|\*)(\S(?:.*?\S)?)\1(?!\w)")


class _Link(NamedTuple):
    tail: str
    head: str
    line: str
    text: str | None


@dataclass
class _Chart:
    nodes: dict[str, None] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    links: list[_Link] = field(default_factory=list)
    subgraphs: dict[str, list[str]] = field(default_factory=dict)
    link_names: set[str] = field(default_factory=set)
    open_subgraphs: list[tuple[str, list[str]]] = field(default_factory=list)
    owned: set[str] = field(default_factory=set)
    classes: dict[str, list[str]] = field(default_factory=dict)  # Of each node.
    styles: dict[tuple[str, str], dict[str, str]] = field(default_factory=dict)  # By the keyword and the name.

    def close_subgraph(self) -> None:
        """A node belongs to the first subgraph that names it. Mermaid takes each at its end, so an inner one first."""
        name, named = self.open_subgraphs.pop()
        own = [node for node in dict.fromkeys(named) if node not in self.owned and node != name]
        self.owned.update(own)
        self.subgraphs.setdefault(name, []).extend(own)
        if self.open_subgraphs:
            self.open_subgraphs[-1][1].append(name)

    def note_style(self, statement: str) -> None:
        keyword, names, rest = (*re.sub(r"\s*,\s*", ",", statement).split(maxsplit=2), "", "")[:3]
        for name in names.split(","):
            if keyword == "class":
                self.classes.setdefault(name, []).extend(rest.strip().split(","))
            elif keyword in ("style", "classDef", "linkStyle"):
                self.styles.setdefault((keyword, name), {}).update(
                    re.findall(r"([\w-]+)\s*:\s*(\w+\(.*?\)|[^,\s]+)", rest)
                )

    def color(self, node: str) -> str | None:
        """Its own style overrules its classes, and those the default. An outline counts where there is no filling."""
        style: dict[str, str] = {}
        for key in (*(("classDef", name) for name in ("default", *self.classes.get(node, ()))), ("style", node)):
            style |= self.styles.get(key, {})
        return colors.parse(style.get("fill")) or colors.parse(style.get("stroke"))

    def link_style(self, number: int) -> EdgeStyle:
        link = self.links[number]
        style = self.styles.get(("linkStyle", "default"), {}) | self.styles.get(("linkStyle", str(number)), {})
        dashes = "dotted" if link.line.startswith(("-.", ".")) else "solid"
        if re.search("[1-9]", style.get("stroke-dasharray", "")):
            dashes = "dashed"
        return EdgeStyle.of(link.text and _label(link.text), colors.parse(style.get("stroke")), dashes)


def read(text: str, options: Options) -> Reading:
    opening = re.match(OPENING, text)  # Without one, the format was named.
    chart = _parse(text, opening.end() if opening else 0)
    links = {i: link for i, link in enumerate(chart.links) if options.keep_hidden or not link.line.startswith("~")}
    if invisible := len(chart.links) - len(links):
        options.notes.append(f"left out {counted(invisible, 'invisible link')}")
    if any(link.line[-1] in "-=" for link in links.values()):
        doubt_undirected(options)
    groups = {name: members for name, members in chart.subgraphs.items() if name in chart.nodes and members}
    if groups:
        options.notes.append("a link to a subgraph is a link to each of its nodes")

    def members(end: str, depth: int = 0) -> list[str]:
        check("nesting", depth, "the flowchart", exact=False)
        inner = [x for node in chart.subgraphs.get(end, ()) for x in members(node, depth + 1)]
        return inner or ([end] if end in chart.nodes else [])

    arcs = [(arc, i) for i, link in links.items() for arc in product(members(link.tail), members(link.head))]
    nodes = [x for x in chart.nodes if x not in groups]
    return relation(
        "Mermaid flowchart",
        options,
        [arc for arc, _ in arcs],
        nodes,
        chart.labels,
        {x: chart.color(x) for x in nodes},
        styles=[chart.link_style(i) for _, i in arcs],
        direction=_DIRECTIONS.get(opening["direction"] if opening else "TB", "down"),
    )


def _parse(text: str, offset: int) -> _Chart:
    chart = _Chart()
    while (between := _BETWEEN.match(text, offset)) and (offset := between.end()) < len(text):
        if found := _STYLING.match(text, offset):
            chart.note_style(found[0])
            offset = found.end()
        elif found := _link_settings(text, offset, chart):
            offset = found.end()
        elif found := _SUBGRAPH.match(text, offset):
            chart.open_subgraphs.append((found[1] or f" {offset}", []))
            check("nesting", len(chart.open_subgraphs), "the file", exact=False)
            offset = found.end()
        elif text.startswith("end", offset) and _END.match(text, offset + len("end")) and chart.open_subgraphs:
            chart.close_subgraph()
            offset += len("end")
        else:
            offset = _statement(text, offset, chart)
    if chart.open_subgraphs:
        raise DiametralError(f"line {line_at(text, len(text.rstrip()))}: a subgraph has no 'end'")
    return chart


def _link_settings(text: str, offset: int, chart: _Chart) -> re.Match[str] | None:
    """`e1@{ ... }` looks like a node, and is none if a link has that name."""
    found = _NODE.match(text, offset)
    return found if found and found["data"] is not None and found["id"] in chart.link_names else None


def _statement(text: str, offset: int, chart: _Chart) -> int:
    tails, offset = _nodes(text, offset, chart)
    while link := _LINK.match(text, offset):
        if link["back"]:
            raise _not_understood(text, link.start("back"), "a link that points both ways has no lower end")
        chart.link_names.add(link["name"])
        heads, offset = _nodes(text, link.end(), chart)
        chart.links += [_Link(*ends, link["line"], link["after"] or link["within"]) for ends in product(tails, heads)]
        tails = heads
    if not _END.match(text, offset):
        raise _not_understood(text, offset, "a link such as --> was expected")
    return offset


def _nodes(text: str, offset: int, chart: _Chart) -> tuple[list[str], int]:
    """One node, or several joined by &."""
    nodes = []
    while True:
        if not (found := _NODE.match(text, offset)):
            raise _not_understood(text, offset, "a node was expected")
        nodes.append(node := found["id"])
        chart.nodes[node] = None
        check("elements", len(chart.nodes), "the flowchart", exact=False)
        if found["kind"]:
            chart.classes.setdefault(node, []).append(found["kind"])
        if chart.open_subgraphs:
            chart.open_subgraphs[-1][1].append(node)
        label = next((group for group in found.groups()[1:-2] if group is not None), None)
        if given := re.search(r'\blabel\s*:\s*("[^"]*"|[^,\n]*)', found["data"] or ""):
            label = given[1]
        if label is not None:
            chart.labels[node] = _label(label)
        if not (more := re.compile(r"[ \t]*&").match(text, found.end())):
            return nodes, found.end()
        offset = more.end()


def _label(written: str) -> str:
    """Mermaid has HTML tags, Markdown, icons, entities with # for &, and formulas between double dollar signs."""
    text = written.strip().removeprefix('"').removesuffix('"').removeprefix("`").removesuffix("`")
    text = _MARKUP.sub("", re.sub(r"(?i)\s*(?:<br\s*/?>|\\n(?![^$]*\$\$))\s*", "\n", text))
    if "$$" not in text:
        text = _EMPHASIS.sub(r"\2", _EMPHASIS.sub(r"\2", text))
        text = _MARKDOWN_EMPHASIS.sub(r"\2", text) if "`" in written[:3] else text
    text = re.sub(r"(?<!&)#(\w+);", lambda found: f"&{'#' * found[1].isdigit()}{found[1]};", text)
    return html.unescape(text).replace("$$", "$").strip()


def _not_understood(text: str, offset: int, reason: str) -> DiametralError:
    line = text[text.rfind("\n", 0, offset) + 1 :].partition("\n")[0]
    return DiametralError(f"line {line_at(text, offset)}, {quoted(line.strip())}: {reason}")
