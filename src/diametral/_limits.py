"""Limits on the size of input, which keep a refusal quick and small."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal

from diametral._text import brief
from diametral.errors import LimitError

Limit = Literal["bytes", "nesting", "elements", "concepts"]

DEFAULTS: dict[Limit, int] = {"bytes": 256 << 20, "nesting": 32, "elements": 100_000, "concepts": 100_000}
_raised: ContextVar[dict[Limit, int]] = ContextVar("limits")


@contextmanager
def limits(
    *, bytes: int | None = None, nesting: int | None = None, elements: int | None = None, concepts: int | None = None
) -> Iterator[None]:
    """Change the limits on input within a `with` block. Raising `concepts` raises `elements` with it.

    >>> import diametral
    >>> with diametral.limits(elements=100):
    ...     diametral.families.boolean(7)
    Traceback (most recent call last):
    diametral.errors.LimitError: B_7 has 128 elements; the limit is 100. Raise it with --max-elements, ...
    """
    if elements is None and concepts is not None:
        elements = max(concepts, limit("elements"))
    given: dict[Limit, int | None] = {"bytes": bytes, "nesting": nesting, "elements": elements, "concepts": concepts}
    token = _raised.set({name: limit(name) if value is None else value for name, value in given.items()})
    try:
        yield
    finally:
        _raised.reset(token)


def current() -> dict[Limit, int]:
    return _raised.get(DEFAULTS)


def limit(name: Limit) -> int:
    return current()[name]


def check(name: Limit, amount: int, subject: str, *, exact: bool = True) -> None:
    """Refuse `subject` if its amount, or the part of it counted so far, is past a limit."""
    most = limit(name)
    if amount > most:
        unit = "levels of nesting" if name == "nesting" else name
        size = f"{brief(amount)} {unit}; the limit is {most:,}" if exact else f"more than {most:,} {unit}, the limit"
        raise LimitError(f"{subject} has {size}. Raise it with --max-{name}, or diametral.limits({name}=...)")
