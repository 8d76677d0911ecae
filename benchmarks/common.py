"""What the benchmarks share: the orders, and Markdown tables."""

import csv
import statistics
from collections.abc import Iterable, Sequence
from itertools import combinations
from pathlib import Path
from random import Random

import planted

import diametral
from diametral import Poset


def random_dag(n: int, arcs: float, seed: int) -> Poset:
    """Arcs drawn evenly, `arcs` for each element on average."""
    random = Random(seed)
    return Poset.from_relations(
        (p for p in combinations(range(n), 2) if random.random() < 2 * arcs / (n - 1)), range(n)
    )


def random_lattice(objects: int, attributes: int, seed: int) -> Poset:
    random = Random(seed)
    return diametral.Context.from_table(
        [[random.random() < 0.35 for _ in range(attributes)] for _ in range(objects)]
    ).lattice()


def generated() -> dict[str, Poset]:
    orders = {
        name: diametral.read(name) for name in ("boolean:4", "boolean:7", "divisors:720", "standard:6", "levels:5:1,3")
    }
    orders |= {f"random DAG {n}": random_dag(n, 2, n) for n in (20, 30, 45, 150, 600)}
    return orders | {f"random context {g}x{m}": random_lattice(g, m, g) for g, m in ((9, 8), (12, 10), (30, 16))}


def unproved() -> dict[str, Poset]:
    """Generated orders that no search proves in seconds: one for each shape that the search has a method for."""
    random, base = Random(0), random_dag(300, 1.5, 0)
    taxonomy = [(random.randrange(x), x) for x in range(1, 30_000) for _ in range(1 + (x % 10 < 3))]
    return {
        "random DAG 150": random_dag(150, 2, 150),
        "random DAG 600": random_dag(600, 2, 600),
        "random context 30x16": random_lattice(30, 16, 30),
        "levels:10:1,5": diametral.read("levels:10:1,5"),
        "mesh 27 × 27": planted.mesh((27, 27), 0)[0],
        "deep tree": planted.tree(6000, 0, "deep")[0],
        "5 chains": planted.narrow(5, 2000, 4, 0),
        "weighted DAG": planted.blown_up(base, [round(1000 ** random.random()) for _ in base]),
        "taxonomy": planted.shuffled(taxonomy, random),
    }


def listed_orders(folder: Path) -> list[str]:
    """The column `input` of the folder's `reference.csv`, if it has one."""
    path = folder / "reference.csv"
    return [row["input"] for row in csv.DictReader(path.read_text().splitlines())] if path.exists() else []


def folder_orders(folder: Path) -> dict[str, Poset]:
    """The orders that `reference.csv` lists; without it, every file that can be read."""
    names = listed_orders(folder) or [str(p.relative_to(folder)) for p in sorted(folder.rglob("*")) if p.is_file()]
    orders = {}
    for name in names:
        try:
            orders[name] = diametral.read(folder / name if (folder / name).exists() else name, keep_hidden=True)
        except diametral.DiametralError as error:
            print(f"skipped {error}")
    return orders


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def cell(value: object) -> str:
        return "–" if value is None else f"{value:,}" if isinstance(value, int) else str(value)

    lines = [header, ["---", *["---:"] * (len(header) - 1)], *rows]
    return "\n".join("| " + " | ".join(map(cell, line)) + " |" for line in lines)


def mean_factor(values: Sequence[float]) -> str:
    """The geometric mean, and how many it is of."""
    return f"{statistics.geometric_mean(values):.3g}× on {len(values)}" if values else "–"
