"""FIMI transactions: a line of attribute numbers for each object. Objects are named by their lines, from 1."""

from diametral._text import counted, natural_key, quoted
from diametral.errors import DiametralError
from diametral.formats.options import Options, Reading, lattice_of


def read(text: str, options: Options) -> Reading:
    lines = text.removesuffix("\n").split("\n")[options.skip :]
    crosses = []
    for number, line in enumerate(lines, 1):
        for item in line.split():
            if not (item.isascii() and item.isdigit()):
                raise DiametralError(f"line {number + options.skip}: {quoted(item)} is not an attribute number")
            crosses.append((str(number), item.lstrip("0") or "0"))
    if empty := sum(not line.strip() for line in lines):
        options.notes.append(f"{counted(empty, 'empty line')} read as objects without attributes")
    objects = [str(number) for number in range(1, len(lines) + 1)]
    attributes = sorted({item for _, item in crosses}, key=natural_key)
    return lattice_of(objects, attributes, crosses)
