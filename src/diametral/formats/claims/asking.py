"""Questions to the user. A reader that cannot know raises one, and each answer is tried before it is offered."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

from diametral._limits import limit, using
from diametral.errors import CycleError, DiametralError, LimitError
from diametral.formats.claims.found_orders import Reading
from diametral.formats.options import Offer, Options

Read = Callable[[Options], Reading]

_TRIED_CONCEPTS = 1000  # A lattice that gets this far has been read; building the rest would only take time.
_MOST_OFFERS = 8  # More would not be read, and each is tried on the whole file.
_MOST_ROUNDS = 4  # Questions in a row that one offer may answer. Their answers multiply.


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
        found = (x for offer in offers for x in _tried(offer, read, options, failures, _MOST_ROUNDS))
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


def _tried(offer: Offer, read: Read, options: Options, failures: list[str], rounds: int) -> Iterator[Offer]:
    """The offer with all that it takes, if it gives a reading. If it leads to a further question, each answer."""
    try:
        _without_doubts(read, replace(options, notes=[], doubts=[], **offer.choices))
    except Question as further:
        failures += filter(None, [further.fault])
        for title, choices in further.offers if rounds else ():
            if (merged := {**offer.choices, **choices}) != offer.choices:
                yield from _tried(Offer(f"{offer.title}, {title}", merged), read, options, failures, rounds - 1)
    except CycleError:
        yield Offer(offer.title, {**offer.choices, "merge_cycles": True})
    except LimitError:
        yield offer
    except DiametralError as error:
        failures.append(str(error))
    else:
        yield offer
