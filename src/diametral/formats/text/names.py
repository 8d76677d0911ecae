"""Names in a line of text: quoted, in brackets, or bare; and the arrows between them.

While a line is split, its quoted names and bracketed groups are *masked*: replaced by their bytes in hexadecimal
between two NULs, which decoded text never has. So no separator inside them is seen.
"""

import re
from collections.abc import Iterator

from diametral._text import quoted
from diametral.formats.claims.asking import Misfit
from diametral.formats.text.source import lines_of

POINTING = "-+>|[→⟶]"
RISING = "=+>|<=?|[≤⩽≦≺≼⪯⋖⊂⊆⊏⊑⇒]"
FALLING = ">=?|[≥⩾≧≻≽⪰⋗⊃⊇⊐⊒]"
ANY = f"{POINTING}|{RISING}|{FALLING}"
ARROW = re.compile(f"({ANY})")
_APART = re.compile(rf"(?<!\S)(?:{ANY}|<-+>?|[←↔])(?!\S)")


def stands_apart(line: str) -> bool:
    """Whether the masked line has an arrow with space around it."""
    return bool(_APART.search(line)) and len(line.split()) > 1


def joins(line: str) -> bool:
    """Whether the masked line has arrows, with a name on both sides of each."""
    pieces = ARROW.split(line)
    return len(pieces) > 1 and all(piece.strip() for piece in pieces)


def in_every_part(line: str) -> bool:
    return all(map(joins, re.split("[,;]", line.strip().rstrip(",;")))) and "\t" not in line.strip()


def _group(depth: int) -> str:
    """A set or tuple as a name, such as (0,1) or {{1},{2}}."""
    inside = r"""[^][(){}\n\t;|"]""" + (f"|{_group(depth - 1)}" if depth else "")
    return rf"[\[({{](?:{inside})*+[\])}}]"


GROUP = _group(2)
_ANGLED = r"<(?![\s=<>-])[^<>\n\t;\"]*(?<![\s=-])>(?![^\s,;<-])"  # As in List<int> and <a,b>.
_MASKED = re.compile(
    r"""(?P<comment>[ \t]\#(?:[ \t].*)?$)"""
    r"""|(?<![^\s,;<>:])(?:"(?P<double>(?:[^"]++|"")*+)"|'(?P<single>[^'\n]*+)'(?=[\s,;<>:]|-+>|\Z)|(?P<open>"))"""
    rf"""|(?P<group>{GROUP}|{_ANGLED})"""
)
_SPECIAL = re.compile(r"""[#"'\[({]|<\S""")
_FILLED = re.compile(r"[^\s;,]")
_COMMENT = re.compile(r"\s*(?:#|(?:%+|//)(?:\s+(?!-+>|<)\S+\s|\s*$))")
# What is left of some other notation: an arrow's shaft, a key's colon, a list of attributes, a label on an arrow.
_LEFTOVER = re.compile(r"""\s[-=.:|~]+$|^[-=.:|~]+\s|\w:$|\s--+\s|\[[^]]*=|^\|.*\|\s*\S|\\begin\{|^[{}]$""")


def masked_lines(text: str, *, hashed_names: bool = False) -> Iterator[tuple[int, str]]:
    """The lines that are no comments, with their numbers. With `hashed_names`, `#12` opens no comment."""
    numbered = enumerate(lines_of(text), 1)
    for number, line in numbered:
        if _COMMENT.match(line) and not (hashed_names and re.match(r"\s*#\w", line)):
            continue
        if _SPECIAL.search(line):
            while (hidden := mask(line)) is None:  # A quoted name may hold line breaks.
                line += _up_to_a_quote(numbered, number)
            line = hidden
        if _FILLED.search(line):
            yield number, line


def _up_to_a_quote(numbered: Iterator[tuple[int, str]], opened: int) -> str:
    taken = [""]
    for _, line in numbered:
        taken.append(line)
        if line.count('"') % 2:
            return "\n".join(taken)
    raise Misfit(opened, "this quotation mark is never closed")


def mask(line: str) -> str | None:
    """The line, masked and without its comment; None if a quotation mark stays open."""
    pieces, end = [], 0
    for found in _MASKED.finditer(line):
        if (kind := found.lastgroup) == "open":
            return None
        pieces.append(line[end : found.start()])
        end = found.end()
        if kind and kind != "comment":
            value = found[kind].replace('""', '"') if kind == "double" else found[kind]
            pieces.append(f"\0{'G' if kind == 'group' else 'Q'}{value.encode(errors='surrogatepass').hex()}\0")
    return "".join(pieces) + line[end:]


def is_quoted(piece: str) -> bool:
    return "\0Q" in piece


def unmask(piece: str) -> str:
    """The text of a masked piece. Quotation marks are dropped if they enclose all of it."""
    parts = piece.split("\0")
    whole = len(parts) == 3 and not parts[0] and not parts[2]
    for i in range(1, len(parts), 2):
        value = bytes.fromhex(parts[i][1:]).decode(errors="surrogatepass")
        parts[i] = f'"{value}"' if parts[i][0] == "Q" and not whole else value
    return "".join(parts)


def name_in(piece: str, line: int) -> str:
    """The name that a masked piece holds. A bare name with syntax left in it shows that the line was not understood."""
    if piece.isalnum():
        return piece
    name = unmask(piece)
    if piece.startswith("\0Q"):
        if piece.count("\0") > 2 or not piece.endswith("\0"):
            raise Misfit(line, "a quoted name is followed by more text, with no separator")
    elif has_leftover_syntax(name):
        raise Misfit(line, f"{quoted(name)} is not understood; if it is a name, put it in quotation marks")
    return name


def has_leftover_syntax(name: str) -> bool:
    """A parenthesis that only closes is none: it numbers a step, as in `1) mix`."""
    unclosed = sum(map(name.count, "([{")) - sum(map(name.count, ")]}"))
    is_numbered = unclosed == -1 and bool(re.search(r"(?:^|\s)[\w.]{1,4}\)(?!$)|^\w\)$|[:;]-?\)", name))
    return bool(_LEFTOVER.search(name)) or (unclosed != 0 and not is_numbered)
