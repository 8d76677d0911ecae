"""How a file gets its reading, or its question.

Each reader that accounts for all of a file makes a claim, and `decide` counts them. Each answer to a question is tried
before it is offered.
"""

import graphlib
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from diametral._limits import limit, using
from diametral.errors import CycleError, DiametralError, LimitError
from diametral.formats.claims.found_orders import Reading
from diametral.formats.options import Answer, Format, Offer, Options

Read = Callable[[Options], Reading]

_TRIED_CONCEPTS = 1000  # A lattice that gets this far has been read; building the rest would only take time.
_MOST_OFFERS = 8  # More would not be read, and each is tried on the whole file.
_MOST_MADE = 24  # Offers on the way to one answer, beyond which no further question is followed. They multiply.
Arcs = Sequence[tuple[Hashable, Hashable]]


class Question(DiametralError):
    """What the file could be. `fault` is the reason why it is not plainly one of these."""

    def __init__(self, *offers: Offer, fault: str = "") -> None:
        super().__init__(fault)
        self.offers, self.fault = offers, fault


def read_or_ask(read: Read, options: Options) -> Reading:
    """A question that comes out of this offers only options with which the file is read."""
    try:
        return _without_doubts(read, options)
    except Question as question:
        offers, fault = question.offers, question.fault
    failures: list[str] = []
    with using({"concepts": min(limit("concepts"), _TRIED_CONCEPTS)}):
        found = (x for offer in offers for x in _tried(offer, read, options, failures, list(offers)))
        tried = {options.say(**dict(sorted(x.choices.items()))): x for x in islice(found, _MOST_OFFERS)}
    if len(tried) < 2:
        fault = fault or next(iter(failures), "")
    answers = " or ".join(f"{offer.title} ({options.say(**offer.choices)})" for offer in tried.values())
    if not answers:
        raise DiametralError(fault or "no option tells its readings apart")
    raise DiametralError(f"{fault}. Or it could be {answers}" if fault else f"it could be {answers}")


def _without_doubts(read: Read, options: Options) -> Reading:
    """All doubts are told at once, since `as_written` answers all. A misread name may also be the cause of a cycle."""
    try:
        reading = read(options)
    except CycleError:
        if options.as_written or not options.doubts:
            raise
    doubts = list({doubt.fault: doubt for doubt in options.doubts}.values())
    plain = "read with " + ", and with ".join(dict.fromkeys(doubt.plain for doubt in doubts))
    if doubts and not options.as_written:
        others = (offer for doubt in doubts for offer in doubt.offers)
        raise Question(Offer(plain, {"as_written": True}), *others, fault="; ".join(doubt.fault for doubt in doubts))
    if doubts:
        options.notes.append(plain)
    return reading


def _tried(offer: Offer, read: Read, options: Options, failures: list[str], made: list[Offer]) -> Iterator[Offer]:
    """The offer with all that it takes, if it gives a reading. If it leads to a further question, each answer."""
    try:
        _without_doubts(read, replace(options, notes=[], doubts=[], **offer.choices))
    except Question as further:
        failures += filter(None, [further.fault])
        for each in further.offers if len(made) < _MOST_MADE else ():
            is_repeated = "format" in each.choices and each in made
            if not is_repeated and (merged := {**offer.choices, **each.choices}) != offer.choices:
                whole = Offer(f"{offer.title}, {each.title}", merged)
                yield from _tried(whole, read, options, failures, [*made, *further.offers, whole])
    except CycleError:
        yield Offer(offer.title, {**offer.choices, "merge_cycles": True})
    except LimitError:
        yield offer
    except DiametralError as error:
        failures.append(str(error))
    else:
        yield offer


@dataclass(frozen=True)
class Claim:
    """One way to read a whole file.

    `choices` are the options, beside the format, that set it apart from the same reader's other claims. A claim that
    is `doubtful` counts as any other does, but is not read unasked even if it is the only one.
    """

    format: Format
    title: str
    read: Callable[[], Reading]
    choices: Answer = field(default_factory=dict)
    doubtful: bool = False

    def offer(self) -> Offer:
        """Options that name the neighbours settle a table alone."""
        is_settled = "predecessors" in self.choices or "successors" in self.choices
        return Offer(self.title, self.choices if is_settled else {"format": self.format, **self.choices})


class Misfit(DiametralError):
    """A reader's reason for making no claim: the first line that it does not understand, and any ways around that."""

    def __init__(self, line: int, reason: str, *offers: Offer) -> None:
        # A reason may go on from the number, as in "line 3 has ..." and "line 3, row 'a': ...".
        super().__init__(f"line {line}{' ' if reason.startswith('has ') else '' if reason[0] == ',' else ': '}{reason}")
        self.line, self.offers = line, offers

    def __reduce__(self) -> tuple[type, tuple[str]]:
        """Errors travel between processes, where only the message matters."""
        return DiametralError, (str(self),)


class NearMiss(Misfit):
    """The file is of the reader's kind, but for a bad cell. No other reading of it is then taken unasked."""


def decide(readers: Iterable[Callable[[Options], Iterable[Claim]]], options: Options) -> tuple[Claim, Reading]:
    """Run the readers, and read the only claim. Of their notes and doubts, only those of its own reader count."""
    found: list[tuple[Claim, Options]] = []
    misfits: list[Misfit] = []
    asked: list[Offer] = []
    for reader in readers:
        own = replace(options, notes=[], doubts=[])
        try:
            found += ((claim, own) for claim in reader(own))
        except Misfit as misfit:
            misfit.offers += tuple(offer for doubt in own.doubts for offer in doubt.offers)
            misfits.append(misfit)
        except Question as question:
            asked += question.offers
    found = [(claim, own) for claim, own in found if claim.format == options.format] or found
    if asked:
        raise Question(*(claim.offer() for claim, _ in found), *asked)
    _require_one([claim for claim, _ in found], misfits, options)
    claim, own = found[0]
    try:
        return claim, claim.read()
    finally:
        options.notes += own.notes
        options.doubts += own.doubts


def _require_one(claims: Sequence[Claim], misfits: Sequence[Misfit], options: Options) -> None:
    """Several claims are a question. With none, the reader that came furthest says what is wrong."""
    near = any(isinstance(misfit, NearMiss) for misfit in misfits)
    firm = [claim for claim in claims if not near and (options.format or not claim.doubtful)]
    if len(claims) == len(firm) == 1:
        return
    offers = [claim.offer() for claim in claims]
    if firm or (claims and not misfits):
        raise Question(*offers)
    if not misfits:
        raise DiametralError(f"it is not in {f'the format {options.format}' if options.format else 'a known format'}")
    misfit = max(misfits, key=lambda misfit: (isinstance(misfit, NearMiss), misfit.line))
    raise Question(*offers, *misfit.offers, fault=str(misfit))


def has_cycle(arcs: Arcs) -> bool:
    """Loops do not count, since `a a` only declares an element."""
    sorter: graphlib.TopologicalSorter[Hashable] = graphlib.TopologicalSorter()
    for lower, upper in arcs:
        if lower != upper:
            sorter.add(upper, lower)
    try:
        sorter.prepare()
    except graphlib.CycleError:
        return True
    return False


def is_strict(arcs: Arcs) -> bool:
    """Whether the arcs have neither a loop nor a cycle, as is usual where they are meant as an order."""
    return all(lower != upper for lower, upper in arcs) and not has_cycle(arcs)
