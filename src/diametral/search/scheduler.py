"""Runs workers on threads until their parts are settled or stopped. No thread outlives `run`."""

import heapq
import threading
import time
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from diametral import _core
from diametral.search.limits import Limits
from diametral.search.part import Incumbent
from diametral.search.work import WorkCounter, WorkSteps

# Seconds for which a worker keeps its thread, if its steps are shorter, so that workers do not change at every step.
_TURN = 0.002
# Seconds that a thread sleeps when every free worker waits for a running one, so that it does not spin.
_IDLE_SLEEP = 0.0005
# Seconds between two reports of progress, which is often enough for a display.
_REPORT_EVERY = 0.1
# Every part has at least so many workers, even on one thread: one to search, and one to bound.
_FEWEST_WORKERS = 2
# The number of the worker that raises a part's floor. It is among the fewest workers that a part has.
BOUNDING_WORKER = 1
# A part of at most so many elements gains nothing from more than one annealer. Further workers can only help its proof.
MOST_FOR_TWO_WORKERS = 100
# Such helpers count this much work as done from the start, so that an easy proof neither runs them nor waits for them.
_HELPERS_START = 50_000_000
# All small parts together get at most so many helpers, since each one that waits slows the choice of the next worker.
_MOST_HELPERS = 256
# A part's elements times its workers are at most this, since each worker keeps some 200 bytes for each element.
_MOST_IN_ALL_WORKERS = 3_000_000
# Up to so many workers of small parts first run in the calling thread. Threads take milliseconds to hand over, and many
# small parts are proved sooner.
_FEW_WORKERS = 8
# A worker gets so many turns in the calling thread, before the threads take over what is still unproved.
_FIRST_TURNS = 12
# The seconds of a turn in the calling thread, for the searching and for the bounding worker. The second gets more,
# since a best pair is found far sooner than it is proved.
_SHORT_TURNS = 0.00025, 0.001

R = TypeVar("R", bound=Incumbent[Any])


@dataclass(order=True)
class Task:
    """A worker in the queue. `served` is its time so far over its `priority`. The least served goes next."""

    part: Incumbent[Any] = field(compare=False)
    counter: WorkCounter = field(compare=False)
    steps: WorkSteps = field(compare=False)
    priority: float = field(compare=False)
    served: float = 0.0

    def advance(self, seconds: float) -> bool:
        """Take steps for about this long. Returns whether there is more to do."""
        start = time.perf_counter()
        while (
            not self.part.stop.reached() and self.counter.done < self.counter.budget and next(self.steps, self) is None
        ):
            if self.part.settled():
                break
            if (spent := time.perf_counter() - start) >= seconds or not self.counter.is_ready():
                self.served += spent / self.priority
                return True
        self.end()
        if self.part.settled():
            self.part.stop.set()
        return False

    def end(self) -> None:
        if isinstance(self.steps, Generator):
            self.steps.close()  # It may still offer what it has.
        self.counter.ended = True


def tasks(
    parts: Sequence[R], limits: Limits, worker: Callable[[R, WorkCounter], WorkSteps], *, for_a_proof: bool = False
) -> list[Task]:
    """Each part gets a worker for each thread, but at least two, and its share of the planned work by its size.

    A small part gets only two, unless they are `for_a_proof`. In a large part, that makes the bounding worker an extra
    one, which gets about one thread while it lasts.
    """
    found = []
    size = sum(part.order.n for part in parts)
    for part in parts:
        is_small = part.order.n <= MOST_FOR_TWO_WORKERS
        if is_small:
            workers = min(limits.threads, _FEWEST_WORKERS + _MOST_HELPERS // len(parts)) if for_a_proof else 0
        else:
            workers = min(limits.threads, max(_FEWEST_WORKERS, _MOST_IN_ALL_WORKERS // part.order.n)) + for_a_proof
        planned = limits.planned * (part.order.n / size)
        part.counters = [WorkCounter(number, limits.budget, planned) for number in range(max(workers, _FEWEST_WORKERS))]
        for counter in part.counters:
            priority = float(part.order.n)
            if is_small and counter.number >= _FEWEST_WORKERS:
                counter.done = _HELPERS_START
            elif for_a_proof and not is_small and counter.number == BOUNDING_WORKER and workers > _FEWEST_WORKERS:
                priority *= limits.threads / (limits.threads - 1)
            found.append(Task(part, counter, worker(part, counter), priority))
    return found


def run(tasks: Sequence[Task], threads: int, stop: _core.Stop, report: Callable[[], None]) -> None:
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
                    task = _next_ready(queue)
                if task is None:
                    time.sleep(_IDLE_SLEEP)
                elif not task.advance(_TURN):
                    task = None
        except BaseException as error:
            failures.append(error)
            stop.set()

    started = []
    try:
        first = [task for task in tasks if task.counter.number < _FEWEST_WORKERS]
        if len(first) <= _FEW_WORKERS and all(task.part.order.n <= MOST_FOR_TWO_WORKERS for task in tasks):
            for _ in range(_FIRST_TURNS):
                first = [task for task in first if task.advance(_SHORT_TURNS[task.counter.number])]
            queue = [task for task in tasks if not task.counter.ended and not task.part.stop.reached()]
            heapq.heapify(queue)
        for _ in range(min(threads, len(queue))):
            started.append(_Thread(work))
            started[-1].start()
        for thread in started:
            while not thread.done.wait(_REPORT_EVERY):
                report()
    finally:
        stop.set()
        for thread in started:
            thread.finish()
        for task in tasks:
            task.end()
    if failures:
        raise failures[0]


def _next_ready(queue: list[Task]) -> Task | None:
    """Takes it off the heap."""
    waiting = []
    while queue and not (queue[0].counter.is_ready() or queue[0].part.stop.reached()):
        waiting.append(heapq.heappop(queue))
    task = heapq.heappop(queue) if queue else None
    for other in waiting:
        heapq.heappush(queue, other)
    return task


class _Thread(threading.Thread):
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
