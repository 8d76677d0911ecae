"""A picture of the linear extension graph."""

from typing import Any

from diametral.api.arguments import OrderLike, as_order
from diametral.drawing.draw import draw
from diametral.drawing.drawing import Drawing
from diametral.order.extensions import distance, extension_graph
from diametral.order.poset import Extension, Poset
from diametral.search.solving import solve

_MARK = "#e5484d"
_MOST_LABELLED = 130


def marked_graph(order: Poset, max_extensions: int) -> tuple[Any, tuple[Extension, Extension]]:
    """The graph, with the attributes `label` and `diametral` on its nodes; and the diametral pair that they mark."""
    graph = extension_graph(order, max_extensions=max_extensions)
    pair = solve(order, time_limit=None).pair
    assert pair is not None
    name = dict(zip(order, order._shown_names, strict=True))
    gap = "" if all(len(text) == 1 for text in name.values()) else " "
    for line, attributes in graph.nodes(data=True):
        attributes.update(label=gap.join(name[x] for x in line), diametral=line in pair)
    return graph, pair


def draw_extension_graph(order: OrderLike, *, max_extensions: int = 5000) -> Drawing:
    """Draw the linear extension graph, with a diametral pair in red.

    Its edges are directed away from the first of the pair, which makes it the diagram of an order on the extensions.
    Past 130 extensions, only those two are labelled.

    Parameters
    ----------
    order
        The order; or a path, a family's name, a `Context` or a networkx `DiGraph` that stands for one.
    max_extensions
        The most nodes that it may have.

    Returns
    -------
    Drawing
        The picture. Its `result` is about the order on the extensions.

    Raises
    ------
    LimitError
        If the order has more extensions.

    Notes
    -----
    It costs as much as drawing an order with one element for each extension.

    Examples
    --------
    >>> from diametral import families
    >>> len(draw_extension_graph(families.chevron()).pos)
    22
    """
    order = as_order(order)
    return picture_of(*marked_graph(order, max_extensions))


def picture_of(graph: Any, pair: tuple[Extension, Extension]) -> Drawing:
    level = {line: distance(pair[0], line) for line in graph}
    arcs = (sorted(edge, key=level.__getitem__) for edge in graph.edges)
    labels = {
        line: text if len(graph) <= _MOST_LABELLED or line in pair else "" for line, text in graph.nodes(data="label")
    }
    return draw(
        Poset.from_relations(arcs, graph, labels=labels), colors=dict.fromkeys(pair, _MARK), time_limit=1, group=False
    )
