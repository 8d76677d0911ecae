"""Long steps say how far they are, to whoever listens. The command shows that on a terminal."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


@contextmanager
def reported_to(listener: Callable[[str], None]) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(step: str, share: float | None = None) -> None:
    if listener := _listener.get():
        listener(step if share is None else f"{step}: {share:.0%}")
