"""What readers are told. The command's help imports this, so it stays light."""

from collections.abc import Hashable, Sequence, Sized
from dataclasses import dataclass, field
from typing import Literal, TypeVar

from diametral._text import counted
from diametral.errors import DiametralError
from diametral.order.scales import Scales
from diametral.order.views import View

Format = Literal[
    "edges", "relations", "sage", "adjacency", "tsort", "make", "sets", "divisibility", "dot", "dagitty", "mermaid",
    "graphml", "gml", "pajek", "obo", "json", "digraph6", "lat", "matrix", "cxt", "cex", "fimi", "cross", "incidence",
    "conexp-clj", "java-lattices", "indicators", "yaml", "toml", "tree", "folders", "airflow", "list",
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
    higher_is_better: Sequence[str | int] = ()
    drop_missing: bool = False
    names: str | int | None = None
    predecessors: Sequence[str | int] = ()
    successors: Sequence[str | int] = ()
    scale: Scales = ()
    color_by: str | int | None = None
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
    repair: bool = False
    skip: int = 0
    decimal: str | None = None
    encoding: str | None = None
    notes: list[str] = field(default_factory=list)

    def given(self, *names: str) -> list[str]:
        """The flags of those among these options that were given."""
        values = {name.replace("_", "-"): getattr(self, name) for name in names}
        return [f"--{'no-' * (value is False)}{name}" for name, value in values.items() if _is_given(value)]

    @property
    def column_flags(self) -> list[str]:
        """The given options that speak of columns, which only a table has."""
        return self.given("columns", "names", "scale", "predecessors", "successors", "color_by") + self.indicator_flags

    @property
    def indicator_flags(self) -> list[str]:
        """The given options that only an indicator table has, and that so ask for one."""
        return self.given("lower_is_better", "higher_is_better") + ["--drop-missing"] * self.drop_missing

    @property
    def names_neighbours(self) -> bool:
        return bool(self.predecessors or self.successors)

    @property
    def view(self) -> View:
        """Said of the order as it is in the file. The options speak of it as it is shown, after `dual`."""
        view = View(self.min_support, self.aoc, self.above, self.below)
        return view.dual() if self.dual else view

    def refuse_columns(self, what: str) -> None:
        """Called for what is no table. An option that would be ignored shows that it is not what the user thinks."""
        if flags := self.column_flags:
            raise DiametralError(f"{flags[0]} has a meaning only in tables, and this is {what}")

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


def _is_given(value: object) -> bool:
    return len(value) > 0 if isinstance(value, Sized) else value is not None
