"""What the tests of readers share."""

import io
import re
import shlex

import openpyxl

from diametral.formats.options import Options
from diametral.formats.reading import load


def stream(data, name):
    opened = io.BytesIO(data.encode() if isinstance(data, str) else data)
    opened.name = name
    return opened


def read(data, name="input", **options):
    """Its messages are in the command's words."""
    for key in ("predecessors", "successors"):
        if isinstance(options.get(key), str | int):
            options[key] = [options[key]]
    return load(stream(data, name), Options(**options)).order


def notes(data, name="input", **options):
    """What standard error would say."""
    return read(data, name, **options).account


def shape(order):
    return set(order.names), {tuple(order._names_of(cover)) for cover in order.covers}


def relation(text):
    """The shape that 'a<b a<c d' spells."""
    parts = [word.split("<") for word in text.split()]
    return {name for part in parts for name in part}, {tuple(part) for part in parts if len(part) == 2}


def answers(message):
    """The keywords for each reading that a question offers."""
    found = []
    for flags in re.findall(r" \((--[^()]*)\)", message) if "could be" in message else ():
        keywords, words = {}, shlex.split(flags)
        for flag, value in zip(words, [*words[1:], "--"], strict=True):
            if flag.startswith("--"):
                key = flag[2:].removeprefix("no-").replace("-", "_")
                keywords[key] = not flag.startswith("--no-") if value.startswith("--") else _value(key, value)
        found.append(keywords)
    return found


def _value(key, text):
    return (
        text.split(",") if key in ("columns", "predecessors", "successors") else int(text) if key == "index" else text
    )


def workbook(prepare=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title.replace("_", " "))
        for row in rows:
            sheet.append(row)
    if prepare:
        prepare(book.worksheets[-1])
    book.save(output := io.BytesIO())
    return output.getvalue()
