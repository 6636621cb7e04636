"""What all our Excel workbooks share, and a plain table as one. A user's text always stays text."""

import datetime
import io
from collections.abc import Iterable, Sequence
from typing import Any

from core.i18n import gettext as _

XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
TYPEFACE = {"font_name": "Yu Gothic", "font_size": 10}
HEADING_LOOK = {"bold": True, "bg_color": "#E8F1FE"}
A3, A4 = 8, 9  # Excel's numbers for these papers

_COLUMN_WIDTH = 20


def new_workbook(target: Any, **options: Any) -> Any:
    import xlsxwriter  # a command that writes no workbook never pays for it

    return xlsxwriter.Workbook(target, options)


def put(sheet: Any, row: int, place: int, value: Any, style: Any = None) -> None:
    """Use this in place of `write`, which takes some texts for formulas or links."""
    if value in (None, ""):
        sheet.write_blank(row, place, None, style)
    elif isinstance(value, str):
        sheet.write_string(row, place, value, style)
    elif isinstance(value, datetime.date):
        sheet.write_datetime(row, place, value, style)
    else:
        sheet.write_number(row, place, value, style)


def number_validation(low: float, high: float, unit: str, is_whole: bool) -> dict[str, Any]:
    limits = {"low": f"{low:,.10g}", "high": f"{high:,.10g}", "unit": unit}
    return {
        "validate": "integer" if is_whole else "decimal",
        "criteria": "between",
        "minimum": low,
        "maximum": high,
        "error_message": _("Enter a number from %(low)s to %(high)s %(unit)s.") % limits,
    }


def workbook_of(sheet_name: str, headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    output = io.BytesIO()
    with new_workbook(output, constant_memory=True, default_date_format="yyyy/mm/dd hh:mm:ss") as workbook:
        sheet = workbook.add_worksheet(sheet_name)
        # Or write_row would take some texts for formulas or links.
        sheet.add_write_handler(str, lambda sheet, *cell: sheet.write_string(*cell))
        sheet.set_column(0, len(headings) - 1, _COLUMN_WIDTH)
        sheet.freeze_panes(1, 0)
        sheet.write_row(0, 0, headings, workbook.add_format(HEADING_LOOK))
        last_row = 0
        for last_row, row in enumerate(rows, 1):
            sheet.write_row(last_row, 0, row)
        sheet.autofilter(0, 0, last_row, len(headings) - 1)
    return output.getvalue()
