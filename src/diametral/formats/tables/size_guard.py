"""A count of the elements of each reading, which refuses a long table before it is all in memory."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

from diametral._limits import Limit, check, limit
from diametral.formats.options import Options
from diametral.formats.tables import decision
from diametral.formats.tables.cells import CellGrid
from diametral.formats.tables.columns import Column
from diametral.formats.tables.readings import crosses, indicators
from diametral.formats.text import numbers
from diametral.formats.text.cell_marks import is_cross

_SPARE = 20  # Keys that may turn out to be no elements: those of comments, totals and missing ends.


class _Count(NamedTuple):
    """Different keys are different elements, or different concepts."""

    keys: Callable[[list[str]], Iterable[Hashable]]
    limit: Limit
    seen: set[Hashable]


class SizeGuard:
    """It raises a `LimitError` once every reading of the sample has too many elements in the rows that it is shown."""

    def __init__(self, sample: CellGrid, options: Options) -> None:
        self._open, self._width = _counts(sample, options), sample.places[-1] + 1

    def show(self, rows: Iterable[list[str]]) -> None:
        full = [cells for cells in rows if len(cells) >= self._width] if self._open else []
        for count in self._open:
            count.seen.update(chain.from_iterable(map(count.keys, full)))
        while self._open and len((last := self._open[-1]).seen) > limit(last.limit) + _SPARE:
            self._open.pop()
            if not self._open:
                check(last.limit, len(last.seen), "the table", exact=False)


def _counts(sample: CellGrid, options: Options) -> list[_Count]:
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
