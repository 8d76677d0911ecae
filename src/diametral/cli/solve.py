"""`solve`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

import diametral
from diametral._files import check_ending, write_whole
from diametral._text import json_text
from diametral._workers import worker_count
from diametral.cli import options, outputs
from diametral.cli.listings import Listing, namer
from diametral.cli.options import Input, Sections
from diametral.cli.terminal import live_line, note, say
from diametral.errors import DiametralError

if TYPE_CHECKING:
    from diametral import Poset, Progress, Result


def search(order: Poset, paths: Iterable[str | None], start: str | None, **arguments: Any) -> Result:
    """Solve with a live line, from a saved result if one is named.

    If one of the `paths` replaces that, its certificate must not be lost: it is checked, and kept unless it is beaten.
    """
    from diametral.api.saved_files import fitted_result

    warm, certified = fitted_result(start, order) if start else None, None
    if warm and warm.certificate and outputs.replaces(paths, start):
        arguments["certify"] = True
        with live_line():
            certified = warm if diametral.verify(order, replace(warm, downsets=False), time_limit=None) else None
    with live_line() as show:

        def report(state: Progress) -> None:
            show(f"{state.seconds:.1f} s: distance {state.lower_bound:,}, upper bound {state.upper_bound:,}")

        result = diametral.solve(order, start=warm, progress=report, **arguments)
    if result.interrupted:
        note("interrupted; this is the best so far")
    if certified and certified.upper_bound < result.upper_bound:
        return replace(
            result, upper_bound=certified.upper_bound, method=certified.method, certificate=certified.certificate
        )
    return result


def replaced_start(paths: Iterable[str | None], start: str | None, *, by_layout: bool) -> dict[str, Any] | None:
    """The record of `--start`, if one of the paths replaces it. Only a file of its own kind may do so."""
    from diametral.api.saved_files import read_record
    from diametral.checking.records import is_layout

    if start is None or start == outputs.STANDARD or not outputs.replaces(paths, start):
        outputs.check(paths, start)
        return None
    record = read_record(start)
    outputs.check(paths, None if is_layout(record) == by_layout else start)
    return record


@click.command(cls=Sections, short_help="Find a diametral pair, or the best pair and a bound.")
@options.downsets
@options.as_json
@click.option(
    "-o", "--output", type=outputs.named, metavar="RESULT.json", help="Also save the result, as JSON; - prints it."
)
@options.time_limit(10)
@options.searching
@options.certify
@options.false_pairs
@options.ids
@click.option(
    "--method", type=click.Choice(["auto", "kernel", "identity", "recurrence"]), default="auto", metavar="NAME",
    help="With --downsets, for dimension at most 2: auto, kernel, identity, or the paper's recurrence with its terms.",
)  # fmt: skip
@options.with_input
def solve(
    given: Input, downsets: bool, as_json: bool, output: str | None, false_pairs: bool, ids: bool, method: Any,
    **arguments: Any,
) -> None:  # fmt: skip
    """Find the two most different linear extensions of INPUT, and an upper bound on the distance of any two.

    The search ends when the bounds meet, at the limit, or on Ctrl-C. With --downsets and dimension at most 2, the
    diameter is counted without building the lattice, and no limit applies.
    """
    from diametral.api.arguments import as_order
    from diametral.downset_lattices.formulas import Counts, chains_counts
    from diametral.search.solving import certified_count, counted_result, searchable_lattice, unbuilt_result

    if method != "auto" and not downsets:
        raise click.UsageError("--method goes with --downsets")
    if output == outputs.STANDARD:
        output, as_json = None, True
    if output:
        check_ending(output, "a result is saved as JSON")
    outputs.check([output], given.source)
    earlier = replaced_start([output], arguments["start"], by_layout=False)
    if arguments["certify"] and not output and not as_json:
        note("the certificate is not kept: -o or --json gives it")
    terms = {}
    if method == "auto" and (copies := given.chains(downsets)) is not None:
        result = counted_result(chains_counts(copies), downsets=downsets)
    elif not downsets:
        order = given.read()
        order = as_order(order) if false_pairs else order  # Refuse before the search, not after.
        result = search(order, [output], **arguments)
    elif method == "recurrence":
        counts = diametral.downsets.recurrence_terms(given.read())
        result, terms = counted_result(Counts(counts.beta, counts.diameter), downsets=True), counts._asdict()
    else:
        order = given.read()
        with live_line() as show:
            unbuilt = unbuilt_result(
                order, method, worker_count(arguments["threads"]), lambda f: show(f"{f:.0%} counted")
            )
        if unbuilt is None and method != "auto":
            raise DiametralError(f"--method {method} needs dimension at most 2; without it, the lattice is searched")
        result = unbuilt or replace(search(searchable_lattice(order), [output], **arguments), downsets=True)

    if arguments["certify"] and result.pair is None:
        result = certified_count(result)
    alike = list(result.false_pairs()) if false_pairs else None
    record = result.to_dict() if output or as_json else {}
    if record and alike is not None and result.order is not None:
        record["false_pairs"] = list(map(result.order._names_of, alike))
    if earlier and _is_worse(result, earlier):
        note(f"{output} stays as it is, since it has as good a pair and a better bound")
        output = None
    try:
        if output:
            write_whole(output, json_text(record) + "\n")
    finally:  # A full disk must not take the answer with it.
        if as_json:
            say(json_text(record | terms))
        else:
            _show(result, terms, alike, output, ids=ids)


def _is_worse(result: Result, earlier: dict[str, Any]) -> bool:
    """Whether it has a weaker bound, and neither a better pair nor a certificate to make up for that."""
    if result.pair is None or result.certificate:
        return False
    return bool(result.lower_bound <= earlier["lower_bound"] and result.upper_bound > earlier["upper_bound"])


def _show(
    result: Result, terms: dict[str, int], alike: list[tuple[Any, Any]] | None, output: str | None, *, ids: bool
) -> None:
    say(result)
    for name, value in terms.items():
        say(f"{name}: {value:,}")
    if (solved := result.order) is not None and result.pair is not None:
        remedy = f"{output} has it all" if output else "-o RESULT.json, --json or a pipe gives it all"
        listing = Listing(remedy, 2 + len(alike or ()))
        named = namer(solved, ids)
        titled = zip(("first: ", "second:"), result.pair, strict=True)
        listing.show(f"{title} {listing.line(named(line))}" for title, line in titled)
        if alike is not None:
            say(f"false pairs, which both extensions order alike:{'' if alike else ' none'}")
            listing.show_pairs(map(named, alike))
