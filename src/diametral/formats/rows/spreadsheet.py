"""xlsx workbooks, through openpyxl, which parses with defusedxml. The rows are those that a person sees."""

import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, repeat
from typing import Any

from diametral._limits import check
from diametral._text import MANY_CHOICES, counted, listed, quoted
from diametral.errors import DiametralError
from diametral.formats.options import Options
from diametral.formats.rows.row import Row
from diametral.formats.text.cell_values import Uncalculated, is_word

_NOTES_TITLE = re.compile(
    r"(?i)[\W_]*(?:read[\W_]?me|notes?|info(?:rmation)?|about|legend|instructions?|help|contents?|cover|sources?|"
    r"meta[\W_]?data|description|documentation|code[\W_]?book|lies[\W_]?mich|hinweise?|legende|notizen)[\W_]*"
)
_WORDS_IN_A_SENTENCE = 5  # A cell of so many words counts as prose, which marks a sheet of notes. Names have fewer.
_SAMPLED_ROWS = 50  # Rows that show whether a sheet holds notes or data, without all of each sheet being read.
_CELL_BYTES = 16  # What a cell counts towards the limit on bytes. A small workbook can span a vast empty sheet.
_LONGEST_MESSAGE = 100  # Characters of the parser's message that are passed on. It may quote the file at length.


@dataclass
class _Layout:
    """What openpyxl does not tell of a sheet that it streams. Rows and columns count from 1."""

    hidden_rows: set[int]
    hidden_columns: list[range]
    merged: dict[int, list[tuple[int, int, int]]]  # By first row: the first and last column, and the last row.
    has_formulas: bool
    has_results: bool


def rows_of(data: bytes, options: Options) -> Iterator[Row]:
    try:
        with warnings.catch_warnings(action="ignore"):
            for i, row in enumerate(_rows(data, options)):
                if i > 1 and row.cells[0].startswith("==="):
                    options.notes.append("skipped the text after the row of '='")
                    return
                yield row
    except DiametralError:
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged archive raises.
        raise DiametralError(f"not a readable .xlsx workbook: {quoted(error, _LONGEST_MESSAGE)}") from None


def _rows(data: bytes, options: Options) -> Iterator[Row]:
    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check("bytes", sum(member.file_size for member in archive.infolist()), "the unpacked workbook")
        book = load_workbook(io.BytesIO(data), read_only=True)
        sheet = _choose(book, options)
        layout = _layout(archive.read(sheet._worksheet_path))
        # Libraries that cannot calculate write no results, or 0 for each; and ask for a calculation on opening.
        settings = b"".join(archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
        stale = not layout.has_results and bool(re.search(rb'fullCalcOnLoad="(?:1|true)"', settings))
    results: Iterator[Any] = repeat((0, ()))
    if layout.has_formulas:
        results = _cells(load_workbook(io.BytesIO(data), read_only=True, data_only=True)[sheet.title])
    written = zip(_cells(sheet), results, strict=False)
    rows = (Row(number, _texts(cells, values, stale)) for (number, cells), (_, values) in written)
    skipped = options.skipped_lines()
    rows = (row for row in _unmerged(rows, layout) if any(row.cells) and not any(row.line in x for x in skipped))
    yield from rows if options.keep_hidden else _visible(rows, layout, options)


def _cells(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # The stated size may be wrong, either way.
    total = 0
    for number, cells in enumerate(sheet.iter_rows(), 1):
        total += len(cells) + 1
        check("bytes", _CELL_BYTES * total, f"the sheet, at {_CELL_BYTES} bytes a cell,", exact=False)
        yield number, cells


def _texts(cells: Any, results: Any, stale: bool) -> list[str]:
    texts = [_text(cell.value) for cell in cells]
    for j, result in enumerate(results):
        if cells[j].data_type == "f" and not texts[j].startswith("==="):
            if stale or (result.value is None and result.data_type == "n"):
                texts[j] = formula = Uncalculated(texts[j])
                formula.place = cells[j].coordinate
            else:
                texts[j] = _text(result.value)
    return texts


def _text(value: object) -> str:
    if isinstance(value, float):
        return format(value, ".15g")  # What a spreadsheet shows and compares.
    return "" if value is None else unicodedata.normalize("NFC", str(value).strip())


def _layout(xml: bytes) -> _Layout:
    from openpyxl.utils import range_boundaries

    def hidden(tag: bytes) -> list[dict[bytes, bytes]]:
        found = re.findall(rb"<(?:\w+:)?%b\b[^>]*\bhidden=.(?:1|true)[^>]*>" % tag, xml) if b"hidden=" in xml else []
        return [dict(re.findall(rb"(\w+)=.([0-9]+)", attributes)) for attributes in found]

    merged: dict[int, list[tuple[int, int, int]]] = {}
    for area in re.findall(rb"mergeCell\s[^>]*ref=.([A-Z]+[0-9]+:[A-Z]+[0-9]+)", xml):
        left, top, right, bottom = range_boundaries(area.decode())
        merged.setdefault(top, []).append((left, right, bottom))
    return _Layout(
        hidden_rows={int(row[b"r"]) for row in hidden(b"row") if b"r" in row},
        hidden_columns=[range(int(column[b"min"]), int(column[b"max"]) + 1) for column in hidden(b"col")],
        merged=merged,
        has_formulas=bool(re.search(rb"<(?:\w+:)?f[\s>/]", xml)),
        has_results=bool(re.search(rb"(?:f>|<f\s[^>]*/>)\s*<(?:\w+:)?v>(?!0?<)", xml)),
    )


def _unmerged(rows: Iterator[Row], layout: _Layout) -> Iterator[Row]:
    """A merged cell's value holds for all its rows; and for all its columns, unless it is a title or a heading."""
    spreading: list[tuple[range, int, str]] = []  # The columns, the last row and the value.
    for row in rows:
        spreading = [entry for entry in spreading if entry[1] >= row.line]
        for left, right, bottom in layout.merged.get(row.line, []):
            if value := row.cells[left - 1] if left <= len(row.cells) else "":
                across = not is_word(value) and sum(map(bool, row.cells)) > 1
                if left < right and sum(map(bool, row.cells)) == 1:
                    continue
                spreading.append((range(left - 1, right if across else left), bottom, value))
        for columns, _, value in spreading:
            row.cells.extend([""] * (columns.stop - len(row.cells)))
            row.cells[columns.start : columns.stop] = [value] * len(columns)
        yield row


def _visible(rows: Iterator[Row], layout: _Layout, options: Options) -> Iterator[Row]:
    lines, columns = [], set()
    for row in rows:
        for j in (
            j for span in layout.hidden_columns for j in range(span.start - 1, min(span.stop - 1, len(row.cells)))
        ):
            if row.cells[j]:
                row.cells[j] = ""
                columns.add(j)
        if row.line in layout.hidden_rows:
            lines.append(row.line)
        elif any(row.cells):
            yield row
    what = [f"{counted(len(lines), 'hidden row')} ({listed(lines, quote=False)})"] if lines else []
    what += [counted(len(columns), "hidden column")] if columns else []
    if what:
        options.notes.append(f"left out {' and '.join(what)}")


def _choose(workbook: Any, options: Options) -> Any:
    """The sheet that was asked for, or the only one that is neither empty, hidden nor notes."""
    sheets, wanted = workbook.worksheets, options.sheet
    if wanted is None:
        tops = {sheet: _top(sheet) for sheet in sheets}
        filled = [sheet for sheet in sheets if tops[sheet]]
        if not filled:
            raise DiametralError("all its sheets are empty")
        shown = [sheet for sheet in filled if sheet.sheet_state == "visible"] or filled
        found = [sheet for sheet in shown if not _is_notes(sheet.title, tops[sheet])] or shown
    else:
        filled = found = [sheet for sheet in sheets if sheet.title == wanted] or [
            sheet for number, sheet in enumerate(sheets, 1) if str(number) == str(wanted)
        ]
    if len(found) != 1:
        problem = "it has several sheets" if found else f"it has no sheet {quoted(wanted)}"
        titles = listed((sheet.title for sheet in found or sheets), MANY_CHOICES)
        raise DiametralError(f"{problem}; choose with {options.say('sheet')} from {titles}")
    others = [sheet.title for sheet in filled if sheet is not found[0]]
    options.notes.append(f"sheet {quoted(found[0].title)}" + (f", and not {listed(others)}" if others else ""))
    return found[0]


def _top(sheet: Any) -> list[list[str]]:
    """The filled cells of its first rows."""
    rows = ([text for cell in cells if (text := _text(cell.value))] for _, cells in _cells(sheet))
    return list(islice(filter(None, rows), _SAMPLED_ROWS))


def _is_notes(title: str, rows: list[list[str]]) -> bool:
    prose = sum(len(row) <= 2 and len(row[-1].split()) >= _WORDS_IN_A_SENTENCE for row in rows)
    return bool(_NOTES_TITLE.fullmatch(title)) or all(len(row) == 1 for row in rows) or 2 * prose >= len(rows)
