"""Large real graphs, beside FELINE (Veloso, Cerf, Meira and Zaki, EDBT 2014), a heuristic for reachability indexes."""

import argparse
import heapq
import statistics
from pathlib import Path

import common
import networkx

import diametral
from diametral import Poset

SEEDS = range(3)


def feline(order: Poset) -> int:
    """The false comparabilities of a depth-first extension, and of the one that always takes the available element
    that came last in it."""
    graph = order.to_networkx()
    first = list(networkx.dfs_postorder_nodes(graph))[::-1]
    place, waiting = {x: i for i, x in enumerate(first)}, dict(graph.in_degree)
    available, second = sorted(-place[x] for x in graph if not waiting[x]), []
    while available:
        second.append(first[-heapq.heappop(available)])
        for y in graph[second[-1]]:
            waiting[y] -= 1
            if not waiting[y]:
                heapq.heappush(available, -place[y])
    return order.incomparable_pairs - diametral.distance(first, second)


def measure(path: Path) -> list[object]:
    order = diametral.read(path)
    results = [diametral.solve(order, seed=seed) for seed in SEEDS]
    false = [result.false_comparabilities for result in results]
    floor = statistics.median(order.incomparable_pairs - result.upper_bound for result in results)
    figures = [statistics.median(false), max(false), floor]
    return [path.stem, len(order), min(feline(order), feline(order.dual())), *figures]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+")
    header = ["Graph", "Elements", "FELINE", "Ours", "Our worst", "At least"]
    print(common.table(header, map(measure, parser.parse_args().files)))


if __name__ == "__main__":
    main()
