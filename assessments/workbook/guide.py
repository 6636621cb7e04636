"""The two sheets that are only for reading: the guide and the worked example."""

from collections.abc import Collection
from typing import Any

from assessments.workbook import marks
from assessments.workbook.example_school import example_name, example_rows
from assessments.workbook.layout import BUILDING, RARE_ROOTS, ROW_TABLES, TABLES, TableLayout
from assessments.workbook.styles import Styles, height_for, shown
from core.display.spreadsheets import put
from core.i18n import gettext as _
from core.i18n import translatable

_STEPS = (
    translatable(
        "Fill in the sheets from left to right. Headings with ※ are required; the rest only if they apply."
    ),
    translatable("Forces and weights are in kN, never tonnes. Lengths are in m, unless the heading says mm."),
    translatable(
        "To add a row, use an empty one and choose its building. The order of the rows does not matter."
    ),
    translatable(
        "Upload this file with your calculation documents. You see the result before the city does."
    ),
)
_TIPS = (
    translatable("A building that you leave untouched, or whose method is “%(skip)s”, is not read."),
    translatable(
        "Formulas are welcome. A sheet or column of your own is ignored if its name begins with “%(memo)s”."
    ),
    translatable("A pass also needs the engineer's statements on scour and debris, with their grounds."),
    translatable(
        "Statements and reasons hold only for the tsunami that is entered beside them. If the city's values "
        "rise, download the workbook again, check them, and enter the new values there."
    ),
)
_NAME_WIDTH, _TEXT_WIDTH, _EXAMPLE_WIDTH = 24, 96, 17


def write_guide(sheet: Any, styles: Styles, hidden: Collection[TableLayout]) -> None:
    sheet.set_column(0, 0, _NAME_WIDTH)
    sheet.set_column(1, 1, _TEXT_WIDTH)
    put(sheet, 0, 0, _("Structural data for the tsunami judgement"), styles["title"])
    put(sheet, 1, 0, marks.FORMAT_MARK, styles["faint"])
    words = {"skip": _(marks.NOT_THIS_TIME), "memo": _(marks.MEMO)}
    steps = [f"{number}. {_(step)}" for number, step in enumerate(_STEPS, 1)]
    row = _paragraphs(sheet, styles, 3, _("How to fill it in"), steps)
    row = _paragraphs(sheet, styles, row, _("Good to know"), [_(tip) % words for tip in _TIPS])
    listed = [(_(table.title), _(table.lead)) for table in TABLES if table not in hidden]
    listed.append((_(marks.EXAMPLE_SHEET), _("A synthetic building, filled in. This sheet is never read.")))
    row = _paragraphs(sheet, styles, row, _("The sheets"), []) - 1
    for name, lead in listed:
        sheet.write_url(row, 0, f"internal:'{name}'!A1", styles["link"], name)
        put(sheet, row, 1, lead, styles["label"])
        sheet.set_row(row, height_for([(lead, _TEXT_WIDTH)]))
        row += 1
    if hidden:
        how = _("If you need one, right-click any sheet's tab and choose Unhide.")
        names = " / ".join(_(table.title) for table in hidden)
        _paragraphs(sheet, styles, row + 1, _("Hidden sheets"), [names, how])


def _paragraphs(sheet: Any, styles: Styles, row: int, title: str, texts: list[str]) -> int:
    put(sheet, row, 0, title, styles["group"])
    put(sheet, row, 1, "", styles["group"])
    for line, text in enumerate(texts, row + 1):
        sheet.merge_range(line, 0, line, 1, text, styles["prose"])
        sheet.set_row(line, height_for([(text, _NAME_WIDTH + _TEXT_WIDTH)]))
    return row + len(texts) + 2


def write_example(sheet: Any, styles: Styles) -> None:
    rows = example_rows()
    sheet.set_column(0, max(len(table.columns) for table in ROW_TABLES), _EXAMPLE_WIDTH)
    put(sheet, 0, 0, f"{_(marks.EXAMPLE_SHEET)}: {example_name()}", styles["title"])
    put(sheet, 1, 0, _("A synthetic building, filled in. This sheet is never read."), styles["plain"])
    put(sheet, 3, 0, _(BUILDING.title), styles["title"])
    line = 4
    for key, value in rows[BUILDING][0].items():
        column = BUILDING.by_key[key]
        sheet.merge_range(line, 0, line, 1, column.heading, styles["example_heading"])
        sheet.merge_range(line, 2, line, 5, str(shown(column, value)), styles["example"])
        line += 1
    for table in ROW_TABLES:
        aside = _("(a specimen, not part of this building)") if table.root in RARE_ROOTS else ""
        put(sheet, line + 1, 0, f"{_(table.title)} {aside}", styles["title"])
        sheet.set_row(line + 2, height_for((column.heading, _EXAMPLE_WIDTH) for column in table.columns))
        for place, column in enumerate(table.columns):
            put(sheet, line + 2, place, column.heading, styles["example_heading"])
            for offset, values in enumerate(rows[table], line + 3):
                put(sheet, offset, place, shown(column, values.get(column.key)), styles["example"])
        line += len(rows[table]) + 3
    sheet.protect()
