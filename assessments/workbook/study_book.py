"""A study's input as a workbook: the consultant's sheets and reader, over a study's tables."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from assessments.workbook import marks, reader, writer
from assessments.workbook.assembly import Row, entered
from assessments.workbook.flattening import Rows
from assessments.workbook.layout import FACES, TableLayout
from assessments.workbook.study_layout import StudyAssembly, StudyLayout
from assessments.workbook.styles import Styles, styled_workbook
from core.display.spreadsheets import put
from core.errors import InputError
from core.i18n import Message
from core.i18n import gettext as _
from core.japanese.text import fold


@dataclass(frozen=True)
class _Filled:
    label: str
    rows: Rows


def write_study(layout: StudyLayout, label: str, face_names: Sequence[str], rows: Rows) -> bytes:
    filled, output = _Filled(label, rows | {FACES: [{"name": name} for name in face_names]}), io.BytesIO()
    with styled_workbook(output) as workbook:
        styles = Styles(workbook)
        for table in (layout.own, *layout.row_tables):
            sheet = writer.new_sheet(workbook, table.title, "#1F3864")
            writer.write_table(sheet, styles, table, [filled], spare_rows=0 if table is layout.own else 20)
            if table is layout.own:
                put(sheet, 0, 3, marks.FORMAT_MARK, styles["faint"])
        workbook.define_name("buildings", f"='{_(layout.own.title)}'!$A${writer.HEADING_ROW + 2}")
    return output.getvalue()


def read_study(
    path: Path, name: str, layout: StudyLayout, label: str, face_names: Sequence[str]
) -> StudyAssembly:
    """Every row with values must name the building that is studied."""
    reading = reader.Reading()
    sheets = reader.read_sheets(path, name, (layout.own, *layout.row_tables), reading)
    typed: dict[TableLayout, list[Row]] = {table: [] for table in sheets}
    for table, sheet in sheets.items():
        for row in sheet.records():
            values = reader.values_of(row)
            if not any(entered({table: [values]})):
                continue
            if fold(reader.label_of(row)) != fold(label):
                sheet.refuse_building(
                    row, Message("This study is of %(label)s. Choose that building.", label=label)
                )
            elif table is layout.own and typed[table]:
                sheet.refuse_building(row, Message(table.lead))
            else:
                typed[table].append(values)
    if reading.problems:
        raise InputError(*reading.problems)
    typed[layout.own] = typed[layout.own] or [Row(writer.HEADING_ROW + 1, {})]
    return StudyAssembly(typed, partial(reader.place_in, sheets, label), layout=layout, face_names=face_names)
