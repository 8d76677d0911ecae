"""Extensions as lines for a shell: the names with spaces between, quoted where they need it."""

import re
import shlex
from collections.abc import Iterable

from diametral.errors import DiametralError
from diametral.order.poset import Poset

_CONTROL = re.compile("[\0-\x1f\x7f-\x9f]")
_ESCAPED = re.compile(r"(?<!\S)\$'((?:[^'\\]|\\x[0-9a-f]{2})*)'")


def word(name: str) -> str:
    """A line break or another control character needs the form $'...', which bash, zsh and newer sh read."""
    if not _CONTROL.search(name):
        return shlex.quote(name)
    pieces = (
        c if c.isprintable() and c not in "'\\" else "".join(f"\\x{byte:02x}" for byte in c.encode(errors="replace"))
        for c in name
    )
    return f"$'{''.join(pieces)}'"


def line_of(names: Iterable[str]) -> str:
    return " ".join(map(word, names))


def names_in(text: str, order: Poset) -> list[list[str]]:
    """The lines of such a file, as lists of the order's names. They may have been written as labels."""

    def plain(found: re.Match[str]) -> str:
        data = re.sub(rb"\\x(..)", lambda byte: bytes.fromhex(byte[1].decode()), found[1].encode())
        return shlex.quote(data.decode(errors="replace"))

    lines = []
    for number, line in enumerate(text.removesuffix("\n").split("\n"), 1):
        try:
            words = shlex.split(_ESCAPED.sub(plain, line), comments=True)
        except ValueError:
            raise DiametralError(f"line {number}: a quotation mark is never closed") from None
        lines += [words] if words or not len(order) else []
    name_of = dict(zip(order._shown_names, order.names, strict=True))
    are_shown = all(each in name_of for words in lines for each in words)
    return [[name_of[each] for each in words] for words in lines] if are_shown else lines
