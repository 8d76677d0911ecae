"""Where the annealing workers of a part tell each other their best pairs, in a way that does not depend on timing.

Each post is stamped with the work that its worker had done. A reader asks for what was posted before some amount of work,
and waits until every worker has come that far. So it reads the same on every run.
"""

import math
from collections.abc import Callable, Generator, Sequence

from diametral.search.pairs.annealer import ScoredPair
from diametral.search.work import WorkCounter, WorkSteps


class SharedPool:
    def __init__(self, posters: Sequence[WorkCounter], listeners: Sequence[WorkCounter] = ()) -> None:
        """Posters also read. A listener reads once, by `first`."""
        self._posts: dict[WorkCounter, list[tuple[int, ScoredPair]]] = {counter: [] for counter in posters}
        self._asked = dict.fromkeys([*posters, *listeners], 0.0)  # No reader will ask for less work than this.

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

    def first(self, listener: WorkCounter, before: float) -> Generator[None, None, list[ScoredPair]]:
        """As `read`, but it goes on to the first worker's first post. If there is none, it waits for all workers to end."""
        poster = next(iter(self._posts))
        yield from _wait(listener, lambda: poster.ended or bool(self._posts[poster]))
        posts = self._posts[poster]
        heard = yield from self.read(listener, max(before, posts[0][0] + 1) if posts else math.inf)
        self._asked[listener] = math.inf
        return heard


def _wait(reader: WorkCounter, is_ready: Callable[[], bool]) -> WorkSteps:
    reader.is_ready = is_ready
    while not is_ready():
        yield
