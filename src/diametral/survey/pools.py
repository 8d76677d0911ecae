"""Where batches run: in local processes, or on a Dask cluster. Both offer `submit`, and the number of workers."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

from diametral.errors import DiametralError

_AGAIN = "The same command resumes the survey"


class Pool(NamedTuple):
    submit: Callable[..., Any]
    size: Callable[[], int]


def _start_worker() -> None:
    """Ctrl-C is the parent's business, and a worker ends with its parent, however that ends."""

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow_parent, daemon=True).start()


@contextmanager
def local(workers: int) -> Iterator[Pool]:
    others = set(multiprocessing.active_children())
    executor = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start_worker)
    try:
        yield Pool(executor.submit, lambda: workers)
    except BrokenExecutor:
        raise DiametralError(f"a worker process died, perhaps for lack of memory. {_AGAIN}") from None
    except BaseException:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
        raise
    finally:
        executor.shutdown(cancel_futures=True)


@contextmanager
def dask(address: str) -> Iterator[Pool]:
    """The scheduler gives the batches of a lost worker to the others."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise DiametralError(
            "--scheduler needs Dask: install diametral with its extra, as pip install '.[dask]'"
        ) from None
    from concurrent.futures import CancelledError

    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise DiametralError(f"cannot reach the Dask scheduler at {address}: {error}") from None
    try:
        yield Pool(partial(client.submit, pure=False), lambda: max(1, sum(client.nthreads().values())))
    except (KilledWorker, CancelledError, ImportError, ConnectionError) as error:
        raise DiametralError(f"the cluster failed: {error}. Each worker needs diametral installed. {_AGAIN}") from None
    finally:
        client.close()
