"""diametral and odis side by side, on a folder of orders and on generated ones. Needs `pip install odis-python`."""

import argparse
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import common
import peer
from matplotlib.figure import Figure

import diametral
from diametral import Poset, Result

RUNS = {0.1: 5, 1: 5, 10: 3}  # For each time limit, the number of seeds. Short runs vary most.
SMALL = 100  # Proofs are compared on orders with fewer elements than this.
QUICK = 0.1  # Orders that odis proves in fewer seconds are counted, and not listed.


@dataclass
class Row:
    """Our figures are medians. `quick`, `second` and `false` are the false comparabilities after 0.1, 1 and 10 s."""

    name: str
    size: int
    quick: int
    second: int
    false: int
    floor: int
    proof: float | None
    odis: int | None
    odis_proof: float | None
    overrun: float


def measure(name: str, order: Poset) -> Row:
    def timed(limit: float, seed: int) -> tuple[Result, float]:
        fresh = Poset.from_relations(order.covers, order)  # Nothing is kept from an earlier run.
        start = time.perf_counter()
        result = diametral.solve(fresh, time_limit=limit, seed=seed)
        seconds = time.perf_counter() - start
        assert not diametral.verify(order, result, time_limit=0).wrong
        return result, seconds

    runs = {limit: [timed(limit, seed) for seed in range(count)] for limit, count in RUNS.items()}
    quick, second, false = (median(result.false_comparabilities for result, _ in each) for each in runs.values())
    results, times = zip(*runs[10], strict=True)
    floor = median(order.incomparable_pairs - result.upper_bound for result in results)
    proof = median(times) if all(result.optimal for result in results) else None
    odis = peer.dimdraw(order, 1000, 15)
    odis_proof = peer.dimdraw(order, None, 10) if len(order) < SMALL else None
    assert not odis_proof or floor <= odis_proof.false_comparabilities <= false
    overrun = max(seconds - limit for limit, each in runs.items() for _, seconds in each)
    return Row(
        name, len(order), quick, second, false, floor, proof, odis and odis.false_comparabilities,
        odis_proof and odis_proof.seconds, overrun,
    )  # fmt: skip


def report(rows: list[Row]) -> str:
    header = ["Order", "Elements", "0.1 s", "1 s", "10 s", "At least", "DimDraw, 1 s", "Proof, s", "DimDraw's proof, s"]
    lines = [
        [Path(r.name).name, r.size, r.quick, r.second, r.false, r.floor, r.odis,
         *(seconds and f"{seconds:.3f}" for seconds in (r.proof, r.odis_proof))]
        for r in rows
        if r.odis_proof is None or r.odis_proof >= QUICK
    ]  # fmt: skip
    return common.table(header, lines)


def summary(rows: list[Row]) -> dict[str, str]:
    small = [r for r in rows if r.size < SMALL]
    ratios = [r.odis / r.second for r in rows if r.size >= SMALL and r.odis and r.second]
    return {
        "Small orders proved in 10 s": f"{sum(r.proof is not None for r in small)} of {len(small)}",
        "The same for DimDraw": f"{sum(r.odis_proof is not None for r in small)} of {len(small)}",
        "DimDraw's false comparabilities over ours on larger orders, 1 s each": common.mean_factor(ratios),
        "Longest overrun of a time limit": f"{max(r.overrun for r in rows):.3f} s",
    }


def plot(rows: list[Row], path: Path) -> None:
    figure = Figure(figsize=(10, 0.19 * len(rows) + 1.2), layout="constrained")
    left, right = figure.subplots(1, 2, sharey=True)
    rows = sorted(rows, key=lambda r: r.size)
    places = range(len(rows))
    series = [
        (left, "DimDraw, 1 s", "s", "#d1495b", [r.odis and r.odis / max(r.false, 1) if r.false else 1 for r in rows]),
        (left, "diametral, 0.1 s", "o", "#1a56b0", [r.quick / r.false if r.false else 1 for r in rows]),
        (left, "proved lower bound", "|", "#555555", [r.floor / r.false if r.false else 1 for r in rows]),
        (right, "DimDraw", "s", "#d1495b", [r.odis_proof for r in rows]),
        (right, "diametral", "o", "#1a56b0", [r.proof for r in rows]),
    ]
    for axes, label, marker, color, values in series:
        axes.plot([value or float("nan") for value in values], places, marker, color=color, label=label, markersize=5)
    left.set_yticks(places, [f"{Path(r.name).name} ({r.size:,})" for r in rows], fontsize=7)
    left.set(xlabel="false comparabilities, divided by diametral's after 10 s", ylim=(len(rows), -1))
    right.set(xlabel="seconds to a proof (no mark: none)")
    for axes in (left, right):
        axes.set_xscale("log")
        axes.grid(alpha=0.25)
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, fontsize=8, frameon=False)
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--plot", type=Path, help="where to write the plot")
    arguments = parser.parse_args()
    diametral.solve(diametral.read("levels:5:2,3"))  # Imports are not timed, for either tool.
    groups = [
        [measure(name, order) for name, order in orders.items()]
        for orders in (common.folder_orders(arguments.folder), common.generated())
    ]
    own, made = map(summary, groups)
    print(common.table(["", "Folder", "Generated"], ([key, own[key], made[key]] for key in own)), end="\n\n")
    print(report(groups[0] + groups[1]))
    if arguments.plot:
        plot(groups[0] + groups[1], arguments.plot)


if __name__ == "__main__":
    main()
