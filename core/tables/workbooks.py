"""Excel workbooks."""

import datetime
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from core import limits
from core.errors import InputError, Problem, RefusalError
from core.geofiles.archives import is_zip, open_zip
from core.i18n import Message
from core.tables.table import column_index

# A cell with content beyond column Z or row 99,999: only these can make a sheet too large.
_FAR_CELL = re.compile(rb"""\br=["']([A-Za-z]{2,9}|[A-Za-z](?=\d{6}))(\d{1,12})["'][^<>/]*>""")
_LAST_NEAR_COLUMN = 26
_ROW = re.compile(rb"<(?:\w+:)?row[ >]")


def is_old_workbook(path: Path) -> bool:
    """XLS, or any workbook with a password."""
    with path.open("rb") as stream:
        return stream.read(4) == b"\xd0\xcf\x11\xe0"


def read_workbook(path: Path, name: str) -> list[tuple[str, list[list[str]], bool]]:
    """Each worksheet's name, its rows as text, and whether it is hidden."""
    import python_calamine

    if is_zip(path):
        _check_extent(path, name)
    try:
        with path.open("rb") as stream, python_calamine.CalamineWorkbook.from_filelike(stream) as workbook:
            return list(_worksheets(workbook, name))
    except python_calamine.PasswordError:
        message = Message("The file is protected by a password. Save it again without one.")
    except (RefusalError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in the Rust library is no Exception
        message = Message("The file is damaged or cut short. Save or download it again.")
    raise InputError(Problem(message, file=name))


def _check_extent(path: Path, name: str) -> None:
    """The library allocates the whole rectangle, so one far cell in a tiny file could exhaust the memory."""
    with open_zip(path, name, limits.MAX_WORKBOOK_UNPACKED_BYTES) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            message = Message("The file is not a table that can be read. In Excel, save it as .xlsx or CSV.")
            raise InputError(Problem(message, file=name, code="format"))
        for member in archive.infolist():
            rows, columns = _extent(archive, member)
            limits.check_count(columns, limits.MAX_TABLE_COLUMNS, Message("columns"), name)
            limits.check_count(rows * columns, limits.MAX_TABLE_CELLS, Message("cells"), name)


def _extent(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> tuple[int, int]:
    last_row, last_column, row_count, tail = 0, _LAST_NEAR_COLUMN, 0, b""
    with archive.open(member) as stream:
        while chunk := stream.read(4 * limits.MEGABYTE):
            far = _FAR_CELL.findall(tail + chunk)
            last_row = max([last_row, *(int(row) for _letters, row in far)])
            last_column = max([last_column, *(column_index(c.decode()) + 1 for c in {c for c, _row in far})])
            row_count += len(_ROW.findall(chunk))
            tail = chunk[-200:]
    return max(last_row, row_count if last_column > _LAST_NEAR_COLUMN else 0), last_column


def _worksheets(workbook: Any, name: str) -> Iterator[tuple[str, list[list[str]], bool]]:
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
