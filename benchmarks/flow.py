"""The layout `flow` on a page of 16 × 22 cm, beside Graphviz dot and ELK, which get the same boxes and edges.

npm install elkjs
NODE_PATH=node_modules python benchmarks/flow.py FILE...
"""

import argparse
import json
import statistics
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from common import table

import diametral

sys.path.append(str(Path(__file__).parents[1] / "tests" / "drawing"))
import geometry
import routes
from routes import Figure

# In font sizes. The peers are spaced as tightly as our figure is where its page is full.
BESIDE, BETWEEN_ROWS, BETWEEN_EDGES = 0.7, 1.5, 0.5


def output(command: list[str], text: str) -> str:
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout


def by_dot(ours: Figure, em: float) -> Figure:
    sides = ours.boxes[:, 2:] - ours.boxes[:, :2]
    lines = [f"digraph {{ rankdir=BT nodesep={BESIDE * em / 72} ranksep={BETWEEN_ROWS * em / 72}"]
    lines += ['node [shape=box fixedsize=true label=""] edge [arrowhead=none]']
    lines += [f"{i} [width={width / 72} height={height / 72}]" for i, (width, height) in enumerate(sides)]
    made = json.loads(output(["dot", "-Tjson0"], "\n".join([*lines, *(f"{a} -> {b}" for a, b in ours.edges), "}"])))

    def points(text: str) -> np.ndarray:
        return np.array([point.split(",") for point in text.split()], float)

    centres = np.vstack([points(node["pos"]) for node in made["objects"]])
    edges = [(edge["tail"], edge["head"]) for edge in made["edges"]]
    curves = [routes.bezier(points(edge["pos"])) for edge in made["edges"]]
    return Figure(np.hstack([centres - sides / 2, centres + sides / 2]), edges, curves)


def by_elk(ours: Figure, em: float) -> Figure:
    """Its layered algorithm, with polylines."""
    sides = ours.boxes[:, 2:] - ours.boxes[:, :2]
    options = {"elk.algorithm": "layered", "elk.direction": "DOWN", "elk.edgeRouting": "POLYLINE"}
    spacings = {"spacing.nodeNode": BESIDE, "layered.spacing.nodeNodeBetweenLayers": BETWEEN_ROWS}
    spacings |= dict.fromkeys(("spacing.edgeEdge", "spacing.edgeNode"), BETWEEN_EDGES)
    graph = {
        "id": "root",
        "layoutOptions": options | {f"elk.{key}": value * em for key, value in spacings.items()},
        "children": [{"id": str(i), "width": width, "height": height} for i, (width, height) in enumerate(sides)],
        "edges": [{"id": f"{a}-{b}", "sources": [str(a)], "targets": [str(b)]} for a, b in ours.edges],
    }
    made = json.loads(output(["node", str(Path(__file__).with_name("elk.js"))], json.dumps(graph)))
    corners = np.array([(node["x"], node["y"]) for node in made["children"]])
    ways = (edge["sections"][0] for edge in made["edges"])
    turns = ((way["startPoint"], *way.get("bendPoints", ()), way["endPoint"]) for way in ways)
    lines = [np.array([(point["x"], point["y"]) for point in own], float) for own in turns]
    return Figure(np.hstack([corners, corners + sides]), ours.edges, lines)


def row(path: Path) -> list[object]:
    result = diametral.solve(diametral.read(path), time_limit=2)
    start = time.perf_counter()
    drawing = diametral.draw(result, layout="flow", direction="up")
    seconds = time.perf_counter() - start
    layout = drawing.to_dict()
    ours, em = routes.figure_of(layout), layout["style"]["font_size"]
    assert routes.struck(ours) == routes.overlaps(ours) == routes.backward(ours, "up") == 0
    figures = ours, by_dot(ours, em), by_elk(ours, em)
    types = [round(float(geometry.type_size(em, figure.size)), 1) for figure in figures]
    counts = [int(measure(figure)) for measure in (routes.crossings, routes.merged) for figure in figures]
    return [path.stem, result.elements, *types, *counts, round(seconds, 1)]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    rows = list(map(row, parser.parse_args().files))
    columns = list(zip(*rows, strict=True))
    means = [round(statistics.geometric_mean(column), 1) for column in columns[2:5]]
    header = [name for measure in ("Type, pt", "Crossings", "Merged") for name in (measure, "dot", "ELK")]
    summary = ["**Geometric mean, or total**", None, *means, *map(sum, columns[5:11]), None]
    print(table(["Graph", "Elements", *header, "Layout, s"], [*rows, summary]))
