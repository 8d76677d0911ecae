"""Figures of dependency graphs on a page of 16 × 22 cm, upright and sideways, beside Graphviz dot.

python benchmarks/graphs.py FILE...
"""

import argparse
import time
from pathlib import Path

from common import table
from drawings import as_dot, geometry, graphviz

import diametral


def row(path: Path) -> list[object]:
    result = diametral.solve(diametral.read(path), time_limit=2)
    cells: list[object] = [path.stem, result.elements]
    slowest = 0.0
    for direction, rankdir in (("up", "BT"), ("right", "LR")):
        start = time.perf_counter()
        drawing = diametral.draw(result, direction=direction)
        slowest = max(slowest, time.perf_counter() - start)
        layout = drawing.to_dict()
        assert geometry.crowded(layout) == geometry.astray(layout) == drawing._scene.omitted == 0
        dot_size = [float(side) for side in graphviz(as_dot(layout, rankdir))["bb"].split(",")[2:]]
        ours = geometry.type_size(layout["style"]["font_size"], geometry.size(layout))
        cells += [f"{ours:.1f}", f"{geometry.type_size(10, dot_size):.1f}", geometry.struck(layout)]
    return [*cells, f"{slowest:.1f}"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    header = ["Graph", "Elements", "Up: type", "dot's", "Struck", "Right: type", "dot's", "Struck", "Layout, s"]
    print(table(header, map(row, parser.parse_args().files)))
