"""xlsx workbooks, through openpyxl, which parses with defusedxml."""

import io
import unicodedata
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from diametral._limits import check
from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.options import Options
from diametral.formats.tables.grid import Grid, Row, tidy


def read_sheet(data: bytes, options: Options) -> Grid:
    try:
        with warnings.catch_warnings(action="ignore"):
            rows = _rows(data, options)
    except DiametralError:
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged archive raises.
        raise DiametralError(f"not a readable .xlsx workbook: {quoted(error, 100)}") from None
    trailer = [i for i, row in enumerate(rows) if i > 1 and row.cells[0].startswith("===")]
    return tidy(rows[: trailer[0] if trailer else None], "", options)


def _rows(data: bytes, options: Options) -> list[Row]:
    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check("bytes", sum(member.file_size for member in archive.infolist()), "the unpacked workbook")
    sheet = _choose(load_workbook(io.BytesIO(data), read_only=True), options.sheet)
    options.notes.append(f"sheet {quoted(sheet.title)}")
    rows, formulas = [], set()
    for number, cells in _cells(sheet):
        formulas |= {(number, j) for j, cell in enumerate(cells) if cell.data_type == "f"}
        rows.append(Row(number, [_text(cell.value) for cell in cells]))
    if formulas:
        values = load_workbook(io.BytesIO(data), read_only=True, data_only=True)[sheet.title]
        for row, (number, cells) in zip(rows, _cells(values), strict=True):
            for j, cell in enumerate(cells):
                if (number, j) in formulas:
                    if cell.value is None and cell.data_type == "n" and not row.cells[j].startswith("==="):
                        raise DiametralError(f"cell {cell.coordinate} has a formula that was never calculated")
                    row.cells[j] = row.cells[j] if row.cells[j].startswith("===") else _text(cell.value)
    return [row for row in rows if row.line > options.skip and any(row.cells)]


def _cells(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # The stated size may be wrong, either way.
    total = 0
    for number, cells in enumerate(sheet.iter_rows(), 1):
        total += len(cells) + 1
        check("bytes", 16 * total, "the sheet, at 16 bytes a cell,", exact=False)
        if cells:
            yield number, cells


def _choose(workbook: Any, wanted: str | int | None) -> Any:
    sheets = workbook.worksheets
    if wanted is None:
        found = [sheet for sheet in sheets if any(c.value is not None for _, cells in _cells(sheet) for c in cells)]
        if not found:
            raise DiametralError("all its sheets are empty")
    else:
        found = [sheet for sheet in sheets if sheet.title == wanted]
        found = found or [sheet for number, sheet in enumerate(sheets, 1) if str(number) == str(wanted)]
    if len(found) != 1:
        problem = "it has several sheets" if found else f"it has no sheet {quoted(wanted)}"
        raise DiametralError(
            f"{problem}; choose with --sheet from {', '.join(quoted(s.title) for s in found or sheets)}"
        )
    return found[0]


def _text(value: object) -> str:
    if isinstance(value, float):
        return format(value, ".15g")  # What a spreadsheet shows and compares.
    return "" if value is None else unicodedata.normalize("NFC", str(value).strip())
