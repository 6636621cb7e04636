"""A worksheet as its file has it, before anyone decides what its cells mean."""

import datetime
from dataclasses import dataclass, field

from core.i18n import Message
from core.uploads import limits

NEVER_COMPUTED = "=?"

Moment = datetime.date | datetime.time | datetime.timedelta
Value = str | float | bool | Moment
FailedCell = tuple[int, int, str]  # row, column, and the error as Excel shows it or NEVER_COMPUTED


@dataclass
class Worksheet:
    """Rows and columns count from 0. An empty cell is "", and so is a failed one until `failed` is heeded."""

    name: str
    rows: list[list[Value]] = field(default_factory=list)
    merges: list[tuple[range, range]] = field(default_factory=list)  # rows, columns
    failed: list[FailedCell] = field(default_factory=list)
    dates: list[tuple[int, int]] = field(default_factory=list)  # shown as a date, whatever `rows` holds
    is_hidden: bool = False


@dataclass(frozen=True)
class WorkbookLimits:
    unpacked_bytes: int
    cells: int  # in all sheets together, counting the empty ones between A1 and a sheet's last value

    def check_sheet(self, rows: int, columns: int, file: str) -> None:
        if columns > limits.MAX_TABLE_COLUMNS or rows * columns > self.cells:
            limits.check_count(columns, limits.MAX_TABLE_COLUMNS, Message("columns"), file)
            limits.check_count(rows * columns, self.cells, Message("cells"), file)


def table_limits() -> WorkbookLimits:
    return WorkbookLimits(limits.MAX_WORKBOOK_UNPACKED_BYTES, limits.MAX_TABLE_CELLS)


def text_of(value: Value) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"  # as many digits as Excel shows, so that 0.1 + 0.2 is 0.3
    if isinstance(value, datetime.datetime):
        return value.date().isoformat()
    return str(value)
