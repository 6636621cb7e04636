"""Excel workbooks."""

import datetime
import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from core.errors import InputError, Problem, RefusalError
from core.i18n import Message
from core.tables.xlsx import FailedCells, survey
from core.uploads import limits
from core.uploads.archives import is_zip


def is_old_workbook(path: Path) -> bool:
    """XLS, or any workbook with a password."""
    with path.open("rb") as stream:
        return stream.read(4) == b"\xd0\xcf\x11\xe0"


def read_workbook(path: Path, name: str) -> list[tuple[str, list[list[str]], bool]]:
    """Each worksheet's name, its rows as text, and whether it is hidden."""
    import python_calamine

    failed = survey(path, name) if is_zip(path) else {}
    try:
        with path.open("rb") as stream, python_calamine.CalamineWorkbook.from_filelike(stream) as workbook:
            return list(_worksheets(workbook, name, failed if is_zip(path) else _errors_in_xls(path)))
    except python_calamine.PasswordError:
        message = Message("The file is protected by a password. Save it again without one.")
    except (RefusalError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in the Rust library is no Exception
        message = Message("The file is damaged or cut short. Save or download it again.")
    raise InputError(Problem(message, file=name))


def _errors_in_xls(path: Path) -> FailedCells:
    """The main library reads an error such as #REF! as a blank."""
    import xlrd

    with xlrd.open_workbook(file_contents=path.read_bytes(), ragged_rows=True, logfile=io.StringIO()) as book:
        return {
            sheet.name: [
                (row, column, xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#ERROR"))
                for row in range(sheet.nrows)
                for column, kind in enumerate(sheet.row_types(row))
                if kind == xlrd.XL_CELL_ERROR
            ]
            for sheet in book.sheets()
        }


def _worksheets(workbook: Any, name: str, failed: FailedCells) -> Iterator[tuple[str, list[list[str]], bool]]:
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    cells = 0
    for facts in workbook.sheets_metadata:
        if facts.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(facts.name)
        last_row, last_column = sheet.end or (0, 0)
        cells += (last_row + 1) * (last_column + 1)
        limits.check_count(cells, limits.MAX_TABLE_CELLS, Message("cells"), name)
        values = sheet.to_python(skip_empty_area=False) if sheet.end else []
        rows = [[cell if type(cell) is str else _text(cell) for cell in row] for row in values]
        for row, column, text in failed.get(facts.name, ()):
            if 0 <= row < len(rows) and column < limits.MAX_TABLE_COLUMNS:
                rows[row] += [""] * (column + 1 - len(rows[row]))
                rows[row][column] = text
        _fill_merged(rows, sheet.merged_cell_ranges or [])
        yield facts.name, rows, facts.visible != SheetVisibleEnum.Visible


def _text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"  # as many digits as Excel shows, so that 0.1 + 0.2 is 0.3
    if isinstance(value, datetime.datetime):
        return value.date().isoformat()
    return str(value)


def _fill_merged(rows: list[list[str]], ranges: list[tuple[tuple[int, int], tuple[int, int]]]) -> None:
    """A cell merged down over several rows holds for each of them that has anything of its own."""
    in_use = [any(row) for row in rows] if ranges else []
    for (top, left), (bottom, _right) in ranges:
        for index in range(top + 1, min(bottom + 1, len(rows))):
            if in_use[index] and left < len(rows[index]):
                rows[index][left] = rows[top][left]
