"""The errors of average places beside those of poseticDataAnalysis, and the time for uniform extensions.

python benchmarks/ranks.py CORPUS [--seconds 2] [--peer PYTHON]

PYTHON is an interpreter that has poseticDataAnalysis installed.
"""

import argparse
import json
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from common import folder_orders, table

import diametral
from diametral import Poset, families

ESTIMATED = ("acm_pollution_targets", "win95pts", "andes", "RG300_1", "munin")
REFERENCE_RUNS = 16  # Their mean has a quarter of the error of one.
SAMPLES, LARGEST_SAMPLED = 20, 1100
PATIENCE = 120  # Seconds, after which the peer is stopped.

# It has no time limit. So its chain is run on in growing steps, until their time is up.
PEER = """
import json, sys, time
import poseticDataAnalysis as peer
n, covers, seconds = json.load(sys.stdin)
order = peer.POSet([str(x) for x in range(n)], [(str(a), str(b)) for a, b in covers])
generator, steps, began = peer.BubleyDyerMRPGenerator(order, seed=1), 1, time.perf_counter()
while time.perf_counter() - began < seconds:
    found = peer.BubleyDyerMRP(generator, n=steps)
    pace = found.n / (time.perf_counter() - began)
    steps = max(1, min(30 * found.n, int(pace * (seconds - (time.perf_counter() - began)))))
places = dict(zip(found.elements, map(sum, zip(*found.matrix))))
print(json.dumps([places[str(x)] for x in range(n)]))
"""


def indicators(rows: int) -> Poset:
    """Four columns, of which each two have the correlation 1/2."""
    generator = np.random.default_rng(rows)
    return Poset.from_indicators(generator.normal(size=(rows, 1)) + generator.normal(size=(rows, 4)))


def averages(order: Poset, found: diametral.Ranks) -> np.ndarray:
    return np.array([found[x].average for x in order])


def peers_averages(python: str, order: Poset, seconds: float) -> np.ndarray | None:
    job = json.dumps([len(order), order._skeleton.covers(), seconds])
    try:
        done = subprocess.run(
            [python, "-c", PEER], input=job, stdout=subprocess.PIPE, text=True, timeout=PATIENCE, check=True
        )
    except subprocess.TimeoutExpired:
        return None
    return np.array(json.loads(done.stdout))


def errors(name: str, order: Poset, seconds: float, python: str) -> list[object]:
    began = time.perf_counter()
    found = diametral.ranks(order, time_limit=seconds)
    taken = time.perf_counter() - began
    others = [diametral.ranks(order, time_limit=seconds, seed=1 + seed) for seed in range(REFERENCE_RUNS)]
    reference = np.mean([averages(order, each) for each in others], axis=0)
    off, stated = np.abs(averages(order, found) - reference), np.array([found[x].error for x in order])
    peers = peers_averages(python, order, seconds)
    ours = [f"{taken:.1f}", f"{stated.max():.2g}", f"{off.max():.2g}"]
    return [name, len(order), *ours, None if peers is None else round(float(np.abs(peers - reference).max()))]


def sampling(name: str, order: Poset) -> tuple[float, list[object]]:
    began = time.perf_counter()
    try:
        method = diametral.random_linear_extensions(order, SAMPLES).method.removeprefix("drawn ")
    except diametral.LimitError:
        method = "refused: coupling reached its limit"
    taken = time.perf_counter() - began
    return taken, [name, len(order), method, f"{taken:.2f}"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--seconds", type=float, default=2)
    parser.add_argument("--peer", default=sys.executable)
    given = parser.parse_args()
    public = {Path(name).stem: order for name, order in folder_orders(given.corpus).items()}
    tables = {f"table of {rows:,} rows": indicators(rows) for rows in (1000, 3000)}

    header = ["Order", "Elements", "Seconds", "Stated error", "Actual error", "poseticDataAnalysis"]
    orders = {name: public[name] for name in ESTIMATED} | tables
    print(table(header, (errors(name, order, given.seconds, given.peer) for name, order in orders.items())))

    runs = [sampling(name, order) for name, order in public.items() if len(order) <= LARGEST_SAMPLED]
    uniform = sum(str(row[2]).startswith("uniformly") for _, row in runs)
    print(f"\n{uniform} of {len(runs)} public orders are drawn uniformly. The slowest comes first.\n")
    grids = {
        f"{a} × {b:,} grid": families.chains([a]).product(families.chains([b]))
        for a, b in ((2, 1000), (30, 30), (5, 200), (3, 1000))
    }
    further = [sampling(name, order)[1] for name, order in (tables | grids).items()]
    print(table(["Order", "Elements", "Drawn", "Seconds"], [max(runs)[1], *further]))
