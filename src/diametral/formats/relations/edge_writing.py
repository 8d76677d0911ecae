"""Writing covers as an edge list or as CSV, so that they read back the same."""

import csv
import io
import re

from diametral.errors import DiametralError
from diametral.formats.relations.edges import OWN_OPENING
from diametral.order.poset import Poset


def _rows(order: Poset) -> list[list[str]]:
    if "" in order.names:
        raise DiametralError("an edge list cannot hold an element with an empty name; write JSON instead")
    names, skeleton = order.names, order._skeleton
    alone = [[name] for x, name in enumerate(names) if not skeleton.above[x] and not skeleton.below[x]]
    return [[names[x], names[y]] for x, y in skeleton.covers()] + alone


def write(order: Poset) -> str:
    def token(name: str) -> str:
        return name if re.fullmatch(r"[\w.]+", name) else '"' + name.replace('"', '""') + '"'

    return OWN_OPENING + "".join(" ".join(map(token, row)) + "\n" for row in _rows(order))


def write_csv(order: Poset) -> str:
    """A name that a spreadsheet would run as a formula gets an apostrophe, which the reader takes off."""

    def safe(name: str) -> str:
        return f"'{name}" if re.match(r"'*[-+=@\t\r]", name) and not re.fullmatch(r"-[0-9.]+", name) else name

    output = io.StringIO()
    output.write("lower,upper\n")
    writer = csv.writer(output, lineterminator="\n", quoting=csv.QUOTE_ALL)
    writer.writerows([*map(safe, row), ""][:2] for row in _rows(order))
    return output.getvalue()
