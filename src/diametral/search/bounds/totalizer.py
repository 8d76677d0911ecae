"""Counting true literals with clauses: a totalizer that grows only as far as it is asked.

PySAT's `ITotalizer` is not used: it takes over Ctrl-C while it runs, and may leave that signal blocked.
"""

from collections.abc import Sequence

from diametral.search.diverse.engine import Engine


class Totalizer:
    def __init__(self, inputs: Sequence[int], engine: Engine) -> None:
        self.size, self._engine = len(inputs), engine
        half = self.size // 2
        self._halves = [Totalizer(inputs[:half], engine), Totalizer(inputs[half:], engine)] if half else []
        self._outputs = [] if half else list(inputs)

    def at_least(self, count: int) -> int:
        """A literal that must be true if so many inputs are; for a count from 1 to `size`."""
        while (total := len(self._outputs) + 1) <= count:
            left, right = self._halves
            splits = range(max(0, total - right.size), min(total, left.size) + 1)
            unless = [[-half.at_least(k) for half, k in ((left, i), (right, total - i)) if k] for i in splits]
            self._outputs.append(self._engine.fresh())
            self._engine.add([*literals, self._outputs[-1]] for literals in unless)
        return self._outputs[count - 1]
