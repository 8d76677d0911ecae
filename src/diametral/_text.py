"""Text for integers of any size and for elements.

Python refuses to convert integers of over 4,300 digits to and from text. `decimal` has no such limit, so going
through it leaves the interpreter's setting alone.
"""

import json
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import islice
from typing import Any, TypeVar

T = TypeVar("T")

_LEAST_UNGROUPED = 10**24  # From here on, a number is too long to be read in groups of three digits.
_SAFE_DIGITS = 600  # `int` takes fewer digits than this under any setting, since Python's limit is at least 640.
_SMALL_MEMBER = 10**18  # A set of numbers below this is sorted by value, which is quicker than sorting their names.
_LONGEST_QUOTE = 60  # Characters of users' text in a message: enough to know it again, in half a line.
_MOST_LISTED = 8  # Items that a message lists, so that it stays a line or two.
_BATCH = 10_000  # Lines that are written at once: enough to make each write cheap, and too few to fill the memory.
FEW_EXAMPLES = 3  # Items that a note lists, where they only show what kind of thing it is about.
MANY_CHOICES = 30  # Columns, keys or sheets that a message lists. The user must pick one, so it should be there.
# A spreadsheet runs a cell that begins with one of these signs, in either width. Some first strip the blanks before it.
FORMULA = r"['\s]*[-+=@－＋＝＠\t\r]"


def digits(number: int, *, grouped: bool = False) -> str:
    return format(Decimal(number), ",f" if grouped and abs(number) < _LEAST_UNGROUPED else "f")


def parse_integer(text: str) -> int:
    """The value of an optional sign and ASCII digits."""
    return int(text) if len(text) < _SAFE_DIGITS else int(Decimal(text))


def brief(number: int) -> str:
    return f"{number:,}" if abs(number) < _LEAST_UNGROUPED else f"about {Decimal(number):.2e}"


def counted(number: int, noun: str) -> str:
    return f"{digits(number, grouped=True)} {noun}{'' if number == 1 else 's'}"


def quoted(text: object, most: int = _LONGEST_QUOTE) -> str:
    """Users' text for a message: on one line, and short."""
    try:
        shown = str(text)
    except ValueError:  # It is, or holds, an integer of thousands of digits.
        shown = "a huge number"
    return repr(shown if len(shown) <= most else shown[: most - 1] + "…")


def listed(items: Iterable[object], most: int = _MOST_LISTED, *, quote: bool = True) -> str:
    """Some of the items for a message, and how many more there are."""
    shown = list(items)
    text = ", ".join(map(quoted if quote else str, shown[:most]))
    return text if len(shown) <= most else f"{text} and {len(shown) - most:,} more"


def which_lines(numbers: Sequence[int]) -> str:
    return f"line{'s' * (len(numbers) > 1)} {listed(numbers, quote=False)}"


def json_text(record: Mapping[str, Any]) -> str:
    """One line of JSON. Values at the top level may be integers of any size."""
    fields = (
        f"{json.dumps(key)}: {digits(value) if type(value) is int else json.dumps(value)}"
        for key, value in record.items()
    )
    return "{" + ", ".join(fields) + "}"


def batched(items: Iterable[T]) -> Iterator[list[T]]:
    """For output that is too long to be held at once."""
    rest = iter(items)
    return iter(lambda: list(islice(rest, _BATCH)), [])


def natural_key(text: str) -> tuple[list[str | tuple[int, str]], str]:
    """Sorts 'a2' before 'a10'."""
    return [(len(part), part) if i % 2 else part for i, part in enumerate(re.split("([0-9]+)", text))], text


def name_of(element: Hashable) -> str:
    """An element's name, which is the same in every process: sets list their members in natural order."""
    if isinstance(element, str):
        return str(element)
    if isinstance(element, frozenset):
        if all(type(member) is int and 0 <= member < _SMALL_MEMBER for member in element):
            return "{" + ", ".join(map(str, sorted(element))) + "}"
        return "{" + ", ".join(sorted(map(name_of, element), key=natural_key)) + "}"
    if type(element) is tuple:
        return "(" + ", ".join(map(name_of, element)) + ")"
    return digits(element) if type(element) is int else str(element)


def distinct(names: Iterable[str]) -> tuple[str, ...]:
    """The names, with ' (2)', ' (3)', ... added to those that came before."""
    result = list(names)
    taken = set(result)
    if len(taken) < len(result):
        copies: dict[str, int] = {}
        for i, name in enumerate(result):
            copies[name] = copies.get(name, 0) + 1
            if copies[name] > 1:
                while f"{name} ({copies[name]})" in taken:
                    copies[name] += 1
                result[i] = f"{name} ({copies[name]})"
                taken.add(result[i])
    return tuple(result)


def shown_names(names: Sequence[str], labels: Sequence[str | None]) -> tuple[str, ...]:
    """What people know elements by: the label on one line, or else the name. Labels that are alike get their names."""
    texts = [" ".join((label or "").split()) or name for name, label in zip(names, labels, strict=True)]
    copies = Counter(texts)
    return distinct(
        text if copies[text] == 1 or text == name else f"{text} ({name})"
        for name, text in zip(names, texts, strict=True)
    )


def csv_text(name: str) -> str:
    """A name that a spreadsheet would run as a formula gets an apostrophe, which the reader of edges takes off."""
    return f"'{name}" if re.match(FORMULA, name) and not re.fullmatch(r"-[0-9.]+", name) else name


def dot_text(text: str) -> str:
    """Graphviz takes a NUL for the end of the file, and UTF-8 has no halves of characters."""
    return re.sub("[\0\ud800-\udfff]", "\ufffd", text)


def dot_name(text: str) -> str:
    return '"' + dot_text(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


def dot_label(text: str) -> str:
    """Graphviz expands entities and backslash sequences in labels."""
    return dot_name(text.replace("&", "&amp;")).replace("\n", "\\n")
