"""Reading back a saved layout. Every version that was ever written stays readable."""

import re
from collections.abc import Mapping
from operator import attrgetter
from typing import Any, TypeGuard, get_args

from diametral._text import quoted
from diametral.drawing.finished import LAYOUT_VERSION, Drawing
from diametral.drawing.labels import placement
from diametral.drawing.labels.restyling import restyled
from diametral.drawing.pipeline import checked_style
from diametral.drawing.scene import ConceptNames, Frame, Label, Layout, Node, Role, Scene, with_shares
from diametral.errors import DiametralError
from diametral.formats.reading import naming
from diametral.formats.saved import check_version, read_record, result_of
from diametral.formats.source import Source
from diametral.order.poset import Poset


def read_drawing(source: Source) -> Drawing:
    """A saved layout. Its elements are the nodes' ids. Pass it to `draw` to restyle it without solving again."""

    record = read_record(source)
    with naming(source):
        match record:
            case {"nodes": list(listed), "edges": list(edges), "style": dict(style)}:
                check_version(record.get("layout_version"), LAYOUT_VERSION)
            case _:
                raise DiametralError("not a layout, which has 'nodes', 'edges' and 'style'; draw -o x.json writes one")
        nodes = {node.id: node for node in map(_node, listed)}
        for edge in edges:
            match edge:
                case [str(lower), str(upper)] if lower in nodes and upper in nodes:
                    if nodes[lower].y >= nodes[upper].y:
                        raise DiametralError(f"the edge {quoted(edge)} does not run upward")
                case _:
                    raise DiametralError(f"the edge {quoted(edge)} is not a pair of ids of nodes")
        texts = record["labels"] if isinstance(record.get("labels"), dict) else {}
        order = Poset.from_relations(edges, nodes, labels={x: texts[x] for x in nodes if isinstance(texts.get(x), str)})
        checked = checked_style(style.get("labels"), style.get("font_size"), style.get("math"))
        placed = with_shares([nodes[x] for x in order])
        number = {x: i for i, x in enumerate(order)}
        labels = sorted(
            (label for item in listed for label in _labels(item, number[item["id"]])), key=attrgetter("node")
        )
        radius = record.get("radius")
        scene = Scene(
            tuple(placed), tuple(order._skeleton.covers()), tuple(labels), checked,
            _frame(record), radius if _is_positive(radius) else placement.radius_for(placed), 0,
        )  # fmt: skip
        return Drawing._of(result_of(record, order), restyled(scene, placed, checked))


def _is_positive(value: Any) -> TypeGuard[float]:
    return isinstance(value, int | float) and 0 < value < 1e6


def _frame(record: Mapping[str, Any]) -> Frame:
    """The first layouts had none of these keys, and cones of 45°."""
    layout, page = record.get("layout", "spaced"), record.get("page")
    slope, shrunk = record.get("cone_slope", 1), record.get("shrunk", 1)
    if layout not in get_args(Layout):
        raise DiametralError(f"'layout' must be one of {', '.join(get_args(Layout))}")
    if not (page is None or (isinstance(page, list) and len(page) == 2 and all(map(_is_positive, page)))):
        raise DiametralError("'page' must be null, or a width and a height in points")
    if not (_is_positive(shrunk) and (_is_positive(slope) or (slope is None and layout == "levels"))):
        raise DiametralError("'cone_slope' and 'shrunk' must be positive numbers")
    return Frame(layout, (page[0], page[1]) if page else None, slope, shrunk)


def _labels(item: dict[str, Any], node: int) -> list[Label]:
    """Those that are whole. If any is missing, all are placed anew."""
    found = []
    for label in item["labels"] if isinstance(item.get("labels"), list) else []:
        match label:
            case {"role": role, "lines": list(lines), "box": [left, bottom, right, top] as box}:
                if role in get_args(Role) and all(isinstance(side, int | float) for side in box):
                    usual = -1 if left > item["x"] else 1 if right < item["x"] else 0
                    align = label["align"] if label.get("align") in (-1, 0, 1) else usual
                    found.append(Label(node, role, tuple(lines), (left, bottom, right, top), int(align)))
    return found


def _node(item: Any) -> Node:

    match item:
        case {"id": str(name), "x": int() | float() as x, "y": int() | float() as y} if abs(x) + abs(y) < 1e9:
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
