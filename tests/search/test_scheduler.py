"""The scheduler and the shared pool, with workers that do no real search."""

import math

import brute
import pytest

from diametral import families
from diametral.search import scheduler
from diametral.search.limits import Limits
from diametral.search.part import Part
from diametral.search.shared_pool import SharedPool
from diametral.search.work import WorkCounter


def test_an_error_in_a_thread_reaches_the_caller():
    def failing(part, counter):
        yield
        raise MemoryError

    order = families.standard(scheduler.MOST_FOR_TWO_WORKERS)._skeleton  # Too large to run in the calling thread.
    limits = Limits.of(time_limit=None, work_limit=None, seed=0, threads=2)
    tasks = scheduler.tasks([Part(order, [1] * order.n, limits.stop)], limits, failing)
    with pytest.raises(MemoryError):
        scheduler.run(tasks, limits.threads, limits.stop, report=lambda: None)


def test_the_pool_keeps_the_last_post_that_a_reader_may_still_ask_for():
    worker = WorkCounter(0, math.inf, math.inf)
    pool = SharedPool([worker])
    for worker.done in (1, 2, 10, 20, 30):
        pool.post(worker, worker.done)
        if worker.done >= 10:
            assert brute.finished(pool.read(worker, before=5)) == [2]
