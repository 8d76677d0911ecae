"""GML, through networkx. As there, labels are the names; unless some are missing or repeated."""

import re
from functools import partial

from diametral._limits import check
from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.claims.found_orders import Reading, check_arrowheads, doubt_undirected, note_groups, relation
from diametral.formats.options import Options
from diametral.formats.text import colors
from diametral.order.edge_styles import EdgeStyle

OPENING = r"""(?:\s|#.*|(?:Creator|Version)\s+(?:"[^"]*"|\S+))*+graph\s*\["""

_TOKEN = re.compile(r'"[^"]*"|#.*|\bnode\s*\[|[][]|\b(?:directed|multigraph)\s+[01]\b')
_LONGEST_MESSAGE = 150  # Characters of the parser's message that are passed on. It may quote a whole line.


def read(text: str, options: Options) -> Reading:
    import networkx

    prepared, directed = _prepared(text)
    try:
        graph = networkx.parse_gml(prepared, label=None)
    except Exception as error:  # networkx passes on whatever a bad value raises.
        message = re.sub(r" at \(([0-9]+), [0-9]+\)", r" in line \1", str(error))
        raise DiametralError(f"bad GML: {quoted(message, _LONGEST_MESSAGE)}") from None
    if not directed:
        doubt_undirected(options)
    back = check_arrowheads({_arrowheads(data.get("graphics")) for _, _, data in graph.edges(data=True)}, options)
    groups = {x: data.get("label", x) for x, data in graph.nodes(data=True) if data.get("isGroup")}
    unused = [x for x in groups if not graph.degree(x)]
    graph.remove_nodes_from(unused)
    note_groups(len(unused), [text for x, text in groups.items() if x in graph], options)
    texts = {x: data.get("label", data.get("name")) for x, data in graph.nodes(data=True)}
    labels = {x: str(text) for x, text in texts.items() if text is not None}
    fills = {x: colors.of_record(data) for x, data in graph.nodes(data=True)}
    styles = [EdgeStyle.of(own.get("label"), colors.of_record(own), own.get("style")) for *_, own in graph.edges.data()]
    read = partial(relation, "GML graph", options, styles=styles, points_back=back)
    if len(set(labels.values())) == len(graph):
        arcs = ((labels[x], labels[y]) for x, y in graph.edges())
        return read(arcs, labels.values(), colors={labels[x]: fills[x] for x in graph})
    return read(graph.edges(), graph.nodes, labels, fills)


def _arrowheads(graphics: object) -> tuple[bool, bool]:
    """As yEd writes them."""
    if not isinstance(graphics, dict):
        return False, True
    sides = (("sourceArrow", "first"), ("targetArrow", "last"))
    first, second = (graphics.get(key, "none") != "none" or graphics.get("arrow") in (x, "both") for key, x in sides)
    return first, second


def _prepared(text: str) -> tuple[str, bool]:
    """The text in ASCII and as a directed multigraph, so that every edge stays as written; and if it was directed."""
    depth, nodes, directed = 0, 0, False

    def rewritten(token: re.Match[str]) -> str:
        nonlocal depth, nodes, directed
        if token[0][0] in "dm":
            directed |= depth == 1 and token[0][0] + token[0][-1] == "d1"
            return "" if depth == 1 else token[0]
        if token[0][0] in "n[":
            depth, nodes = depth + 1, nodes + (token[0][0] == "n")
            check("nesting", depth, "the file", exact=False)
            check("elements", nodes, "the graph", exact=False)
            return "[ directed 1 multigraph 1 " if depth == 1 else token[0]
        depth -= token[0] == "]"
        return token[0]

    return _TOKEN.sub(rewritten, text).encode("ascii", "xmlcharrefreplace").decode(), directed
