"""The limits of a search: its time, its work and its threads."""

import math
import time
from dataclasses import dataclass
from random import Random
from typing import Self

from diametral import _core
from diametral._workers import plain_seed, worker_count
from diametral.errors import DiametralError

_WORK_UNIT = 1e6  # Counted steps in one unit of `work_limit`.
_WORK_A_SECOND = 1e9  # What a thread is expected to do, when only the time is limited.


@dataclass(frozen=True)
class Limits:
    """In counted steps for each thread: `budget` is the most work that may be done, and `planned` what is expected."""

    stop: _core.Stop
    budget: float
    planned: float
    seed: int
    threads: int
    began: float

    @classmethod
    def of(cls, time_limit: float | None, work_limit: int | None, seed: int, threads: int | None) -> Self:
        """From a user's arguments. The time runs from now."""
        if time_limit is not None and not time_limit >= 0:
            raise DiametralError(f"the time limit must be 0 or more seconds, not {time_limit}")
        if work_limit is not None and work_limit < 0:
            raise DiametralError(f"the work limit cannot be negative: {work_limit}")
        seconds = math.inf if time_limit is None else float(time_limit)
        budget = math.inf if work_limit is None else float(work_limit) * _WORK_UNIT
        planned = seconds * _WORK_A_SECOND if work_limit is None else budget
        scattered = Random(plain_seed(seed)).getrandbits(64)
        return cls(_core.Stop(seconds), budget, planned, scattered, worker_count(threads), time.monotonic())

    def seconds_so_far(self) -> float:
        return time.monotonic() - self.began
