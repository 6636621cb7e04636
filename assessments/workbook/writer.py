"""The workbook that a consultant downloads, in the active language."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

from xlsxwriter.utility import xl_range_abs

from assessments.cases.plausibility import Register
from assessments.workbook import marks
from assessments.workbook.flattening import Rows, roots_in_use, starting_rows
from assessments.workbook.guide import write_example, write_guide
from assessments.workbook.layout import (
    BUILDING,
    FACES,
    GROUPS,
    METHOD,
    RARE_ROOTS,
    ROW_TABLES,
    Column,
    TableLayout,
)
from assessments.workbook.styles import (
    Styles,
    heading_of,
    height_for,
    shown,
    styled_workbook,
    validation_of,
)
from buildings.fields import FIELDS
from buildings.wording import fact_words
from core.display.spreadsheets import A4, put
from core.i18n import gettext as _

HEADING_ROW = 3
_FIRST_BUILDING_COLUMN = 2
_SPARE_ROWS = 20
_VALIDATED_ROWS = 2000
_LABEL_WIDTH, _NOTE_WIDTH, _BUILDING_WIDTH = 40, 46, 32
_REGISTER_FACTS = (
    "use",
    "structure",
    "storeys",
    "basement_storeys",
    "height_m",
    "short_side_m",
    "base_isolated",
)


class Labelled(Protocol):
    """The rows of one building."""

    @property
    def label(self) -> str: ...

    @property
    def rows(self) -> Rows: ...


@dataclass(frozen=True)
class Prefilled:
    id: int
    name: str
    register: Register
    city_values: Mapping[str, float | None]
    document: Mapping[str, Any] | None = None  # the firm's last version
    held_back: bool = False  # the city has it already, so it is sent again only on purpose

    @property
    def label(self) -> str:
        return marks.label_of_building(self.name, self.id)

    @cached_property
    def rows(self) -> Rows:
        return starting_rows(self.register, self.document, self.city_values)

    @property
    def summary(self) -> str:
        """The register's facts that the data will be held against."""
        return " / ".join(
            _fact(name, self.register[name]) for name in _REGISTER_FACTS if self.register.get(name)
        )


def _fact(name: str, value: Any) -> str:
    field, words = FIELDS[name], str(fact_words(name, value))
    return words if field.choices else field.label if field.type == "flag" else f"{field.label} {words}"


def write_workbook(buildings: Sequence[Prefilled]) -> bytes:
    in_use = {root for each in buildings for root in roots_in_use(each.register, each.rows)}
    hidden = [table for table in ROW_TABLES if table.root in RARE_ROOTS and table.root not in in_use]
    output = io.BytesIO()
    with styled_workbook(output) as workbook:
        styles = Styles(workbook)
        write_guide(new_sheet(workbook, marks.GUIDE_SHEET, "#7F7F7F"), styles, hidden)
        _write_buildings(new_sheet(workbook, BUILDING.title, "#1F3864"), styles, buildings)
        last = _FIRST_BUILDING_COLUMN + len(buildings) - 1
        labels = xl_range_abs(HEADING_ROW, _FIRST_BUILDING_COLUMN, HEADING_ROW, last)
        workbook.define_name("buildings", f"='{_(BUILDING.title)}'!{labels}")
        for table in ROW_TABLES:
            sheet = new_sheet(workbook, table.title, "#C55A11" if table.root in RARE_ROOTS else "#1F3864")
            write_table(sheet, styles, table, buildings)
            if table in hidden:
                sheet.hide()
        write_example(new_sheet(workbook, marks.EXAMPLE_SHEET, "#70AD47"), styles)
    return output.getvalue()


def new_sheet(workbook: Any, title: str, colour: str) -> Any:
    sheet = workbook.add_worksheet(_(title))
    sheet.set_tab_color(colour)
    sheet.hide_gridlines(2)
    sheet.set_paper(A4)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.set_footer("&C&A  &P / &N")
    return sheet


def _write_title(sheet: Any, styles: Styles, table: TableLayout) -> None:
    put(
        sheet,
        0,
        0,
        _("Conditions of each building") if table is BUILDING else _(table.title),
        styles["title"],
    )
    put(sheet, 1, 0, _(table.lead), styles["plain"])
    sheet.repeat_rows(HEADING_ROW)
    sheet.freeze_panes(HEADING_ROW + 1, 1)


def _city_value(building: Prefilled, key: str) -> Any:
    if key == "register":
        return building.summary
    value = building.register.get(key) if key == "address" else building.city_values.get(key)
    return "—" if value in (None, "") else value


def _write_buildings(sheet: Any, styles: Styles, buildings: Sequence[Prefilled]) -> None:
    first, last = _FIRST_BUILDING_COLUMN, _FIRST_BUILDING_COLUMN + len(buildings) - 1

    def write_line(row: int, texts: Sequence[Any], looks: Sequence[Any]) -> None:
        widths = [_LABEL_WIDTH, _NOTE_WIDTH, *[_BUILDING_WIDTH] * len(buildings)]
        for place, text in enumerate(texts):
            put(sheet, row, place, text, looks[min(place, first)])
        sheet.set_row(
            row, min(120, height_for((str(t or ""), w) for t, w in zip(texts, widths, strict=True)))
        )

    _write_title(sheet, styles, BUILDING)
    put(sheet, 2, 0, marks.FORMAT_MARK, styles["faint"])
    sheet.set_column(0, 0, _LABEL_WIDTH)
    sheet.set_column(1, 1, _NOTE_WIDTH)
    sheet.set_column(first, last, _BUILDING_WIDTH)
    row, headings = HEADING_ROW, [_(marks.BUILDING_HEADING), _(marks.EXPLANATION)]
    write_line(row, [*headings, *(each.label for each in buildings)], [styles["heading"]] * 3)
    for row, (key, heading) in enumerate(marks.CITY_HEADINGS.items(), HEADING_ROW + 1):
        write_line(row, [_(heading), "", *(_city_value(b, key) for b in buildings)], [styles["city"]] * 3)
    fixed = _("This comes from the city. If it is wrong, ask the city to correct it.")
    rule = {"validate": "custom", "value": "=FALSE", "error_message": fixed}
    sheet.data_validation(HEADING_ROW + 1, first, row, last, rule)
    for group in GROUPS:
        row += 1
        write_line(row, [f"■ {_(group.title)}", _(group.lead), *[""] * len(buildings)], styles.of_group)
        for column in group.columns:
            row += 1
            values = [_own_value(each, column) for each in buildings]
            looks = [styles["label"], styles["note"], styles.of_input(column)]
            write_line(row, [heading_of(column), column.note, *values], looks)
            more = [_(marks.NOT_THIS_TIME)] if column is METHOD else []
            sheet.data_validation(row, first, row, last, validation_of(column, more))


def _own_value(building: Prefilled, column: Column) -> Any:
    if column is METHOD and building.held_back:
        return _(marks.NOT_THIS_TIME)
    return shown(column, building.rows[BUILDING][0].get(column.key))


def write_table(
    sheet: Any,
    styles: Styles,
    table: TableLayout,
    buildings: Sequence[Labelled],
    spare_rows: int = _SPARE_ROWS,
) -> None:
    _write_title(sheet, styles, table)
    records = [(each.label, values) for each in buildings for values in each.rows[table]]
    records += [("", {})] * spare_rows
    first, last = HEADING_ROW + 1, HEADING_ROW + len(records) + _VALIDATED_ROWS
    widths = [22 if column.note else 15 for column in table.columns]
    sized = list(zip(table.columns, widths, strict=True))
    sheet.set_row(HEADING_ROW - 1, height_for(((column.note, width) for column, width in sized), 13))
    sheet.set_row(HEADING_ROW, height_for((heading_of(column), width - 2) for column, width in sized))
    sheet.set_column(0, 0, _BUILDING_WIDTH)
    put(sheet, HEADING_ROW, 0, f"{_(marks.BUILDING_HEADING)} {marks.REQUIRED_MARK}", styles["heading"])
    sheet.data_validation(first, 0, last, 0, {"validate": "list", "source": "=buildings"})
    for place, (column, width) in enumerate(sized, 1):
        sheet.set_column(place, place, width)
        put(sheet, HEADING_ROW - 1, place, column.note, styles["note" if column.note else "plain"])
        put(sheet, HEADING_ROW, place, heading_of(column), styles["heading"])
        rule = _face_names(buildings) if column.key == "face" else validation_of(column)
        if len(rule) > 1:
            sheet.data_validation(first, place, last, place, rule)
        for row, (label, values) in enumerate(records, first):
            put(sheet, row, place, shown(column, values.get(column.key)), styles.of_input(column, not label))
    memo = len(sized) + 1
    sheet.set_column(memo, memo, 20)
    put(sheet, HEADING_ROW, memo, _(marks.MEMO), styles["heading"])
    for row, (label, _values) in enumerate(records, first):
        put(sheet, row, 0, label, styles["needed_value" if label else "value"])
        put(sheet, row, memo, "", styles["value"])
    sheet.autofilter(HEADING_ROW, 0, HEADING_ROW + len(records), memo)


def _face_names(buildings: Sequence[Labelled]) -> dict[str, Any]:
    """A suggestion only, since a consultant may rename or add faces."""
    names = dict.fromkeys(row["name"] for each in buildings for row in each.rows[FACES])
    plain = [name for name in names if name.isalnum() and len(name) <= 14][:16]  # Excel takes 255 characters
    return {"validate": "list", "source": plain, "show_error": False} if plain else {}
