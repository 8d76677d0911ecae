"""The chart of ranks in Matplotlib: onto a user's axes, and to PDF, SVG and PNG."""

import math
import warnings
from collections.abc import Sequence
from typing import Any

from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import offset_copy

from diametral.drawing import page_size
from diametral.drawing.matplotlib_settings import default_settings
from diametral.drawing.rank_chart import ABOVE, BELOW, LIKELY, Chart, ChartRow, Spacing, height_of_rows, spacing_in
from diametral.drawing.scene import EDGE, INK, MARGIN, TEXT_COLORS, printable
from diametral.drawing.typesetting import fonts
from diametral.drawing.typesetting.shortening import shortened
from diametral.drawing.writers.plots import encoded, families_for

_FRONT = TEXT_COLORS["attributes"]
_BARS = {False: "#b9bfc9", True: "#9dbbe8"}  # By whether the row is on the Pareto front.
_GUIDE = "#e6e8ec"
_SHARE_FOR_NAMES = 0.35  # Of the width, at most. Longer names are cut.
_HINTING = 1.05  # Text that is fitted to pixels may be so much wider.
_SCALE_TYPE = 8.0  # Points. The type of the scales and the legend is a little smaller than the largest names.
_LINE = 0.6  # Points. Lines are this thin, so that the bars and dots stand out.
_GAP = 4.0  # Points between a name and its row, and the thickness of a key, so that both match the type.
_WIDTH_OF_A_NUMBER = 45.0  # Points for each number on the scale, with the room that keeps it from the next.
_LEAST_TO_AN_END = 0.6  # A number on the scale keeps this share of its room from each end, which has a number too.
_WIDTH_OF_THE_LEGEND = 34  # In font sizes, with all four keys. The type shrinks if the figure is narrower.
_BAR = 0.5  # A bar takes this share of the height of its row, so that neighbouring bars keep apart.
_DOT = 0.36  # A dot takes this share of the height of its row, so that it lies within the bar.
_THICKEST_ROW = 2 * _SCALE_TYPE  # In a higher row, bars and dots grow no more, since they would dwarf the type.
_LINES_IN_A_ROW = 8  # The line of the possible places is at most its row's height over this, to stay under the bar's.
_THINNEST_ROW = 2.0  # Points. Thinner ones are drawn as areas, since viewers widen hairlines until they merge.
_LEAST_DOT = 0.9  # Points. In thin rows, the dots merge into a curve that can still be seen.


def render(chart: Chart, format: str, page: page_size.Size) -> bytes:
    with default_settings(), warnings.catch_warnings():
        if format == "svg":  # Its reader brings fonts of its own.
            warnings.filterwarnings("ignore", "no installed font")
        return encoded(_axes(chart, page, Figure).figure, format)


def plot(chart: Chart, ax: Any) -> Any:
    """The names that have room are those for the height that the axes have now."""
    with default_settings():
        if ax is None:
            from matplotlib import pyplot

            return _axes(chart, page_size.parse(page_size.USUAL), pyplot.figure)
        _draw(chart, ax, _SHARE_FOR_NAMES * ax.figure.get_figwidth() * 72)
    return ax


def _axes(chart: Chart, page: page_size.Size, new_figure: Any) -> Any:
    """On a figure as wide as the page, and no higher than the rows need."""
    width, rows_height = page[0], height_of_rows(page[1], len(chart.rows))
    height, spacing = rows_height + ABOVE + BELOW, spacing_in(rows_height, len(chart.rows))
    widest = max((fonts.width(name) for name in _names(chart, spacing)), default=0) * spacing.font_size
    room = min(widest, _SHARE_FOR_NAMES * width)
    left = MARGIN + room * _HINTING + _GAP
    right = MARGIN + fonts.width(f"{len(chart.rows):,}") * _SCALE_TYPE / 2  # The scale's last number is on its end.
    figure = new_figure(figsize=(width / 72, height / 72))
    ax = figure.add_axes((left / width, BELOW / height, max(1, width - left - right) / width, rows_height / height))
    _draw(chart, ax, room)
    return ax


def _names(chart: Chart, spacing: Spacing) -> list[str]:
    """Those of the named rows, and a word on the others."""
    names, more = [printable(row.name) for row in chart.rows[: spacing.named]], len(chart.rows) - spacing.named
    return [*names, f"{more:,} more"] if more else names


def _draw(chart: Chart, ax: Any, room_for_names: float) -> None:
    """The vertical unit is a point, from the top."""
    height = round(ax.bbox.height * 72 / ax.figure.dpi, 6)
    spacing = spacing_in(height, len(chart.rows))
    named, thin = chart.rows[: spacing.named], chart.rows[spacing.named :]
    border = spacing.named * spacing.height
    ys = _draw_rows(ax, named, 0, spacing.height)
    ax.hlines(ys, 0, 1, transform=ax.get_yaxis_transform(), colors=_GUIDE, linewidths=_LINE / 2, zorder=0)
    if thin:
        _draw_rows(ax, thin, border, spacing.thin)
        ys.append((border + height) / 2)
        ax.axhline(border, color=EDGE, linewidth=_LINE / 2)
    names = _names(chart, spacing)
    widest = max(map(fonts.width, names), default=0) or 1
    size = min(spacing.font_size, max(page_size.LEAST_TYPE, room_for_names / widest))  # Shrink first, and then cut.
    names = shortened(names, max(1, room_for_names / size))
    families = [*families_for("".join(names)), "sans-serif"]  # The last is for a browser that lacks the others.
    ax.set_yticks(ys, names, color=INK, family=families, size=size, usetex=False, parse_math=False)
    ax.tick_params("y", length=0, pad=_GAP)
    for label, row in zip(ax.get_yticklabels(), named, strict=False):
        label.set_color(_FRONT if row.is_on_front else INK)
    ax.set_ylim(height, 0)
    _draw_scale(chart, ax)
    _draw_legend(chart, ax)


def _draw_rows(ax: Any, rows: Sequence[ChartRow], top: float, height: float) -> list[float]:
    """A place is one unit wide, so that a single one shows. It returns the heights of the rows."""
    ys = [top + (i + 0.5) * height for i in range(len(rows))]
    thickness = min(height, _THICKEST_ROW)

    def spans(ends: Sequence[tuple[int, int] | None], colors: Any, width: float) -> None:
        lines = [[(end[0] - 0.5, y), (end[1] + 0.5, y)] if end else [(0, y)] for end, y in zip(ends, ys, strict=True)]
        ax.add_collection(LineCollection(lines, colors=colors, linewidths=width, capstyle="butt", snap=False), False)

    possible, likely = [row.possible for row in rows], [row.likely for row in rows]
    bars = [_BARS[row.is_on_front] for row in rows]
    if height < _THINNEST_ROW:
        spans(possible, _GUIDE, height)
        spans(likely, bars, height)
    else:
        spans(possible, EDGE, min(_LINE, thickness / _LINES_IN_A_ROW))
        spans(likely, bars, _BAR * thickness)
    colors = [_FRONT if row.is_on_front else INK for row in rows]
    ax.scatter(
        [math.nan if row.average is None else row.average for row in rows],
        ys,
        max(_LEAST_DOT, _DOT * thickness) ** 2,
        colors,
        linewidths=0,
        zorder=3,
        clip_on=False,
    )
    return ys


def _draw_scale(chart: Chart, ax: Any) -> None:
    n, most = max(1, len(chart.rows)), max(1, int(ax.bbox.width * 72 / ax.figure.dpi / _WIDTH_OF_A_NUMBER))
    rounded = MaxNLocator(most, steps=[1, 2, 5, 10], integer=True).tick_values(0, n)
    apart = _LEAST_TO_AN_END * n / most  # Round numbers make way for the two ends.
    ticks = sorted({1, n, *(int(tick) for tick in rounded if 1 + apart <= tick <= n - apart)})
    ax.set_xlim(0.5, n + 0.5)
    ax.set_xticks(ticks, [f"{tick:,}" for tick in ticks])
    ax.tick_params(
        "x", top=True, labeltop=True, length=2, width=_LINE, pad=2, color=EDGE, labelcolor=INK, labelsize=_SCALE_TYPE
    )
    ax.grid(axis="x", color=_GUIDE, linewidth=_LINE)
    ax.set_axisbelow(True)
    ax.set_xlabel(f"place, from {chart.ends[0]} to {chart.ends[1]}", size=_SCALE_TYPE, color=INK, labelpad=3)
    ax.spines[["left", "right"]].set_visible(False)
    ax.spines[["top", "bottom"]].set(color=EDGE, linewidth=_LINE)


def _draw_legend(chart: Chart, ax: Any) -> None:
    dot: dict[str, Any] = {"marker": "o", "markersize": _GAP, "markeredgewidth": 0, "linestyle": ""}
    keys = {"possible": Line2D([], [], color=EDGE, linewidth=_LINE)}
    if all(row.likely for row in chart.rows):
        keys[f"likely ({LIKELY:.0%})"] = Line2D([], [], color=_BARS[False], linewidth=_GAP, solid_capstyle="butt")
    dotted = [row for row in chart.rows if row.average is not None]
    if dotted:
        keys["average"] = Line2D([], [], color=INK, **dot)
    if any(row.is_on_front for row in dotted):
        keys["Pareto front"] = Line2D([], [], color=_FRONT, **dot)
    size = min(_SCALE_TYPE, (ax.bbox.x1 * 72 / ax.figure.dpi - MARGIN) / _WIDTH_OF_THE_LEGEND)
    above_the_scale = offset_copy(ax.transAxes, ax.figure, y=2 * _SCALE_TYPE, units="points")
    ax.legend(
        keys.values(), keys, loc="lower right", bbox_to_anchor=(1, 1), bbox_transform=above_the_scale, ncols=len(keys),
        borderaxespad=0, frameon=False, fontsize=size, labelcolor=INK, handlelength=1.2, handletextpad=0.5,
        columnspacing=1.2,
    )  # fmt: skip
