"""Edge lists and edge tables, and the pairs of object and attribute that look like them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.options import Options, Reading, ambiguous, lattice_of
from diametral.formats.relations.edge_lines import Line
from diametral.formats.tables.grid import Grid
from diametral.formats.tables.numbers import is_number
from diametral.order.poset import Poset

# Headings that say which end is the lower one, and those that leave it to the order of the columns.
_DIRECTED = (
    "from to", "source target", "source destination", "src dst", "src dest", "lower upper", "tail head", "von nach",
    "predecessor successor", "before after", "origin destination", "smaller larger", "quelle ziel",
)  # fmt: skip
_UNDIRECTED = (
    "parent child",
    "child parent",
    "node1 node2",
    "vertex1 vertex2",
    "object attribute",
    "subclass superclass",
)
_SUSPECT = {word for pair in _DIRECTED + _UNDIRECTED for word in pair.split()} | {
    "dependency", "dependson", "name", "node", "prerequisite", "requires", "task", "package", "element",
}  # fmt: skip
_CSV_HEADER = ["lower", "upper"]


def _plain(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold()).removesuffix("id").removesuffix("node") or heading.casefold()


def named_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns of the lower and the upper end, if the cells are a header that names them."""
    place = {_plain(cell): j for j, cell in enumerate(cells)}
    for pair in _DIRECTED + _UNDIRECTED:
        first, second = pair.split()
        if first in place and second in place and (pair in _DIRECTED or place[first] < place[second]):
            return place[first], place[second]
    return None


def read_table(table: Grid, options: Options) -> Reading:
    head = table.rows[0].cells
    ends = [table.column(key) for key in options.columns] or named_ends(head) or range(table.width)
    if len(ends) > 2 or len(options.columns) == 1:
        raise DiametralError(
            f"line {table.rows[0].line} has {table.width} columns ({', '.join(quoted(cell) for cell in head[:12])}); "
            "choose the two ends of the edges with --columns LOWER,UPPER, or indicators with --format indicators"
        )
    lines = [Line(row.line, [row.cells[j] for j in ends], table.separator) for row in table.rows]
    numbered = all(isinstance(key, int) or key.strip().isdigit() for key in options.columns)
    typed = len(lines) > 1 and any(
        cell and not is_number(cell) and all(is_number(row.cells[j]) for row in table.rows[1:])
        for j, cell in enumerate(head)
    )
    if options.header is None and (not numbered or (table.width > 2 and (typed or named_ends(head)))):
        return _read_body(lines[1:], options)
    return read_lines(lines, options, chosen=True)


def read_lines(lines: list[Line], options: Options, *, chosen: bool = False) -> Reading:
    mentions = Counter(cell for line in lines for cell in line.cells)
    first = next((i for i, line in enumerate(lines[:6]) if _is_header(line, lines, mentions, options)), None)
    if first is not None:
        for line in lines[: first + 1]:
            options.notes.append(f"skipped line {line.number}, {quoted(' '.join(line.cells))}, as a heading")
        turned = not chosen and named_ends(lines[first].cells) == (1, 0)
        lines = [line._replace(cells=line.cells[::-1]) if turned else line for line in lines[first + 1 :]]
    elif len(lines) > 1 and len(lines[0].cells) > 2 and lines[0].style == " ":
        if all(mentions[cell] == 1 for cell in lines[0].cells) and all(len(line.cells) <= 2 for line in lines[1:]):
            options.notes.append(f"skipped the title {quoted(' '.join(lines[0].cells))}")
            lines = lines[1:]
    elif len(lines) > 3 and options.header is None:
        apart = [all(mentions[cell] == 1 for cell in line.cells) for line in lines]
        if apart[0] and not any(apart[1:]):
            options.notes.append(f"line {lines[0].number} is read as data; if it is a heading, use --header")
    return _read_body(lines, options)


def _is_header(line: Line, lines: list[Line], mentions: Counter[str], options: Options) -> bool:
    """Only lines that share no name with the rest, such as titles, may stand before a header."""
    if options.header is not None:
        return options.header
    before = lines[: lines.index(line)]
    if len(line.cells) != 2 or line.style == "<" or (line.style == " " and line.quoted):
        return False
    if any(mentions[cell] > 1 for earlier in before for cell in earlier.cells if cell):
        return False
    alone = all(mentions[cell] == 1 for cell in line.cells)
    if named_ends(line.cells) and (alone or (line.cells == _CSV_HEADER and line.style == ",")):
        return True
    rest = lines[len(before) + 1 :]
    words = alone and all(line.cells) and not any(map(is_number, line.cells))
    if words and len(rest) > 1 and all(is_number(cell) or not cell for later in rest for cell in later.cells):
        return True
    suspect = alone and line.style != " " and len(rest) > 0 and any(_plain(cell) in _SUSPECT for cell in line.cells)
    if not before and (named_ends(line.cells) or suspect):
        what = f"line {line.number}, {quoted(line.style.join(line.cells))},"
        raise ambiguous(what, ("a header", "--header"), ("a pair", "--no-header"))
    return False


def _read_body(lines: list[Line], options: Options) -> Reading:
    for line in lines:
        if line.style == "<" and not all(line.cells):
            raise DiametralError(f"line {line.number}: a name is missing beside an arrow")
        if line.style != "<" and len(line.cells) > 2:
            raise DiametralError(
                f"line {line.number} has {len(line.cells)} names where a pair was expected; quote names that have "
                "spaces, write a chain as 'a < b < c', or choose two columns with --columns"
            )
    pairs = [pair for line in lines for pair in pairwise(line.cells) if all(pair)]
    if options.format == "incidence":
        objects, attributes = (
            list(dict.fromkeys(cell for line in lines for cell in line.cells[side : side + 1] if cell))
            for side in (0, 1)
        )
        return lattice_of(objects, attributes, pairs)
    if len(pairs) > 5 and options.format is None and not {x for x, _ in pairs} & {y for _, y in pairs}:
        options.notes.append("if these are pairs of object and attribute, use --format incidence")
    return options.relation("edge list", pairs, (cell for line in lines for cell in line.cells if cell))


def _rows(order: Poset) -> list[list[str]]:
    if "" in order.names:
        raise DiametralError("an edge list cannot hold an element with an empty name; write JSON instead")
    names, skeleton = order.names, order._skeleton
    alone = [[name] for x, name in enumerate(names) if not skeleton.above[x] and not skeleton.below[x]]
    return [[names[x], names[y]] for x, y in skeleton.covers()] + alone


def write(order: Poset) -> str:
    rows = _rows(order)
    # A quoted line is never taken for a header or for the opening of another format.
    early = {name for row in rows[:6] for name in row}
    wary = any(_plain(name) in _SUSPECT or name in ("B", "b") for name in early) or len(set(map(is_number, early))) > 1

    def token(name: str, careful: bool) -> str:
        return name if re.fullmatch(r"[\w.]+", name) and not careful else '"' + name.replace('"', '""') + '"'

    lines = (" ".join(token(name, wary and i < 6) for name in row) for i, row in enumerate(rows))
    return "\n".join(["# lower upper", *lines, ""])


def write_csv(order: Poset) -> str:
    """A name that a spreadsheet would run as a formula gets an apostrophe, which the reader takes off."""

    def safe(name: str) -> str:
        return f"'{name}" if re.match(r"'*[-+=@\t\r]", name) and not re.fullmatch(r"-[0-9.]+", name) else name

    output = io.StringIO()
    output.write(",".join(_CSV_HEADER) + "\n")
    writer = csv.writer(output, lineterminator="\n", quoting=csv.QUOTE_ALL)
    writer.writerows([*map(safe, row), ""][:2] for row in _rows(order))
    return output.getvalue()
