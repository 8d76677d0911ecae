"""What readers are told. The command's help imports this, so it stays light."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeVar

from diametral._text import counted
from diametral.errors import DiametralError
from diametral.order.scales import Scales
from diametral.order.views import View

Format = Literal[
    "edges", "relations", "sage", "adjacency", "sets", "divisibility", "dot", "mermaid", "graphml", "gml", "pajek",
    "obo", "json", "digraph6", "lat", "matrix", "cxt", "cex", "fimi", "cross", "incidence", "indicators",
]  # fmt: skip
OutputFormat = Literal["edges", "csv", "dot", "graphml", "json"]
T = TypeVar("T")


@dataclass
class Options:
    """The arguments of `diametral.read`, and the remarks that a reader makes on the way."""

    format: Format | None = None
    dual: bool = False
    merge_cycles: bool = False
    columns: Sequence[str | int] = ()
    lower_is_better: Sequence[str | int] = ()
    names: str | int | None = None
    scale: Scales = ()
    min_support: int | float | str | None = None
    aoc: bool = False
    above: Hashable | None = None
    below: Hashable | None = None
    sheet: str | int | None = None
    index: int | None = None
    header: bool | None = None
    row_names: bool | None = None
    na: bool | None = None
    keep_hidden: bool = False
    as_written: bool = False
    skip: int = 0
    decimal: str | None = None
    encoding: str | None = None
    notes: list[str] = field(default_factory=list)

    @property
    def picks_columns(self) -> bool:
        """Whether an option speaks of columns, which only a table has."""
        return bool(self.columns or self.lower_is_better or self.scale) or self.names is not None

    @property
    def view(self) -> View:
        """Said of the order as it is in the file. The options speak of it as it is shown, after `dual`."""
        view = View(self.min_support, self.aoc, self.above, self.below)
        return view.turned() if self.dual else view

    def choose(self, parts: Sequence[T], noun: str) -> T:
        """The only part of a file that may hold several, or the one that `index` names."""
        if not parts:
            raise DiametralError(f"there is no {noun} in it")
        if (self.index is None and len(parts) > 1) or (self.index is not None and not 1 <= self.index <= len(parts)):
            raise DiametralError(f"it holds {counted(len(parts), noun)}; choose one with --index 1 to {len(parts)}")
        return parts[(self.index or 1) - 1]

    def accept_undirected(self) -> None:
        """Called for edges without a direction, which are read only on request."""
        if not self.as_written:
            raise DiametralError(
                "the graph is undirected, so it does not say which end of an edge is lower; "
                "--as-written takes the first end as the lower"
            )
        self.notes.append("the first end of each undirected edge is the lower")
