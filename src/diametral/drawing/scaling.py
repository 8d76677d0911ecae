"""From a grid to points on the page. Steps and slopes have few binary digits, so that the cones stay exact."""

import math
from dataclasses import replace

from diametral.drawing.flow.phases import Flow
from diametral.drawing.flow.scenery import scene_of
from diametral.drawing.labels import edge_labels, placement
from diametral.drawing.layout.annealing import Figure
from diametral.drawing.layout.coordinates import SLOPE_STEPS, Grid
from diametral.drawing.layout.penalties import TYPE_SIZE
from diametral.drawing.page_size import LEAST_TYPE
from diametral.drawing.scene import Group, Scene
from diametral.drawing.sketch import Sketch

_FITTINGS = 3  # A legend may take another line when the figure shrinks, so once is not always enough.
_TO_SPARE = 0.998  # A figure shrinks by this factor more than it must, since the boxes of its labels are rounded.
_MOST_SHRINKING = 5  # A figure without labels has no least type, but shrinks by at most this, so that its dots show.
_STEP_DIGITS = 10  # The binary digits of a step after its first. They are few enough for exact products.


def unlabelled(sketch: Sketch, at: Grid, slope: float, step: float) -> Scene:
    """With rows `step` apart, in the sketch's direction, and with the lower left at the origin."""
    step, frame = _exact(step), sketch.frame
    points = [frame.drawn(column * step * slope, row * step) for column, row in zip(*at, strict=True)]
    left, bottom = (min((point[axis] for point in points), default=0) for axis in (0, 1))
    nodes = list(sketch.nodes)
    for members, (x, y) in zip(sketch.members, points, strict=True):
        for i in members:
            nodes[i] = replace(nodes[i], x=x - left + 0.0, y=y - bottom + 0.0)  # Adding zero turns −0 into 0.
    groups = tuple(Group(tuple(members), (0, 0, 0, 0)) for members in sketch.members if len(members) > 1)
    frame = replace(frame, cone_slope=None if frame.layout == "levels" else slope)
    return Scene(
        nodes=tuple(nodes),
        edges=tuple(sketch.edges),
        labels=(),
        style=sketch.style,
        frame=frame,
        radius=0,
        groups=groups,
        trimmed=sketch.trimmed,
        legend=sketch.legend,
        edge_styles=sketch.edge_styles,
    )


def on_page(figure: Figure | Flow, *, shrink: bool) -> Scene:
    """With `shrink`, the type gets smaller if the page is too small for it."""
    wanted = size = figure.sketch.style.font_size

    def at_size(size: float) -> Scene:
        font_size = math.floor(10 * size + 1e-6) / 10 if size != wanted else size
        return scene_of(figure, font_size) if isinstance(figure, Flow) else _at_size(figure, size, font_size)

    scene = at_size(wanted)
    least = min(LEAST_TYPE, wanted) if scene.texts else wanted / _MOST_SHRINKING
    for _ in range(_FITTINGS if shrink else 0):
        if scene.fit < 1 and size > least:
            scene = at_size(size := max(least, _TO_SPARE * scene.fit * size))
    return scene


def _at_size(figure: Figure, size: float, font_size: float) -> Scene:
    style, (across, up) = figure.sketch.style, figure.core.steps
    step = _exact(up * size / TYPE_SIZE)
    scene = unlabelled(figure.sketch, figure.at, round(SLOPE_STEPS * across / up) / SLOPE_STEPS, step)
    scene = replace(
        scene,
        style=replace(style, font_size=font_size),
        frame=replace(scene.frame, shrunk=font_size / style.font_size),
        radius=round(figure.prices.radius * size / TYPE_SIZE, 1),
    )
    return edge_labels.place(placement.labelled(scene, figure.chosen, step / up, font_size / TYPE_SIZE))


def _exact(step: float) -> float:
    """A little less, with few binary digits, so that its products with the grid and the slope are exact."""
    unit = 2.0 ** (math.floor(math.log2(step)) - _STEP_DIGITS)
    return math.floor(step / unit) * unit
