"""diametral and odis side by side, on a folder of orders and on generated ones. Needs `pip install odis-python`."""

import argparse
import time
from dataclasses import dataclass
from pathlib import Path

import common
import peer
from matplotlib.figure import Figure

import diametral
from diametral import Poset, Result


@dataclass
class Row:
    name: str
    size: int
    known: int | None  # The reference's false comparabilities.
    quick: int
    second: int
    full: Result
    seconds: float
    late_proof: float | None
    odis: int | None
    odis_proof: float | None
    overrun: float

    @property
    def false(self) -> int:
        return self.full.false_comparabilities or 0

    @property
    def floor(self) -> int:
        return (self.full.incomparable_pairs or 0) - self.full.upper_bound


def measure(name: str, order: Poset, best_distance: str | None) -> Row:
    def timed(limit: float) -> tuple[Result, float]:
        fresh = Poset.from_relations(order.covers, order)  # Nothing is kept from an earlier run.
        start = time.perf_counter()
        result = diametral.solve(fresh, time_limit=limit)
        seconds = time.perf_counter() - start
        assert diametral.verify(order, result)
        return result, seconds

    runs = {limit: timed(limit) for limit in (0.1, 1, 10)}
    full, seconds = runs[10]
    late, late_seconds = timed(60) if len(order) < 100 and not full.optimal else (None, 0)
    odis = peer.dimdraw(order, 1000, 15)
    proof = peer.dimdraw(order, None, 10) if len(order) < 100 else None
    assert not proof or not full.optimal or proof.false_comparabilities == full.false_comparabilities
    known = order.incomparable_pairs - int(best_distance) if best_distance else None
    quick, second = (runs[limit][0].false_comparabilities or 0 for limit in (0.1, 1))
    return Row(
        name, len(order), known, quick, second, full, seconds, late_seconds if late and late.optimal else None,
        odis.false_comparabilities if odis else None, proof.seconds if proof else None,
        max(taken - limit for limit, (_, taken) in runs.items()),
    )  # fmt: skip


def report(rows: list[Row]) -> str:
    def seconds(value: float | None) -> str | None:
        return None if value is None else f"{value:.3f}"

    header = [
        "Order",
        "Elements",
        "0.1 s",
        "1 s",
        "10 s",
        "At least",
        "Reference",
        "odis 1 s",
        "Proof, s",
        "odis proof, s",
    ]
    lines = [
        [Path(r.name).name, r.size, r.quick, r.second, r.false, r.floor, r.known, r.odis,
         seconds(r.seconds if r.full.optimal else r.late_proof), seconds(r.odis_proof)]
        for r in rows
    ]  # fmt: skip
    return common.table(header, lines)


def summary(rows: list[Row]) -> dict[str, str]:
    small = [r for r in rows if r.size < 100]
    speedups = [r.odis_proof / r.seconds for r in rows if r.odis_proof and r.odis_proof >= 0.2]
    ratios = [r.odis / r.second for r in rows if r.size >= 100 and r.odis and r.second]
    compared = [r for r in rows if r.size <= 1000 and r.odis is not None]
    excess = [r.false / r.known - 1 for r in rows if r.known]
    return {
        "Proved in 10 s, under 100 elements": f"{sum(r.full.optimal for r in small)} of {len(small)}",
        "The same for odis": f"{sum(r.odis_proof is not None for r in small)} of {len(small)}",
        "Speed-up where odis needs 0.2 s or more to prove": common.mean_factor(speedups),
        "Orders where 0.1 s loses to odis's 1 s, up to 1,000 elements": (
            f"{sum(r.quick > (r.odis or 0) for r in compared)} of {len(compared)}"
        ),
        "odis's false comparabilities over ours, 1 s each, from 100 elements": (common.mean_factor(ratios)),
        "Worst excess over the reference in 10 s": f"{max(excess):+.2%}" if excess else "–",
        "Least share shown unavoidable, up to 600 elements": (
            f"{min((r.floor / r.false for r in rows if r.size <= 600 and r.false), default=1):.1%}"
        ),
        "Longest overrun of a time limit": f"{max(r.overrun for r in rows):.3f} s",
    }


def plot(rows: list[Row], path: Path) -> None:
    figure = Figure(figsize=(10, 0.19 * len(rows) + 1.2), layout="constrained")
    left, right = figure.subplots(1, 2, sharey=True)
    rows = sorted(rows, key=lambda r: r.size)
    places = range(len(rows))
    series = [
        (left, "odis, 1 s", "s", "#d1495b", [r.odis and r.odis / max(r.false, 1) if r.false else 1 for r in rows]),
        (left, "diametral, 0.1 s", "o", "#1a56b0", [r.quick / r.false if r.false else 1 for r in rows]),
        (left, "proved lower bound", "|", "#555555", [r.floor / r.false if r.false else 1 for r in rows]),
        (right, "odis", "s", "#d1495b", [r.odis_proof for r in rows]),
        (right, "diametral", "o", "#1a56b0", [r.seconds if r.full.optimal else r.late_proof for r in rows]),
    ]
    for axes, label, marker, color, values in series:
        axes.plot([value or float("nan") for value in values], places, marker, color=color, label=label, markersize=5)
    left.set_yticks(places, [f"{Path(r.name).name} ({r.size:,})" for r in rows], fontsize=7)
    left.set(xlabel="false comparabilities, over diametral's in 10 s", ylim=(len(rows), -1))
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
    known = common.reference(arguments.folder)
    groups = [
        [measure(name, order, known.get(name, {}).get("best_distance")) for name, order in orders.items()]
        for orders in (common.folder_orders(arguments.folder), common.generated())
    ]
    own, made = map(summary, groups)
    print(common.table(["", "Folder", "Generated"], ([key, own[key], made[key]] for key in own)), end="\n\n")
    print(report(groups[0] + groups[1]))
    if arguments.plot:
        plot(groups[0] + groups[1], arguments.plot)


if __name__ == "__main__":
    main()
