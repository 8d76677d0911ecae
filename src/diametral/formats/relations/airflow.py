"""Airflow's notation: `a >> [b, c]` and `d << c`. What runs first is below."""

import re
from collections.abc import Iterator
from itertools import pairwise, product

from diametral._limits import check
from diametral._text import quoted
from diametral.formats.claims.asking import Misfit, Question
from diametral.formats.claims.found_orders import Reading, relation
from diametral.formats.options import Offer, Options

_SAMPLE_SIZE = 1 << 14  # Characters that decide whether a text is in this notation, so that a large file costs no more.
_SHIFT = re.compile(r"(?<![<>])(>>|<<)(?![<>=])")
_NAME = re.compile(r"""(\w[\w. -]*|"[^"]*"|'[^']*')""")
_CALL = re.compile(r"[\w.]+\([^()]*\)")  # Such as `chain(a, b)`. These are not read, but are at home here.
_SIGNS_OF_SHIFTS = re.compile(r"(?m)^[^#\n<>]*[\w\]\"'] *(?:>>|<<) *[\w\[\"']|^ *(?:>>|<<) ")


def is_shifts(text: str) -> bool:
    """Whether most statements have such a sign between names."""
    sample = text[:_SAMPLE_SIZE]
    if not _SIGNS_OF_SHIFTS.search(sample) or re.search(r"(?<![<>])(?:-+>|\s<\s|\s>\s)", re.sub("#.*", "", sample)):
        return False
    statements = [x for _, x in _statements(sample) if not _NAME.fullmatch(x)]
    chains = sum(bool(_SHIFT.search(x)) and _is_chain(_CALL.sub("call", x)) for x in statements)
    return chains > 0 and 2 * (chains + sum(bool(_CALL.fullmatch(x)) for x in statements)) > len(statements)


def _is_chain(statement: str) -> bool:
    return all(_members(operand) is not None for operand in _SHIFT.split(statement)[::2])


def read(text: str, options: Options) -> Reading:
    if not (options.format or ">>" in text or "[" in text):  # In mathematics, `a << b` puts a below b.
        raise Question(Offer("Airflow's notation, where 'a << b' runs b first", {"format": "airflow"}))
    names: dict[str, None] = {}
    arcs: list[tuple[str, str]] = []
    for number, statement in _statements(text):
        pieces = _SHIFT.split(statement)
        groups = []
        for operand in pieces[::2]:
            if (members := _members(operand)) is None:
                raise Misfit(number, f"{quoted(operand.strip())} is neither a name nor a list such as [b, c]")
            groups.append(members)
            names |= dict.fromkeys(members)
        for (left, right), sign in zip(pairwise(groups), pieces[1::2], strict=True):
            arcs += product(left, right) if sign == ">>" else product(right, left)
        check("elements", len(names), "the order", exact=False)
    return relation("Airflow's notation", options, arcs, names, meaning="needs")


def _statements(text: str) -> Iterator[tuple[int, str]]:
    """As in Python, one goes on after a backslash and within brackets."""
    pieces: list[str] = []
    first = depth = 0
    for number, written in enumerate(text.split("\n"), 1):
        if line := re.sub(r"""("[^"]*"|'[^']*')|#.*""", r"\1", written).strip():
            first = first if pieces else number
            pieces.append(line.removesuffix("\\"))
            bare = re.sub(r""""[^"]*"|'[^']*'""", "", line)
            depth += sum(map(bare.count, "[(")) - sum(map(bare.count, "])"))
            if depth <= 0 and not line.endswith("\\"):
                whole = " ".join(pieces).strip()
                yield first, whole[1:-1] if re.fullmatch(r"\([^()]*\)", whole) else whole
                pieces, depth = [], 0
    if pieces:
        yield first, " ".join(pieces)


def _members(operand: str) -> list[str] | None:
    operand = operand.strip()
    is_a_list = operand[:1] + operand[-1:] in ("[]", "()")
    inner = operand[1:-1].strip().removesuffix(",") if is_a_list else operand
    names = [name.strip() for name in _NAME.findall(inner)]
    if not names or "".join(_NAME.sub("", inner).split()) != "," * (len(names) - 1) or (names[1:] and not is_a_list):
        return None
    return [name[1:-1] if name[0] in "\"'" else name for name in names]
