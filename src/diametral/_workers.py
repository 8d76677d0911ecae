"""How many threads or processes to use."""

import os

from diametral.errors import DiametralError


def worker_count(asked: int | None) -> int:
    """The number asked for, or that of the cores that this process may use."""
    if asked is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if asked < 1:
        raise DiametralError(f"the number of threads or workers must be at least 1, not {asked}")
    return asked
