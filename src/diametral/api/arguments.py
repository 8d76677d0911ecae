"""What may be given in place of an order: anything that stands for one beyond doubt."""

import os
from collections.abc import Mapping
from typing import Any, Protocol, runtime_checkable

from diametral._files import PathLike
from diametral.errors import DiametralError
from diametral.formats.reading import read
from diametral.order.context import Context
from diametral.order.poset import Poset


@runtime_checkable
class NetworkxGraph(Protocol):
    """A graph of networkx, which is not imported for this."""

    def is_directed(self) -> bool: ...

    def edges(self) -> Any: ...


OrderLike = Poset | Context | NetworkxGraph | PathLike


def as_order(given: OrderLike) -> Poset:
    """For all the work that takes quadratic time or memory. It refuses an order past the limit on matrices."""
    order = as_order_of_any_size(given)
    order._skeleton.require_matrix()
    return order


def as_order_of_any_size(given: OrderLike) -> Poset:
    """A context stands for its concept lattice, and a path or a family's name for what `read` gives."""
    if isinstance(given, Poset):
        return given
    if isinstance(given, Context):
        return given.lattice()
    if isinstance(given, str | os.PathLike):
        return read(given)
    if isinstance(given, NetworkxGraph):
        return Poset.from_networkx(given)
    raise DiametralError(f"an order is needed, and this is a {type(given).__name__}; {_way_from(given)}")


def _way_from(given: Any) -> str:
    if hasattr(given, "shape"):
        return "use Poset.from_indicators, Poset.from_matrix or Context.from_table, as the table is meant"
    if hasattr(given, "cover_relations"):
        return "use Poset.from_sage"
    if hasattr(given, "read"):
        return "use diametral.read"
    if hasattr(given, "pair") and hasattr(given, "order"):
        return "use its attribute `order`"
    if isinstance(given, Mapping | list | tuple | set | frozenset):
        return "use Poset.from_relations, for pairs (lower, upper) or a mapping to lists of what is above"
    return "build one with Poset.from_relations or diametral.read"
