"""`--color-by`: a colour for each value of a column, and the legend that says so."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from decimal import Decimal

from diametral._text import counted
from diametral.formats.claims.found_orders import Reading
from diametral.formats.options import Options
from diametral.formats.tables.columns import Table
from diametral.formats.text import cell_values, colors
from diametral.order.context import Concept
from diametral.order.relations import Merged

# Okabe and Ito's colours, which the colour-blind can tell apart, and two of Paul Tol's.
_CATEGORIES = ("#e69f00", "#56b4e9", "#009e73", "#f0e442", "#0072b2", "#d55e00", "#cc79a7", "#882255", "#999933")
_OTHERS = "#bbbbbb"
_RISING = ("#fde725", "#5ec962", "#21918c", "#3b528b", "#440154")  # Viridis, from light to dark.

Palette = dict[str, tuple[str, str]]  # For each value, its text in the legend and its colour.


def colored(reading: Reading, table: Table, names: Sequence[str], options: Options) -> Reading:
    """`names` has the element or object of each row. An element of several rows has a colour if they agree."""
    if options.color_by is None:
        return reading
    column = table.chosen(options.color_by)[0]
    palette = palette_for([cell for cell in column.cells if cell], options)
    of_name: dict[Hashable, set[str]] = {}
    for name, cell in zip(names, column.cells, strict=True):
        of_name.setdefault(name, set()).update([palette[cell][1]] if cell else [])
    found = {x: {color for name in _rows_of(x) for color in of_name.get(name, ())} for x in reading.order}
    if mixed := sum(len(own) > 1 for own in found.values()):
        options.notes.append(f"no colour for {counted(mixed, 'element')} whose rows differ in column {column}")
    legend = column.heading or f"Column {column}", tuple(dict.fromkeys(palette.values()))
    colors = {x: min(own) for x, own in found.items() if len(own) == 1}
    marks = reading.order._marks._replace(colors=colors, legend=legend)
    return replace(reading, order=reading.order._marked(marks))


def _rows_of(element: Hashable) -> Sequence[Hashable]:
    if isinstance(element, Concept):
        return element.own_objects
    return element if isinstance(element, Merged) else [element]


def palette_for(cells: list[str], options: Options) -> Palette:
    """Names of colours stand for themselves, and numbers get rising shades. Rare categories share one grey."""
    counts = Counter(cells)
    for sign in options.decimal or cell_values.SIGNS:
        values = {cell: value for cell in counts if (value := cell_values.parse_number(cell, sign)) is not None}
        if len(values) == len(counts):
            return _shades(sorted(cells, key=values.__getitem__), values)
    named = {cell: (cell, color) for cell in counts if (color := colors.parse(cell))}
    if len(named) == len(counts) <= len(_CATEGORIES):
        return named
    common = {cell for cell, _ in counts.most_common(len(_CATEGORIES))}
    palette = {cell: (cell, color) for cell, color in zip(sorted(common), _CATEGORIES, strict=False)}
    return palette | {cell: ("others", _OTHERS) for cell in counts if cell not in common}


def _shades(ascending: list[str], values: dict[str, Decimal]) -> Palette:
    """A shade for each number, if they are few; or else for ranges with about as many rows each."""
    starts = sorted(set(values.values()))
    if len(starts) > len(_RISING):
        starts = sorted({values[ascending[k * len(ascending) // len(_RISING)]] for k in range(len(_RISING))})
    ranges: dict[int, list[str]] = {}
    for cell in ascending:
        ranges.setdefault(bisect_right(starts, values[cell]) - 1, []).append(cell)
    palette: Palette = {}
    for k, own in ranges.items():
        text = own[0] if values[own[0]] == values[own[-1]] else f"{own[0]} to {own[-1]}"
        palette |= dict.fromkeys(own, (text, _RISING[k * (len(_RISING) - 1) // max(len(ranges) - 1, 1)]))
    return palette
