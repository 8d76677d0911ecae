"""The methods for the diameter of a downset lattice, on random permutations. Each size runs in a fresh process."""

import resource
import time
from concurrent.futures import ProcessPoolExecutor
from random import Random

import common

import diametral
from diametral.downset_lattices.diameter import Method

LARGEST: dict[Method, int] = {"recurrence": 200, "identity": 2000, "kernel": 20_000}


def measure(n: int, method: Method) -> tuple[int, float, int]:
    """The diameter, the best of up to three times, and the process's peak memory in MB."""
    order = diametral.Poset.from_permutation(Random(n).sample(range(n), n))
    times: list[float] = []
    while len(times) < 3 and sum(times) < 5:
        start = time.perf_counter()
        diameter = diametral.downset_diameter(order, method=method)
        times.append(time.perf_counter() - start)
    return diameter, min(times), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10


def main() -> None:
    rows = []
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for n in (50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000):
            runs = {method: pool.submit(measure, n, method).result() for method, most in LARGEST.items() if n <= most}
            (diameter,) = {run[0] for run in runs.values()}
            times = [f"{runs[method][1]:.3f}" if method in runs else None for method in LARGEST]
            ratio = f"{runs['identity'][1] / runs['kernel'][1]:.0f}×" if "identity" in runs else None
            rows.append([n, len(str(diameter)), *times, ratio, runs["kernel"][2]])
    header = ["Elements", "Digits", "Recurrence, s", "Identity, s", "Kernel, s", "Kernel's speed-up", "Kernel, MB"]
    print(common.table(header, rows))


if __name__ == "__main__":
    main()
