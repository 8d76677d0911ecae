"""A count of the elements of each reading, which refuses a long table before it is all in memory."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache
from operator import itemgetter
from typing import NamedTuple

from diametral._limits import Limit, check, limit
from diametral.formats import numbers
from diametral.formats.marks import is_cross
from diametral.formats.options import Options
from diametral.formats.rows.row import Row
from diametral.formats.tables import decision
from diametral.formats.tables.cells import Grid
from diametral.formats.tables.columns import Column
from diametral.formats.tables.readings import crosses, indicators

_SPARE = 20  # Keys that may turn out to be no elements: those of comments, totals and missing ends.


class _Count(NamedTuple):
    """Different keys are different elements, or different concepts."""

    keys: Callable[[list[str]], Iterable[Hashable]]
    limit: Limit
    seen: set[Hashable]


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
    left = decision.readings(sample, options)
    counts = {}
    named = [edges.ends for edges in left.edges] + [(found.key,) for found in left.neighbours if found.key.place >= 0]
    for ends in named:
        counts["names", *(column.place for column in ends)] = _Count(picker(ends), "elements", set())
    for reading in left.objects:
        if indicators.fits(reading, options):
            if columns := indicators.indicators_of(reading, options):
                counts["indicators", *(c.place for c in columns)] = of_values(columns, numbers.digits_of, "matrix")
        elif not options.view.is_whole:
            return []  # A view of a lattice is found without the rest.
        elif columns := crosses.attributes_of(reading, options):
            counts["cross", *(column.place for column in columns)] = of_values(columns, cache(is_cross), "concepts")
    return list(counts.values())
