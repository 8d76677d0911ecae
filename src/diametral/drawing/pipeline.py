"""`draw`: from an order, a result or an earlier drawing to a drawing."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, Literal, get_args

from diametral._text import name_of, quoted
from diametral._workers import worker_count
from diametral.downsets.building import downset_lattice
from diametral.drawing.finished import Drawing
from diametral.drawing.labels.captions import captions
from diametral.drawing.labels.placement import compose
from diametral.drawing.layout import coordinates
from diametral.drawing.layout.spaced import STEP, arrange, is_spaced
from diametral.drawing.scene import ConceptNames, LabelMode, Node, Style
from diametral.errors import DiametralError
from diametral.order.context import Concept
from diametral.order.poset import Poset
from diametral.search.result import Result
from diametral.search.solving import solve

PerElement = Mapping[Any, Any] | Callable[[Any], Any]


def draw(
    source: Poset | Result | Drawing,
    *,
    downsets: bool = False,
    layout: Literal["spaced", "grid"] | None = None,
    labels: LabelMode | PerElement | None = None,
    colors: PerElement | None = None,
    font_size: float | None = None,
    math: bool | None = None,
    time_limit: float | None = 2,
    seed: int = 0,
    threads: int | None = None,
) -> Drawing:
    """The diagram of an order, from the pair of a result; an order is solved first, within `time_limit`.

    One node is in another's upward cone only if it is above it in the order, or is one of the counted false
    comparabilities. The `"spaced"` layout uses the freedom that this leaves; `"grid"` puts each element at its two
    ranks. `labels` is `"reduced"`, `"full"` or `"none"`, or gives texts for elements, as `colors` gives Matplotlib
    colours. With `math`, $...$ in labels is LaTeX. A drawing keeps its layout, and the style that is not given anew.

    >>> from diametral import families
    >>> drawing = draw(families.divisors(36), colors={6: "gold"})
    >>> drawing.crossings, drawing.false_comparabilities, len(drawing.pos)
    (0, 0, 9)
    """
    if layout not in (None, "spaced", "grid"):
        raise DiametralError(f"unknown layout {quoted(layout)}; choose 'spaced' or 'grid'")
    if downsets and not isinstance(source, Poset):
        raise DiametralError("downsets=True needs an order, not a result or a drawing")
    old = source._scene.style if isinstance(source, Drawing) else Style()
    style = checked_style(
        labels if isinstance(labels, str) else old.labels,
        old.font_size if font_size is None else font_size,
        old.math if math is None else math,
    )
    if isinstance(source, Poset):
        order = downset_lattice(source) if downsets else source
        source = replace(solve(order, time_limit=time_limit, seed=seed, threads=threads), downsets=downsets)
    result = source.result if isinstance(source, Drawing) else source
    if result.order is None or result.pair is None:
        raise DiametralError("the result has no pair, since its lattice was not built; use draw(order, downsets=True)")
    order = result.order
    nodes = list(source._scene.nodes) if isinstance(source, Drawing) else _nodes(order)
    for i, text in _given(order, None if isinstance(labels, str) else labels).items():
        nodes[i] = replace(nodes[i], label=name_of(text))
    for i, color in _given(order, colors).items():
        nodes[i] = replace(nodes[i], color=_hex(color))
    anew = bool(layout) or not isinstance(source, Drawing)
    if anew:
        nodes, result = _laid_out(order, result, nodes, style, layout == "grid", seed, worker_count(threads))
    return Drawing._of(result, compose(nodes, order._skeleton.covers(), style, grow=anew))


def checked_style(labels: Any, font_size: Any, math: Any) -> Style:
    if labels not in get_args(LabelMode):
        raise DiametralError(f"unknown labels {quoted(labels)}; choose from {', '.join(get_args(LabelMode))}")
    if not isinstance(font_size, int | float) or not 1 <= font_size <= 100:
        raise DiametralError(f"the font size must be from 1 to 100 points, not {quoted(font_size)}")
    return Style(labels, font_size, bool(math))


def _nodes(order: Poset) -> list[Node]:
    nodes = []
    for x, name in zip(order, order.names, strict=True):
        concept = None
        if isinstance(x, Concept):
            parts = x.own_objects, x.own_attributes, x.extent, x.intent
            concept = ConceptNames(*(tuple(map(name_of, part)) for part in parts))
        label = order._labels.get(x, "∅") if isinstance(x, frozenset) and not x else order._labels.get(x)
        nodes.append(Node(name, label=label, concept=concept))
    return nodes


def _given(order: Poset, values: PerElement | None) -> dict[int, Any]:
    if values is None:
        return {}
    pairs = (
        enumerate(map(values, order)) if callable(values) else zip(order._numbers(values), values.values(), strict=True)
    )
    return {i: value for i, value in pairs if value is not None}


def _hex(color: Any) -> str:
    if isinstance(color, str) and re.fullmatch("#[0-9a-fA-F]{6}", color):
        return color.lower()
    from matplotlib.colors import to_hex

    try:
        return to_hex(color)
    except (ValueError, TypeError):
        raise DiametralError(f"{quoted(color)} is not a colour; use a name such as 'gold', or '#rrggbb'") from None


def _laid_out(
    order: Poset, result: Result, nodes: list[Node], style: Style, grid: bool, seed: int, threads: int
) -> tuple[list[Node], Result]:
    assert result.pair is not None
    skeleton = order._skeleton
    pair = order._extension(result.pair[0]), order._extension(result.pair[1])
    if grid:
        at, step = coordinates.ranks(pair), 2 * STEP
    else:
        texts = [captions(i, node, style) for i, node in enumerate(nodes)] if is_spaced(skeleton) else []
        room = [(max((t.width for t in own), default=0), sum(t.height for t in own)) for own in texts]
        at, step = arrange(skeleton, pair, room, seed, threads), STEP
    pair = coordinates.pair_of(at)
    distance = skeleton.distance(pair)
    if not result.lower_bound <= distance <= result.upper_bound:
        raise DiametralError(f"the result's bounds are wrong: a pair of its order has the distance {distance:,}")
    xs, ys = coordinates.turned(at)
    left, bottom = min(xs, default=0), min(ys, default=0)
    # A large diagram keeps to a size at which its nodes and edges can still be seen when it fills a page.
    side = max(max(xs, default=0) - left, max(ys, default=0) - bottom, 1)
    largest = min(4000, 1000 + 20 * math.sqrt(len(nodes))) if len(nodes) > 600 else 4000
    if len(nodes) > 100 and side * step > largest:
        exponent = math.floor(math.log2(largest / side)) - 3
        step = math.floor(largest / side / 2.0**exponent) * 2.0**exponent  # Few binary digits keep products exact.
    placed = [
        replace(node, x=(x - left) * step, y=(y - bottom) * step) for node, x, y in zip(nodes, xs, ys, strict=True)
    ]
    return placed, replace(result, lower_bound=distance, pair=(order._named(pair[0]), order._named(pair[1])))
