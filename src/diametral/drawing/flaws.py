"""How a finished figure does on its page, so that figures of different kinds can be compared."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from diametral import _core
from diametral.drawing.curves import chords
from diametral.drawing.labels import placement
from diametral.drawing.scene import Box, Scene

# Each flaw as a share of the type size that is as bad, if it is found once for each element.
_STRUCK = 2.0  # An edge through a label weighs most, since it makes a name hard to read.
_GRAZED = 0.8  # A node on a foreign edge suggests a cover that is not there.
_CROSSING = 0.15  # A crossing weighs least, since it only slows the eye.
_NEAR = 0.05  # A node grazes a foreign edge that is nearer than this share of the median edge.
_CLEARLY = 0.08  # A total that is less by this is clearly better. Figures of one kind differ by about half of it.
_RIM = np.array([1, 1.5, -1, -1.5]) / 10  # In font sizes: the blank rim of a label, where an edge does no harm.


class Flaws(NamedTuple):
    """`shrinking` is the factor by which the type is smaller on the page than was wanted."""

    shrinking: float
    struck: int
    grazed: int
    crossings: int
    elements: int

    @property
    def total(self) -> float:
        # Among many crossings or grazes, one more matters less.
        crossings, grazed = (math.log1p(count / self.elements) for count in (self.crossings, self.grazed))
        struck = self.struck / self.elements
        return -math.log(self.shrinking) + _STRUCK * struck + _GRAZED * grazed + _CROSSING * crossings

    @property
    def are_slight(self) -> bool:
        """Whether no other figure could be clearly better."""
        return self.total <= _CLEARLY

    def are_clearly_fewer(self, other: "Flaws") -> bool:
        return self.total + _CLEARLY < other.total


def flaws_of(scene: Scene) -> Flaws:
    """Of a figure with straight edges."""
    return Flaws(scene.fit * scene.frame.shrunk, _struck(scene), _grazed(scene), crossings(scene), len(scene.nodes))


def crossings(scene: Scene) -> int:
    if scene.routes:
        ends = chords(tuple(scene.frame.upright(*point) for point in route) for route in scene.routes.values())
        numbers = np.arange(2 * len(ends), dtype=np.int32).reshape(-1, 2).T.copy()
        return _core.count_crossings(ends[..., 0].ravel().tolist(), ends[..., 1].ravel().tolist(), *numbers)
    points = [scene.frame.upright(node.x, node.y) for node in scene.nodes]
    lower, upper = np.array(scene.drawn_edges, np.int32).reshape(-1, 2).T.copy()
    return _core.count_crossings([x for x, _ in points], [y for _, y in points], lower, upper)


def _grazed(scene: Scene) -> int:
    """The pairs of a node and a foreign edge that it grazes."""
    if not scene.drawn_edges:
        return 0
    lower, upper = np.array(scene.drawn_edges).T
    points = np.array([complex(node.x, node.y) for node in scene.nodes])
    along = points[upper] - points[lower]
    near, count = _NEAR * np.median(np.abs(along)), 0
    for node in set(scene.leaders):
        seen = (points[node] - points[lower]) / along  # The edge then runs from 0 to 1.
        gaps = np.abs(seen - np.clip(seen.real, 0, 1)) * np.abs(along)
        count += int(np.count_nonzero((gaps < near) & (node != lower) & (node != upper)))
    return count


def _struck(scene: Scene) -> int:
    """The labels that a foreign edge runs through, and those that found no room."""
    ends = np.array(scene.drawn_edges, int).reshape(-1, 2)
    segments = np.array([(node.x, node.y) for node in scene.nodes]).reshape(-1, 2)[ends].reshape(-1, 4)

    def is_struck(box: Box, are_foreign: NDArray[np.bool_]) -> bool:
        return bool(placement.struck((box + _RIM * scene.style.font_size)[None], segments[are_foreign]).any())

    count = scene.omitted + len(scene.edge_texts) - len(scene.edge_labels)
    for label in scene.labels:
        ends_edges = label.node in scene.plates  # It stands in the place of its node.
        count += is_struck(label.box, (ends != scene.leaders[label.node]).all(axis=1) | (not ends_edges))
    return count + sum(is_struck(own.box, (ends != own.edge).any(axis=1)) for own in scene.edge_labels)
