"""The package's exceptions."""

from collections.abc import Hashable, Sequence


class DiametralError(ValueError):
    """Bad input, or a request that cannot be met. The message names the cause and the place."""


class LimitError(DiametralError):
    """The job is past a limit on size or time. The message says how to raise it."""


class CycleError(DiametralError):
    """The relation is no order. `cycle` lists elements, each below the next, and the last below the first."""

    def __init__(self, message: str, cycle: Sequence[Hashable] = ()) -> None:
        super().__init__(message)
        self.cycle = tuple(cycle)
