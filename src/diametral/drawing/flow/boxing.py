"""The shapes that each box may take: its text in more or fewer lines, or a group's names in more or fewer columns."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from diametral.drawing.flow.graph import FlowGraph
from diametral.drawing.flow.layered import Shapes
from diametral.drawing.labels.blocks import TextBlock, blocks_of, stacked
from diametral.drawing.labels.captions import Caption, shapes_of, shapes_of_text
from diametral.drawing.layout.penalties import TYPE_SIZE
from diametral.drawing.scene import Frame
from diametral.drawing.sketch import Sketch
from diametral.drawing.typesetting import fonts

_PADDING = 3.0, 1.2  # Points beside and above a text, which keep it off the outline of its box.
_LEAST_SIDE = 9.0  # Points. A box without a text is this large, so that an arrowhead can meet it.
_FOR_A_LINE = 0.25  # In crossings, the cost of each line more than a text needs, since fewer lines read faster.
_FOR_A_BREAK = 0.35  # In crossings, the further cost of each break within a word, which makes a name hard to find.


def shapes_of_boxes(sketch: Sketch, graph: FlowGraph) -> list[list[TextBlock]]:
    """At `TYPE_SIZE`."""
    style = replace(sketch.style, font_size=TYPE_SIZE)

    def shapes(box: int, members: Sequence[int]) -> list[TextBlock]:
        if box in graph.labels:
            return _single((), [shapes_of_text(sketch.edge_styles[graph.labels[box]].label or "", style)], style.math)
        if len(members) > 1:
            return blocks_of(members, sketch.nodes, style)
        return _single(tuple(members), shapes_of(members[0], sketch.nodes[members[0]], style), style.math)

    return [shapes(box, members) for box, members in enumerate(graph.members)]


def widened(blocks: list[TextBlock], least: float, frame: Frame) -> list[TextBlock]:
    """At least so wide across the edges."""
    if frame.is_sideways:
        return [block._replace(height=max(block.height, least)) for block in blocks]
    return [block._replace(width=max(block.width, least)) for block in blocks]


def upright(blocks: list[list[TextBlock]], frame: Frame) -> Shapes:
    """In a figure that runs sideways, a text's width lies along the edges."""
    if frame.is_sideways:
        return [[(block.height, block.width, block.cost) for block in own] for own in blocks]
    return [[(block.width, block.height, block.cost) for block in own] for own in blocks]


def _single(members: tuple[int, ...], labels: list[list[Caption]], math: bool) -> list[TextBlock]:
    """A concept's attributes stand above its objects."""
    stacks = list(product(*labels))
    fewest_lines, fewest_words = min(map(_lines, stacks)), min(map(_words, stacks))
    blocks = []
    for stack in stacks:
        width = max((text.width + 2 * _PADDING[0] for text in stack), default=0)
        overhang = max((fonts.overhang(line, math) for text in stack for line in text.lines), default=0)
        height = sum(text.height for text in stack) + 2 * TYPE_SIZE * overhang
        cost = _FOR_A_LINE * (_lines(stack) - fewest_lines) + _FOR_A_BREAK * (_words(stack) - fewest_words)
        sides = max(width, _LEAST_SIDE), max(height + 2 * _PADDING[1], _LEAST_SIDE)
        blocks.append(TextBlock(members, stacked(stack), *sides, cost))
    return blocks


def _lines(stack: Sequence[Caption]) -> int:
    return sum(len(text.lines) for text in stack)


def _words(stack: Sequence[Caption]) -> int:
    return sum(len(line.split()) for text in stack for line in text.lines)
