"""Users' arguments in which the sequence matters: pairs, extensions, and the names of rows."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeVar

from diametral._text import name_of, quoted
from diametral.errors import DiametralError

T = TypeVar("T")


def in_sequence(items: Iterable[T], what: str) -> list[T]:
    """A set is refused. Its sequence depends on hashing, and so changes from run to run."""
    if isinstance(items, set | frozenset):
        raise DiametralError(
            f"{what} is the set {quoted(name_of(frozenset(items)))}, which has no sequence; give a tuple or a list"
        )
    return list(items)


def as_pair(pair: Any, what: str) -> tuple[Hashable, Hashable]:
    """A record such as `{"from": a, "to": b}` is none, since it would give its keys."""
    is_listing = isinstance(pair, Iterable) and not isinstance(pair, Mapping)
    members = tuple(in_sequence(pair, f"a pair {what}")) if is_listing else ()
    try:
        hash(members)
        first, second = members
    except (TypeError, ValueError):
        raise DiametralError(f"{quoted(pair)} is not a pair {what} of hashable elements") from None
    return first, second
