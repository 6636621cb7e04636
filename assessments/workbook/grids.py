"""The cells of an XLSX, XLS or ODS file.

The reader of building lists sees an error cell or an uncalculated formula as empty. Here an empty cell
means "use the default", so each of those must be told apart.
"""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from core.errors import InputError, Problem, RefusalError
from core.i18n import Message
from core.tables.workbooks import is_old_workbook
from core.uploads import limits
from core.uploads.archives import is_zip, open_zip

MOST_BYTES = 20 * limits.MEGABYTE
MOST_UNPACKED_BYTES = 100 * limits.MEGABYTE
MOST_CELLS = 1_000_000
DATE = Message("The cell holds a date or a time. Set its format to General, and type the value again.")
UNCALCULATED = Message("The formula has no result. Open the file in Excel, and save it again.")
_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
_ODS_ERROR = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"

Cell = str | Message  # a Message says why the cell has no usable value


@dataclass
class Grid:
    """One sheet. Rows and columns count from 0, and empty cells are absent."""

    name: str
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)
    merges: list[tuple[range, range]] = field(default_factory=list)  # rows, columns

    def put(self, row: int, column: int, value: Any) -> None:
        if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
            value = DATE
        elif isinstance(value, float):
            value = f"{value:.15g}"  # the digits that Excel keeps
        if isinstance(value, Message):
            self.cells[row, column] = value
        elif value is not None and str(value).strip():
            self.cells[row, column] = str(value).replace("_x000D_", "")

    def transposed(self) -> "Grid":
        cells = {(column, row): cell for (row, column), cell in self.cells.items()}
        return Grid(self.name, cells, [(columns, rows) for rows, columns in self.merges])


def read_grids(path: Path, name: str) -> list[Grid]:
    limits.check_size(path.stat().st_size, MOST_BYTES, name)
    message = Message("This is not an Excel workbook. Upload the downloaded workbook, saved as .xlsx.")
    try:
        if is_old_workbook(path):
            return list(_xls(path))
        if is_zip(path):
            with open_zip(path, name, MOST_UNPACKED_BYTES) as archive:
                if "xl/workbook.xml" in archive.namelist():
                    return list(_xlsx(path, archive, name))
                if "content.xml" in archive.namelist():
                    return list(_ods(archive, name))
    except RefusalError:
        raise
    except Exception:  # the libraries raise all kinds on a broken file
        message = Message("The file is damaged, or has a password. Save it again as .xlsx, without one.")
    raise InputError(Problem(message, file=name, code="format"))


def _error(shown: str) -> Message:
    return Message("The cell holds the error %(error)s.", error=shown)


def _check_cells(count: int, name: str) -> None:
    if count > MOST_CELLS:
        limits.check_count(count, MOST_CELLS, Message("cells"), name)


def _xlsx(path: Path, archive: zipfile.ZipFile, name: str) -> Iterator[Grid]:
    import openpyxl
    from openpyxl.utils import range_boundaries

    with warnings.catch_warnings(action="ignore"):  # about features that it would lose on saving
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True, data_only=cached)
            for cached in (True, False)
        )
        for sheet in values.worksheets:
            grid, source = Grid(sheet.title), archive.read(sheet._worksheet_path)
            if _FORMULA.search(source):
                for cell in _xlsx_cells(formulas[sheet.title], name):
                    grid.put(cell.row - 1, cell.column - 1, UNCALCULATED if cell.data_type == "f" else None)
            for cell in _xlsx_cells(sheet, name):
                if cell.data_type != "n":  # a result, if only an empty text
                    grid.cells.pop((cell.row - 1, cell.column - 1), None)
                value = _error(str(cell.value)) if cell.data_type == "e" else cell.value
                grid.put(cell.row - 1, cell.column - 1, value)
            for reference in _MERGE.findall(source):
                left, top, right, bottom = range_boundaries(reference.decode())
                grid.merges.append((range(top - 1, bottom), range(left - 1, right)))
            yield grid


def _xlsx_cells(sheet: Any, name: str) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs declare too small a sheet
    count = 0
    for row in sheet.iter_rows():
        count += len(row)
        _check_cells(count, name)
        yield from (cell for cell in row if cell.value is not None or cell.data_type != "n")


def _xls(path: Path) -> Iterator[Grid]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=path.read_bytes(), formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    for sheet in book.sheets():
        grid = Grid(sheet.name, merges=[(range(a, b), range(c, d)) for a, b, c, d in sheet.merged_cells])
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    grid.put(row, column, _error(xlrd.error_text_from_code.get(cell.value, "#")))
                elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
                    grid.put(row, column, bool(cell.value))
                else:
                    grid.put(row, column, DATE if cell.ctype == xlrd.XL_CELL_DATE else cell.value)
        yield grid


def _ods(archive: zipfile.ZipFile, name: str) -> Iterator[Grid]:
    count = 0
    for table in ElementTree.fromstring(archive.read("content.xml")).iter(f"{_TABLE}table"):
        grid, top = Grid(table.get(f"{_TABLE}name", "")), 0
        for row in table.iter(f"{_TABLE}table-row"):
            height, left = _ods_count(row, "rows-repeated"), 0
            for cell in row:
                width, value = _ods_count(cell, "columns-repeated"), _ods_value(cell)
                if value and cell.tag == f"{_TABLE}table-cell":
                    count += height * width
                    _check_cells(count, name)
                    for place in product(range(top, top + height), range(left, left + width)):
                        grid.put(*place, value)
                down, across = _ods_count(cell, "rows-spanned"), _ods_count(cell, "columns-spanned")
                if down * across > 1:
                    grid.merges.append((range(top, top + down), range(left, left + across)))
                left += width
            top += height
        yield grid


def _ods_count(element: ElementTree.Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _ods_value(cell: ElementTree.Element) -> Cell:
    kind, lines = cell.get(f"{_OFFICE}value-type"), cell.findall(f"{_TEXT}p")
    text = "\n".join(map(_ods_text, lines))
    if cell.get(_ODS_ERROR) == "error":
        return _error(text)
    if kind in ("date", "time"):
        return DATE
    if kind is None and not lines and cell.get(f"{_TABLE}formula"):
        return UNCALCULATED
    return cell.get(f"{_OFFICE}value") or cell.get(f"{_OFFICE}boolean-value") or text


def _ods_text(element: ElementTree.Element) -> str:
    spaces = " " * min(int(element.get(f"{_TEXT}c", 1)), 100)
    own = {f"{_TEXT}s": spaces, f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}.get(element.tag)
    return (own or element.text or "") + "".join(_ods_text(child) + (child.tail or "") for child in element)
