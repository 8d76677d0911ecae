"""What the tests of readers share."""

import io
import re
import shlex

import openpyxl

import diametral
from diametral.formats.options import Options
from diametral.formats.reading import load


def stream(data, name):
    opened = io.BytesIO(data.encode() if isinstance(data, str) else data)
    opened.name = name
    return opened


def read(data, name="input", **options):
    return diametral.read(stream(data, name), **options)


def notes(data, name="input", **options):
    """What standard error would say."""
    given = Options(**options)
    return "; ".join([load(stream(data, name), given).description, *given.notes])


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
        keywords = {}
        for flag, value in re.findall(r"--([\w-]+)(?: (?!--)(\S+))?", " ".join(shlex.split(flags))):
            value = (
                value.split(",")
                if flag in ("columns", "predecessors", "successors")
                else value or not flag.startswith("no-")
            )
            keywords[flag.removeprefix("no-").replace("-", "_")] = value
        found.append(keywords)
    return found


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
