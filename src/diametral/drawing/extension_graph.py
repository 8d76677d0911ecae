"""A picture of the linear extension graph."""

from typing import Any

from diametral.drawing.drawing import Drawing
from diametral.drawing.pipeline import draw
from diametral.order.extensions import distance, extension_graph
from diametral.order.named import Extension
from diametral.order.poset import Poset
from diametral.search.solving import solve

_MARK = "#e5484d"
_MOST_LABELLED = 130  # In a graph of more extensions, only the marked pair has labels, since no page holds them all.
_TIME_LIMIT = 1  # Seconds to search for the pair that places the graph's nodes. It only serves the looks.


def marked_graph(order: Poset, max_extensions: int) -> tuple[Any, tuple[Extension, Extension]]:
    """The graph, with the attributes `label` and `diametral` on its nodes; and the diametral pair that they mark."""
    order._skeleton.require_matrix()
    graph = extension_graph(order, max_extensions=max_extensions)
    result = solve(order, time_limit=None)
    if not result.optimal:  # Only Ctrl-C ends the search before the proof, and its pair need not be diametral.
        raise KeyboardInterrupt
    pair = result.pair
    assert pair is not None
    name = dict(zip(order, order._shown_names, strict=True))
    gap = "" if all(len(text) == 1 for text in name.values()) else " "
    for line, attributes in graph.nodes(data=True):
        attributes.update(label=gap.join(name[x] for x in line), diametral=line in pair)
    return graph, pair


def picture_of(graph: Any, pair: tuple[Extension, Extension]) -> Drawing:
    level = {line: distance(pair[0], line) for line in graph}
    arcs = (sorted(edge, key=level.__getitem__) for edge in graph.edges)
    labels = {
        line: text if len(graph) <= _MOST_LABELLED or line in pair else "" for line, text in graph.nodes(data="label")
    }
    return draw(
        Poset.from_relations(arcs, graph, labels=labels),
        colors=dict.fromkeys(pair, _MARK),
        layout="page",
        time_limit=_TIME_LIMIT,
        group=False,
    )
