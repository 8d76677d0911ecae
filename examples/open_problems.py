"""Makes the tables of docs/results.md. `ratios` and `downsets` need nauty's `nauty-genposetg`."""

import argparse
import io
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations

import numpy as np

import diametral
from diametral import Poset, Result, downsets, families

Row = list[object]


def all_orders(n: int) -> str:
    return subprocess.run(["nauty-genposetg", str(n), "o"], capture_output=True, text=True, check=True).stdout


def certified(order: Poset, seconds: float, *, downsets: bool = False) -> Result:
    """A result whose pair and bound have both passed the checker."""
    result = diametral.solve(order, downsets=downsets, time_limit=seconds, certify=True)
    verdict = diametral.verify(result.order, result, time_limit=None)
    assert verdict and not verdict.unchecked, verdict
    return result


def ratios(largest: int, seconds: float) -> Iterator[Row]:
    yield [
        "Elements",
        "Orders",
        "Certified",
        "With led = inc",
        "Sum of led",
        "Least led/inc",
        "Orders with it",
        "One of them",
    ]
    for n in range(3, largest + 1):
        with tempfile.TemporaryDirectory() as folder:
            command = [sys.executable, "-m", "diametral", "survey", "-", "-o", f"{folder}/out.jsonl", "--json"]
            command += ["--time-limit", str(seconds), "--certify"]
            found = json.loads(subprocess.check_output(command, input=all_orders(n), text=True))
        assert found["checked"] == found["proved"]
        keys = ("orders", "proved", "two_dimensional", "diameter_sum", "least_ratio", "least_count")
        yield [n, *(found[key] for key in keys), f"`` {found['least_orders'][0]} ``".replace("|", "\\|")]


def best_revlex_distance(order: Poset) -> int:
    """The largest distance of L_σ and L_τ, over all extensions σ and τ."""
    listed = list(downsets.Revlex(order, order.elements))
    places = []
    for sigma in diametral.linear_extensions(order):
        place = {downset: i for i, downset in enumerate(downsets.Revlex(order, sigma))}
        places.append([place[downset] for downset in listed])
    first, second = np.triu_indices(len(listed), 1)
    signs = np.sign(np.array(places)[:, first] - np.array(places)[:, second]).astype(float)
    return int(len(first) - (signs @ signs.T).min()) // 2


def downset_lattices(largest: int, seconds: float) -> Iterator[Row]:
    yield [
        "Elements",
        "Orders of dimension 3",
        "Certified",
        "Bound exact",
        "A revlex pair diametral",
        "Least led/bound",
    ]
    for n in range(6, largest + 1):
        orders = (diametral.read(io.StringIO(code)) for code in all_orders(n).split())
        hard = [order for order in orders if diametral.dimension(order).dimension == 3]
        solved = [(order, certified(order, seconds, downsets=True).diameter) for order in hard]
        proved = [(led, downsets.downset_bound(p), best_revlex_distance(p)) for p, led in solved if led is not None]
        exact, by_revlex = (sum(row[0] == row[column] for row in proved) for column in (1, 2))
        yield [n, len(hard), len(proved), exact, by_revlex, min(Fraction(led, bound) for led, bound, _ in proved)]


def levels(largest: int, seconds: float) -> Iterator[Row]:
    """Levels j and k are dual to n − k and n − j. All σ give the same distance, since they differ by a symmetry."""
    yield ["n", "Levels", "Elements", "inc", "Revlex", "Diameter"]
    for n in range(3, largest + 1):
        for j, k in combinations(range(1, n), 2):
            if j + k <= n:
                order = families.levels(n, [j, k])
                first = sorted(order, key=lambda subset: sorted(subset, reverse=True))
                second = sorted(order, key=lambda subset: sorted((-i for i in subset), reverse=True))
                result = certified(order, seconds)
                value = result.diameter if result.optimal else f"{result.lower_bound:,} to {result.upper_bound:,}"
                yield [n, f"{j}, {k}", len(order), order.incomparable_pairs, diametral.distance(first, second), value]


def main() -> None:
    tables = {"ratios": ratios, "downsets": downset_lattices, "levels": levels}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=tables)
    parser.add_argument("largest", type=int, help="the most elements, or the largest n")
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for each order")
    arguments = parser.parse_args()
    for number, row in enumerate(tables[arguments.table](arguments.largest, arguments.time_limit)):
        print("|", " | ".join(f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in row), "|", flush=True)
        if number == 0:
            print("|" + " ---: |" * len(row))


if __name__ == "__main__":
    main()
