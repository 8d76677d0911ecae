"""Dependency graphs as `draw` makes them without options, on a page of 16 × 22 cm, beside its cones and Graphviz dot.

python benchmarks/graphs.py FILE...
"""

import argparse
import time
from pathlib import Path

from common import table
from drawings import as_dot, geometry, graphviz

import diametral
from diametral.order.marks import RANKDIRS


def row(path: Path) -> list[object]:
    result = diametral.solve(diametral.read(path), time_limit=2)
    start = time.perf_counter()
    chosen = diametral.draw(result)
    seconds = time.perf_counter() - start
    cones = diametral.draw(result, layout="page")
    layout = cones.to_dict()
    assert geometry.crowded(layout) == geometry.astray(layout) == cones._scene.omitted == 0
    dot_size = [float(side) for side in graphviz(as_dot(layout, RANKDIRS[layout["direction"]]))["bb"].split(",")[2:]]
    sizes = chosen._scene.type_on_page, cones._scene.type_on_page, geometry.type_size(10, dot_size)
    cells = [layout["direction"], f"`{chosen.layout}`", *(f"{size:.1f}" for size in sizes), geometry.struck(layout)]
    return [path.stem, *cells, f"{seconds:.1f}"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    header = ["Graph", "Direction", "Chosen", "Type, pt", "In `page`", "dot's", "Struck in `page`", "Layout, s"]
    print(table(header, map(row, parser.parse_args().files)))
