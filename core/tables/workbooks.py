"""The one reader of Excel workbooks, for lists, maps and the consultant's workbook.

The main library reads an error such as #REF!, or a formula without a result, as a blank. So each format
gets a second look, which finds those cells.
"""

import io
from collections.abc import Iterator
from pathlib import Path

from core.errors import InputError, Problem, RefusalError
from core.i18n import Message
from core.tables import ods
from core.tables.worksheet import WorkbookLimits, Worksheet, table_limits, text_of
from core.tables.xlsx import FailedCells, survey
from core.uploads import limits
from core.uploads.archives import is_zip

_Dates = dict[str, list[tuple[int, int]]]  # rows and columns, by the sheet's name


class UnreadableWorkbookError(InputError):
    """The file is damaged, or has a password."""


def is_old_workbook(path: Path) -> bool:
    """XLS, or any workbook with a password."""
    with path.open("rb") as stream:
        return stream.read(4) == b"\xd0\xcf\x11\xe0"


def read_workbook(path: Path, name: str) -> list[tuple[str, list[list[str]], bool]]:
    """Each worksheet's name, its rows as text, and whether it is hidden."""
    sheets = read_worksheets(path, name, table_limits())
    return [(sheet.name, _rows_as_text(sheet), sheet.is_hidden) for sheet in sheets]


def read_worksheets(
    path: Path, name: str, most: WorkbookLimits, *, allow_ods: bool = False
) -> list[Worksheet]:
    import python_calamine

    try:
        if allow_ods and ods.is_ods(path, name, most):
            return _within_limit(ods.worksheets(path, name, most), name, most)
        return _within_limit(_excel_worksheets(path, name, most), name, most)
    except python_calamine.PasswordError:
        message = Message("The file is protected by a password. Save it again without one.")
    except (RefusalError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in the Rust library is no Exception
        message = Message("The file is damaged or cut short. Save or download it again.")
    raise UnreadableWorkbookError(Problem(message, file=name))


def _within_limit(sheets: Iterator[Worksheet], name: str, most: WorkbookLimits) -> list[Worksheet]:
    kept, cells = [], 0
    for sheet in sheets:
        cells += max(sum(map(len, sheet.rows)), len(sheet.failed))
        limits.check_count(cells, most.cells, Message("cells"), name)
        kept.append(sheet)
    return kept


def _excel_worksheets(path: Path, name: str, most: WorkbookLimits) -> Iterator[Worksheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    failed = survey(path, name, most) if is_zip(path) else {}
    dates: _Dates = {}
    with path.open("rb") as stream, CalamineWorkbook.from_filelike(stream) as workbook:
        if not is_zip(path):
            failed, dates = _errors_and_dates_in_xls(path)
        for facts in workbook.sheets_metadata:
            if facts.typ != SheetTypeEnum.WorkSheet:
                continue
            sheet = workbook.get_sheet_by_name(facts.name)
            last_row, last_column = sheet.end or (0, 0)
            most.check_sheet(last_row + 1, last_column + 1, name)
            yield Worksheet(
                facts.name,
                sheet.to_python(skip_empty_area=False) if sheet.end else [],
                [
                    (range(top, bottom + 1), range(left, right + 1))
                    for (top, left), (bottom, right) in sheet.merged_cell_ranges or []
                ],
                failed[facts.name],  # a sheet that the second look missed must not pass for sound
                dates.get(facts.name, []),
                facts.visible != SheetVisibleEnum.Visible,
            )


def _errors_and_dates_in_xls(path: Path) -> tuple[FailedCells, _Dates]:
    import xlrd

    failed: FailedCells = {}
    dates: _Dates = {}
    with xlrd.open_workbook(file_contents=path.read_bytes(), ragged_rows=True, logfile=io.StringIO()) as book:
        for sheet in book.sheets():
            failed[sheet.name], dates[sheet.name] = [], []
            for row in range(sheet.nrows):
                for column, kind in enumerate(sheet.row_types(row)):
                    if kind == xlrd.XL_CELL_ERROR:
                        shown = xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#ERROR")
                        failed[sheet.name].append((row, column, shown))
                    elif kind == xlrd.XL_CELL_DATE:
                        dates[sheet.name].append((row, column))
    return failed, dates


def _rows_as_text(sheet: Worksheet) -> list[list[str]]:
    rows = [[cell if type(cell) is str else text_of(cell) for cell in row] for row in sheet.rows]
    for row, column, text in sheet.failed:
        if 0 <= row < len(rows) and column < limits.MAX_TABLE_COLUMNS:
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
    _fill_merged(rows, sheet.merges)
    return rows


def _fill_merged(rows: list[list[str]], merges: list[tuple[range, range]]) -> None:
    """A cell merged down over several rows holds for each of them that has anything of its own."""
    in_use = [any(row) for row in rows] if merges else []
    for down, across in merges:
        for index in range(down.start + 1, min(down.stop, len(rows))):
            if in_use[index] and across.start < len(rows[index]):
                rows[index][across.start] = rows[down.start][across.start]
