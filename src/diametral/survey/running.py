"""The survey's loop: a bounded window of batches, written in input order."""

import os
import time
from collections import deque
from collections.abc import Callable
from contextlib import AbstractContextManager
from itertools import islice
from typing import Any

from diametral._files import check_writable
from diametral.survey import items, journal
from diametral.survey.job import Settings, run_batch
from diametral.survey.pools import Pool
from diametral.survey.tally import Tally

_BATCH_SECONDS = 0.2
_LARGEST_BATCH = 500
_BATCHES_PER_WORKER = 4
_SYNC_SECONDS = 5


def survey(
    source: str,
    output: str,
    settings: Settings,
    workers: AbstractContextManager[Pool],
    progress: Callable[[Tally, int], None],
) -> Tally:
    """`progress` gets the tally, and the number of orders that an earlier run had done."""
    head = journal.head(settings.stated(), items.digest(source, output))
    check_writable(output)
    stream = items.items(source, output)
    with workers as pool, journal.opened(output) as file:
        tally = journal.resume(file, stream, head)
        resumed = submitted = tally.orders
        progress(tally, resumed)
        pending: deque[Any] = deque()
        size, window, synced = 1, _BATCHES_PER_WORKER * pool.size(), time.monotonic()
        while True:
            while len(pending) < window and (chunk := list(islice(stream, size))):
                pending.append(pool.submit(run_batch, chunk, submitted, settings, head))
                submitted += len(chunk)
            if not pending:
                os.fsync(file.fileno())
                return tally
            batch = pending.popleft().result()
            file.write(batch.lines.encode())
            file.flush()
            tally.merge(batch.tally)
            progress(tally, resumed)
            fitting = int(_BATCH_SECONDS * batch.tally.orders / max(batch.seconds, 1e-6))
            size = max(1, min(2 * size, fitting, _LARGEST_BATCH))
            if time.monotonic() - synced > _SYNC_SECONDS:
                os.fsync(file.fileno())
                window, synced = _BATCHES_PER_WORKER * pool.size(), time.monotonic()
