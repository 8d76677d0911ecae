"""Graphviz DOT. The order is what a reader of the picture sees: not what only steers the layout, and not markup."""

import html
import re
from collections.abc import Mapping

from diametral._text import counted, listed, quoted
from diametral.formats.claims.found_orders import Reading, check_arrowheads, doubt_undirected, relation
from diametral.formats.options import Options
from diametral.formats.relations import dot_parser
from diametral.formats.relations.dot_parser import COMMENTS, Attributes, AttributeValue, Cluster, DotGraph, setting
from diametral.formats.text import colors
from diametral.order.edge_styles import PLAIN, EdgeStyle
from diametral.order.marks import RANKDIRS

OPENING = (
    rf"(?i:{COMMENTS}(?:strict\s+)?(?:di)?graph\b{COMMENTS}"
    rf'(?:[\w.]+|"(?:[^"\\]|\\.)*+")?{COMMENTS}\{{)'
)

DAGITTY_OPENING = rf"{COMMENTS}(?:strict\s+)?(?:p?dag|[mp]ag)\b(?:\s+\w+)?\s*\{{"
Edge = tuple[str, str, Attributes]

_NO_COLOUR = re.compile(r"transparent|none|invis|#[0-9a-f]{6}00")
_SAME_COLOURS = {
    "white": ("#fff", "#ffffff", "#ffffffff", "gray100", "grey100"),
    "black": ("#000", "#000000", "#000000ff", "gray0", "grey0"),
}
_LEGEND = re.compile(r"l[eé]gend|(?<![a-z])key(?![a-z])")
_BUILD_GRAPHS = ("snakemake_dag", "ninja")  # These tools name their graphs so, and point from input to output.
_BORDERLESS = ("plaintext", "plain", "none")
# A formula has no space just inside its dollar signs, and no digit after it; prices such as "$5\n$6" are none.
_ESCAPE = re.compile(r"(?P<formula>\$(?!\s)[^$]+(?<!\s)\$(?![0-9]))|\\(.)|&#?\w{1,8};")
_IN_FORMULA = re.compile(r"\\([a-zA-Z]+|.)|&#?\w{1,8};")
_TAG = re.compile(r"<\s*(/?\w*)[^>]*>")
_PARTING_TAGS = {"br": "\n", "/tr": "\n", "hr": "\n", "/td": " ", "vr": " "}  # Other tags may stand within a word.
_FIELD = re.compile(r"(?s)(?:\\.|[^\\{}|])+")
# An id is shown where there is no label. It may be a path such as `src\lib`, whose letters keep their backslashes.
_ESCAPE_IN_ID = re.compile(r"(?P<line_break>\\n|\\[lr](?![a-z]))|\\(\W)")
_PATH = re.compile(r"[A-Za-z]:\\")
_PORT = re.compile(r"(?<!\\)<[^<>]*>")


def read(text: str, options: Options, *, dagitty: bool = False) -> Reading:
    if options.index is None:
        dot_parser.check_size(text)
    graph = options.choose(list(dot_parser.graphs(text, dagitty=dagitty)), "graph")
    if not graph.directed:
        doubt_undirected(options)
    if graph.strict:  # An edge that is named again is the same edge.
        merged: dict[tuple[str, str], Attributes] = {}
        for tail, head, attributes in graph.edges:
            merged[tail, head] = merged.get((tail, head), {}) | attributes
        graph.edges = [(*ends, attributes) for ends, attributes in merged.items()]
    nodes, edges = (list(graph.nodes), graph.edges) if options.keep_hidden else visible(graph, options)
    arcs = [(tail, head) for tail, head, _ in edges]
    heads = {_arrowheads(given) for tail, head, given in edges if tail != head}
    points_back = graph.directed and check_arrowheads(heads, options)
    if any("lhead" in given or "ltail" in given for _, _, given in edges if given):
        options.doubt("some edges are drawn to whole clusters, by lhead or ltail", "each between just its two nodes")
    if graph.symmetric:
        options.notes.append(f"left out {counted(graph.symmetric, 'edge')} such as <-> and --, which give no order")
    labels = {x: shown(x, graph) for x in nodes if graph.nodes[x] or "\\" in x}
    rankdir = graph.attributes.get("rankdir", AttributeValue("TB")).text
    return relation(
        "dagitty graph" if dagitty else "DOT graph",
        options,
        arcs,
        nodes,
        {x: text for x, text in labels.items() if text != x},
        {x: _color(graph.nodes[x]) for x in nodes},
        styles=[_style(edge, graph) for edge in edges],
        direction=None if dagitty else next((way for way, own in RANKDIRS.items() if own == rankdir), "down"),
        points_back=points_back,
        meaning="needs" if graph.name in _BUILD_GRAPHS else "graph",
    )


def _style(edge: Edge, graph: DotGraph) -> EdgeStyle:
    if (attributes := edge[2]).keys().isdisjoint(("label", "xlabel", "color", "style")):
        return PLAIN
    tail, head = _shown_id(edge[0], graph), _shown_id(edge[1], graph)
    names = {"T": tail, "H": head, "E": f"{tail}{'->' if graph.directed else '--'}{head}", "G": graph.name}
    texts = (_text(attributes[key], names).strip() for key in ("label", "xlabel") if key in attributes)
    color = setting(attributes, "color")
    return EdgeStyle.of(
        next(filter(None, texts), None),
        colors.of_graphviz(color, setting(attributes, "colorscheme")) if color else None,
        setting(attributes, "style"),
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


def visible(graph: DotGraph, options: Options) -> tuple[list[str], list[Edge]]:
    legend = {node for cluster in graph.clusters if _is_legend(cluster, graph, options) for node in cluster.members}
    if legend:
        options.notes.append("left out the legend")
    nodes = [node for node in graph.nodes if node not in legend]
    background = _backgrounds(graph)
    edges = [edge for edge in graph.edges if legend.isdisjoint(edge[:2])]
    blends_in = [_colour(given, "color") == background[x] == background[y] for x, y, given in edges]
    if all(blends_in):  # Then the picture is meant for another background.
        blends_in = [False] * len(edges)
    arcs: list[Edge] = []
    hidden: list[Edge] = []
    for (tail, head, attributes), blends in zip(edges, blends_in, strict=True):
        (hidden if attributes and (blends or _is_not_drawn(attributes)) else arcs).append((tail, head, attributes))

    def has_no_border(node: str) -> bool:
        given = graph.nodes[node]
        blends = _colour(given, "color") == background[node]
        return blends or _has_no_line(given) or setting(given, "shape") in _BORDERLESS

    left_out = {node for node in nodes if "invis" in setting(graph.nodes[node], "style")}
    # A ruler is a line of bare labels, held together by hidden edges alone, beside nodes that look otherwise.
    if hidden and not all(map(has_no_border, joined := {node for arc in arcs for node in arc[:2]})):
        left_out |= {node for arc in hidden for node in arc[:2] if node not in joined and has_no_border(node)}
    if hidden or left_out:
        what = [counted(len(hidden), "invisible edge")] if hidden else []
        what += [f"the invisible or ruler nodes {listed(x for x in nodes if x in left_out)}"] if left_out else []
        options.notes.append(f"left out {' and '.join(what)}, which only steer the layout")
    return [node for node in nodes if node not in left_out], _bypassed(arcs, left_out)


def _is_legend(cluster: Cluster, graph: DotGraph, options: Options) -> bool:
    """A box that is called just so, and that no visible edge leaves. If its title says more, that is a doubt."""
    titles = (re.sub(r"^cluster[\W_]*", "", cluster.name.lower()), setting(cluster.attributes, "label").rstrip(":"))
    if not any(map(_LEGEND.search, titles)) or len(cluster.members) == len(graph.nodes):
        return False
    if not all((x in cluster.members) == (y in cluster.members) or _is_not_drawn(given) for x, y, given in graph.edges):
        return False
    if "legend" not in titles:
        title = quoted(titles[1] or cluster.name)
        options.doubt(f"the cluster {title} may be a legend; if so, label it just 'Legend'", "its nodes as elements")
    return "legend" in titles


def _backgrounds(graph: DotGraph) -> dict[str, str | None]:
    """The colour on which each node lies. On a transparent graph that is not known."""
    page = _colour(graph.attributes, "bgcolor") or "white"
    found: dict[str, str | None] = dict.fromkeys(graph.nodes, None if _NO_COLOUR.fullmatch(page) else page)
    for cluster in reversed(graph.clusters):
        fill = _colour(cluster.attributes, "bgcolor")
        if "filled" in setting(cluster.attributes, "style"):
            fill = (
                _colour(cluster.attributes, "fillcolor") or _colour(cluster.attributes, "color") or fill or "lightgrey"
            )
        if fill and not _NO_COLOUR.fullmatch(fill):
            found |= dict.fromkeys(cluster.members, fill)
    return found


def _colour(attributes: Attributes, key: str) -> str:
    given = setting(attributes, key)
    return next((name for name, others in _SAME_COLOURS.items() if given in others), given) if given else ""


def _has_no_line(attributes: Attributes) -> bool:
    return "invis" in setting(attributes, "style") or bool(_NO_COLOUR.fullmatch(setting(attributes, "color")))


def _is_not_drawn(edge: Attributes) -> bool:
    is_thin = bool(re.fullmatch(r"0+\.?0*", setting(edge, "penwidth"))) and setting(edge, "arrowhead") == "none"
    return is_thin or _has_no_line(edge)


def _bypassed(arcs: list[Edge], junctions: set[str]) -> list[Edge]:
    """The arcs, with those that run through invisible nodes joined up as their last part, with any label."""
    onward: dict[str, list[Edge]] = {node: [] for node in junctions}
    for arc in arcs:
        if arc[0] in junctions:
            onward[arc[0]].append(arc)
    result = []
    for arc in arcs:
        waiting, seen = [] if arc[0] in junctions else [arc], set()
        while waiting:
            _, node, attributes = waiting.pop()
            if node not in junctions:
                result.append((arc[0], node, attributes))
            elif node not in seen:
                seen.add(node)
                said = {key: value for key, value in attributes.items() if key in ("label", "xlabel")}
                waiting += [(node, head, said | own) for _, head, own in onward[node]]
    return result


def shown(node: str, graph: DotGraph) -> str:
    """`xlabel` stands beside a node, and names it if it shows nothing else."""
    attributes, names = graph.nodes[node], {"N": _shown_id(node, graph), "E": "", "G": graph.name}
    is_record = setting(attributes, "shape") in ("record", "mrecord")
    text = _text(attributes["label"], names, is_record=is_record) if "label" in attributes else names["N"]
    is_blank = not text.strip() or (setting(attributes, "shape") == "point" and "label" not in attributes)
    return _text(attributes["xlabel"], names) if is_blank and "xlabel" in attributes else text


def _shown_id(node: str, graph: DotGraph) -> str:
    if node not in graph.written or "$" in node or _PATH.match(node):
        return node
    return _ESCAPE_IN_ID.sub(lambda found: "\n" if found["line_break"] else found[2], graph.written[node])


def _text(value: AttributeValue, names: Mapping[str, str], *, is_record: bool = False) -> str:
    r"""`names` has what escapes such as `\N` stand for."""
    if value.markup:
        bare = _TAG.sub(lambda tag: _PARTING_TAGS.get(tag[1].lower(), ""), " ".join(value.text.split()))
        fields = re.split("[{}|]", bare) if is_record and "<table" not in value.text.lower() else [bare]
        return next(filter(None, (_tidy(html.unescape(field)) for field in fields)), "")
    if not is_record:
        return _expanded(value.text, names)
    bare_fields = (re.sub(r"\\([{}|<> ])", r"\1", _PORT.sub("", field)) for field in _FIELD.findall(value.text))
    return next(filter(None, (_tidy(_expanded(field, names)) for field in bare_fields)), "")


def _tidy(text: str) -> str:
    return "\n".join(filter(None, (" ".join(line.split()) for line in text.split("\n"))))


def _expanded(text: str, names: Mapping[str, str]) -> str:
    r"""As Graphviz shows it; but in a formula, `\lambda` is a command, and no line break before 'ambda'."""
    escapes = {**names, "n": "\n", "l": "\n", "r": "\n", '"': '"', "\\": "\\"}

    def expanded(found: re.Match[str]) -> str:
        if found.lastgroup == "formula":
            return _IN_FORMULA.sub(expanded, found[0])
        if found[0][0] == "&":
            return html.unescape(found[0])
        return escapes.get(found[0][1:], found[0] if found.re is _IN_FORMULA else found[0][1:])

    return _ESCAPE.sub(expanded, text)
