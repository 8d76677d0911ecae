"""Reading back saved results and layouts. Every version that was ever written stays readable."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from diametral._text import quoted
from diametral.downsets.building import downset_lattice
from diametral.errors import DiametralError
from diametral.formats import json_values
from diametral.formats.options import Options
from diametral.formats.reading import naming
from diametral.formats.source import Source, decode, read_bytes
from diametral.order.poset import Poset
from diametral.search.result import FORMAT, VERSION, Result
from diametral.search.verifying import verify

if TYPE_CHECKING:
    from diametral.drawing.finished import Drawing
    from diametral.drawing.scene import Node


def read_record(source: Source) -> dict[str, Any]:
    """The JSON of a result or a layout, checked for its format and version only."""
    with naming(source):
        record = json_values.parse(decode(read_bytes(source), Options()))
        if not isinstance(record, dict) or record.get("format") != FORMAT:
            raise DiametralError(f'not a saved result or layout, which has "format": "{FORMAT}"')
        _check_version(record.get("version"), VERSION)
    return record


def _check_version(version: Any, newest: int) -> None:
    if type(version) is not int or not 1 <= version <= newest:
        raise DiametralError(
            f"it has version {quoted(version)}; this release of diametral reads up to version {newest}"
        )


def read_result(source: Source, order: Poset) -> Result:
    """A saved result, for the order that was given to `solve`. Its pair is verified; its upper bound is as stated."""
    record = read_record(source)
    with naming(source):
        if record.get("pair") is None:
            return _result(record, None)
        return _result(record, downset_lattice(order) if record.get("downsets") else order)


def fitted_result(source: Source, order: Poset) -> Result:
    """A saved result whose pair is about this very order, which may be a lattice of downsets."""
    record = read_record(source)
    with naming(source):
        return _result(record, order)


def is_layout(data: bytes) -> bool:
    bare = data.replace(b"\0", b"")  # In UTF-16 too.
    return b'"layout_version"' in bare and f'"{FORMAT}"'.encode() in bare


def _result(record: Mapping[str, Any], order: Poset | None) -> Result:
    pair = None
    if order is None:
        for key in ("elements", "lower_bound", "upper_bound"):
            if type(record.get(key)) is not int:
                raise DiametralError(f"{key!r} must be a whole number")
    else:
        if not (verdict := verify(order, record)):
            raise DiametralError(f"it does not fit the order: {verdict.wrong[0]}")
        element = dict(zip(order.names, order, strict=True))
        first, second = (tuple(element[name] for name in line) for line in record["pair"])
        pair = first, second
    return Result(
        elements=record["elements"], incomparable_pairs=None if order is None else record["incomparable_pairs"],
        lower_bound=record["lower_bound"], upper_bound=record["upper_bound"], method=str(record.get("method", "")),
        pair=pair, order=order, downsets=bool(record.get("downsets")),
    )  # fmt: skip


def read_drawing(source: Source) -> "Drawing":
    """A saved layout. Its elements are the nodes' ids. Pass it to `draw` to restyle it without solving again."""
    from diametral.drawing.finished import LAYOUT_VERSION, Drawing
    from diametral.drawing.labels.placement import compose
    from diametral.drawing.pipeline import checked_style

    record = read_record(source)
    with naming(source):
        match record:
            case {"nodes": list(listed), "edges": list(edges), "style": dict(style)}:
                _check_version(record.get("layout_version"), LAYOUT_VERSION)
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
        order = Poset.from_relations(edges, nodes)
        checked = checked_style(style.get("labels"), style.get("font_size"), style.get("math"))
        return Drawing._of(
            _result(record, order), compose([nodes[x] for x in order], order._skeleton.covers(), checked, grow=False)
        )


def _node(item: Any) -> "Node":
    from diametral.drawing.scene import ConceptNames, Node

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
