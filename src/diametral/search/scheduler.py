"""Runs lanes on threads until their parts are settled or stopped. No thread outlives `run`."""

import heapq
import threading
import time
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from diametral import _core
from diametral.search.limits import Limits
from diametral.search.part import Lane, Record, WorkCounter

_TURN = 0.002  # Seconds that a lane keeps its thread, if its steps are shorter.
_REPORT_EVERY = 0.1
_MOST_FOR_TWO_LANES = 100  # Elements. So small a part gains nothing from more.

R = TypeVar("R", bound=Record[Any])


@dataclass(order=True)
class Task:
    """The task that has had least time for the size of its part goes next."""

    part: Record[Any] = field(compare=False)
    counter: WorkCounter = field(compare=False)
    lane: Lane = field(compare=False)
    served: float = 0.0

    def advance(self, seconds: float) -> bool:
        """Take steps for about this long. Returns whether there is more to do."""
        start = time.perf_counter()
        while (
            not self.part.stop.reached() and self.counter.done < self.counter.budget and next(self.lane, self) is None
        ):
            if self.part.settled():
                break
            if (spent := time.perf_counter() - start) >= seconds:
                self.served += spent / self.part.order.n
                return True
        self.end()
        if self.part.settled():
            self.part.stop.set()
        return False

    def end(self) -> None:
        self.counter.ended = True
        if isinstance(self.lane, Generator):
            self.lane.close()


def tasks(parts: Sequence[R], limits: Limits, lane: Callable[[R, WorkCounter], Lane]) -> list[Task]:
    """Each part gets a lane for each thread, but at least two, and its share of the planned work by its size."""
    found = []
    size = sum(part.order.n for part in parts)
    for part in parts:
        for number in range(max(2, limits.threads) if part.order.n > _MOST_FOR_TWO_LANES else 2):
            part.counters.append(counter := WorkCounter(number, limits.budget, limits.planned * (part.order.n / size)))
            found.append(Task(part, counter, lane(part, counter)))
    return found


def run(tasks: Sequence[Task], threads: int, stop: _core.Stop, report: Callable[[], None] = lambda: None) -> None:
    """The calling thread only waits and reports, so that Ctrl-C reaches it at once."""
    queue, lock = list(tasks), threading.Lock()
    failures: list[BaseException] = []

    def work() -> None:
        task = None
        try:
            while True:
                with lock:
                    if task:
                        heapq.heappush(queue, task)
                    if not queue:
                        return
                    task = heapq.heappop(queue)
                if not task.advance(_TURN):
                    task = None
        except BaseException as error:
            failures.append(error)
            stop.set()

    workers = []
    try:
        # Steps on tiny parts are so short that starting threads would take longer than the search.
        if all(task.part.order.n <= 12 for task in tasks):
            for _ in range(4):
                queue = [task for task in queue if task.advance(_TURN / 16)] if len(queue) <= 8 else queue
            heapq.heapify(queue)
        for _ in range(min(threads, len(queue))):
            workers.append(_Worker(work))
            workers[-1].start()
        for worker in workers:
            while not worker.done.wait(_REPORT_EVERY):
                report()
    finally:
        stop.set()
        for worker in workers:
            worker.finish()
        for task in tasks:
            task.end()
    if failures:
        raise failures[0]


class _Worker(threading.Thread):
    """Waiting is on an event, since an interrupted `join` can leave a running thread marked as stopped."""

    def __init__(self, work: Callable[[], None]) -> None:
        super().__init__(name="diametral")
        self.work, self.done = work, threading.Event()

    def run(self) -> None:
        try:
            self.work()
        finally:
            self.done.set()

    def finish(self) -> None:
        while self.ident is not None:
            try:
                self.done.wait()
                return self.join()
            except KeyboardInterrupt:  # The search is ending already.
                continue
        return None
