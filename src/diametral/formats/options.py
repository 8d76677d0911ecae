"""What readers are told, and what they return. The command's help imports this, so it stays light."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from diametral._text import counted
from diametral.errors import DiametralError

if TYPE_CHECKING:
    from diametral.order.poset import Poset

Format = Literal[
    "edges", "sage", "dot", "graphml", "json", "digraph6", "lat", "matrix",
    "cxt", "cex", "fimi", "cross", "incidence", "indicators",
]  # fmt: skip
OutputFormat = Literal["edges", "csv", "dot", "graphml", "json"]
T = TypeVar("T")


@dataclass(frozen=True)
class Reading:
    order: Poset
    description: str


@dataclass
class Options:
    """The arguments of `diametral.read`, and the remarks that a reader makes on the way."""

    format: Format | None = None
    dual: bool = False
    merge_cycles: bool = False
    columns: Sequence[str | int] = ()
    lower_is_better: Sequence[str | int] = ()
    sheet: str | int | None = None
    index: int | None = None
    header: bool | None = None
    row_names: bool | None = None
    skip: int = 0
    decimal: str | None = None
    encoding: str | None = None
    notes: list[str] = field(default_factory=list)

    def choose(self, parts: Sequence[T], noun: str) -> T:
        """The only part of a file that may hold several, or the one that `index` names."""
        if not parts:
            raise DiametralError(f"there is no {noun} in it")
        if (self.index is None and len(parts) > 1) or (self.index is not None and not 1 <= self.index <= len(parts)):
            raise DiametralError(f"it holds {counted(len(parts), noun)}; choose one with --index 1 to {len(parts)}")
        return parts[(self.index or 1) - 1]

    def relation(
        self,
        kind: str,
        pairs: Iterable[Sequence[Hashable]],
        elements: Iterable[Hashable] = (),
        labels: Mapping[Any, str] | None = None,
    ) -> Reading:
        from diametral.order.poset import Poset

        return described(kind, Poset.from_relations(pairs, elements, labels=labels, merge_cycles=self.merge_cycles))


def described(kind: str, order: Poset) -> Reading:
    return Reading(order, f"{kind}, {counted(len(order), 'element')}, {counted(len(order._skeleton.lower), 'cover')}")


def lattice_of(
    objects: Sequence[Hashable], attributes: Sequence[Hashable], crosses: Iterable[tuple[Hashable, Hashable]]
) -> Reading:
    from diametral.order.context import Context

    order = Context(objects, attributes, crosses).lattice()
    size = f"{counted(len(objects), 'object')} × {counted(len(attributes), 'attribute')}"
    return Reading(order, f"context, {size}, {counted(len(order), 'concept')}")


def ambiguous(what: str, *readings: tuple[str, str]) -> DiametralError:
    """An error that names each reading, and the option that picks it."""
    return DiametralError(f"{what} could be " + " or ".join(f"{name} ({option})" for name, option in readings))
