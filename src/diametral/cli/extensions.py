"""`extensions`."""

from __future__ import annotations

import time
from typing import TYPE_CHECKING, Any

import click

import diametral
from diametral._files import check_ending, write_whole
from diametral._text import counted, digits, json_text, listed, quoted
from diametral.cli import options, outputs
from diametral.cli.listings import Listing, namer
from diametral.cli.options import Input, Sections
from diametral.cli.terminal import live_line, note, say
from diametral.errors import DiametralError

if TYPE_CHECKING:
    from diametral import Extensions, Poset
    from diametral.order.named import Extension

_MOST_TARGETS_NAMED = 4  # A note names so many of the targets that are left out, so that it fits on a line or two.


@click.command(cls=Sections, short_help="A few valid orders that try every independent pair both ways.")
@click.option("-k", type=click.IntRange(min=1), metavar="N", help="How many (as few as reverse all; 1 with --random).")
@click.option("--random", "at_random", is_flag=True, help="Draw them uniformly at random, each within the limits.")
@click.option("--count", is_flag=True, help="Count all linear extensions.")
@options.max_downsets
@click.option("--steps", is_flag=True, help="Of make's rules, leave out the files that no rule makes.")
@options.false_pairs
@options.ids
@options.as_json
@click.option(
    "-o",
    "--output",
    type=outputs.named,
    metavar="FILE",
    help="Also save them: as JSON in a .json file, otherwise as lines.",
)
@options.downsets
@options.time_limit(10)
@options.repeatable
@options.threads
@options.with_input
def extensions(
    given: Input, k: int | None, at_random: bool, count: bool, max_downsets: int, steps: bool, false_pairs: bool,
    ids: bool, as_json: bool, output: str | None, downsets: bool, **search: Any,
) -> None:  # fmt: skip
    """Linear extensions (topological orders) of INPUT that leave the fewest incomparable pairs unreversed.

    Each is one line, with the names quoted for a shell. The first ones reverse most. Standard error says how many
    pairs are left. Of a makefile, they have only what its default goal needs, or what --below names.
    """
    from diametral.formats.text.shell_lines import word
    from diametral.questions.extension_sets import FORMAT, VERSION

    only_count = count and k is None and not at_random
    if only_count and false_pairs:
        raise click.UsageError("--false-pairs needs extensions; give -k with --count")
    output = None if output == outputs.STANDARD else output
    if output:
        check_ending(output, "extensions are saved as JSON or as lines")
    outputs.check([output], given.source)
    order = _for_goal(given.read())
    order = _steps(order) if steps else order
    order = diametral.downsets.downset_lattice(order) if downsets else order
    with live_line():
        total = diametral.count_linear_extensions(order, max_downsets=max_downsets) if count else None
    found = None if only_count else _found(order, k, at_random, max_downsets, search)
    alike = list(found.false_pairs()) if found is not None and false_pairs else None
    word_for = dict(zip(order, map(word, namer(order, ids)(order)), strict=True))

    def words(line: Extension) -> list[str]:
        return [word_for[x] for x in line]

    def record() -> str:
        head = {
            "format": FORMAT,
            "version": VERSION,
            "elements": len(order),
            "incomparable_pairs": order.incomparable_pairs,
        }
        keys = head if found is None else found.to_dict()
        keys |= {"downsets": True} if downsets else {}
        keys |= {} if alike is None else {"false_pairs": list(map(order._names_of, alike))}
        return json_text(keys if total is None else keys | {"count": total})

    # Comments, so that the lines can still be run.
    remarks = [f"# {word_for[x]} < {word_for[y]}" for x, y in alike or ()]
    if total is not None:
        remarks.append(digits(total) if only_count else f"# {digits(total)} linear extensions in all")
    try:
        if output:
            is_json = as_json or output.lower().endswith(".json")
            lines = [record()] if is_json else [*(" ".join(words(line)) for line in found or ()), *remarks]
            write_whole(output, "".join(f"{line}\n" for line in lines))
    finally:  # A full disk must not take the answer with it.
        if as_json:
            say(record())
        else:
            remedy = f"{output} has it all" if output else "-o, --json or a pipe gives it all"
            listing = Listing(remedy, len(found or ()) + len(remarks))
            listing.show(listing.line(words(line), " ") for line in found or ())
            listing.show_lines(remarks)
    if found is not None:
        note(f"{'interrupted; ' * found.interrupted}{found}")


def _for_goal(order: Poset) -> Poset:
    """Running every target of a makefile would also run `install` and `clean`."""
    part = order._for_goal()
    if goal := order._marks.goal:
        others = [name for name in reversed(order.elements) if name not in part]
        without = f", without {listed(others, _MOST_TARGETS_NAMED)}" if others else ""
        note(f"keeping to make's default goal {quoted(goal.name)}{without}; --below TARGET names another")
    return part


def _steps(order: Poset) -> Poset:
    """The sequence of sources cannot matter, and reversing their pairs takes further orders."""
    if order._marks.sources is None:
        raise DiametralError("--steps is for make's rules or its database, and this is neither")
    part = order._steps()
    if len(part) < len(order):
        note(f"left out {counted(len(order) - len(part), 'file')} that no rule makes")
    return part


def _found(order: Poset, k: int | None, at_random: bool, max_downsets: int, search: dict[str, Any]) -> Extensions:
    began, what = time.monotonic(), "pairs left" if k else "extensions"
    with live_line() as show:
        if at_random:
            return diametral.random_linear_extensions(order, k or 1, max_downsets=max_downsets, **search)

        def report(cost: int, floor: int) -> None:
            show(f"{time.monotonic() - began:.1f} s: {cost:,} {what}, at least {floor:,}")

        return diametral.diverse_extensions(order, k, progress=report, **search)
