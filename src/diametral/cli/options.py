"""Options that several commands share."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import IO, TYPE_CHECKING, Any, get_args

import click

from diametral._limits import DEFAULTS, MOST_DOWNSETS, check, limit, limits
from diametral.cli.terminal import live_line, note
from diametral.formats.options import Format, Options

if TYPE_CHECKING:
    from diametral.order.poset import Poset

Command = Callable[..., None]
Decorator = Callable[[Command], Command]

# A product of chains with more elements is answered by its formula, since building it would take seconds.
_LARGEST_BUILT = 20_000


class _InputOption(click.Option):
    """Listed apart in the help."""


class Sections(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, wanted in (("Options", False), ("Reading INPUT", True)):
            chosen = (option for option in self.get_params(ctx) if isinstance(option, _InputOption) == wanted)
            records = [option.get_help_record(ctx) for option in chosen if isinstance(option, click.Option)]
            with formatter.section(title):
                formatter.write_dl([record for record in records if record])


@dataclass(frozen=True)
class Input:
    source: str
    options: Options

    def read(self, stream: IO[bytes] | None = None) -> Poset:
        """Standard error is told what was read."""
        from diametral.formats.reading import is_family, load

        with live_line():
            order = load(stream or self.source, self.options).order
        if not is_family(self.source):
            note(str(order.account))
        return order

    def chain_factors(self, downsets: bool) -> dict[int, int] | None:
        """If this asks about a family that is a product of chains: how many chains have each length."""
        from diametral.formats.family import chains_behind
        from diametral.formats.reading import is_family, naming

        if not is_family(self.source) or not self.options.view.is_whole or self.options.scale:
            return None
        with naming(self.source):
            if (copies := chains_behind(self.source, downsets=downsets)) is not None:
                check("matrix", sum(copies.values()), "the antichain of its atoms")
        return copies

    def chains(self, downsets: bool) -> dict[int, int] | None:
        """The same, if that product is not to be built."""
        if (copies := self.chain_factors(downsets)) is None:
            return None
        size = math.prod((length + 1) ** k for length, k in copies.items())
        return copies if downsets or size > min(_LARGEST_BUILT, limit("matrix")) else None


def _names(ctx: click.Context, parameter: click.Parameter, values: tuple[str, ...]) -> tuple[str, ...]:
    import csv

    return tuple(name for row in csv.reader(value.replace("\n", " ") for value in values) for name in row)


def _joined(ctx: click.Context, parameter: click.Parameter, values: tuple[str, ...]) -> str | None:
    return ",".join(values) if values else None


def _together(*decorators: Decorator) -> Decorator:
    return lambda command: functools.reduce(lambda inner, decorate: decorate(inner), reversed(decorators), command)


_option = functools.partial(click.option, cls=_InputOption)
_COUNT = click.IntRange(min=1)
_LIMITS = {
    "bytes": f"{DEFAULTS['bytes']:,}",
    "nesting": f"{DEFAULTS['nesting']:,}",
    "elements": f"{DEFAULTS['elements']:,}; {DEFAULTS['matrix']:,} where a matrix is needed",
    "concepts": f"{DEFAULTS['concepts']:,}",
}
_READING = _together(
    _option(
        "--format", type=click.Choice(get_args(Format)), metavar="NAME",
        help=f"Skip detection: {', '.join(get_args(Format))}.",
    ),
    _option("--dual", is_flag=True, help="Turn the order over."),
    _option("--merge-cycles", is_flag=True, help="Make each cycle one element."),
    _option(
        "--columns", multiple=True, callback=_names, metavar="A,B,...",
        help="The indicators, the attributes, or the two ends of the edges; by name, by number from 1, or as 3-5.",
    ),
    _option("--names", multiple=True, callback=_joined, metavar="A,B,...", help="The columns that name the rows."),
    _option("--predecessors", multiple=True, metavar="COLUMN", help="A column that lists what comes before each row."),
    _option("--successors", multiple=True, metavar="COLUMN", help="A column that lists what comes after each row."),
    _option(
        "--higher-is-better", multiple=True, callback=_names, metavar="A,B,...",
        help="Indicators of which more is better. Columns that neither this nor the next option names are left out.",
    ),
    _option(
        "--lower-is-better", multiple=True, callback=_names, metavar="A,B,...",
        help="Indicators of which less is better.",
    ),
    _option("--drop-missing", is_flag=True, help="Leave out the rows that lack the value of an indicator."),
    _option(
        "--scale", multiple=True, metavar="[COLUMN=]KIND",
        help="Make values attributes: nominal, ordinal or interordinal; with steps as in size=ordinal:S,M,L.",
    ),
    _option("--min-support", metavar="N|P%", help="Only the concepts with at least so many objects."),
    _option("--aoc", is_flag=True, help="Only the concepts of single objects and attributes."),
    _option("--above", metavar="NAME", help="Only what is at or above this element, object or attribute."),
    _option("--below", metavar="NAME", help="Only what is at or below it."),
    _option("--sheet", metavar="NAME", help="The sheet of a workbook; by name, or by number from 1."),
    _option("--index", type=int, metavar="N", help="The Nth order of a file that holds several."),
    _option("--header/--no-header", default=None, help="Whether a table's first row names its columns."),
    _option("--row-names/--no-row-names", default=None, help="Whether a table's first column names its rows."),
    _option("--na/--no-na", default=None, help="Whether NA, NULL and the like mark a missing end of an edge."),
    _option("--keep-hidden", is_flag=True, help="Keep invisible edges, rulers, and hidden rows and columns."),
    _option("--as-written", is_flag=True, help="Take the plain reading of what would otherwise get a question."),
    _option("--list-separator", metavar="SIGN", help="The sign between the names in a cell."),
    _option("--skip", type=click.IntRange(0, 10**6), default=0, metavar="N", help="Ignore the first N lines."),
    _option("--skip-lines", multiple=True, callback=_joined, metavar="3,7-9,20-", help="Ignore these lines."),
    _option("--decimal", type=click.Choice(".,"), help="The decimal sign."),
    _option("--encoding", metavar="NAME", help="The text encoding, if not Unicode or Windows-1252."),
    *(
        _option(f"--max-{name}", type=_COUNT, metavar="N", help=f"The limit on {name} ({most}).")
        for name, most in _LIMITS.items()
    ),
)  # fmt: skip


def with_input(command: Command) -> Command:
    """Adds INPUT and the options for reading it. The command gets them as its first argument, an `Input`."""

    @functools.wraps(command)
    def run(source: str, **given: Any) -> None:
        options = Options(**{field.name: given.pop(field.name) for field in fields(Options) if field.name in given})
        with limits(**{name: given.pop(f"max_{name}") for name in _LIMITS}):
            command(Input(source, options), **given)

    return click.argument("source", metavar="INPUT")(_READING(run))


def seconds(flag: str, default: float, what: str, *, unless: str = "") -> Decorator:
    """The default gives way to no limit if the parameter `unless` is given."""

    def convert(ctx: click.Context, parameter: click.Parameter, text: str | None) -> float | None:
        if text is None:
            return default if ctx.params.get(unless) is None else None
        try:
            if (number := math.inf if text.lower() == "none" else float(text)) >= 0:
                return number if number < math.inf else None
        except ValueError:
            pass
        raise click.BadParameter(f"{text!r} is neither a number of seconds nor 'none'")

    return click.option(flag, callback=convert, metavar="S|none", help=f"{what} ({default}).")


def time_limit(default: float, what: str = "Seconds for the search") -> Decorator:
    return seconds("--time-limit", default, what, unless="work_limit")


downsets = click.option("--downsets", is_flag=True, help="Ask about the lattice of downsets of INPUT.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
ids = click.option("--ids", is_flag=True, help="Print ids, where the input also has labels.")
wait = seconds("--wait", 60, "Seconds that the cluster may be without a worker")
certify = click.option("--certify", is_flag=True, help="Add a certificate of the upper bound, for `verify`.")
false_pairs = click.option(
    "--false-pairs", is_flag=True, help="Also list the incomparable pairs that the extensions order alike."
)
max_downsets = click.option(
    "--max-downsets", type=_COUNT, default=MOST_DOWNSETS, metavar="N",
    help=f"The limit for counting ({MOST_DOWNSETS:,}).",
)  # fmt: skip
repeatable = _together(
    click.option(
        "--work-limit", type=click.IntRange(min=0), metavar="N", is_eager=True,
        help="Limit the search by work instead, in units of about 1 ms. With the same seed and threads, it repeats.",
    ),
    click.option("--seed", type=int, default=0, metavar="N", help="The seed of the random choices (0)."),
)  # fmt: skip
threads = click.option("--threads", type=click.IntRange(1, 1024), metavar="N", help="Threads to use (all cores).")
searching = _together(
    repeatable,
    threads,
    click.option("--start", metavar="RESULT.json", help="A saved result to go on from: its pair, and any certificate."),
)
