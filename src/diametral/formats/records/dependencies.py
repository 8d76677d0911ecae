"""What the file of a known tool says, and the values in it, which may be of any type."""

from typing import Any, NamedTuple

from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.records.finding import Record, is_empty


class Dependencies(NamedTuple):
    """For each name, those that come before it."""

    kind: str
    needs: dict[str, list[str]]
    labels: dict[str, str] | None = None
    notes: tuple[str, ...] = ()


def as_record(value: Any) -> Record:
    return value if isinstance(value, dict) else {}


def any_has(records: Record, key: str) -> bool:
    return any(key in as_record(value) for value in records.values())


def names_in(value: Any, owner: str) -> list[str]:
    """One name, a list, or a mapping's keys."""
    names = [] if is_empty(value) else list(value) if isinstance(value, list | dict) else [value]
    if odd := [name for name in names if not isinstance(name, str) or not name]:
        raise DiametralError(f"{quoted(owner)} depends on {quoted(odd[0])}, which is no name")
    return names
