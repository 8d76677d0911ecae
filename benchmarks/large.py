"""The search on large, weighted and structured orders, in process, with the default 10 s unless said otherwise."""

import argparse
import time
from collections.abc import Iterator
from random import Random

import common
import planted

import diametral

SEEDS = range(3)


def plants() -> Iterator[list[object]]:
    makers = {
        "mesh 27 × 27": lambda seed: planted.mesh((27, 27), seed),
        "mesh 20 × 150": lambda seed: planted.mesh((20, 150), seed),
        "mesh 80 × 80": lambda seed: planted.mesh((80, 80), seed),
        "mesh 12 × 12 × 12": lambda seed: planted.mesh((12, 12, 12), seed),
        "mesh of triangles, 40 × 60": lambda seed: planted.mesh((40, 60), seed, triangles=True),
        "tree, 2,000 nodes": lambda seed: planted.tree(2000, seed, "even"),
        "deep tree, 6,000 nodes": lambda seed: planted.tree(6000, seed, "deep"),
        "tree with hubs, 10,000 nodes": lambda seed: planted.tree(10_000, seed, "with hubs"),
        "tree, 16,000 nodes": lambda seed: planted.tree(16_000, seed, "even"),
    }
    for name, make in makers.items():
        ratios = []
        for seed in SEEDS:
            order, cost = make(seed)
            ratios.append(diametral.solve(order, seed=seed).false_comparabilities / cost)
        yield [name, len(order), f"{min(ratios):.2f}", f"{max(ratios):.2f}"]


def weighted() -> Iterator[list[object]]:
    """Weights between 1 and 1,000: with evenly spread logarithms, or most of them small."""
    laws = {"even logarithms": lambda u: 1000**u, "few heavy": lambda u: min(1000, (1 - u) ** -1.5)}
    for arcs in (1.5, 3):
        for name, law in laws.items():
            shares = []
            for seed in SEEDS:
                random, base = Random(seed), common.random_dag(300, arcs, seed)
                result = diametral.solve(planted.blown_up(base, [round(law(random.random())) for _ in base]))
                shares.append((result.incomparable_pairs - result.upper_bound) / result.false_comparabilities)
            yield [f"{arcs} arcs for each element, {name}", f"{min(shares):.0%}", f"{max(shares):.0%}"]


def narrow() -> Iterator[list[object]]:
    for width, n, reach in ((3, 3000, 4), (3, 1500, 20), (5, 2000, 4), (3, 30_000, 4)):
        result = diametral.solve(planted.narrow(width, n, reach, 0))
        false, floor = result.false_comparabilities, result.incomparable_pairs - result.upper_bound
        yield [width, n, reach, false, floor, f"{floor / false:.1%}"]


def structured() -> Iterator[list[object]]:
    small = diametral.read("levels:4:1,2")
    orders = {name: (diametral.read(name), 10) for name in ("levels:8:1,3", "levels:8:1,4", "levels:10:1,5")}
    orders["levels:4:1,2 with chains of 9,900"] = planted.blown_up(small, [9900] * len(small)), 10
    orders["levels:4:1,2 with a fence of 1,100; no limit"] = planted.fence_beside(small, 1100), None
    for name, (order, limit) in orders.items():
        start = time.perf_counter()
        result = diametral.solve(order, time_limit=limit)
        yield [name, result.lower_bound, "yes" if result.optimal else "no", f"{time.perf_counter() - start:.1f}"]


TABLES = {
    "planted": (["Order", "Elements", "Least", "Most"], plants),
    "weighted": (["Weighted order", "Least", "Most"], weighted),
    "narrow": (["Chains", "Elements", "Reach", "False comparabilities", "At least", "Share"], narrow),
    "structured": (["Order", "Distance", "Proved", "Seconds"], structured),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=TABLES)
    only = parser.parse_args().only
    for header, rows in [TABLES[only]] if only else TABLES.values():
        print(common.table(header, rows()), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
