"""The ways to read a table, and a count of their elements that refuses a long table before it is all in memory."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache
from operator import itemgetter
from typing import NamedTuple

from diametral._limits import Limit, check, limit
from diametral.errors import DiametralError
from diametral.formats import numbers
from diametral.formats.options import Options
from diametral.formats.tables.cells import Grid, Row
from diametral.formats.tables.columns import Column
from diametral.formats.tables.marks import is_cross
from diametral.formats.tables.readings import crosses, ends, indicators, objects, two_columns

_SPARE = 20  # Keys that may turn out to be no elements: those of comments, totals and missing ends.


class _Count(NamedTuple):
    """Different keys are different elements, or different concepts."""

    keys: Callable[[list[str]], Iterable[Hashable]]
    limit: Limit
    seen: set[Hashable]


def readings(grid: Grid, options: Options) -> tuple[list[ends.Ends], list[objects.Roles]]:
    """The ways to read it as edges, and as objects in rows."""
    of_objects = bool(options.lower_is_better) or options.names is not None or options.row_names is not None
    if options.lower_is_better and options.format not in (None, "indicators"):
        raise DiametralError("--lower-is-better is for indicator tables")
    if options.scale:
        if options.format not in (None, "cross"):
            raise DiametralError(f"--scale makes a context, and does not go with --format {options.format}")
        return [], list(objects.readings(grid, options))
    as_edges: list[ends.Ends] = []
    if options.format in ("edges", "incidence") or (options.format is None and not options.lower_is_better):
        if options.columns:
            as_edges += ends.of_chosen_columns(grid, options)
        elif grid.width > 1:
            as_edges += (two_columns.readings if grid.width == 2 else ends.of_wide_table)(grid, options)
    if options.format in ("edges", "incidence") or any(reading.certain for reading in as_edges):
        return as_edges, []
    return [] if of_objects else as_edges, list(objects.readings(grid, options))


def counted_rows(rows: Iterator[Row], sample: Grid, options: Options) -> Iterator[Row]:
    """The rows after the sample. A `LimitError` ends them when every reading has too many elements."""
    open_counts = _counts(sample, options)
    most = {count.limit: limit(count.limit) for count in open_counts}
    width = sample.places[-1] + 1
    for row in rows:
        yield row
        if len(row.cells) >= width:
            for count in open_counts:
                count.seen.update(count.keys(row.cells))
            if open_counts and len((last := open_counts[-1]).seen) > most[last.limit] + _SPARE:
                open_counts.pop()
                if not open_counts:
                    check(last.limit, len(last.seen), "the table", exact=False)


def _counts(sample: Grid, options: Options) -> list[_Count]:
    """One for each reading; none if some reading cannot be counted in this way."""

    def picker(columns: Sequence[Column]) -> Callable[[list[str]], Sequence[str]]:
        places = [sample.places[column.place] for column in columns]
        return itemgetter(*places, places[0])  # Always a tuple.

    def of_values(columns: Sequence[Column], value: Callable[[str], Hashable], name: Limit) -> _Count:
        pick = picker(columns)
        return _Count(lambda cells: (tuple(map(value, pick(cells))),), name, set())

    if options.format == "incidence" or options.scale:
        return []
    as_edges, as_objects = readings(sample, options)
    counts = {}
    for edges in as_edges:
        columns = [edges.own] if edges.own else edges.links[0]
        counts["edges", *(column.place for column in columns)] = _Count(picker(columns), "elements", set())
    for reading in as_objects:
        if indicators.fits(reading, options):
            if columns := indicators.indicators_of(reading, options):
                counts["indicators", *(c.place for c in columns)] = of_values(columns, numbers.digits_of, "elements")
        elif not options.view.is_whole:
            return []  # A view of a lattice is found without the rest.
        elif columns := crosses.attributes_of(reading, options):
            counts["cross", *(column.place for column in columns)] = of_values(columns, cache(is_cross), "concepts")
    return list(counts.values())
