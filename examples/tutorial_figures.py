"""Draws the pictures that explain extensions and cones: `python examples/tutorial_figures.py docs/images`."""

import sys
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import diametral

ORDER = diametral.read(Path(__file__).parent / "breakfast.txt")
FIRST = "eggs", "boil", "bread", "pay", "toast", "eat"
SECOND = "bread", "toast", "eggs", "pay", "boil", "eat"
BLUE, RED, GREY = "#1a56b0", "#c2293d", "#888888"
BOX = {"boxstyle": "round,pad=0.25", "facecolor": "white", "edgecolor": "#333333"}


def extensions() -> Figure:
    """Two lines cross for each pair that is reversed."""
    figure = Figure(figsize=(6, 1.8))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-1.4, 5.5), ylim=(-0.2, 1.2))
    for x in ORDER:
        axes.plot([FIRST.index(x), SECOND.index(x)], [1, 0], color=BLUE)
    for title, line, y in (("first", FIRST, 1), ("second", SECOND, 0)):
        axes.text(-0.6, y, title, ha="right", va="center", style="italic")
        for place, x in enumerate(line):
            axes.text(place, y, x, ha="center", va="center", bbox=BOX)
    axes.set_axis_off()
    return figure


def turned(first: float, second: float) -> tuple[float, float]:
    """The first extension runs up to the right, and the second up to the left."""
    return first - second, first + second


def cone(axes: Axes, apex: str, color: str, title: str) -> None:
    def line(one: tuple[float, float], other: tuple[float, float], **style: object) -> None:
        axes.plot(*zip(turned(*one), turned(*other), strict=True), **style)

    ranks, low, high = {x: (FIRST.index(x), SECOND.index(x)) for x in ORDER}, -0.5, 5.5
    for place in range(len(ORDER)):
        line((place, low), (place, high), color="#dddddd", linewidth=0.7)
        line((low, place), (high, place), color="#dddddd", linewidth=0.7)
        axes.text(*turned(place, low - 0.1), FIRST[place], ha="left", va="top", color=GREY, size=9)
        axes.text(*turned(low - 0.1, place), SECOND[place], ha="right", va="top", color=GREY, size=9)
    u, v = ranks[apex]
    corners = [turned(*corner) for corner in ((u, v), (high, v), (high, high), (u, high))]
    axes.fill(*zip(*corners, strict=True), color=color, alpha=0.15, linewidth=0)
    for lower, upper in ORDER.covers:
        line(ranks[lower], ranks[upper], color="#333333")
    for x, (first, second) in ranks.items():
        if first > u and second > v and not ORDER.less(apex, x):
            line((u, v), (first, second), color=RED, linestyle="dashed")
        axes.text(*turned(first, second), x, ha="center", va="center", bbox=BOX)
    axes.set(xlim=(-7.4, 7.4), ylim=(-1.4, 11.2), aspect="equal", title=title)
    axes.set_axis_off()


def cones() -> Figure:
    figure = Figure(figsize=(7.4, 3.5), layout="constrained")
    left, right = figure.subplots(1, 2)
    cone(left, "eggs", BLUE, "The cone of eggs")
    cone(right, "pay", RED, "A false comparability")
    return figure


def main(folder: Path) -> None:
    assert diametral.distance(FIRST, SECOND) == diametral.solve(ORDER).diameter
    diametral.draw(ORDER).save(folder / "breakfast.svg")
    with matplotlib.rc_context({"svg.hashsalt": "diametral"}):  # So that the files are the same on every run.
        for name, figure in (("extensions", extensions()), ("cones", cones())):
            figure.savefig(folder / f"breakfast-{name}.svg", metadata={"Date": None})


if __name__ == "__main__":
    main(Path(sys.argv[1] if sys.argv[1:] else "."))
