"""The pool through which the annealing workers of a part share their best pairs, independently of timing.

Each post is stamped with the work that its worker had done. A reader asks for what was posted before some amount of
work, and waits until every worker has come that far. So it reads the same on every run.
"""

import math
from collections.abc import Callable, Generator, Sequence

from diametral.search.pairs.annealer import ScoredPair
from diametral.search.work import WorkCounter, WorkSteps


class SharedPool:
    def __init__(self, posters: Sequence[WorkCounter], one_time_readers: Sequence[WorkCounter] = ()) -> None:
        """The `posters` post and read. The `one_time_readers` only read, once each, by `read_once`."""
        self._posts: dict[WorkCounter, list[tuple[int, ScoredPair]]] = {counter: [] for counter in posters}
        self._asked = dict.fromkeys([*posters, *one_time_readers], 0.0)  # No reader will ask for less work than this.

    def post(self, counter: WorkCounter, found: ScoredPair) -> None:
        """Old posts that nobody can ask for are dropped, since each may hold a large pair."""
        posts, horizon = self._posts[counter], min(self._asked.values())
        outdated = max(0, sum(stamp < horizon for stamp, _ in posts) - 1)
        self._posts[counter] = [*posts[outdated:], (counter.done, found)]

    def read(self, reader: WorkCounter, before: float) -> Generator[None, None, list[ScoredPair]]:
        """The last post of each worker that had any before so much work."""
        self._asked[reader] = before
        yield from _wait(reader, lambda: all(poster.ended or poster.done >= before for poster in self._posts))
        earlier = ([found for stamp, found in posts if stamp < before] for posts in self._posts.values())
        return [posts[-1] for posts in earlier if posts]

    def read_once(self, reader: WorkCounter, before: float) -> Generator[None, None, list[ScoredPair]]:
        """As `read`, but at least up to the first worker's first post. If it never posts, this waits for all to end."""
        poster = next(iter(self._posts))
        yield from _wait(reader, lambda: poster.ended or bool(self._posts[poster]))
        posts = self._posts[poster]
        found = yield from self.read(reader, max(before, posts[0][0] + 1) if posts else math.inf)
        self._asked[reader] = math.inf
        return found


def _wait(reader: WorkCounter, is_ready: Callable[[], bool]) -> WorkSteps:
    reader.is_ready = is_ready
    while not is_ready():
        yield
