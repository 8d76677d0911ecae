"""Graphviz DOT. The order is what a reader of the picture sees, so what only steers the layout is left out."""

from dataclasses import replace

from diametral._text import counted
from diametral.formats.claims.found_orders import Reading, check_arrowheads, doubt_undirected, relation
from diametral.formats.options import Options
from diametral.formats.relations import dot_labels, dot_parser, dot_tokens, dot_visibility
from diametral.formats.relations.dot_parser import Attributes, setting
from diametral.formats.relations.dot_tokens import COMMENTS
from diametral.formats.text import colors

OPENING = (
    rf"(?i:{COMMENTS}(?:strict\s+)?(?:di)?graph\b{COMMENTS}"
    rf'(?:[\w.]+|"(?:[^"\\]|\\.)*+")?{COMMENTS}\{{)'
)

DAGITTY_OPENING = rf"{COMMENTS}(?:strict\s+)?(?:p?dag|[mp]ag)\b(?:\s+\w+)?\s*\{{"


def read(text: str, options: Options, *, dagitty: bool = False) -> Reading:
    if options.index is None:
        dot_tokens.check_size(text)
    graph = options.choose(list(dot_parser.graphs(text, dagitty=dagitty)), "graph")
    if not graph.directed:
        doubt_undirected(options)
    if graph.strict:  # An edge that is named again is the same edge.
        merged: dict[tuple[str, str], Attributes] = {}
        for tail, head, attributes in graph.edges:
            merged[tail, head] = merged.get((tail, head), {}) | attributes
        graph.edges = [(*ends, attributes) for ends, attributes in merged.items()]
    nodes, edges = (list(graph.nodes), graph.edges) if options.keep_hidden else dot_visibility.visible(graph, options)
    arcs = [(tail, head) for tail, head, _ in edges]
    if graph.directed:
        check_arrowheads({_arrowheads(given) for tail, head, given in edges if tail != head}, options)
    if graph.symmetric:
        options.notes.append(f"left out {counted(graph.symmetric, 'edge')} such as <-> and --, which give no order")
    labels = {x: dot_labels.shown(graph.nodes[x], x, graph.name) for x in nodes if graph.nodes[x] or "\\" in x}
    reading = relation(
        "dagitty graph" if dagitty else "DOT graph",
        options,
        arcs,
        nodes,
        {x: text for x, text in labels.items() if text != x},
        {x: _color(graph.nodes[x]) for x in nodes},
    )
    return replace(
        reading,
        drawn_downward=bool(arcs) and not dagitty and setting(graph.attributes, "rankdir") not in ("bt", "lr", "rl"),
    )


def _arrowheads(edge: Attributes) -> tuple[bool, bool]:
    way = setting(edge, "dir") or "forward"
    first = way in ("back", "both") and setting(edge, "arrowtail") != "none"
    return first, way in ("forward", "both") and setting(edge, "arrowhead") != "none"


def _color(attributes: Attributes) -> str | None:
    """That of its filling, or else of its outline or its text. Black lines and white paper mark nothing."""
    is_filled = any(style in setting(attributes, "style") for style in ("filled", "radial", "striped", "wedged"))
    fill = (setting(attributes, "fillcolor") or setting(attributes, "color")) if is_filled else ""
    for text, plain in (
        (fill, ["#ffffff"]),
        *((setting(attributes, key), ["#000000", "#ffffff"]) for key in ("color", "fontcolor")),
    ):
        if text and (color := colors.of_graphviz(text, setting(attributes, "colorscheme"))) and color not in plain:
            return color
    return None
