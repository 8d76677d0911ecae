"""The temperature of a cooling, batch by batch, so that it ends cold when its work or its time runs out."""

import math

from diametral import _core, _prices
from diametral.search.work import WorkCounter

# Counted steps in a batch. The worker yields after each batch, so it notices a limit within milliseconds.
_BATCH_WORK = 4e6
# Before a deadline, a cooling is cold while time is left for so many batches like the last, since they vary in length.
_SPARE_BATCHES = 2


class Pace:
    """Cools geometrically over a share of some work, or of what is left of the budget or the time if that is less."""

    def __init__(
        self, counter: WorkCounter, stop: _core.Stop, work: float, hot: float, cold: float, share: float = 1
    ) -> None:
        self.stop, self.done = stop, 0.0
        self.curve = [(0.0, hot), (1.0, cold)]
        self.work = max(share * min(work, counter.budget - counter.done), 1)
        self.began = self.before = stop.left() if counter.budget == math.inf else math.inf
        self.seconds = share * self.began
        self.follows_clock = self.work > _prices.SLOWEST_SECOND * self.seconds

    def bend(self, share: float, temperature: float) -> None:
        """Pass through this temperature when this share is done."""
        self.curve.insert(1, (share, temperature))

    def next_batch(self, each: float) -> tuple[int, tuple[float, float]]:
        """The number of rounds that cost `each`, and their first and last temperature."""
        batch = max(1, int(min(_BATCH_WORK, self.work * (1 - self.done)) / each))
        begin, self.done = self.done, self.done + batch * each / self.work
        if self.follows_clock:
            left = self.stop.left()
            spent = self.began - left + _SPARE_BATCHES * (self.before - left)
            self.done, self.before = max(self.done, spent / self.seconds if self.seconds else 1), left
        return batch, (self._temperature(begin), self._temperature(min(self.done, 1)))

    def _temperature(self, share: float) -> float:
        (begin, hot), (end, cold) = self.curve[:2] if share <= self.curve[1][0] else self.curve[1:]
        return float(hot * (cold / hot) ** ((share - begin) / (end - begin)))
