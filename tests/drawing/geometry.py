"""Measures of a saved layout, from its JSON alone. The drawings benchmark uses them too."""

from itertools import combinations
from statistics import median

PAGE = 16 * 72 / 2.54, 22 * 72 / 2.54


def points_and_edges(layout):
    number = {node["id"]: i for i, node in enumerate(layout["nodes"])}
    return [(node["x"], node["y"]) for node in layout["nodes"]], [(number[a], number[b]) for a, b in layout["edges"]]


def boxes(layout):
    """Each label's node and box."""
    return [(i, label["box"]) for i, node in enumerate(layout["nodes"]) for label in node["labels"]]


def size(layout):
    corners = points_and_edges(layout)[0] + [corner for _, box in boxes(layout) for corner in (box[:2], box[2:])]
    return [max(axis) - min(axis) + 8 for axis in zip(*corners, strict=True)]


def type_size(font_size, sides, page=PAGE):
    """In points, once the figure is shrunk to the page; at most 10."""
    return min(10, *(font_size * room / side for room, side in zip(page, sides, strict=True)))


def crossings(points, edges):
    def side(edge, c):
        (ax, ay), (bx, by), (cx, cy) = points[edge[0]], points[edge[1]], points[c]
        return round((bx - ax) * (cy - ay) - (by - ay) * (cx - ax), 6)

    return sum(side(e, f[0]) * side(e, f[1]) < 0 > side(f, e[0]) * side(f, e[1]) for e, f in combinations(edges, 2))


def clearances(points, edges):
    """The distance of each node from each edge that is not its own, over the median length of an edge."""
    at = [complex(*point) for point in points]
    unit = median(abs(at[b] - at[a]) for a, b in edges)
    found = []
    for a, b in edges:
        along = ((z - at[a]) / (at[b] - at[a]) for i, z in enumerate(at) if i not in (a, b))
        found += [abs(z - min(1, max(0, z.real))) * abs(at[b] - at[a]) / unit for z in along]
    return found


def is_node(point, box):
    return box[0] < point[0] < box[2] and box[1] < point[1] < box[3]


def struck(layout):
    """The labels that an edge runs through, not counting their blank rim. A name that is its node ends its edges."""
    points, edges = points_and_edges(layout)

    def runs_through(box, p, q):
        left, bottom, right, top = box[0] + 1, box[1] + 1.5, box[2] - 1, box[3] - 1.5
        if max(p[0], q[0]) <= left or min(p[0], q[0]) >= right or max(p[1], q[1]) <= bottom or min(p[1], q[1]) >= top:
            return False
        sides = [(q[0] - p[0]) * (y - p[1]) - (q[1] - p[1]) * (x - p[0]) for x in (left, right) for y in (bottom, top)]
        return min(sides) < 0 < max(sides)

    return sum(
        any(runs_through(box, points[a], points[b]) for a, b in edges if not (i in (a, b) and is_node(points[i], box)))
        for i, box in boxes(layout)
    )


def crowded(layout):
    """The pairs of labels that overlap, or stand on one line less than 0.4 em apart."""
    gap = 0.4 * layout["style"]["font_size"]
    return sum(
        a[0] < b[2] + gap and b[0] < a[2] + gap and a[1] < b[3] and b[1] < a[3]
        for (_, a), (_, b) in combinations(boxes(layout), 2)
    )


def in_cones(layout):
    """The pairs (lower, upper) of ids of which the second is in the cone of the first. The arithmetic is exact."""
    slope, nodes = layout["cone_slope"], layout["nodes"]
    return {
        (a["id"], b["id"])
        for a in nodes
        for b in nodes
        if a is not b and abs(b["x"] - a["x"]) <= slope * (b["y"] - a["y"])
    }
