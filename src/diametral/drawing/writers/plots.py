"""Matplotlib: onto a user's axes, and to PDF and PNG."""

import io
import math
import warnings
from typing import Any

from matplotlib import font_manager
from matplotlib.collections import LineCollection, PathCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyBboxPatch
from matplotlib.path import Path

from diametral._text import quoted
from diametral.drawing.matplotlib_settings import default_settings
from diametral.drawing.scene import (
    DOT_RADIUS_IN_STROKES,
    EDGE,
    FALSE,
    INK,
    PAPER,
    TEXT_COLORS,
    Box,
    Edge,
    Scene,
    Stroke,
    tint,
)
from diametral.drawing.typesetting import fonts, math_text
from diametral.drawing.writers.svg import warn_of_formulas

_DPI = 200  # The resolution of a PNG, at which the least type is still sharp.
_MOST_PIXELS = 24_000_000  # A larger PNG gets a lower resolution, so that it takes about 100 MB of memory at most.
_LARGEST_SIDE = 14_000  # Points. A larger figure shrinks to this, since a side of a PDF page has at most 14,400.
_HALO_OPACITY = 0.8  # The patch behind a label is so opaque that the text is legible and an edge still shows.


def families_for(text: str) -> list[str]:
    """Our font, and installed ones for the characters that it lacks."""
    missing, families = set(map(ord, text)), [fonts.FAMILY]
    missing -= font_manager.get_font(font_manager.findfont(fonts.FAMILY)).get_charmap().keys()
    for path in sorted(font_manager.findSystemFonts()) if missing else ():
        try:
            font = font_manager.get_font(path)
            if font.scalable and (supplied := missing & font.get_charmap().keys()):
                font_manager.fontManager.addfont(path)
                families.append(font.family_name)
                missing -= supplied
        except (OSError, RuntimeError, NotImplementedError):
            continue
        if not missing:
            break
    if missing:
        shown = quoted("".join(map(chr, sorted(missing))))
        warnings.warn(f"no installed font has {shown}; install one, or write SVG", stacklevel=2)
    return families


def plot(scene: Scene, ax: Any) -> Any:
    """Text and nodes shrink or grow with the axes as they are now, so that labels keep clear of each other."""
    left, bottom, right, top = scene.bounds
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=((right - left) / 72, (top - bottom) / 72)).add_axes((0, 0, 1, 1))
    with default_settings():
        _draw(scene, ax)
    return ax


def _draw(scene: Scene, ax: Any) -> None:
    left, bottom, right, top = scene.bounds
    ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    ax.set_axis_off()
    ax.apply_aspect()
    scale = ax.bbox.width * 72 / ax.figure.dpi / (right - left)
    warn_of_formulas(scene)
    dots = [node for i, node in enumerate(scene.nodes) if i not in scene.plates]
    points = [(node.x, node.y) for node in dots]
    _draw_edges(scene, ax, scale)
    if points:
        fills = [node.color or scene.node_fill for node in dots]
        area, stroke = (2 * scene.radius * scale) ** 2, scene.radius / DOT_RADIUS_IN_STROKES * scale
        ax.scatter(*zip(*points, strict=True), s=area, c=fills, edgecolors=INK, linewidths=stroke, zorder=3)
    if scene.false_lines:
        dashes = 0, tuple(length / scene.edge_width for length in scene.false_dashes)
        lines = list(map(scene.segment, scene.false_lines))
        marked = LineCollection(lines, colors=FALSE, linewidths=scene.edge_width * scale, linestyles=[dashes], zorder=1)
        ax.add_collection(marked, autolim=False)
    for box in (*(group.box for group in scene.groups), *scene.frames.values()):
        ax.add_patch(_rounded(box, fc=(PAPER + "cc"), ec=EDGE, lw=scene.edge_width * scale, zorder=1.4))
    for own in scene.edge_labels:
        ax.add_patch(_rounded(scene.ground(own), fc=PAPER, lw=0, zorder=1.3))
    if scene.rules:
        rules = LineCollection(scene.rules, colors=EDGE, linewidths=scene.rule_width * scale, zorder=1.6)
        ax.add_collection(rules, autolim=False)
    for i, box in scene.plates.items():
        if color := scene.nodes[i].color:
            ax.add_patch(_rounded(box, fc=color, alpha=tint(color), lw=0, zorder=1.5))
    texts = [*(line for label in scene.texts for line in label.lines), *(key.text for key in scene.keys)]
    families = families_for("".join(texts))
    for key in scene.keys:
        if key.color:
            ax.add_patch(Circle(key.dot, key.radius, fc=key.color, ec=EDGE, lw=scene.edge_width * scale))
        size = scene.style.font_size * scale
        ax.text(*key.text_start, key.text, family=families, size=size, color=INK, usetex=False, parse_math=False)
    for label in scene.texts:
        is_of_edge = label.node < 0
        color = EDGE if is_of_edge else TEXT_COLORS[label.role]
        for line, y in label.baselines(scene.style.font_size):
            is_formula = scene.style.math and math_text.outline(line) is not None
            has_ground = is_of_edge or scene.boxes or (label.node in scene.plates and scene.nodes[label.node].color)
            ax.text(
                label.x, y, math_text.for_matplotlib(line) if is_formula else line,
                family=families, size=scene.style.font_size * scale, color=color,
                ha=("left", "center", "right")[label.align + 1], va="baseline", zorder=2, usetex=False,
                parse_math=is_formula,
                bbox={"facecolor": PAPER, "alpha": 0 if has_ground else _HALO_OPACITY, "linewidth": 0, "pad": 0},
            )  # fmt: skip


def _draw_edges(scene: Scene, ax: Any, scale: float) -> None:
    alike: dict[Stroke, list[Edge]] = {}
    for edge in scene.drawn_edges:
        alike.setdefault(scene.stroke(edge), []).append(edge)
    for stroke, edges in alike.items():
        width, paint = scene.width_of(stroke), dict[str, Any](alpha=scene.edge_opacity, zorder=1)
        dashes = (0, [length / width for length in scene.dashes_of(stroke)] or None)
        line: dict[str, Any] = paint | {"ec": stroke.ink, "lw": width * scale, "linestyles": [dashes]}
        if scene.has_arrowheads:
            paths = [Path(route, [Path.MOVETO, *[Path.CURVE4] * (len(route) - 1)]) for route in map(scene.shaft, edges)]
            ax.add_collection(PathCollection(paths, fc="none", snap=False, **line), autolim=False)
            heads = PolyCollection(list(map(scene.arrowhead, edges)), fc=stroke.ink, lw=0, **paint)
            ax.add_collection(heads, autolim=False)
        else:
            ax.add_collection(LineCollection(list(map(scene.segment, edges)), **line), autolim=False)


def _rounded(box: Box, **paint: Any) -> FancyBboxPatch:
    left, bottom, right, top = box
    return FancyBboxPatch((left, bottom), right - left, top - bottom, "round,pad=0,rounding_size=3", **paint)


def render(scene: Scene, format: str) -> bytes:
    left, bottom, right, top = scene.bounds
    shrink = min(1.0, _LARGEST_SIDE / max(right - left, top - bottom))
    width, height = (right - left) / 72 * shrink, (top - bottom) / 72 * shrink
    with default_settings():
        figure = Figure(figsize=(width, height))
        plot(scene, figure.add_axes((0, 0, 1, 1)))
        return encoded(figure, format)


def encoded(figure: Figure, format: str) -> bytes:
    """Without a date, so that a figure gives the same bytes each time."""
    output, (width, height) = io.BytesIO(), figure.get_size_inches()
    dpi = min(_DPI, math.sqrt(_MOST_PIXELS / (width * height)))
    metadata = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}.get(format)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(output, format=format, dpi=dpi, facecolor=PAPER, metadata=metadata)
    return output.getvalue()
