"""How the workbook's cells look, and what Excel lets a person type into them."""

from collections.abc import Iterable
from typing import IO, Any

from assessments.workbook import marks
from assessments.workbook.layout import Column
from core.display.spreadsheets import TYPEFACE, new_workbook, number_validation

FONT = TYPEFACE | {"valign": "vcenter"}
_BOX = {"border": 1, "border_color": "#BFBFBF"}
_WRAP = {"text_wrap": True}
_LOOKS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "font_color": "#1F3864"},
    "plain": {},
    "prose": _WRAP,
    "faint": {"font_color": "#595959", "font_size": 9},
    "note": {"font_color": "#595959", "font_size": 9, **_WRAP, **_BOX},
    "heading": {"bold": True, "bg_color": "#1F3864", "font_color": "#FFFFFF", **_WRAP, **_BOX},
    "group": {"bold": True, "bg_color": "#D9E2F3", "font_color": "#1F3864"},
    "group_note": {"bg_color": "#D9E2F3", "font_size": 9, **_WRAP},
    "label": {**_WRAP, **_BOX},
    "link": {"font_color": "#0017C1", "underline": 1, **_BOX},
    "city": {"bg_color": "#EDEDED", "align": "left", **_WRAP, **_BOX},
    "example": {"bg_color": "#EAF4E4", **_BOX},
    "example_heading": {"bold": True, "bg_color": "#C6E0B4", **_WRAP, **_BOX},
    "value": {**_WRAP, **_BOX},
    "name": {"num_format": "@", **_BOX},  # or Excel would take the mark 1-2 for a date
    "needed_value": {"bg_color": "#FFF9E0", **_WRAP, **_BOX},
    "needed_name": {"bg_color": "#FFF9E0", "num_format": "@", **_BOX},
}
_LONGEST_PROMPT = 255


def styled_workbook(output: IO[bytes]) -> Any:
    return new_workbook(output, in_memory=True, default_format_properties=FONT)


class Styles(dict[str, Any]):
    def __init__(self, workbook: Any) -> None:
        super().__init__({name: workbook.add_format(FONT | look) for name, look in _LOOKS.items()})
        self.of_group = [self["group"], self["group_note"], self["group"]]

    def of_input(self, column: Column, is_spare: bool = False) -> Any:
        look = "name" if column.spec.kind == "text" and not column.is_prose else "value"
        return self[f"needed_{look}" if column.required and not is_spare else look]


def heading_of(column: Column) -> str:
    return f"{column.heading} {marks.REQUIRED_MARK}" if column.required else column.heading


def shown(column: Column, value: Any) -> Any:
    return column.options.get(value, value) if column.options else value


def height_for(texts: Iterable[tuple[str, float]], line_points: float = 14) -> float:
    """Of a row with these texts in columns of these widths. A Japanese character takes two units."""
    units = ((sum(1 if c.isascii() else 2 for c in text), width) for text, width in texts)
    return 6 + line_points * max([1, *(-(-length // (width - 1)) for length, width in units)])


def validation_of(column: Column, more_options: Iterable[str] = ()) -> dict[str, Any]:
    prompt = {"input_message": column.note[:_LONGEST_PROMPT]} if column.note else {}
    if column.options:
        return {"validate": "list", "source": [*column.options.values(), *more_options], **prompt}
    low, high = column.spec.limits
    if not column.is_number or low is None or high is None:
        return {"validate": "any", **prompt}
    return number_validation(low, high, column.spec.unit, column.spec.kind == "integer") | prompt
