"""Which edges share a port, where a side of a box is too narrow for all. Those that look different never do."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, groupby, pairwise

from diametral.drawing.flow.layered import SLOT, FlowRow

Span = tuple[int, int]  # The place of an item in its row, and that of one in a neighbouring row.

CORNER = 3.5  # Points at each end of a box's side that have no port, since the corner is round.
LEAST_SPACING = 4.5  # Points between two ports at least, so that their arrowheads do not overlap.


def spans_of(row: FlowRow, looks: Sequence[int]) -> tuple[dict[Span, int], dict[Span, int]]:
    """Those of the gap after a row, with their looks: as seen from that row, and from the next."""
    return {(a, b): looks[edge] for a, b, edge in row.links}, {(b, a): looks[edge] for a, b, edge in row.links}


def by_item(spans: Mapping[Span, int]) -> Iterator[tuple[int, list[Span], list[int]]]:
    """Each place with its spans from left to right; and for each of these, how often the look has changed so far."""
    for place, group in groupby(sorted(spans), key=lambda span: span[0]):
        own = list(group)
        yield place, own, [0, *accumulate(int(spans[a] != spans[b]) for a, b in pairwise(own))]


def least_widths(rows: Sequence[FlowRow], looks: Sequence[int]) -> dict[int, float]:
    """For the boxes that need several ports on one side."""
    widths: dict[int, float] = {}
    for rows_of_gap in pairwise(rows):
        for row, spans in zip(rows_of_gap, spans_of(rows_of_gap[0], looks), strict=True):
            for place, _, changes in by_item(spans):
                if changes[-1] and (box := row.items[place].box) != SLOT:
                    widths[box] = max(widths.get(box, 0), 2 * CORNER + LEAST_SPACING * changes[-1])
    return widths


def dealt(changes: Sequence[int], count: int) -> list[int]:
    """The number of its port for each span of a side, as evenly as the looks allow. There are `count` ports."""
    even = ((2 * i + 1) * count // (2 * len(changes)) for i in range(len(changes)))
    spare = accumulate((max(0, port - changed) for port, changed in zip(even, changes, strict=True)), max)
    return [changed + min(more, count - 1 - changes[-1]) for changed, more in zip(changes, spare, strict=True)]
