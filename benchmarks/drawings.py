"""Figures on a page of 16 × 22 cm, beside odis and Graphviz dot, on a folder's orders of under 100 elements."""

import argparse
import json
import statistics
import subprocess
import sys
import time
from pathlib import Path
from random import Random
from typing import Any

import common
import peer

import diametral
from diametral import Poset

sys.path.append(str(Path(__file__).parents[1] / "tests" / "drawing"))
import geometry

GRAZED = 0.05  # A node nearer to a foreign edge than this share of the median edge.
Layout = dict[str, Any]


def graphviz(text: str) -> dict[str, Any]:
    done = subprocess.run(["dot", "-Tjson"], input=text, capture_output=True, text=True, check=True)
    return json.loads(done.stdout)


def dot_positions(n: int, edges: list[tuple[int, int]]) -> list[tuple[float, ...]]:
    made = graphviz("digraph { rankdir=BT; " + " ".join([*map(str, range(n)), *(f"{a}->{b}" for a, b in edges)]) + " }")
    return [tuple(map(float, node["pos"].split(","))) for node in made["objects"]]


def covers(layout: Layout) -> list[tuple[int, int]]:
    """All of them, also where ours has a group: the peers draw each element on its own."""
    return geometry.points_and_edges(layout | {"groups": []})[1]


def as_dot(layout: Layout, rankdir: str = "BT") -> str:
    """The same texts, as tightly packed nodes."""
    lines = [f"digraph {{ rankdir={rankdir} nodesep=0.08 ranksep=0.25"]
    lines.append('node [shape=plain fontname="DejaVu Sans" fontsize=10]')
    for i, node in enumerate(layout["nodes"]):
        text = "\n".join(line for label in node["labels"] for line in label["lines"]) or "o"
        lines.append(f"{i} [label={json.dumps(text, ensure_ascii=False)}]")
    lines += [f"{a} -> {b} [arrowhead=none]" for a, b in covers(layout)]
    return "\n".join([*lines, "}"])


def measured(order: Poset) -> dict[str, Any]:
    result = diametral.solve(order, time_limit=2)
    start = time.perf_counter()
    drawing = diametral.draw(result, layout="page", direction="up")
    seconds = time.perf_counter() - start
    layout, rows = drawing.to_dict(), diametral.draw(result, layout="levels", direction="up").to_dict()
    points, edges = geometry.points_and_edges(layout)
    comparable = len(order) * (len(order) - 1) // 2 - order.incomparable_pairs
    assert len(geometry.in_cones(layout)) == comparable + layout["false_comparabilities"]
    odis = peer.dimdraw(order, 1000, 15)
    dot_size = [float(side) for side in graphviz(as_dot(layout))["bb"].split(",")[2:]]
    return {
        "Elements": len(order),
        "Type, pt": geometry.type_size(layout["style"]["font_size"], geometry.size(layout)),
        "dot's type": geometry.type_size(10, dot_size),
        "Struck": geometry.struck(layout),
        "Crowded or lost": geometry.crowded(layout) + drawing._scene.omitted,
        "Grazed": sum(gap < GRAZED for gap in geometry.clearances(points, edges)),
        "Crossings": geometry.crossings(points, edges),
        "odis": odis and geometry.crossings(odis.points, covers(layout)),
        "`levels`": geometry.crossings(*geometry.points_and_edges(rows)),
        "dot": geometry.crossings(dot_positions(len(order), covers(layout)), covers(layout)),
        "Layout, s": seconds,
    }


def folder_table(folder: Path) -> str:
    found = {
        Path(name).name: measured(order) for name, order in common.folder_orders(folder).items() if len(order) < 100
    }
    header = list(next(iter(found.values())))
    rows = [
        [name, *(f"{x:.1f}" if isinstance(x, float) or "ype" in key else x for key, x in row.items())]
        for name, row in found.items()
    ]
    counts = header[3:-1]
    answered = [row for row in found.values() if row["odis"] is not None]
    for title, kept in (("**Total**", list(found.values())), ("**Where odis answers**", answered)):
        totals = {key: sum(row[key] for row in kept) for key in counts if all(row[key] is not None for row in kept)}
        rows.append([title, *map(totals.get, header)])
    ratio = common.mean_factor([row["Type, pt"] / row["dot's type"] for row in found.values()])
    return f"{common.table(['Order', *header], rows)}\n\nOur type size over dot's, as a geometric mean: {ratio}."


def small_lattices(count: int, seed: int = 0) -> list[list[list[bool]]]:
    """Random contexts of 4 to 6 objects and attributes, with 6 to 12 concepts."""
    random, found = Random(seed), []
    while len(found) < count:
        objects, attributes = random.randint(4, 6), random.randint(4, 6)
        crosses = [[random.random() < 0.45 for _ in range(attributes)] for _ in range(objects)]
        if 6 <= len(diametral.Context.from_table(crosses).lattice()) <= 12 and all(
            map(any, zip(*crosses, strict=True))
        ):
            found.append(crosses)
    return found


def clearance_table() -> str:
    contexts = small_lattices(100)
    layouts = (diametral.draw(diametral.Context.from_table(crosses).lattice()).to_dict() for crosses in contexts)
    rows = []
    for name, figures in (
        ("diametral", map(geometry.points_and_edges, layouts)),
        ("DimFlux", map(peer.dimflux, contexts)),
    ):
        measures = [(min(geometry.clearances(*figure)), geometry.crossings(*figure)) for figure in figures]
        least, crossed = zip(*measures, strict=True)
        rows.append([name, f"{statistics.median(least):.2f}", f"{min(least):.2f}", sum(crossed)])
    return common.table(["", "Median clearance", "Worst", "Crossings"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    print(folder_table(parser.parse_args().folder), clearance_table(), sep="\n\n")


if __name__ == "__main__":
    main()
