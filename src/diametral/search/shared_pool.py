"""The pool through which the workers of a part share their best pairs or proofs, independently of timing.

Each post is stamped with the work that its worker had done. A reader asks for what was posted before some amount of
work, and waits until every worker has come that far. So it reads the same on every run.
"""

import math
from collections.abc import Callable, Generator, Sequence
from typing import Generic, TypeVar

from diametral.search.work import WorkCounter, WorkSteps

T = TypeVar("T")


class SharedPool(Generic[T]):
    def __init__(self, posters: Sequence[WorkCounter], mere_readers: Sequence[WorkCounter] = ()) -> None:
        self._posts: dict[WorkCounter, list[tuple[int, T]]] = {counter: [] for counter in posters}
        self.posters = len(posters)
        self._asked = dict.fromkeys([*posters, *mere_readers], 0.0)  # No reader will get less work than this.

    def post(self, counter: WorkCounter, found: T) -> None:
        """Old posts that nobody can ask for are dropped, since each may be large."""
        horizon = min((asked for reader, asked in self._asked.items() if not reader.ended), default=math.inf)
        posts = self._posts[counter]
        outdated = max(0, sum(stamp < horizon for stamp, _ in posts) - 1)
        self._posts[counter] = [*posts[outdated:], (counter.done, found)]

    def read(self, reader: WorkCounter, before: float) -> Generator[None, None, list[T]]:
        """The last post of each worker that had any before so much work, or before what this reader asked for last."""
        self._asked[reader] = before = max(before, self._asked[reader])
        yield from _wait(reader, lambda: all(poster.ended or poster.done >= before for poster in self._posts))
        earlier = ([found for stamp, found in posts if stamp < before] for posts in self._posts.values())
        return [posts[-1] for posts in earlier if posts]

    def read_first(self, reader: WorkCounter, before: float) -> Generator[None, None, list[T]]:
        """As `read`, but at least up to the first worker's first post. If it never posts, this waits for all to end."""
        poster = next(iter(self._posts))
        yield from _wait(reader, lambda: poster.ended or bool(self._posts[poster]))
        posts = self._posts[poster]
        return (yield from self.read(reader, max(before, posts[0][0] + 1) if posts else math.inf))

    def latest(self) -> list[T]:
        """The last post of each worker, for one who is no worker. That depends on timing."""
        return [posts[-1][1] for posts in self._posts.values() if posts]


def _wait(reader: WorkCounter, is_ready: Callable[[], bool]) -> WorkSteps:
    reader.is_ready = is_ready
    while not is_ready():
        yield
