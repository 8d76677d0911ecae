"""`draw` and `graph`."""

from __future__ import annotations

import io
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import diametral
from diametral._text import counted
from diametral.cli import options, outputs
from diametral.cli.options import Input, Sections
from diametral.cli.solve import replaced_start, search
from diametral.cli.terminal import note
from diametral.drawing.file_formats import ENDINGS, FORMATS
from diametral.errors import DiametralError

if TYPE_CHECKING:
    from diametral import Drawing, Poset, Result

_USUAL_SECONDS = 2  # For the search. Most orders that fit a page are proved by then.
_STYLE_KEYS = ("layout", "size", "labels", "font_size", "math", "direction", "group", "trim", "show_false", "redundant")

_fragment = click.option("--fragment", is_flag=True, help="Write only the tikzpicture, to \\input in a document.")


def _to(*formats: str) -> options.Decorator:
    return click.option("--to", "-T", type=click.Choice(formats), help="The format for standard output (svg).")


@click.command(cls=Sections, short_help="Draw the order with the fewest false comparabilities found.")
@click.option(
    "-o", "--output", "paths", type=outputs.named, multiple=True, metavar="OUT",
    help="A .svg, .pdf, .png, .tex, .html, .dot or .json file (standard output). Repeat it for several.",
)  # fmt: skip
@_to(*FORMATS)
@options.downsets
@click.option(
    "--layout", type=click.Choice(["auto", "page", "flow", "spaced", "levels", "grid"]),
    help="page has cones; flow has boxes and curves; spaced keeps 45°; levels has rows; grid is the raw ranks. "
    "auto is page where that is readable, and else flow (auto).",
)  # fmt: skip
@click.option("--size", metavar="WxH", help="The page, in cm, mm, in or pt (16x22cm).")
@click.option(
    "--labels", type=click.Choice(["reduced", "full", "counts", "shares", "none"]),
    help="For concepts: each name once, whole extents and intents, or the number or share of objects (reduced).",
)  # fmt: skip
@click.option(
    "--font-size", type=click.FloatRange(1, 100), metavar="PT", help="The size of labels (10, or less to fit the page)."
)
@click.option(
    "--direction", type=click.Choice(["up", "down", "right", "left"]),
    help="The way in which the order runs (up; for DOT and Mermaid, as they draw it).",
)  # fmt: skip
@click.option(
    "--group/--no-group", default=None, help="Put elements with the same covers in one box (where clearly better)."
)
@click.option("--trim/--no-trim", default=None, help="Leave out a top and a bottom that have no label.")
@click.option("--redundant/--no-redundant", default=None, help="Also draw the arcs that the others imply, in flow.")
@click.option("--color-by", metavar="COLUMN", help="Colour the rows of a table by this column, with a legend.")
@click.option("--show-false/--no-show-false", default=None, help="Mark the false comparabilities with dashed lines.")
@click.option("--math/--no-math", default=None, help="Take $...$ in labels as LaTeX.")
@_fragment
@options.time_limit(_USUAL_SECONDS)
@options.searching
@options.certify
@options.with_input
def draw(
    given: Input, paths: tuple[str, ...], to: str | None, downsets: bool, fragment: bool, **arguments: Any
) -> None:
    """Draw INPUT from its two most different linear extensions.

    INPUT may also be a layout that `draw -o x.json` wrote, which is then restyled without solving again.
    """
    from diametral.drawing import page_size, pipeline

    formats = outputs.formats(paths, to, ENDINGS)
    others = [path for path, format in formats.items() if format != "json"]
    outputs.check(others, given.source, arguments["start"])
    replaced_start(formats.keys() - others, arguments["start"], by_layout=True)
    if arguments["size"] is not None:
        page_size.parse(arguments["size"])
    style = {key: arguments.pop(key) for key in _STYLE_KEYS} | {key: arguments[key] for key in ("seed", "threads")}
    source = _source(given, downsets, certify=arguments["certify"])
    if not isinstance(source, diametral.Drawing):  # Only a saved layout may replace itself.
        outputs.check(formats, given.source)
    if arguments["certify"] and {"json", "html"}.isdisjoint(formats.values()):
        note("the certificate is not kept: add -o LAYOUT.json, which `verify` checks")
    with _kept_search(list(formats), downsets, arguments) as kept_search:
        drawing = pipeline.draw(source, downsets=downsets, certify=arguments["certify"], search=kept_search, **style)
        for path, format in formats.items():
            outputs.write(path, drawing._content(format, fragment=fragment))
    outputs.say_beside(formats, drawing.result)
    crossings = "too many edges to count" if drawing.crossings is None else f"{drawing.crossings:,}"
    outputs.say_beside(formats, f"crossings: {crossings}")
    for text in _notes(drawing, style):
        note(text)


@contextmanager
def _kept_search(paths: list[str], downsets: bool, arguments: dict[str, Any]) -> Iterator[Callable[[Poset], Result]]:
    """A search whose result is in a file of its own until the block has ended well, so that even a kill leaves it.

    That is only for one that the user has asked more of than the usual seconds.
    """
    seconds, kept = arguments["time_limit"], list[Path]()

    def kept_search(order: Poset) -> Result:
        result = search(order, **arguments)
        if arguments["certify"] or seconds is None or seconds > _USUAL_SECONDS:
            try:
                replace(result, downsets=downsets).save(path := _spare_path(paths))
                kept.append(path)
            except DiametralError as error:  # The figure may have room all the same.
                note(f"the result is not kept during the layout: {error}")
        return result

    try:
        yield kept_search
    except BaseException:
        for path in kept:
            note(f"the result of the search is kept in {path}, for --start or `verify`")
        raise
    for path in kept:
        path.unlink(missing_ok=True)


def _spare_path(paths: list[str]) -> Path:
    """One that is not in use: beside the first of these that is a file, or else in the current folder."""
    files = (path for path in paths if path != outputs.STANDARD and (os.path.isfile(path) or not os.path.exists(path)))
    stem = os.path.splitext(next(files, "diametral"))[0]
    names = (f"{stem}.result{f'-{number}' if number > 1 else ''}.json" for number in count(1))
    return Path(next(name for name in names if not os.path.lexists(name) and name not in paths))


def _notes(drawing: Drawing, style: dict[str, Any]) -> Iterator[str]:
    from diametral.drawing.advice import on_implied_arcs, on_overflow

    scene = drawing._scene
    if left_out := on_implied_arcs(drawing, in_python=False):
        yield left_out
    if scene.style.labels == "counts" and style["labels"] is None:
        yield "the numbers count each concept's objects; --labels reduced names them"
    if trouble := drawing._trouble_of_cones:
        yield f"took the layout flow, which has names in boxes. With the cones of --layout page, {trouble}"
    if scene.frame.cone_slope is None:
        yield "rows give up the cone guarantee: the false comparabilities are those of the pair, not of this figure"
    if style["trim"] and not any(scene.trimmed):
        yield "--trim left out nothing: the order has no top or bottom without a label and with plain edges"
    if scene.omitted:
        yield f"{counted(scene.omitted, 'label')} found no room; SVG and HTML show them as tooltips"
    if overflow := on_overflow(scene, in_python=False):
        yield overflow


def _saved(drawing: Drawing, *, certify: bool) -> Drawing:
    if certify and drawing.result.certificate is None:
        raise DiametralError("this layout has no certificate, and is not solved again; use --certify on its input")
    return drawing


def _source(given: Input, downsets: bool, *, certify: bool) -> Poset | Drawing:
    from diametral.drawing.layout_records import is_layout
    from diametral.formats.reading import is_family, naming
    from diametral.formats.text.source import read_bytes, source_name

    stream = None
    if given.source == "-" or (os.path.exists(given.source) and not is_family(given.source)):
        with naming(given.source):
            stream = io.BytesIO(read_bytes(given.source))  # A pipe can be read only once.
        stream.name = source_name(given.source)
        as_saved = given.options.view.is_whole and not (
            downsets or given.options.dual or given.options.format or given.options.color_by
        )
        if as_saved and is_layout(stream.getvalue()):
            return _saved(diametral.read_drawing(stream), certify=certify)
    return given.read(stream)


@click.command(cls=Sections, short_help="Draw or write the linear extension graph.")
@click.option(
    "-o", "--output", type=outputs.named, metavar="OUT",
    help="A picture (.svg, .pdf, .png, .tex, .html, .dot), or the graph as data (.graphml, .json).",
)  # fmt: skip
@_to(*FORMATS, "graphml")
@click.option("--max-extensions", type=click.IntRange(min=1), default=5000, metavar="N", help="The limit (5,000).")
@_fragment
@options.with_input
def graph(given: Input, output: str | None, to: str | None, max_extensions: int, fragment: bool) -> None:
    """All linear extensions of INPUT, joined where they differ by one swap, with a diametral pair marked."""
    from diametral.drawing.extension_graph import marked_graph, picture_of
    from diametral.drawing.writers import graph_data

    ((path, format),) = outputs.formats([output] if output else [], to, ENDINGS | {"graphml": "graphml"}).items()
    outputs.check([path], given.source)
    found, pair = marked_graph(given.read(), max_extensions)
    if format in ("graphml", "json"):
        outputs.write(path, graph_data.render(found, format))
    else:
        outputs.write(path, picture_of(found, pair)._content(format, fragment=fragment))
    size = f"{counted(len(found), 'linear extension')}, {counted(found.number_of_edges(), 'edge')}"
    outputs.say_beside([path], f"{size}, diameter {diametral.distance(*pair):,}")
