"""The worklist as a sheet to fill in, which the list import reads back.

What is already known stands only in columns that the import ignores. So a sheet that comes back weeks later
cannot undo what was corrected in the meantime.
"""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from assessments.explain.capacity import COUNTED_LABEL, USABLE_LABEL
from assessments.exports.table import literal
from assessments.screening.findings import INPUT_FIELDS
from assessments.workbook.styles import FONT, Styles, height_for, styled_workbook
from buildings.fields import FIELDS, Field
from core.display.spreadsheets import A4, number_validation, put
from core.i18n import gettext as _
from core.i18n import translatable

# Facts that can settle the same requirement as a missing one.
_ALTERNATIVES = {
    "construction_date": ("completion_year", "seismic"),
    "seismic_q": ("seismic_ctu_sd",),
    "water_level_m": ("refuge_height_m",),
}
_PROMPTS = {
    "short_side_m": translatable("The width of the building's plan, across its narrowest block."),
    "construction_date": translatable("Such as 1983/4/1, or S58.4.1."),
    "refuge_floor": translatable("Such as: 3F and above, roof."),
}
_GAP = {"bg_color": "#FFE699", "border": 1, "border_color": "#7F6000"}
_HEADING_ROW, _INPUT_WIDTH = 3, 15


@dataclass(frozen=True)
class Wanted:
    """One building of the worklist."""

    id: int
    external_id: str
    name: str
    place: str
    people: int | None
    missing: Sequence[str]
    advice: str
    listed_capacity: int | None = None
    usable_capacity: int | None = None

    @property
    def marks(self) -> dict[str, bool]:
        """The fields to ask for: True for a gap, False for what would also help."""
        helpful = [other for name in self.missing for other in _ALTERNATIVES.get(name, ())]
        helpful += ["capacity"] if self.people is None else []
        return dict.fromkeys(helpful, False) | {name: True for name in self.missing if name in FIELDS}


def _validation(field: Field) -> dict[str, Any]:
    prompt = {"input_message": _(_PROMPTS[field.name])} if field.name in _PROMPTS else {}
    if field.choices:
        return {"validate": "list", "source": [_(label) for label in field.choices.values()]}
    if not field.limits:
        return {"validate": "any", **prompt}
    return number_validation(*field.limits, field.unit, field.type == "integer") | prompt


def _write_headings(sheet: Any, styles: Styles, widths: Mapping[str, int]) -> None:
    put(sheet, 0, 0, _("Facts to collect"), styles["title"])
    how = _(
        "Fill in the yellow cells, and the white ones if you can. Then import this file as a list. "
        "Empty cells change nothing."
    )
    put(sheet, 1, 0, how, styles["plain"])
    for place, (heading, width) in enumerate(widths.items()):
        put(sheet, _HEADING_ROW, place, heading, styles["heading"])
        sheet.set_column(place, place, width)
    sheet.set_row(_HEADING_ROW, height_for((heading, width - 2) for heading, width in widths.items()))
    sheet.freeze_panes(_HEADING_ROW + 1, 3)
    sheet.set_paper(A4)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(_HEADING_ROW)


def write_worklist(buildings: Sequence[Wanted]) -> bytes:
    asked = {name for each in buildings for name in each.marks}
    fields = [FIELDS[name] for name in INPUT_FIELDS if name in asked]
    widths = {"Takadai ID": 9, FIELDS["external_id"].label: 10, FIELDS["name"].label: 28}
    first = len(widths)
    widths |= {field.heading: _INPUT_WIDTH for field in fields}
    widths |= {
        _("What it would settle"): 70,
        _(USABLE_LABEL): 10,
        _(COUNTED_LABEL): 10,
        _("Where to find it"): 36,
    }
    output = io.BytesIO()
    with styled_workbook(output) as book:
        sheet, styles = book.add_worksheet(_("Facts to collect")), Styles(book)
        looks = {True: book.add_format(FONT | _GAP), False: styles["value"], None: styles["city"]}
        _write_headings(sheet, styles, widths)
        for row, each in enumerate(buildings, _HEADING_ROW + 1):
            marks = each.marks
            cells = [(value, None) for value in (each.id, literal(each.external_id), literal(each.name))]
            inputs = [(None, marks.get(field.name)) for field in fields]
            notes = [
                (value, None)
                for value in (each.advice, each.usable_capacity, each.listed_capacity, each.place)
            ]
            for place, (value, mark) in enumerate([*cells, *inputs, *notes]):
                put(sheet, row, place, value, looks[mark])
            sheet.set_row(row, 6 + sum(height_for([(line, 70)]) - 6 for line in each.advice.split("\n")))
        last = _HEADING_ROW + max(len(buildings), 1)
        for place, field in enumerate(fields, first):
            if (rule := _validation(field)) != {"validate": "any"}:
                sheet.data_validation(_HEADING_ROW + 1, place, last, place, rule)
        sheet.autofilter(_HEADING_ROW, 0, last, len(widths) - 1)
    return output.getvalue()
