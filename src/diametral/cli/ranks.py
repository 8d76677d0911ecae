"""`ranks`."""

from __future__ import annotations

from itertools import chain
from typing import TYPE_CHECKING, Any

import click

import diametral
from diametral.cli import options, outputs
from diametral.cli.listings import Listing, namer
from diametral.cli.options import Input, Sections
from diametral.cli.terminal import live_line, note, say

if TYPE_CHECKING:
    from diametral import Ranks

_REMEDY = "-o, --csv, --json or a pipe gives it all"


@click.command(cls=Sections, short_help="Fronts, possible places and average places of the elements.")
@click.option("--pairs", is_flag=True, help="Also the share of the extensions with a before b.")
@options.ids
@options.as_json
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV.")
@click.option(
    "-o", "--output", "paths", type=outputs.named, multiple=True, metavar="FILE",
    help="Also save a .csv or .json file, or a plot as .pdf, .svg or .png. Repeat it for several; - prints CSV.",
)  # fmt: skip
@click.option("--size", metavar="WxH", help="The page of a plot, in cm, mm, in or pt (16x22cm).")
@options.max_downsets
@options.time_limit(10, "Seconds for counting and estimating")
@options.repeatable
@options.threads
@options.with_input
def ranks(
    given: Input, ids: bool, as_json: bool, as_csv: bool, paths: tuple[str, ...], size: str | None, **arguments: Any
) -> None:
    """Where each element of INPUT stands in its linear extensions: at the least, at the most, and on average.

    Place 1 is the first of an extension; in an indicator table, the worst. Level 1 has the minimal elements, and
    front 1 the maximal ones. Averages are exact where the extensions can be counted. Estimates have a standard error.

    Rank 1 has the best average. For a table, say which way its columns are better: with --higher-is-better,
    --lower-is-better or both.
    """
    from diametral.drawing import page_size
    from diametral.ranking.result import PLOTS, check_plotted, format_for

    if as_json and as_csv:
        raise click.UsageError("--json does not go with --csv")
    as_csv |= outputs.STANDARD in paths and not as_json
    files = [path for path in paths if path != outputs.STANDARD]
    is_plotted = not {format_for(path) for path in files}.isdisjoint(PLOTS)
    if size and not is_plotted:
        raise click.UsageError("--size is for a plot; add one, as with -o ranks.pdf")
    page = page_size.parse(size or page_size.USUAL)
    outputs.check(files, given.source)
    order = given.read()
    if is_plotted:
        check_plotted(order)
    with live_line():
        found = diametral.ranks(order, **arguments)
    for path in files:
        found._save(path, size, ids=ids)

    if as_json:
        outputs.write(outputs.STANDARD, found._json())
    elif as_csv:
        outputs.write(outputs.STANDARD, found._table(ids=ids).csv())
    else:
        _show(found, ids)
    for remark in chain(found._heading() if as_json or as_csv else (), ["interrupted"] * found.interrupted):
        note(remark)
    if found.rough and not found.interrupted:
        note("a higher --time-limit may give the missing averages, and with them the ranks")
    if is_plotted:
        _note_unnamed(found, page)


def _show(found: Ranks, ids: bool) -> None:
    say("\n".join(found._heading()))
    lines = found._lines(ids=ids)
    Listing(_REMEDY, len(lines)).show_lines(lines)
    if found._shares:
        name = dict(zip(found.order, namer(found.order, ids)(found.order), strict=True))
        say(f"incomparable pairs: {found.order.incomparable_pairs:,}")
        Listing(_REMEDY, found.order.incomparable_pairs).show_lines(
            f"{share:.3f}{f' ± {error:.3f}' if error else ''}  {name[a]} before {name[b]}"
            for a, b, share, error in found.pairs()
        )


def _note_unnamed(found: Ranks, page: tuple[float, float]) -> None:
    from diametral.drawing.page_size import in_option
    from diametral.drawing.rank_chart import height_of_rows, page_height_for, spacing_in

    if (named := spacing_in(height_of_rows(page[1], len(found)), len(found)).named) < len(found):
        larger = in_option((page[0], page_height_for(len(found))))
        note(f"the plot names the first {named:,} rows" + (f"; --size {larger} has room for all" if larger else ""))
