"""Runs DimDraw from odis-python. It is AGPL, so it runs only here, in a process of its own, with a hard time-out."""

import json
import subprocess
import sys
import time
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from diametral import Poset


class Answer(NamedTuple):
    seconds: float
    points: list[tuple[float, float]]  # With y pointing up.
    false_comparabilities: int


def dimdraw(order: "Poset", timeout_ms: int | None, patience: float) -> Answer | None:
    """None if there is no answer within `patience` seconds. Without `timeout_ms`, an answer is a proof."""
    import diametral

    number = {x: i for i, x in enumerate(order)}
    job = json.dumps([len(order), [[number[a], number[b]] for a, b in order.covers], timeout_ms])
    try:
        done = subprocess.run(
            [sys.executable, __file__], input=job, capture_output=True, text=True, timeout=patience, check=True
        )
    except subprocess.TimeoutExpired:
        return None
    seconds, coordinates = json.loads(done.stdout)
    points = [(x, -y) for x, y in coordinates]
    first, second = (sorted(number.values(), key=[y + sign * x for x, y in points].__getitem__) for sign in (1, -1))
    return Answer(seconds, points, order.incomparable_pairs - diametral.distance(first, second))


if __name__ == "__main__":
    import odis

    n, covers, timeout = json.load(sys.stdin)
    poset = odis.Poset([str(i) for i in range(n)], [tuple(cover) for cover in covers])
    start = time.perf_counter()
    drawing = poset.draw("dimdraw", timeout_ms=timeout)
    json.dump([time.perf_counter() - start, drawing.coordinates], sys.stdout)
