"""Reading back a saved layout. Every version that was ever written stays readable."""

import re
import warnings
from collections.abc import Mapping
from dataclasses import replace
from operator import attrgetter
from typing import Any, TypeGuard, get_args

from diametral._text import quoted
from diametral.checking import edges as edge_checks
from diametral.checking import figures
from diametral.checking.demands import Wrong
from diametral.checking.records import BOX, NUMBER, check_layout_keys, check_optional_layout_keys
from diametral.checking.results import own_order
from diametral.drawing.drawing import LAYOUT_VERSION, Drawing
from diametral.drawing.labels import placement
from diametral.drawing.labels.blocks import stacked
from diametral.drawing.labels.captions import measured
from diametral.drawing.labels.restyling import restyled
from diametral.drawing.labels.spots import Spot
from diametral.drawing.pipeline import checked_style, draw
from diametral.drawing.scene import (
    ConceptNames,
    Edge,
    EdgeLabel,
    Ends,
    Frame,
    Group,
    Label,
    Layout,
    Node,
    Role,
    Scene,
    printable,
    with_shares,
)
from diametral.drawing.typesetting.legend import Legend
from diametral.errors import DiametralError
from diametral.order.edge_styles import PLAIN, EdgeStyle
from diametral.order.marks import Marks
from diametral.order.numbered import NumberedPairs
from diametral.order.poset import Poset
from diametral.search.result import FORMAT, Result
from diametral.search.result_records import check_version, result_of

_MOST_LENGTH = 1e6  # A saved length or factor must be less than this. No figure has one, so it would be damage.


def is_layout(data: bytes) -> bool:
    bare = data.replace(b"\0", b"")  # In UTF-16 too.
    return b'"layout_version"' in bare and f'"{FORMAT}"'.encode() in bare


def drawing_of(record: Mapping[str, Any]) -> Drawing:
    match record:
        case {"nodes": list(listed), "edges": list(edges), "style": dict(style)}:
            check_version(record.get("layout_version"), LAYOUT_VERSION)
        case _:
            raise DiametralError("not a layout, which has 'nodes', 'edges' and 'style'; draw -o x.json writes one")
    try:
        check_optional_layout_keys(record)
    except Wrong as fault:
        raise DiametralError(str(fault)) from None
    frame, nodes = _frame(record), {node.id: node for node in map(_node, listed)}
    ends = {
        end: _node(item | {"x": 0, "y": 0}) for end, item in record.get("trimmed", {}).items() if end in Ends._fields
    }
    trimmed = Ends(**ends)
    order = _order(record, nodes, _edges(edges, nodes, frame), trimmed)
    placed = with_shares([nodes[x] for x in order if x in nodes])
    number = {node.id: i for i, node in enumerate(placed)}
    labels = [label for item in listed for label in _labels(item, number[item["id"]])]
    checked = checked_style(style.get("labels"), style.get("font_size"), style.get("math"))
    radius, legend = record.get("radius"), record.get("legend")
    scene = Scene(
        nodes=tuple(placed),
        edges=tuple((number[x], number[y]) for x, y in order.covers if x in number and y in number),
        labels=tuple(sorted(labels, key=attrgetter("node"))),
        style=checked,
        frame=frame,
        radius=radius if _is_positive(radius) else placement.radius_for(placed),
        groups=_groups(record, order, placed),
        trimmed=trimmed,
        legend=legend
        and Legend(printable(legend["title"]), tuple((printable(text), color) for text, color in legend["entries"])),
    )
    order, scene = _with_edges(order, scene, record)
    order = order._marked(order._marks._replace(title=record.get("title"), meaning=record.get("meaning", "order")))
    result, show_false = result_of(record, order), record.get("show_false", False)
    if frame.layout == "flow":
        scene = _with_boxes(scene, record)
    kept = restyled(scene, trimmed.around(placed), checked, order._edge_styles())
    if kept is None or (frame.layout == "flow" and len(kept.boxes) < len(placed)):
        return draw(Drawing._of(result, scene), layout="flow", font_size=checked.font_size, show_false=show_false)
    return Drawing._of(*_as_drawn(result, kept, record), show_false=show_false)


def _with_edges(order: Poset, scene: Scene, record: Mapping[str, Any]) -> tuple[Poset, Scene]:
    """With the implied arcs and the styles; and with the edges' labels, unless a move has left them behind."""
    try:
        if "implied" in record:
            edge_checks.check_implied(*figures.without_trimmed(own_order(order), order.names, record), record)
        edge_checks.check_styles(record)
    except Wrong as fault:
        raise DiametralError(str(fault)) from None
    edges = {*order.covers, *map(tuple, record.get("implied", ()))}  # An edge that was added by hand may be no cover.
    stated = ((edge, EdgeStyle.of(*own)) for edge, own in edge_checks.styles(record).items() if own != PLAIN)
    styles = {edge: own for edge, own in stated if own != PLAIN and edge in edges}
    arcs = [order._numbers(arc) for arc in record.get("implied", ())]
    order = order._marked(
        Marks(edge_styles=styles, arcs=NumberedPairs.among(order.elements, arcs) if "implied" in record else None)
    )
    number = {node.id: i for i, node in enumerate(scene.nodes)}

    def drawn(label: Mapping[str, Any]) -> Edge:
        return scene.leaders[number[label["lower"]]], scene.leaders[number[label["upper"]]]

    labels = [label for label in record.get("edge_labels", ()) if (label["lower"], label["upper"]) in styles]
    try:
        if labels and scene.frame.layout != "flow":
            check_layout_keys(record)
            figures.check_edge_labels(record)
    except Wrong:
        labels = []
    return order, replace(
        scene,
        implied=tuple((number[x], number[y]) for x, y in record["implied"]) if "implied" in record else None,
        edge_styles={(number[x], number[y]): own for (x, y), own in styles.items()},
        edge_labels=tuple(EdgeLabel(drawn(own), tuple(own["lines"]), tuple(own["box"])) for own in labels),
    )


def _with_boxes(scene: Scene, record: Mapping[str, Any]) -> Scene:
    """And with their routes; or with neither, if these no longer fit together."""
    try:
        check_layout_keys(record)
        figures.routed_lines(record)
    except Wrong as fault:
        warnings.warn(f"the layout was changed: {fault}. It is laid out anew", stacklevel=4)
        return scene
    number = {node.id: i for i, node in enumerate(scene.nodes)}
    boxes = dict(scene.group_boxes)
    labels = [label for label in scene.labels if label.node in boxes]
    for item in record["nodes"]:
        if (i := number[item["id"]]) not in boxes:
            boxes[i] = tuple(item["labels"][0]["box"])
            labels += _within_box(i, scene, item["labels"][0])
    routes = {
        (scene.leaders[number[route["lower"]]], scene.leaders[number[route["upper"]]]): tuple(
            map(tuple, route["points"])
        )
        for route in record["routes"]
    }
    ordered = tuple(sorted(labels, key=attrgetter("node")))
    return replace(scene, labels=ordered, boxes=tuple(boxes[i] for i in range(len(boxes))), routes=routes)


def _within_box(i: int, scene: Scene, label: Mapping[str, Any]) -> list[Label]:
    """A concept's one label holds its attributes and its objects."""
    lines, count = tuple(label["lines"]), label.get("attribute_lines")
    parts: dict[Role, tuple[str, ...]] = {"name": lines}
    if count is not None:
        parts = {"attributes": lines[:count], "objects": lines[count:]}
    texts = [measured(i, role, own, scene.style) for role, own in parts.items() if own]
    node = scene.nodes[i]
    return [found for cell in stacked(texts) for found in Spot(*cell, cost=0, align=0).labels(node.x, node.y)]


def _edges(edges: list[Any], nodes: Mapping[str, Node], frame: Frame) -> list[tuple[str, str]]:
    height = {name: frame.upright(node.x, node.y)[1] for name, node in nodes.items()}
    for edge in edges:
        match edge:
            case [str(lower), str(upper)] if lower in nodes and upper in nodes:
                if height[lower] >= height[upper]:
                    ends = f"from {quoted(lower)} to {quoted(upper)}"
                    raise DiametralError(f"the edge {ends} does not run {frame.direction}ward")
            case _:
                raise DiametralError(f"the edge {quoted(edge)} is not a pair of ids of nodes")
    return [(lower, upper) for lower, upper in edges]


def _order(record: Mapping[str, Any], nodes: Mapping[str, Node], edges: list[tuple[str, str]], trimmed: Ends) -> Poset:
    bottom, top = trimmed
    names = [node.id for node in trimmed.around(list(nodes.values()))]
    if len(set(names)) < len(names) or (any(trimmed) and not nodes):
        raise DiametralError("a trimmed end must be another element than the nodes, of which there must be one")
    below = [(bottom.id, x) for x in nodes] if bottom else []
    above = [(x, top.id) for x in nodes] if top else []
    texts = record["labels"] if isinstance(record.get("labels"), dict) else {}
    labels = {x: texts[x] for x in names if isinstance(texts.get(x), str)}
    return Poset.from_relations([*below, *edges, *above], names, labels=labels)


def _groups(record: Mapping[str, Any], order: Poset, placed: list[Node]) -> tuple[Group, ...]:
    number = {node.id: i for i, node in enumerate(placed)}
    groups = record.get("groups", ())
    try:
        points = {node.id: (node.x, node.y) for node in placed}
        figures.check_groups([group["members"] for group in groups], points, order.covers)
    except Wrong as fault:
        raise DiametralError(str(fault)) from None
    return tuple(Group(tuple(sorted(number[x] for x in group["members"])), tuple(group["box"])) for group in groups)


def _as_drawn(result: Result, scene: Scene, record: Mapping[str, Any]) -> tuple[Result, Scene]:
    """Nodes may have been moved by hand. The figures are then those of the positions, and not those that are stated."""
    order = result.order
    assert order is not None
    if scene.frame.cone_slope is None:
        return result, scene
    try:
        shown, names = figures.without_trimmed(own_order(order), order.names, record)
        lines = figures.pair_of_cones(shown, names, figures.positions(shown, names, record), scene.frame.cone_slope)
    except Wrong as fault:
        warnings.warn(f"the layout was changed: {fault}. It is opened as one without cones", stacklevel=4)
        return result, replace(scene, frame=replace(scene.frame, layout="levels", cone_slope=None))
    first, second = (tuple(node.id for node in scene.trimmed.around([scene.nodes[x] for x in line])) for line in lines)
    distance = order._skeleton.distance((order._numbers(first), order._numbers(second)))
    if distance > result.upper_bound:
        raise DiametralError(f"its upper bound is wrong: its own positions give the distance {distance:,}")
    if distance != result.lower_bound:
        false = order.incomparable_pairs - distance
        warnings.warn(
            f"the layout was changed: its cones hold {false:,} incomparable pairs, not as stated", stacklevel=4
        )
        result = replace(result, lower_bound=distance, pair=(first, second))
    return result, scene


def _is_positive(value: Any) -> TypeGuard[float]:
    return type(value) in (int, float) and 0 < value < _MOST_LENGTH


def _frame(record: Mapping[str, Any]) -> Frame:
    """The first layouts had none of these keys, and cones of 45°."""
    layout, page = record.get("layout", "spaced"), record.get("page")
    slope, shrunk = record.get("cone_slope", 1), record.get("shrunk", 1)
    if layout not in get_args(Layout):
        raise DiametralError(f"'layout' must be one of {', '.join(get_args(Layout))}")
    if not (page is None or (isinstance(page, list) and len(page) == 2 and all(map(_is_positive, page)))):
        raise DiametralError("'page' must be null, or a width and a height in points")
    if not (_is_positive(shrunk) and (_is_positive(slope) or (slope is None and layout in ("levels", "flow")))):
        raise DiametralError("'cone_slope' and 'shrunk' must be positive numbers")
    if layout == "flow" and slope is not None:
        raise DiametralError("the layout 'flow' must have null as its 'cone_slope'")
    way = record.get("direction", "up"), record.get("points_back", False)
    return Frame(layout, (page[0], page[1]) if page else None, slope, shrunk, *way)


def _labels(item: dict[str, Any], node: int) -> list[Label]:
    """Those that are whole. If any is missing, all are placed anew."""
    found = []
    for label in item["labels"] if isinstance(item.get("labels"), list) else []:
        match label:
            case {"role": role, "lines": list(lines), "box": [left, bottom, right, top] as box}:
                if role in get_args(Role) and BOX.fits(box):
                    usual = -1 if left > item["x"] else 1 if right < item["x"] else 0
                    align = label["align"] if label.get("align") in (-1, 0, 1) else usual
                    found.append(Label(node, role, tuple(lines), (left, bottom, right, top), int(align)))
    return found


def _node(item: Any) -> Node:
    match item:
        case {"id": str(name), "x": int() | float() as x, "y": int() | float() as y} if NUMBER.fits(x) and NUMBER.fits(
            y
        ):
            label, color = item.get("label"), item.get("color")
        case _:
            raise DiametralError(f"the node {quoted(item)} needs a string 'id', and numbers 'x' and 'y'")
    if not isinstance(label, str | None):
        raise DiametralError(f"the label of {quoted(name)} must be a string or null")
    if color is not None and not (isinstance(color, str) and re.fullmatch("#[0-9a-fA-F]{6}", color)):
        raise DiametralError(f"the color of {quoted(name)} must be '#rrggbb' or null")
    concept = None
    if "extent" in item:
        lists = [item.get(key) for key in ("objects", "attributes", "extent", "intent")]
        if not all(isinstance(names, list) and all(isinstance(text, str) for text in names) for names in lists):
            raise DiametralError(
                f"the objects, attributes, extent and intent of {quoted(name)} must be lists of strings"
            )
        concept = ConceptNames(*map(tuple, lists))
    return Node(name, float(x), float(y), label, color, concept)
