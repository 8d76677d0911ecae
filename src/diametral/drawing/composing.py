"""From a sketch to a scene, phase by phase."""

from typing import NamedTuple

from diametral.drawing import scaling
from diametral.drawing.flaws import Flaws, flaws_of
from diametral.drawing.flow import phases as flow
from diametral.drawing.flow.grouping import is_clearly_better
from diametral.drawing.label_schemes import label_schemes
from diametral.drawing.labels import edge_labels, placement
from diametral.drawing.layout import arranging, coordinates
from diametral.drawing.layout.annealing import Figure
from diametral.drawing.layout.attempts import LayoutRun
from diametral.drawing.layout.coordinates import Grid
from diametral.drawing.layout.plain import MOST_EDGES, MOST_NODES, as_additive, plain
from diametral.drawing.scene import Scene
from diametral.drawing.sketch import Sketch, group_twins, trim_ends, twins
from diametral.errors import LimitError
from diametral.order.skeleton import Pair

_TRIAL = 0.15  # The share of the usual effort for a layout that only serves to choose.
_MOST_GROUPED = 5000  # The most elements among which twins are grouped. Placing the classes takes quadratic time.
_FEWEST_SAVED = 0.08  # Grouping that saves less than this share of the nodes makes no figure clearly better.
_MOST_TRIED = 120  # With more elements, trial layouts take too long to decide on grouping.
_SURELY_BETTER = 0.15  # Without trials, twins are grouped if that saves this share of the nodes, as no page holds all.


class Choices(NamedTuple):
    """`group` is None if twins are to be grouped where that is clearly better. With `shrink`, the type may shrink."""

    trim: bool
    group: bool | None
    shrink: bool


def compose(sketch: Sketch, choices: Choices, run: LayoutRun) -> tuple[Scene, Pair]:
    """The scene, and the pair that it shows."""
    sketch = trim_ends(sketch) if choices.trim else sketch
    sketch = _group_twins(sketch, choices.group, run)
    if sketch.frame.layout == "flow":
        return scaling.on_page(flow.lay_out(sketch, run), shrink=choices.shrink), sketch.whole_pair(sketch.pair)
    figure = _anneal(sketch, run)
    scene, at = _put_on_page(sketch, figure, choices.shrink, run)
    return scene, _read_pair(sketch, at)


def check_size(sketch: Sketch, choices: Choices, run: LayoutRun) -> None:
    """Raise the errors that `compose` would raise for any pair, so that no search is spent on such an order."""
    if sketch.frame.layout != "flow" and not choices.group:
        return
    sketch = trim_ends(sketch) if choices.trim else sketch
    if choices.group or flow.why_too_large(sketch):  # In neither case does grouping need a layout.
        sketch = _group_twins(sketch, choices.group, run)
    if sketch.frame.layout == "flow":
        flow.check_size(sketch)


def _trial(sketch: Sketch, run: LayoutRun) -> Flaws | None:
    """The flaws of a quick layout. None if nodes and labels cannot be laid out together."""
    figure = _anneal(sketch, run._replace(share=_TRIAL))
    return flaws_of(scaling.on_page(figure, shrink=False)) if figure else None


def _group_twins(sketch: Sketch, wanted: bool | None, run: LayoutRun) -> Sketch:
    n = sketch.order.n
    if wanted and n > _MOST_GROUPED:
        raise LimitError(f"twins are grouped in orders of up to {_MOST_GROUPED:,} elements, and this has {n:,}")
    if wanted is not None:
        return group_twins(sketch) if wanted else sketch
    may_help = sketch.frame.page and sketch.style.labels != "none" and 0 < n <= _MOST_GROUPED
    saved = 1 - len(twins(sketch)) / n if may_help else 0
    if saved < _FEWEST_SAVED:
        return sketch
    if sketch.frame.layout == "flow":
        grouped = group_twins(sketch)
        return grouped if flow.why_too_large(sketch) or is_clearly_better(grouped, sketch) else sketch
    if n > _MOST_TRIED:
        return group_twins(sketch) if saved >= _SURELY_BETTER else sketch
    if (apart := _trial(sketch, run)) and apart.are_slight:
        return sketch
    grouped = group_twins(sketch)
    together = _trial(grouped, run)
    return grouped if together and (apart is None or together.are_clearly_fewer(apart)) else sketch


def _anneal(sketch: Sketch, run: LayoutRun) -> Figure | None:
    order, layout = sketch.order, sketch.frame.layout
    if layout == "grid" or len(sketch.nodes) < 2 or order.n > MOST_NODES or len(order.lower) > MOST_EDGES:
        return None
    schemes = label_schemes(sketch)
    if layout == "levels":
        return arranging.in_rows(sketch, schemes, run)
    if lattice := as_additive(sketch):
        return arranging.with_parallel_edges(sketch, lattice, schemes, run)
    return arranging.in_cones(sketch, schemes, run)


def _put_on_page(sketch: Sketch, figure: Figure | None, shrink: bool, run: LayoutRun) -> tuple[Scene, Grid]:
    """Without an annealed figure, the nodes stand at their ranks, and the labels are placed after them."""
    if figure:
        return scaling.on_page(figure, shrink=shrink), figure.at
    layout = plain(sketch, run.seed)
    return edge_labels.place(placement.place(scaling.unlabelled(sketch, *layout), grow=True)), layout.at


def _read_pair(sketch: Sketch, at: Grid) -> Pair:
    in_rows = sketch.frame.layout == "levels"
    return sketch.whole_pair(sketch.pair if in_rows else coordinates.pair_of(coordinates.unturned(at)))
