"""How many threads or processes to use, and how to wait for one."""

import math
import os
import sys
from collections.abc import Callable
from numbers import Integral
from typing import TypeVar

from diametral.errors import DiametralError

T = TypeVar("T")

WAIT_SECONDS = 0.1  # The longest wait for a thread without a look at Ctrl-C. A user hardly notices so short a delay.


def worker_count(asked: int | None) -> int:
    """The number asked for, or that of the cores that this process may use."""
    if asked is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return whole_number(asked, "the number of threads or workers")


def whole_number(given: int, what: str) -> int:
    """Of at least 1. It may be one of NumPy's."""
    if not isinstance(given, Integral) or given < 1:
        raise DiametralError(f"{what} must be a whole number of at least 1, not {given!r}")
    return int(given)


def _is_number(given: object) -> bool:
    """Nothing is ever past NaN, so that would lift a limit in silence."""
    return hasattr(given, "__float__") and given == given


def check_number(given: float | None, what: str) -> None:
    """For a limit on size, which may be None. A negative one allows nothing."""
    if given is not None and not _is_number(given):
        raise DiametralError(f"{what} must be a number, not {given!r}")


def amount(given: float | None, what: str) -> float:
    """Of time or work. None stands for no limit."""
    if given is None:
        return math.inf
    if not _is_number(given) or given < 0:
        raise DiametralError(f"{what} must be a number of at least 0, not {given!r}")
    return math.inf if given > sys.float_info.max else float(given)


def plain_seed(seed: int) -> int:
    """`random.Random` takes Python's integers, and not NumPy's."""
    return int(seed) if isinstance(seed, Integral) else seed


def interruptibly(work: Callable[[], T], cancel: Callable[[], None]) -> T:
    """Python sees Ctrl-C only between calls. So compiled work gets a thread, and is cancelled if the wait is broken."""
    from concurrent.futures import ThreadPoolExecutor, wait

    with ThreadPoolExecutor(1, "diametral") as pool:
        future = pool.submit(work)
        try:
            while not wait([future], WAIT_SECONDS).done:
                continue
        except BaseException:
            cancel()
            raise
        return future.result()
