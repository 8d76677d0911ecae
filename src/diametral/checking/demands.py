"""Nothing in a result is taken on trust, not even its shape. Whatever falls short raises `Wrong`."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


class Wrong(Exception):
    """Its text says what is wrong, and where."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Wrong(fault)


@contextmanager
def within(place: str) -> Iterator[None]:
    try:
        yield
    except Wrong as fault:
        raise Wrong(f"{place}: {fault}") from None


def field(record: Any, key: str) -> Any:
    require(isinstance(record, dict) and key in record, f"{key!r} is missing")
    return record[key]


def items(value: Any, what: str) -> list[Any]:
    require(isinstance(value, list), f"{what} must be a list")
    return list(value)


def whole(value: Any, what: str, least: int) -> int:
    require(type(value) is int and value >= least, f"{what} must be a whole number of at least {least}")
    return int(value)


def tuples(value: Any, what: str, size: int) -> list[tuple[int, ...]]:
    """A list of lists, each of `size` whole numbers that are not negative."""
    rows = items(value, what)
    fits = (isinstance(row, list) and len(row) == size and all(type(x) is int and x >= 0 for x in row) for row in rows)
    require(all(fits), f"{what} must be lists of {size} whole numbers")
    return [tuple(row) for row in rows]
