"""What a layout says about its edges: the implied arcs that it draws, their styles, and where their labels stand."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from diametral._text import quoted
from diametral.checking.demands import Wrong, require
from diametral.checking.orders import Order, has

Edge = tuple[str, str]

_ROUNDING = 0.05  # A label may be off by so many points, since its box is saved with two decimals.


def named(edge: Edge) -> str:
    return f"from {quoted(edge[0])} to {quoted(edge[1])}"


def leaders(layout: Mapping[str, Any]) -> dict[str, str]:
    """For each node, the first member of its group; or itself."""
    grouped = {member: group["members"][0] for group in layout.get("groups", ()) for member in group["members"]}
    return {node["id"]: grouped.get(node["id"], node["id"]) for node in layout["nodes"]}


def styles(layout: Mapping[str, Any]) -> dict[Edge, tuple[str | None, str | None, str]]:
    """The label, the colour and the dashes of each cover and implied arc."""
    stated = {(own["lower"], own["upper"]): own for own in layout.get("edge_styles", ())}
    require(len(stated) == len(layout.get("edge_styles", ())), "an edge has two styles")
    found = {}
    for lower, upper in (*layout["edges"], *layout.get("implied", ())):
        own = stated.pop((lower, upper), {})
        found[lower, upper] = own.get("label") or None, own.get("color"), own.get("style", "solid")
    for edge in stated:
        raise Wrong(f"it has a style for an edge {named(edge)}, and no such edge")
    return found


def check_implied(order: Order, names: Sequence[str], layout: Mapping[str, Any]) -> None:
    """`order` is on the nodes that are shown."""
    require("implied" not in layout or layout.get("layout") == "flow", "only the layout 'flow' has 'implied' arcs")
    number, seen = {name: x for x, name in enumerate(names)}, set(map(tuple, layout["edges"]))
    for lower, upper in layout.get("implied", ()):
        is_below = lower in number and upper in number and has(order.up[number[lower]], number[upper])
        require(is_below, f"the covers do not imply the arc {named((lower, upper))}")
        require((lower, upper) not in seen, f"the implied arc {named((lower, upper))} is a cover, or comes twice")
        seen.add((lower, upper))


def check_styles(layout: Mapping[str, Any]) -> None:
    """Each belongs to an edge. The one line that is drawn for a group says what the edge of each member does."""
    said, leader = styles(layout), leaders(layout)
    members = {group["members"][0]: group["members"] for group in layout.get("groups", ())}
    checked = set()
    for (lower, upper), style in said.items() if members else ():
        if (drawn := (leader[lower], leader[upper])) not in checked:
            checked.add(drawn)
            others = ((x, y) for x in members.get(drawn[0], [lower]) for y in members.get(drawn[1], [upper]))
            for other in (other for other in others if said.get(other) != style):
                raise Wrong(f"one line stands for the edges {named((lower, upper))} and {named(other)}, which differ")


def check_labels(layout: Mapping[str, Any], line_of: Callable[[Edge], Any]) -> None:
    """`line_of` gives the two ends of each straight piece of a drawn edge, on the page."""
    if not layout.get("edge_labels"):
        return
    said, leader, seen = styles(layout), leaders(layout), set()
    texts = [label["box"] for node in layout["nodes"] for label in node.get("labels", ())]
    texts += [group["box"] for group in layout.get("groups", ())]
    boxes = np.array([*texts, *(label["box"] for label in layout["edge_labels"])], float).reshape(-1, 2, 2)
    for i, label in enumerate(layout["edge_labels"], len(texts)):
        edge, (low, high) = (label["lower"], label["upper"]), boxes[i]
        require(edge in said and said[edge][0], f"it places a label {named(edge)}, where no edge has one")
        require((drawn := (leader[edge[0]], leader[edge[1]])) not in seen, f"the edge {named(edge)} has two labels")
        seen.add(drawn)
        is_on_edge = (low < high).all() and _distance((low + high) / 2, line_of(drawn)) <= _ROUNDING
        require(is_on_edge, f"the label of the edge {named(edge)} is not on that edge")
        overlaps = ((boxes[:i, 0] < high - _ROUNDING) & (low + _ROUNDING < boxes[:i, 1])).all(axis=1)
        require(not overlaps.any(), f"the label of the edge {named(edge)} lies on another text")


def _distance(point: Any, pieces: Any) -> float:
    starts, ways = pieces[:, 0], pieces[:, 1] - pieces[:, 0]
    shares = ((point - starts) * ways).sum(axis=1) / np.maximum((ways**2).sum(axis=1), _ROUNDING**2)
    return float(np.linalg.norm(starts + shares.clip(0, 1)[:, None] * ways - point, axis=1).min())
