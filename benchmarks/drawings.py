"""Crossings, clearance and labels, beside odis and Graphviz dot, on a folder's orders of under 100 elements."""

import argparse
import json
import subprocess
import time
from itertools import combinations
from pathlib import Path

import common
import numpy as np
import peer

import diametral
from diametral import Poset

Points = list[tuple[float, float]]
Edges = list[tuple[int, int]]


def crossings(points: Points, edges: Edges) -> int:
    def side(edge: tuple[int, int], c: int) -> float:
        (ax, ay), (bx, by), (cx, cy) = points[edge[0]], points[edge[1]], points[c]
        return round((bx - ax) * (cy - ay) - (by - ay) * (cx - ax), 6)

    return sum(
        side(e, f[0]) * side(e, f[1]) < 0 and side(f, e[0]) * side(f, e[1]) < 0 for e, f in combinations(edges, 2)
    )


def clearance(points: Points, edges: Edges) -> float:
    """The least distance from a node to an edge that is not its own, over the median length of an edge."""
    z = np.array([complex(*point) for point in points])
    least = np.inf
    for a, b in edges:
        along = (np.delete(z, [a, b]) - z[a]) / (z[b] - z[a])
        least = np.abs(along - along.real.clip(0, 1)).min(initial=least / abs(z[b] - z[a])) * abs(z[b] - z[a])
    return float(least / np.median([abs(z[b] - z[a]) for a, b in edges])) if edges else np.inf


def graphviz(order: Poset, edges: Edges) -> Points:
    text = "digraph { rankdir=BT; " + " ".join([*map(str, range(len(order))), *(f"{a}->{b}" for a, b in edges)]) + " }"
    made = json.loads(subprocess.run(["dot", "-Tjson"], input=text, capture_output=True, text=True, check=True).stdout)
    return [(float(x), float(y)) for x, y in (node["pos"].split(",") for node in made["objects"])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    rows, counts = [], []
    for name, order in common.folder_orders(parser.parse_args().folder).items():
        if len(order) >= 100:
            continue
        result = diametral.solve(order, time_limit=2)
        start = time.perf_counter()
        drawing = diametral.draw(result)
        seconds = time.perf_counter() - start
        number = {x: i for i, x in enumerate(order)}
        points, edges = list(drawing.pos.values()), [(number[a], number[b]) for a, b in order.covers]
        boxes = [label["box"] for node in drawing.to_dict()["nodes"] for label in node["labels"]]
        overlaps = sum(a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3] for a, b in combinations(boxes, 2))
        odis = peer.dimdraw(order, 1000, 15)
        layouts = points, odis and odis.points, graphviz(order, edges)
        counts.append([crossings(layout, edges) if layout else None for layout in layouts])
        lost = overlaps + drawing._scene.omitted
        rows.append(
            [Path(name).name, len(order), *counts[-1], f"{clearance(points, edges):.1%}", lost, f"{seconds:.1f}"]
        )
    for title, kept in (("**Total**", counts), ("**Where odis answers**", [row for row in counts if None not in row])):
        totals = [None if None in column else sum(filter(None, column)) for column in zip(*kept, strict=True)]
        rows.append([title, None, *totals, None, None, None])
    header = ["Order", "Elements", "Crossings", "odis", "dot", "Clearance", "Labels overlapping or lost", "Layout, s"]
    print(common.table(header, rows))


if __name__ == "__main__":
    main()
