"""An export as an Excel workbook that is ready to read, filter and print."""

import datetime
import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import Any

from assessments.engine.status import Status
from assessments.exports.table import Column, ExportTable
from core.display.spreadsheets import A4, HEADING_LOOK, TYPEFACE, new_workbook

_HEADING = HEADING_LOOK | {"bottom": 1, "text_wrap": True, "valign": "top"}
_NUMBER_FORMATS = {"text": "@", "status": "@", "result": "0.00", "integer": "0", "date": "yyyy-mm-dd"}
_ALIGNMENTS = {"result": "right", "integer": "center", "status": "center", "date": "center"}
_STATUS_COLOURS = {  # background and text
    Status.PASS: ("#E6F5EC", "#115A36"),
    Status.NEEDS_SECONDARY: ("#FFEEE2", "#8B3200"),
    Status.FAIL: ("#FDEEEE", "#A90000"),
    Status.INCOMPLETE: ("#FBF5E0", "#6E5600"),
    Status.OUT_OF_SCOPE: ("#F2F2F2", "#4D4D4D"),
    Status.NOT_INUNDATED: ("#E8F1FE", "#0031D8"),
}
_WIDTHS = (9, 44)  # in half-width characters
_ROWS_MEASURED = 300
_LONGEST_CELL = 32_767
_FIRST_EXCEL_DATE = datetime.date(1900, 3, 1)


def _text_width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(character) in "WFA" else 1 for character in text)


def _width(column: Column) -> float:
    """A heading may take two lines, and leaves room for the filter's button."""
    known = [str(value)[: _WIDTHS[1]] for value in column.values[:_ROWS_MEASURED] if value is not None]
    widest = max([_text_width(column.heading) / 2 + 3, *map(_text_width, known)])
    return min(max(widest + 2, _WIDTHS[0]), _WIDTHS[1])


def _cell_writer(sheet: Any, style: Any) -> Callable[[int, int, Any], None]:
    """Text is always written as text, so that nothing in the register can become a formula or a link."""

    def write(row: int, place: int, value: Any) -> None:
        if isinstance(value, int | float):
            sheet.write_number(row, place, value, style)
        elif isinstance(value, datetime.date) and value >= _FIRST_EXCEL_DATE:
            sheet.write_datetime(row, place, value, style)
        elif len(text := str(value)) <= _LONGEST_CELL:  # only an outline can be longer, and half is no use
            sheet.write_string(row, place, text, style)

    return write


def write_workbook(table: ExportTable, path: Path) -> None:
    columns = table.flat_columns()
    last_row = len(columns[0].values)
    options = {"constant_memory": True, "default_format_properties": TYPEFACE, "tmpdir": str(path.parent)}
    with new_workbook(path, **options) as book:
        sheet = book.add_worksheet(table.title[:31])
        heading = book.add_format(_HEADING)
        colours = {
            status.label: book.add_format({"bg_color": background, "font_color": text})
            for status, (background, text) in _STATUS_COLOURS.items()
        }
        sheet.set_row(0, 34)
        writers = []
        for place, column in enumerate(columns):
            style = book.add_format({"num_format": _NUMBER_FORMATS.get(column.kind, "General")})
            if column.kind in _ALIGNMENTS:
                style.set_align(_ALIGNMENTS[column.kind])
            sheet.set_column(place, place, _width(column), style)
            sheet.write_string(0, place, column.heading, heading)
            writers.append(_cell_writer(sheet, style))
            for label, colour in colours.items() if column.kind == "status" else ():
                rule = {"type": "cell", "criteria": "==", "value": f'"{label}"', "format": colour}
                sheet.conditional_format(1, place, max(last_row, 1), place, rule)
        for row, values in enumerate(zip(*(column.values for column in columns), strict=True), 1):
            for place, value in enumerate(values):
                if value is not None:
                    writers[place](row, place, value)
        sheet.freeze_panes(1, table.frozen_columns)
        sheet.autofilter(0, 0, last_row, len(columns) - 1)
        sheet.set_paper(A4)
        sheet.set_landscape()
        sheet.repeat_rows(0)
