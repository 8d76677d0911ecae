"""Measures of a saved layout, from its JSON alone. The drawings benchmark uses them too."""

import math
from itertools import combinations
from statistics import median

PAGE = 16 * 72 / 2.54, 22 * 72 / 2.54
MOTIONS = {"mirror": (-1, 1), "flip": (1, -1), "half-turn": (-1, -1)}


def _places(layout):
    """Each id's place among the points. The members of a group have one."""
    leader = {x: group["members"][0] for group in layout.get("groups", ()) for x in group["members"]}
    leaders = dict.fromkeys(leader.get(node["id"], node["id"]) for node in layout["nodes"])
    place = {x: i for i, x in enumerate(leaders)}
    return {node["id"]: place[leader.get(node["id"], node["id"])] for node in layout["nodes"]}


def points_and_edges(layout):
    place = _places(layout)
    points = {place[node["id"]]: (node["x"], node["y"]) for node in layout["nodes"]}
    return list(points.values()), list(dict.fromkeys((place[a], place[b]) for a, b in layout["edges"]))


def boxes(layout):
    """Each label's point and box."""
    place = _places(layout)
    return [(place[node["id"]], label["box"]) for node in layout["nodes"] for label in node["labels"]]


def _grouped(layout):
    place = _places(layout)
    return {place[group["members"][0]] for group in layout.get("groups", ())}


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

    grouped = _grouped(layout)

    def foreign(i, box):
        return [edge for edge in edges if not (i in edge and (i in grouped or is_node(points[i], box)))]

    return sum(any(runs_through(box, points[a], points[b]) for a, b in foreign(i, box)) for i, box in boxes(layout))


def astray(layout):
    """The labels that are nearer to another node than to their own."""
    points, grouped = points_and_edges(layout)[0], _grouped(layout)

    def away(point, box):
        return math.hypot(*(max(box[k] - point[k], point[k] - box[k + 2], 0) for k in (0, 1)))

    singles = [(i, box) for i, box in boxes(layout) if i not in grouped]
    return sum(min(away(point, box) for point in points) < away(points[i], box) for i, box in singles)


def crowded(layout):
    """The pairs of labels that overlap, or stand on one line less than 0.4 em apart."""
    gap = 0.4 * layout["style"]["font_size"]
    return sum(
        a[0] < b[2] + gap and b[0] < a[2] + gap and a[1] < b[3] and b[1] < a[3]
        for (_, a), (_, b) in combinations(boxes(layout), 2)
    )


def in_cones(layout):
    """The pairs (lower, upper) of ids of which the second is in the cone of the first. The arithmetic is exact."""
    slope, place = layout["cone_slope"], _places(layout)
    along, sign = {"up": ("y", 1), "down": ("y", -1), "right": ("x", 1), "left": ("x", -1)}[
        layout.get("direction", "up")
    ]
    across = "x" if along == "y" else "y"
    return {
        (a["id"], b["id"])
        for a in layout["nodes"]
        for b in layout["nodes"]
        if place[a["id"]] != place[b["id"]] and abs(b[across] - a[across]) <= slope * sign * (b[along] - a[along])
    }


def symmetries(layout):
    """The motions that take the nodes and edges exactly onto themselves, each with the images of the points."""
    points, edges = points_and_edges(layout)
    sums = [min(axis) + max(axis) for axis in zip(*points, strict=True)]
    offsets = [(round(2 * x - sums[0], 6), round(2 * y - sums[1], 6)) for x, y in points]
    number, found = {offset: i for i, offset in enumerate(offsets)}, {}
    for name, (across, up) in MOTIONS.items():
        image = [number.get((across * x, up * y)) for x, y in offsets]
        if None not in image and {frozenset((image[a], image[b])) for a, b in edges} == set(map(frozenset, edges)):
            found[name] = image
    return found
