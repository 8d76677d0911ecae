"""What a reader of a DOT picture takes for the graph: not the invisible edges and nodes, the rulers or a legend."""

import re

from diametral._text import counted, listed, quoted
from diametral.formats.options import Options
from diametral.formats.relations.dot_parser import Attributes, Cluster, DotGraph, setting

Edge = tuple[str, str, Attributes]

_NO_COLOUR = re.compile(r"transparent|none|invis|#[0-9a-f]{6}00")
_SAME_COLOURS = {
    "white": ("#fff", "#ffffff", "#ffffffff", "gray100", "grey100"),
    "black": ("#000", "#000000", "#000000ff", "gray0", "grey0"),
}
_LEGEND = re.compile(r"l[eé]gend|(?<![a-z])key(?![a-z])")
_BORDERLESS = ("plaintext", "plain", "none")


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
    """The arcs, with those that run through invisible nodes joined up. They have the head of their last part."""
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
                waiting += onward[node]
    return result
