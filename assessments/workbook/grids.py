"""The cells of a consultant's XLSX, XLS or ODS file.

An empty cell means "use the default". So an error, a formula without a result and a date must never pass
for empty or for a number: each becomes a message that says what to correct.
"""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from core.errors import InputError, Problem
from core.i18n import Message
from core.tables.workbooks import UnreadableWorkbookError, is_old_workbook, read_worksheets
from core.tables.worksheet import NEVER_COMPUTED, Moment, WorkbookLimits, Worksheet, text_of
from core.uploads import limits
from core.uploads.archives import is_zip, open_zip

MOST_BYTES = 20 * limits.MEGABYTE
MOST_UNPACKED_BYTES = 100 * limits.MEGABYTE
MOST_CELLS = 1_000_000
DATE = Message("The cell holds a date or a time. Set its format to General, and type the value again.")
UNCALCULATED = Message("The formula has no result. Open the file in Excel, and save it again.")

Cell = str | Message  # a Message says why the cell has no usable value


@dataclass
class Grid:
    """One sheet. Rows and columns count from 0, and empty cells are absent."""

    name: str
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)
    merges: list[tuple[range, range]] = field(default_factory=list)  # rows, columns

    def put(self, row: int, column: int, value: Any) -> None:
        if isinstance(value, Message | Moment):
            self.cells[row, column] = value if isinstance(value, Message) else DATE
        elif value is not None and (text := text_of(value)).strip():
            self.cells[row, column] = text.replace("_x000D_", "").replace("\r", "")

    def transposed(self) -> "Grid":
        cells = {(column, row): cell for (row, column), cell in self.cells.items()}
        return Grid(self.name, cells, [(columns, rows) for rows, columns in self.merges])


def read_grids(path: Path, name: str) -> list[Grid]:
    limits.check_size(path.stat().st_size, MOST_BYTES, name)
    message = Message("This is not an Excel workbook. Upload the downloaded workbook, saved as .xlsx.")
    if _is_workbook(path, name):
        most = WorkbookLimits(MOST_UNPACKED_BYTES, MOST_CELLS)
        try:
            return [_grid(sheet) for sheet in read_worksheets(path, name, most, allow_ods=True)]
        except UnreadableWorkbookError:
            message = Message("The file is damaged, or has a password. Save it again as .xlsx, without one.")
    raise InputError(Problem(message, file=name, code="format"))


def _is_workbook(path: Path, name: str) -> bool:
    if not is_zip(path):
        return is_old_workbook(path)
    with open_zip(path, name, MOST_UNPACKED_BYTES) as archive:
        return not {"xl/workbook.xml", "content.xml"}.isdisjoint(archive.namelist())


def _grid(sheet: Worksheet) -> Grid:
    grid = Grid(sheet.name, merges=sheet.merges)
    for row, values in enumerate(sheet.rows):
        for column, value in enumerate(values):
            if value != "":
                grid.put(row, column, value)
    for row, column in sheet.dates:
        grid.put(row, column, DATE)
    for row, column, shown in sheet.failed:
        error = Message("The cell holds the error %(error)s.", error=shown)
        grid.put(row, column, UNCALCULATED if shown == NEVER_COMPUTED else error)
    return grid
