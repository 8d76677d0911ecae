"""Where the annealing lanes of a part tell each other what they found, in a way that does not depend on timing.

Each post is stamped with the work that its lane had done. A reader asks for what was posted before some amount of work,
and waits until every lane has come that far. So it reads the same on every run.
"""

from collections.abc import Generator, Sequence
from typing import NamedTuple

from diametral.search.pairs.annealer import Found
from diametral.search.pairs.recipes import Recipe
from diametral.search.part import WorkCounter


class News(NamedTuple):
    """A lane's best pair; and the recipe of its best fresh pair, with that pair's distance."""

    best: Found
    fresh_distance: int
    recipe: Recipe


class Board:
    def __init__(self, posters: Sequence[WorkCounter]) -> None:
        self._posts: dict[WorkCounter, list[tuple[int, News]]] = {counter: [] for counter in posters}

    def post(self, counter: WorkCounter, news: News) -> None:
        self._posts[counter].append((counter.done, news))

    def read(self, reader: WorkCounter, before: float) -> Generator[None, None, list[News]]:
        """The last news of each lane that had any before so much work."""
        reader.is_ready = lambda: all(poster.ended or poster.done >= before for poster in self._posts)
        while not reader.is_ready():
            yield
        earlier = ([news for stamp, news in posts if stamp < before] for posts in self._posts.values())
        return [posts[-1] for posts in earlier if posts]

    def first(self, reader: WorkCounter, after: float) -> Generator[None, None, list[News]]:
        """As `read` gives it for this much work; but not before the first lane has posted, if it ever does."""
        poster, posts = next(iter(self._posts.items()))
        reader.is_ready = lambda: poster.ended or bool(posts)
        while not reader.is_ready():
            yield
        return (yield from self.read(reader, max(after, posts[0][0] + 1) if posts else after))
