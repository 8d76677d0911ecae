"""What `ranks` returns."""

import json
import math
import os
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from diametral._files import PathLike, write_whole
from diametral._text import batched, counted, json_text, name_of, natural_key
from diametral.drawing import page_size
from diametral.drawing.rank_chart import LIKELY, Chart, ChartRow
from diametral.errors import DiametralError, LimitError
from diametral.order.arrays import Floats, Ints
from diametral.order.poset import Poset
from diametral.order.relations import Merged
from diametral.ranking import rank_tables
from diametral.ranking.samples import Sample
from diametral.ranking.shares import Shares

FORMAT, VERSION = "diametral-ranks", 1
MOST_PLOTTED = 10_000  # The rows of a plot of more elements would be finer than a printer's dots.
PLOTS = ("pdf", "svg", "png")
# Members that a plot names for one element. A list of more would be cut in the middle of a name.
_MOST_NAMED_MEMBERS = 3
_SORTED_DIGITS = 6  # Averages that agree so far are equal but for rounding.
_NOTHING_COMPARABLE = (
    "no two rows are comparable, so they all tie: each is better than each other in some column. "
    "Check which way each column is better, or choose fewer columns"
)


def format_for(path: PathLike) -> str:
    suffix = os.path.splitext(path)[1].lower().removeprefix(".")
    if suffix not in (known := ("csv", "json", *PLOTS)):
        raise DiametralError(f"cannot write {path}: end its name in one of .{', .'.join(known)}")
    return suffix


def check_plotted(order: Poset) -> None:
    if len(order) > MOST_PLOTTED:
        raise LimitError(f"ranks are plotted for up to {MOST_PLOTTED:,} elements, and this order has {len(order):,}")


def _rows_in(element: Hashable) -> int:
    return len(element) if isinstance(element, Merged) else 1


class Rank(NamedTuple):
    """Where one element stands. Places count from 1, which is the first of a linear extension.

    Attributes
    ----------
    element
        The element.
    level
        1 for a minimal element, 2 for one that is minimal once those are gone, and so on.
    front
        The same from the top: 1 for a maximal element.
    lowest
        The first place that it can have.
    highest
        The last.
    average
        Its mean place over all linear extensions; None if the estimate has not settled.
    error
        The standard error of that; 0 where it is exact, and None where it is None.
    rank
        1 for the best average of an indicator table, and for the lowest of any other order. Equal averages share a
        rank, as in 1, 2, 2, 4. It is None unless all averages have settled.
    """

    element: Any
    level: int
    front: int
    lowest: int
    highest: int
    average: float | None
    error: float | None
    rank: int | None


@dataclass(frozen=True, eq=False, repr=False)
class Ranks:
    """A `Rank` for each element. `found[x]` is that of x, and `print` shows them as a table.

    They are sorted by their averages: from the best row of an indicator table, and from the bottom of any other order.
    If an average is missing, the middles of the possible places take their part.

    Attributes
    ----------
    order
        The order.
    interrupted
        Whether Ctrl-C ended the estimates.
    """

    order: Poset
    interrupted: bool
    # These three go along the order's elements. What has not settled is NaN.
    _possible: Ints
    _averages: Floats
    _errors: Floats
    _is_counted: bool
    _sample: Sample | None  # None if the Markov chains have not met, or the order is too large for a plot.
    _shares: Shares | None

    @property
    def exact(self) -> bool:
        """Whether nothing is an estimate: no average, and no share of a pair."""
        return self._is_counted and not (self._shares and self._shares.errors.any())

    @property
    def rough(self) -> bool:
        """Whether a limit came before all estimates had settled. Some `average` is then None."""
        return bool(np.isnan(self._averages).any())

    def share(self, a: Hashable, b: Hashable) -> float:
        """Tell which share of the linear extensions has a before b. It needs `ranks(..., pairs=True)`.

        Parameters
        ----------
        a
            An element, or one of several equal rows.
        b
            Another.

        Returns
        -------
        float
            From 0 to 1. It is 0 for an element and itself, and 1/2 for two equal rows.

        Raises
        ------
        DiametralError
            If one of them is no element, or pairs were not asked for.
        """
        shares, x, y = self._known_shares, self._number(a), self._number(b)
        if x == y and a != b and a not in self.order and b not in self.order:
            return rank_tables.SHARE_OF_EQUALS
        return float(shares.values[x, y])

    def pairs(self) -> Iterator[tuple[Any, Any, float, float]]:
        """Each incomparable pair once, as (a, b, the share with a before b, its standard error)."""
        shares, elements = self._known_shares, self.order.elements
        is_comparable, line = self.order._skeleton.comparable(), np.array(self._sorted, np.intp)
        for place, x in enumerate(self._sorted):
            others = (later := line[place + 1 :])[~is_comparable[x, later]]
            figures = others.tolist(), shares.values[x, others].tolist(), shares.errors[x, others].tolist()
            yield from ((elements[x], elements[y], share, error) for y, share, error in zip(*figures, strict=True))

    def to_dict(self) -> dict[str, Any]:
        """The keys of the JSON form, with elements as their names."""
        return self._record() | ({"pairs": list(self._pair_records())} if self._shares else {})

    def to_frame(self) -> Any:
        """A pandas data frame. Equal rows of a table get a line each, under the labels that they had."""
        try:
            import pandas
        except ImportError:
            raise DiametralError("a data frame needs pandas; install that, or use to_dict") from None
        table = self._table(ids=True)
        index = pandas.Index(table.keys, name="id", tupleize_cols=False)
        frame = pandas.DataFrame(table.cells(), index, table.headings)
        return frame.astype(dict.fromkeys(("average", "error", "rank"), float)) if self.rough else frame

    def save(self, path: PathLike, *, size: str | tuple[float, float] | None = None) -> None:
        """Write the table, or its plot.

        Parameters
        ----------
        path
            Its ending chooses the format: .csv, .json, .pdf, .svg or .png. The file is replaced whole, or not at all.
        size
            The page that a plot must fit, as for `draw`.

        Raises
        ------
        DiametralError
            If the ending is none of these, or the file cannot be written.
        LimitError
            If a plot would have more than 10,000 elements.
        """
        self._save(path, size, ids=False)

    def plot(self, ax: Any = None) -> Any:
        """Plot each element's possible places, its likely ones and its average, with as many names as have room.

        Parameters
        ----------
        ax
            Matplotlib axes; by default, those of a new figure.

        Returns
        -------
        matplotlib.axes.Axes
            The axes.

        Raises
        ------
        LimitError
            If the order has more than 10,000 elements.
        """
        from diametral.drawing.writers import rank_plots

        return rank_plots.plot(self._chart(ids=False), ax)

    def __len__(self) -> int:
        return len(self.order)

    def __iter__(self) -> Iterator[Rank]:
        return (self._ranks[x] for x in self._sorted)

    def __getitem__(self, element: Hashable) -> Rank:
        return self._ranks[self._number(element)]

    def __contains__(self, element: object) -> bool:
        return element in self._numbers

    def __str__(self) -> str:
        return "\n".join([*self._heading(), *self._lines(ids=False)])

    def __repr__(self) -> str:
        return f"<Ranks: {self._heading()[0]}>"

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        members = {row: x for x, rows in enumerate(self.order) if isinstance(rows, Merged) for row in rows}
        return members | self.order._index

    def _number(self, element: Hashable) -> int:
        return self._numbers[element] if element in self._numbers else self.order._numbers([element])[0]

    @cached_property
    def _ranks(self) -> tuple[Rank, ...]:
        """Along the order's elements."""
        skeleton = self.order._skeleton
        averages, errors = (
            [None if math.isnan(x) else x for x in own.tolist()] for own in (self._averages, self._errors)
        )
        columns = skeleton.heights, skeleton.depths, *self._possible.tolist(), averages, errors, self._plain_ranks()
        return tuple(map(Rank, self.order.elements, *columns))

    def _plain_ranks(self) -> list[int | None]:
        """One more than the lines of the table that have a better average."""
        ranks: list[int | None] = [None] * len(self)
        lines_before, rank_of = 0, dict[float, int]()
        for x in () if self.rough else self._sorted:
            ranks[x] = rank_of.setdefault(self._standings[x], lines_before + 1)
            lines_before += _rows_in(self.order.elements[x])
        return ranks

    @cached_property
    def _standings(self) -> list[float]:
        """What the elements are sorted by."""
        standings = self._possible.mean(axis=0) if self.rough else self._averages.round(_SORTED_DIGITS)
        return list(standings.tolist())

    @cached_property
    def _sorted(self) -> list[int]:
        keys = list(zip(self._standings, self.order._skeleton.heights, strict=True))
        worst, numbers = self.order._marks.worst, list(range(len(self)))
        if worst:  # A table's elements are in no sequence that its user knows.
            numbers.sort(key=lambda x: natural_key(self.order.names[x]))
        return sorted(numbers, key=keys.__getitem__, reverse=worst == "bottom")

    @property
    def _known_shares(self) -> Shares:
        if self._shares is None:
            raise DiametralError("the shares of pairs were not asked for; use ranks(..., pairs=True)")
        return self._shares

    @property
    def _ends(self) -> tuple[str, str]:
        """What the first and the last place are called."""
        worst = self.order._marks.worst
        return ("first", "last") if worst is None else ("worst", "best") if worst == "bottom" else ("best", "worst")

    def _heading(self) -> list[str]:
        """What is known, and how to read it."""
        if self._is_counted:
            known = "exact average places"
        elif self.rough:
            known = (
                f"of which {np.isnan(self._averages).sum():,} have no average place, as the estimates did not settle"
            )
        else:
            error = rank_tables.two_digits(self._errors.max())
            known = f"estimated average places, with standard errors of up to {error}"
        if self._shares:
            largest = self._shares.errors.max(initial=0)
            estimated = f"estimated shares, with errors of up to {rank_tables.two_digits(largest)}"
            known += f"; {estimated if largest else 'exact shares'}"
        lines = [f"{counted(len(self), 'element')}, {known}"]
        if self._ends[0] == "first":
            lines.append("place 1 is the first of an extension; level 1 has the minimal elements, front 1 the maximal")
        else:
            front = "front 1" if self._ends[0] == "worst" else "level 1"
            lines.append(f"place 1 is the {self._ends[0]}; {front} is the Pareto front; rank 1 is the best")
            if len(self) > 1 and not len(self.order._skeleton.lower):
                lines.append(_NOTHING_COMPARABLE)
        if (rows := sum(map(_rows_in, self.order))) > len(self):
            alike = "rows with equal values" if self.order._marks.worst else "merged elements"
            lines.append(f"{alike} take one place together, so {rows:,} have {counted(len(self), 'place')}")
        return lines

    def _record(self) -> dict[str, Any]:
        """The JSON form without the pairs."""
        name = dict(zip(self.order, self.order.names, strict=True))
        head = {"format": FORMAT, "version": VERSION, "elements": len(self), "exact": self.exact}
        record: dict[str, Any] = head | {"rough": self.rough, "place_1": self._ends[0], "ranks": []}
        for element, *figures in self:
            members = {"members": list(map(name_of, element))} if isinstance(element, Merged) else {}
            record["ranks"].append(
                {"id": name[element], **dict(zip(rank_tables.FIGURES, figures, strict=True)), **members}
            )
        return record | self.order._label_record()

    def _pair_records(self) -> Iterator[dict[str, Any]]:
        name = dict(zip(self.order, self.order.names, strict=True))
        return ({"a": name[a], "b": name[b], "share": share, "error": error} for a, b, share, error in self.pairs())

    def _json(self) -> Iterator[str]:
        """In pieces, since there may be millions of pairs."""
        yield json_text(self._record()).removesuffix("}")
        if self._shares:
            yield ', "pairs": ['
            for number, batch in enumerate(batched(self._pair_records())):
                yield (", " if number else "") + json.dumps(batch)[1:-1]
            yield "]"
        yield "}\n"

    def _lines(self, *, ids: bool) -> list[str]:
        """For a terminal. Only an indicator table has a best end, so for other orders the ranks would add nothing."""
        return self._table(ids=ids).lines(with_ranks=self.order._marks.worst is not None)

    def _table(self, *, ids: bool) -> rank_tables.RankTable:
        figures = [rank[1:] for rank in self._ranks]
        return rank_tables.RankTable.of(
            self.order, self._sorted, figures, self._shares and self._shares.values, ids=ids
        )

    @cached_property
    def _likely(self) -> list[tuple[int, int] | None]:
        if self._sample is None:
            return [None] * len(self)
        ends = np.quantile(self._sample.places() + 1, [(1 - LIKELY) / 2, (1 + LIKELY) / 2], 0, method="inverted_cdf")
        return list(zip(*ends.tolist(), strict=True))

    def _chart(self, *, ids: bool) -> Chart:
        check_plotted(self.order)
        names, worst, rows = self.order.names if ids else self.order._shown_names, self.order._marks.worst, []
        for x in self._sorted:
            rank = self._ranks[x]
            name, element = names[x], rank.element
            if isinstance(element, Merged) and len(element) > _MOST_NAMED_MEMBERS:
                first = name_of(element[0]) if ids else self.order._labels.get(element[0]) or name_of(element[0])
                name = f"{first} and {len(element) - 1:,} more"
            is_on_front = worst is not None and (rank.front if worst == "bottom" else rank.level) == 1
            rows.append(ChartRow(name, (rank.lowest, rank.highest), self._likely[x], rank.average, is_on_front))
        return Chart(rows, self._ends)

    def _save(self, path: PathLike, size: str | tuple[float, float] | None, *, ids: bool) -> None:
        if (format := format_for(path)) in PLOTS:
            from diametral.drawing.writers import rank_plots

            page = page_size.parse(size or page_size.USUAL)
            write_whole(path, rank_plots.render(self._chart(ids=ids), format, page))
        else:
            write_whole(path, self._table(ids=ids).csv() if format == "csv" else self._json())
