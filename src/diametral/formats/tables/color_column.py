"""`--color-by`: a colour for each value of a column, and the legend that says so."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from diametral._text import counted
from diametral.formats.claims.found_orders import Reading
from diametral.formats.options import Options
from diametral.formats.tables.columns import Table
from diametral.formats.text.palettes import palette_for
from diametral.order.context import Concept
from diametral.order.relations import Merged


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
