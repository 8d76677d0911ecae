"""How a file gets its reading. Each reader that accounts for all of it makes a claim, and `decide` counts them."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter

from diametral.errors import DiametralError
from diametral.formats.options import Format, Options
from diametral.formats.orders import Reading

Arcs = Sequence[tuple[Hashable, Hashable]]
Choices = Mapping[str, bool | str]


@dataclass(frozen=True)
class Claim:
    """One way to read a whole file.

    `choices` are the options, beside the format, that set it apart from the same reader's other claims. A claim that
    is `doubtful` is offered in a question, and is read only if its format is asked for. A `last_resort` is not even
    offered beside a firm claim. `arcs` are those of a relation, so that a question can tell when this reading needs
    `--merge-cycles`.
    """

    format: Format
    title: str
    read: Callable[[], Reading]
    choices: Choices = field(default_factory=dict)
    doubtful: bool = False
    arcs: Arcs = ()
    last_resort: bool = False


class Misfit(DiametralError):
    """A reader's reason for making no claim: the first line that it does not understand."""

    def __init__(self, line: int, reason: str) -> None:
        # A reason may go on from the number, as in "line 3 has ..." and "line 3, row 'a': ...".
        super().__init__(f"line {line}{' ' if reason.startswith('has ') else '' if reason[0] == ',' else ': '}{reason}")
        self.line = line

    def __reduce__(self) -> tuple[type, tuple[str]]:
        """Errors travel between processes, where only the message matters."""
        return DiametralError, (str(self),)


class NearMiss(Misfit):
    """The file is of the reader's kind, but for a bad cell. No other reading of it is then taken unasked."""


def gather(readers: Iterable[Iterable[Claim]]) -> tuple[list[Claim], list[Misfit]]:
    """Run the readers, which are generators of claims."""
    claims: list[Claim] = []
    misfits: list[Misfit] = []
    for reader in readers:
        try:
            claims += reader
        except Misfit as misfit:
            misfits.append(misfit)
    return claims, misfits


def decide(claims: Sequence[Claim], misfits: Sequence[Misfit], options: Options) -> Claim:
    """One claim is read, and several are a question. With none, the reader that came furthest says what is wrong."""
    claims = [claim for claim in claims if claim.format == options.format] or claims
    if not all(claim.doubtful or claim.last_resort for claim in claims):
        claims = [claim for claim in claims if not claim.last_resort]
    near = any(isinstance(misfit, NearMiss) for misfit in misfits)
    firm = [claim for claim in claims if not near and (options.format or not (claim.doubtful or claim.last_resort))]
    if len(claims) == len(firm) == 1:
        return claims[0]
    fault = str(nearest(misfits)) if misfits else ""
    if not claims:
        wanted = f"the format {options.format}" if options.format else "a known format"
        raise DiametralError(fault or f"it is not in {wanted}")
    is_mixed = len({(claim.format, _names_neighbours(claim)) for claim in claims}) > 1
    with_format = options.format is None and (not firm or is_mixed)
    question = ambiguous("it", *((claim.title, _flags(claim, with_format, options)) for claim in claims))
    raise question if firm or not fault else DiametralError(f"{fault}. Or {question}")


def nearest(misfits: Sequence[Misfit]) -> Misfit:
    """That of the reader that came furthest."""
    return max(misfits, key=lambda misfit: (isinstance(misfit, NearMiss), misfit.line))


def _names_neighbours(claim: Claim) -> bool:
    """Those options settle a table alone."""
    return "predecessors" in claim.choices or "successors" in claim.choices


def _flags(claim: Claim, with_format: bool, options: Options) -> str:
    flags = [f"--format {claim.format}"] if (with_format and not _names_neighbours(claim)) or not claim.choices else []
    for name, value in claim.choices.items():
        flags.append(f"--{name} {value}" if isinstance(value, str) else f"--{name}" if value else f"--no-{name}")
    if not options.merge_cycles and has_cycle(claim.arcs):
        flags.append("--merge-cycles")
    return " ".join(flags)


def ambiguous(what: str, *readings: tuple[str, str]) -> DiametralError:
    """An error that names each reading, and the options that pick it."""
    return DiametralError(f"{what} could be " + " or ".join(f"{name} ({flags})" for name, flags in readings))


def has_cycle(arcs: Arcs) -> bool:
    """Loops do not count, since `a a` only declares an element."""
    sorter: TopologicalSorter[Hashable] = TopologicalSorter()
    for lower, upper in arcs:
        if lower != upper:
            sorter.add(upper, lower)
    try:
        sorter.prepare()
    except CycleError:
        return True
    return False


def is_strict(arcs: Arcs) -> bool:
    """Whether the arcs have neither a loop nor a cycle, as is usual where they are meant as an order."""
    return all(lower != upper for lower, upper in arcs) and not has_cycle(arcs)
