"""What `ranks` returns."""

import os
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from diametral._files import PathLike, write_whole
from diametral._text import counted, json_text, name_of, natural_key
from diametral.drawing import page_size
from diametral.drawing.rank_chart import LIKELY, Chart, ChartRow
from diametral.errors import DiametralError, LimitError
from diametral.order.poset import Poset
from diametral.order.relations import Merged
from diametral.questions.merges import Sample
from diametral.ranking import rank_tables
from diametral.ranking.averages import ERRORS_TO_A_SIDE
from diametral.ranking.shares import Shares

FORMAT, VERSION = "diametral-ranks", 1
MOST_PLOTTED = 10_000  # The rows of a plot of more elements would be finer than a printer's dots.
PLOTS = ("pdf", "svg", "png")
# Members that a plot names for one element. A list of more would be cut in the middle of a name.
_MOST_NAMED_MEMBERS = 3
_SORTED_DIGITS = 6  # Averages that agree so far are equal but for rounding.


def format_for(path: PathLike) -> str:
    suffix = os.path.splitext(path)[1].lower().removeprefix(".")
    if suffix not in (known := ("csv", "json", *PLOTS)):
        raise DiametralError(f"cannot write {path}: end its name in one of .{', .'.join(known)}")
    return suffix


def check_plotted(order: Poset) -> None:
    if len(order) > MOST_PLOTTED:
        raise LimitError(f"ranks are plotted for up to {MOST_PLOTTED:,} elements, and this order has {len(order):,}")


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
        Its mean place over all linear extensions.
    error
        The standard error of that; 0 where it is exact.
    """

    element: Any
    level: int
    front: int
    lowest: int
    highest: int
    average: float
    error: float


@dataclass(frozen=True, eq=False, repr=False)
class Ranks:
    """A `Rank` for each element. `found[x]` is that of x, and `print` shows them as a table.

    They are sorted by their averages: from the best row of an indicator table, and from the bottom of any other order.

    Attributes
    ----------
    order
        The order.
    interrupted
        Whether Ctrl-C ended the estimates.
    """

    order: Poset
    _ranks: tuple[Rank, ...]  # Along the order's elements.
    _is_counted: bool
    interrupted: bool
    _sample: Sample | None  # None if the Markov chains have not met.
    _shares: Shares | None

    @property
    def exact(self) -> bool:
        """Whether nothing is an estimate: no average, and no share of a pair."""
        return self._is_counted and not (self._shares and self._shares.errors.any())

    @property
    def rough(self) -> bool:
        """Whether a limit came before the estimates had settled. Each `error` is then half of a bound on the error."""
        return self._sample is None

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
            From 0 to 1. It is 0 for an element and itself.

        Raises
        ------
        DiametralError
            If one of them is no element, or pairs were not asked for.
        """
        return float(self._known_shares.values[self._number(a), self._number(b)])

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
        name = dict(zip(self.order, self.order.names, strict=True))
        head = {"format": FORMAT, "version": VERSION, "elements": len(self), "exact": self.exact}
        record: dict[str, Any] = head | {"rough": self.rough, "place_1": self._ends[0], "ranks": []}
        for element, *figures in self:
            members = {"members": list(map(name_of, element))} if isinstance(element, Merged) else {}
            record["ranks"].append(
                {"id": name[element], **dict(zip(rank_tables.FIGURES, figures, strict=True)), **members}
            )
        if self._shares:
            record["pairs"] = [
                {"a": name[a], "b": name[b], "share": share, "error": error} for a, b, share, error in self.pairs()
            ]
        return record | self.order._label_record()

    def to_frame(self) -> Any:
        """A pandas data frame. Equal rows of a table get a line each, under the labels that they had."""
        try:
            import pandas
        except ImportError:
            raise DiametralError("a data frame needs pandas; install that, or use to_dict") from None
        table = self._table(ids=True)
        index = pandas.Index(table.keys, name="id", tupleize_cols=False)
        return pandas.DataFrame(table.cells(), index, table.headings)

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
        return len(self._ranks)

    def __iter__(self) -> Iterator[Rank]:
        return (self._ranks[x] for x in self._sorted)

    def __getitem__(self, element: Hashable) -> Rank:
        return self._ranks[self._number(element)]

    def __contains__(self, element: object) -> bool:
        return element in self._numbers

    def __str__(self) -> str:
        return "\n".join([*self._heading(), *self._table(ids=False).lines()])

    def __repr__(self) -> str:
        return f"<Ranks: {self._heading()[0]}>"

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        members = {row: x for x, rows in enumerate(self.order) if isinstance(rows, Merged) for row in rows}
        return members | self.order._index

    def _number(self, element: Hashable) -> int:
        return self._numbers[element] if element in self._numbers else self.order._numbers([element])[0]

    @cached_property
    def _sorted(self) -> list[int]:
        keys = [(round(rank.average, _SORTED_DIGITS), rank.level) for rank in self._ranks]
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
        error = max((rank.error for rank in self._ranks), default=0)
        if self._is_counted:
            known = "exact average places"
        elif not self.rough:
            known = f"estimated average places, with standard errors of up to {rank_tables.two_digits(error)}"
        else:
            off = rank_tables.two_digits(ERRORS_TO_A_SIDE * error)
            known = f"only rough average places, which may be off by {off}"
        if self._shares:
            error = self._shares.errors.max(initial=0)
            estimated = f"estimated shares, with errors of up to {rank_tables.two_digits(error)}"
            known += f"; {estimated if error else 'exact shares'}"
        lines = [f"{counted(len(self), 'element')}, {known}"]
        if self._ends[0] == "first":
            lines.append("place 1 is the first of an extension; level 1 has the minimal elements, front 1 the maximal")
        else:
            front = "front 1" if self._ends[0] == "worst" else "level 1"
            lines.append(f"place 1 is the {self._ends[0]}; {front} is the Pareto front")
        if (rows := sum(len(x) if isinstance(x, Merged) else 1 for x in self.order)) > len(self):
            alike = "rows with equal values" if self.order._marks.worst else "merged elements"
            lines.append(f"{alike} take one place together, so {rows:,} have {counted(len(self), 'place')}")
        return lines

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
            write_whole(path, self._table(ids=ids).csv() if format == "csv" else json_text(self.to_dict()) + "\n")
