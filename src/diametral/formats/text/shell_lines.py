"""Extensions as lines for a shell: the names with spaces between, quoted where they need it."""

import re
import shlex
from contextlib import suppress

from diametral._text import parse_integer
from diametral.errors import DiametralError

_CONTROL = re.compile("[\0-\x1f\x7f-\x9f]")
# Other quotations, escapes and comments are matched too, so that a dollar sign inside them opens nothing.
_QUOTED = re.compile(r"""\$'(?P<escaped>(?:[^'\\]|\\x[0-9a-f]{2})*)'|'[^']*'|"(?:[^"\\]|\\.)*"|\\.|(?<!\S)#.*""")


def word(name: str) -> str:
    """A line break or another control character needs the form $'...', which bash, zsh and newer sh read."""
    if not _CONTROL.search(name):
        return shlex.quote(name)
    pieces = (
        c if c.isprintable() and c not in "'\\" else "".join(f"\\x{byte:02x}" for byte in c.encode(errors="replace"))
        for c in name
    )
    return f"$'{''.join(pieces)}'"


def words_in(text: str) -> list[list[str]]:
    """The words of each line of such a file. A comment has none."""

    def plain(found: re.Match[str]) -> str:
        if found["escaped"] is None:
            return found[0]
        data = re.sub(rb"\\x(..)", lambda byte: bytes.fromhex(byte[1].decode()), found["escaped"].encode())
        return shlex.quote(data.decode(errors="replace"))

    lines = []
    for number, line in enumerate(text.removesuffix("\n").split("\n"), 1):
        try:
            lines.append(shlex.split(_QUOTED.sub(plain, line), comments=True))
        except ValueError:
            raise DiametralError(f"line {number}: a quotation mark is never closed") from None
    return lines


def remarks_in(text: str) -> tuple[int | None, list[list[str]]]:
    """The count and the false pairs that `extensions` writes as comments. Other comments claim nothing."""
    total, pairs = re.search("(?m)^# ([0-9]+) linear extensions in all *$", text), []
    for remark in re.findall("(?m)^# (.* < .*)$", text):
        with suppress(DiametralError):
            (words,) = words_in(remark)
            if len(words) == 3 and words[1] == "<":
                pairs.append(words[::2])
    return parse_integer(total[1]) if total else None, pairs
