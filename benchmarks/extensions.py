"""The incomparable pairs that k extensions leave unreversed: chosen ones, beside two kinds of shuffle.

python benchmarks/extensions.py FILE... [--seconds 2] [--seed 0]
"""

import argparse
from pathlib import Path
from random import Random

from common import table

import diametral
from diametral import Poset
from diametral.order.extensions import unreversed_pairs

CHOSEN, SHUFFLED = (3, 4, 6), (3, 20, 100)


def depth_first_shuffle(order: Poset, random: Random) -> tuple[object, ...]:
    """As a build tool shuffles: the goals, and what each needs, depth first in a random sequence."""
    below, line, seen = order._skeleton.lower_covers, [], set()
    goals = [x for x, above in enumerate(order._skeleton.upper_covers) if not above]
    stack = [(-1, random.sample(goals, len(goals)))]
    while stack:
        _, waiting = stack[-1]
        if not waiting:
            line.append(stack.pop()[0])
        elif (y := waiting.pop()) not in seen:
            seen.add(y)
            stack.append((y, random.sample(below[y], len(below[y]))))
    return order._named(line[:-1])


def kahn_shuffle(order: Poset, random: Random) -> tuple[object, ...]:
    """Each time, any element of which all below is done."""
    waiting = [len(below) for below in order._skeleton.lower_covers]
    ready, line = [x for x, count in enumerate(waiting) if not count], []
    while ready:
        line.append(x := ready.pop(random.randrange(len(ready))))
        for y in order._skeleton.upper_covers[x]:
            waiting[y] -= 1
            ready += [] if waiting[y] else [y]
    return order._named(line)


def row(path: Path, seconds: float, seed: int) -> list[object]:
    order, random = diametral.read(path), Random(seed)
    chosen = [
        diametral.diverse_extensions(order, k, time_limit=seconds, seed=seed).false_comparabilities for k in CHOSEN
    ]
    shuffles = [[depth_first_shuffle(order, random) for _ in range(k)] for k in SHUFFLED]
    shuffles.append([kahn_shuffle(order, random) for _ in range(SHUFFLED[-1])])
    left = [sum(1 for _ in unreversed_pairs(order, lines)) for lines in shuffles]
    realizer = diametral.diverse_extensions(order, time_limit=seconds, seed=seed)
    size = len(realizer) if realizer.optimal else f"{realizer.lower_bound} to {len(realizer)}"
    return [path.stem, order.incomparable_pairs, *chosen, *left, size]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--seconds", type=float, default=2)
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    header = ["Order", "Pairs", *(f"{k} chosen" for k in CHOSEN), *(f"{k} shuffles" for k in SHUFFLED)]
    print(table([*header, "Kahn, 100", "Dimension"], (row(path, given.seconds, given.seed) for path in given.files)))
