"""A plain table as an Excel workbook, in which a user's text stays text."""

import io
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter

_OPTIONS = {
    "constant_memory": True,
    "strings_to_formulas": False,
    "strings_to_urls": False,
    "default_date_format": "yyyy/mm/dd hh:mm:ss",
}
_COLUMN_WIDTH = 20


def workbook_of(sheet_name: str, headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, _OPTIONS) as workbook:
        sheet = workbook.add_worksheet(sheet_name)
        # write() would still take "{=1+1}" for an array formula.
        sheet.add_write_handler(str, lambda sheet, *cell: sheet.write_string(*cell))
        sheet.set_column(0, len(headings) - 1, _COLUMN_WIDTH)
        sheet.freeze_panes(1, 0)
        sheet.write_row(0, 0, headings, workbook.add_format({"bold": True, "bg_color": "#E8F1FE"}))
        last_row = 0
        for last_row, row in enumerate(rows, 1):
            sheet.write_row(last_row, 0, row)
        sheet.autofilter(0, 0, last_row, len(headings) - 1)
    return output.getvalue()
