"""Questions to the user. A reader that cannot know raises one, and each answer is tried before it is offered."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from diametral._limits import limit, using
from diametral.errors import CycleError, DiametralError, LimitError
from diametral.formats.claims.found_orders import Reading
from diametral.formats.options import Options

Answer = Mapping[str, Any]  # Values for some fields of `Options`.
Read = Callable[[Options], Reading]

_TRIED_CONCEPTS = 1000  # A lattice that gets this far has been read; building the rest would only take time.


class Offer(NamedTuple):
    """An answer in words, and the options that give it."""

    title: str
    choices: Answer


class Question(DiametralError):
    """What the `subject` could be. `fault` is the reason why the file is not plainly one of these."""

    def __init__(self, subject: str, *offers: Offer, fault: str = "") -> None:
        answers = " or ".join(f"{offer.title} ({_flags(offer.choices)})" for offer in offers)
        super().__init__(f"{fault}{'. Or ' * bool(fault)}{subject} could be {answers}")
        self.subject, self.offers, self.fault = subject, offers, fault


def may_repair(options: Options, subject: str, as_written: str, repaired: str) -> bool:
    """Whether to change a name or drop a line, where the file only hints at it. That is for the user to say."""
    if not (options.as_written or options.repair):
        raise Question(subject, Offer(as_written, {"as_written": True}), Offer(repaired, {"repair": True}))
    return options.repair


def read_or_ask(read: Read, options: Options) -> Reading:
    """A question that comes out of this offers only options with which the file is read."""
    try:
        return read(options)
    except Question as question:
        subject, offers, fault = question.subject, question.offers, question.fault
    failures: list[str] = []
    with using({"concepts": min(limit("concepts"), _TRIED_CONCEPTS)}):
        tried = {_flags(x.choices): x for offer in offers for x in _tried(offer, read, options, failures)}
    # One answer may be reached both at once and by way of a format.
    kept = [x for flags, x in tried.items() if _flags(_but_format(x.choices)) not in tried.keys() - {flags}]
    if len(kept) < 2:
        fault = fault or next(iter(failures), "")
    raise DiametralError(str(Question(subject, *kept, fault=fault)) if kept else fault)


def _but_format(choices: Answer) -> Answer:
    return {key: value for key, value in choices.items() if key != "format"}


def _tried(offer: Offer, read: Read, options: Options, failures: list[str]) -> Iterator[Offer]:
    """The offer with all that it takes, if it gives a reading. If it leads to a further question, each answer."""
    try:
        read(replace(options, notes=[], **offer.choices))
    except Question as further:
        open_offers = [x for x in further.offers if any(key not in offer.choices for key in x.choices)]
        failures += [] if open_offers else [further.fault or "no option tells its readings apart"]
        for title, choices in open_offers:
            whole = f"{offer.title}, {'read as' if further.subject == 'it' else f'where {further.subject} is'} {title}"
            yield from _tried(Offer(whole, {**offer.choices, **choices}), read, options, failures)
    except CycleError:
        yield Offer(offer.title, {**offer.choices, "merge_cycles": True})
    except LimitError:
        yield offer
    except DiametralError as error:
        failures.append(str(error))
    else:
        yield offer


def _flags(choices: Answer) -> str:
    flags = []
    for key, value in choices.items():
        name = key.replace("_", "-")
        if isinstance(value, bool):
            flags.append(f"--{name}" if value else f"--no-{name}")
        else:
            flags.append(f"--{name} {value if isinstance(value, str | int) else ','.join(value)}")
    return " ".join(flags)
