"""Workers, and the work that they count.

A worker is one sequential search on one part. It is a generator, not a thread or a process: `scheduler.py` runs many
workers in turn on a few threads.
"""

from collections.abc import Callable, Generator, Iterator

# A worker, or a stretch of its work. It yields after each short step, and keeps its `WorkCounter` up to date.
WorkSteps = Iterator[None]


class WorkCounter:
    """The work that a worker has done, in counted steps of about a nanosecond. Unlike time, it repeats exactly.

    `budget` is the most that the worker may do; `planned` is what the limits on work and time lead it to expect.
    """

    def __init__(self, number: int, budget: float, planned: float) -> None:
        self.number, self.budget, self.planned = number, budget, planned
        self.done = 0
        self.ended = False
        self.is_ready: Callable[[], bool] = lambda: True  # False while the worker waits for others.


def within(steps: WorkSteps, counter: WorkCounter, until: float) -> Generator[None, None, bool]:
    """Take its steps until the work done is `until`. Returns whether it came to its end."""
    try:
        for _ in steps:
            yield
            if counter.done >= until:
                return False
        return True
    finally:
        if isinstance(steps, Generator):
            steps.close()
