"""Runs DimDraw and DimFlux from odis-python. It is AGPL, so it runs only here, in a process of its own."""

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
    job = json.dumps(["dimdraw", len(order), [[number[a], number[b]] for a, b in order.covers], timeout_ms])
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


def dimflux(crosses: list[list[bool]]) -> tuple[list[tuple[float, float]], list[tuple[int, int]]]:
    """The points and the edges of a context's lattice."""
    job = json.dumps(["dimflux", crosses])
    done = subprocess.run([sys.executable, __file__], input=job, capture_output=True, text=True, check=True)
    points, edges = json.loads(done.stdout)
    return points, edges


def _serve() -> None:
    import odis

    match json.load(sys.stdin):
        case ["dimdraw", n, covers, timeout]:
            poset = odis.Poset([str(i) for i in range(n)], [tuple(cover) for cover in covers])
            start = time.perf_counter()
            drawing = poset.draw("dimdraw", timeout_ms=timeout)
            json.dump([time.perf_counter() - start, drawing.coordinates], sys.stdout)
        case ["dimflux", crosses]:
            intents = {f"g{i}": {f"m{j}" for j, cross in enumerate(row) if cross} for i, row in enumerate(crosses)}
            drawing = odis.FormalContext.from_dict(intents).draw("dimflux")
            json.dump([drawing.coordinates, drawing.edges], sys.stdout)


if __name__ == "__main__":
    _serve()
