"""What a person can tell the list reader: in the wizard, by API, or as flags."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any

from buildings.fields import FIELDS, field_label
from core.errors import InputError, Problem
from core.geofiles.axes import EAST_NORTH, NORTH_EAST
from core.i18n import Message, gettext, translatable
from core.japanese import METRES
from core.japanese.ranks import NOT_RANKS, RANK_LEGENDS, RANKS, parse_rank_legend

# What a column can mean besides a field of the register.
OTHER_ROLES = {
    "register_id": translatable("Takadai ID", "field"),
    "latitude": translatable("Latitude", "field"),
    "longitude": translatable("Longitude", "field"),
    "x": translatable("X coordinate", "field"),
    "y": translatable("Y coordinate", "field"),
    "position": translatable("Latitude and longitude in one cell", "field"),
    "outline": translatable("Outline (WKT)", "field"),
    "for_tsunami": translatable("Marked for tsunami", "field"),
}
ROLES = (*FIELDS, *OTHER_ROLES)
AXIS_ORDERS = {
    NORTH_EAST: translatable("X is north, as in surveying"),
    EAST_NORTH: translatable("X is east, as in GIS"),
}
SHALLOW = "confirm_shallow"  # the code of the question that this option answers
# The flag that answers each question.
_FLAGS = {
    "crs": "--crs EPSG:N",
    "axis_order": "--axis-order north-east|east-north",
    "columns": "--column FIELD=HEADING",
    "sheet": "--sheet NAME",
    "encoding": "--encoding NAME",
    "all_rows": "--all-rows",
    RANKS: f"--ranks {'|'.join(RANK_LEGENDS)}|'1=0-0.3;2=0.3-1;…'|{NOT_RANKS}",
    SHALLOW: "--unit FIELD=UNIT, --confirm-shallow",
}
# By a field's own unit: the factor of each unit that a list may use instead, in normalised spelling.
UNITS = {
    "m": METRES,
    "m/s": {"m/s": 1.0, "m/sec": 1.0, "m/秒": 1.0, "cm/s": 0.01},
    "m²": {"m2": 1.0, "m²": 1.0, "平米": 1.0, "平方メートル": 1.0, "ha": 10_000.0},
}


def role_label(role: str) -> str:
    return gettext(OTHER_ROLES[role]) if role in OTHER_ROLES else field_label(role)


def role_message(role: str) -> Message:
    """The label as a parameter of a message that is translated later."""
    return Message(OTHER_ROLES[role] if role in OTHER_ROLES else FIELDS[role].title)


@dataclass(frozen=True)
class ListOptions:
    """Whatever is left empty is detected."""

    encoding: str = ""
    sheet: str = ""  # or a layer
    header_row: int | None = None  # 0 for a table without a header
    columns: Mapping[str, str] = field(default_factory=dict)  # role → heading or letters; "" for none
    crs: str = ""
    axis_order: str = ""
    units: Mapping[str, str] = field(default_factory=dict)  # field → unit of its bare numbers
    all_rows: bool = False  # also those not marked for tsunami
    ranks: str = ""  # the legend of a column of depth ranks, or NOT_RANKS
    confirm_shallow: bool = False  # the unit is right, although it leaves every depth tiny
    skip_hidden: bool = False  # leave out the rows and columns that Excel hides
    open_ground_by_name: bool = False  # sites named like a park, with no sign of a building, are open ground

    def __post_init__(self) -> None:
        for role in self.columns:
            _check_choice("columns", role, ROLES)
        for name, unit in self.units.items():
            _check_choice("units", name, tuple(n for n, spec in FIELDS.items() if spec.unit in UNITS))
            _check_choice("units", unit, tuple(UNITS[FIELDS[name].unit]))
        if self.axis_order:
            _check_choice("axis_order", self.axis_order, tuple(AXIS_ORDERS))
        if self.ranks not in ("", NOT_RANKS):
            try:
                parse_rank_legend(self.ranks)
            except InputError as error:
                raise InputError(*(replace(problem, field="ranks") for problem in error.problems)) from None
        if self.header_row is not None and self.header_row < 0:
            raise InputError(Problem(Message("The header row cannot be negative."), field="header_row"))

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> ListOptions:
        return cls(**{f.name: stored[f.name] for f in fields(cls) if stored.get(f.name) is not None})


def _check_choice(option: str, value: str, known: tuple[str, ...]) -> None:
    if value not in known:
        message = Message("“%(value)s” is not one of: %(known)s.", value=value, known=", ".join(known))
        raise InputError(Problem(message, field=option))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("building list (each is detected unless given)").add_argument
    add("--encoding", help="such as utf-8, cp932 or euc-jp")
    add("--sheet", "--layer", help="the sheet of a workbook, or the layer of a GeoPackage or zip")
    add("--header-row", type=int, metavar="N", help="the row of the headings; 0 if there are none")
    add(
        "--column",
        action="append",
        metavar="FIELD=HEADING",
        help="a field's column, by heading or letter, such as name=SAFIELD001; FIELD= reads none",
    )
    add("--crs", metavar="EPSG:N", help="the coordinate system of the positions")
    add("--axis-order", choices=AXIS_ORDERS, help="north-east if X is north, as in Japanese surveying")
    add("--unit", action="append", metavar="FIELD=UNIT", help="such as depth_m=cm")
    add("--all-rows", action="store_true", help="also read the rows that are not marked for tsunami")
    add(
        "--ranks",
        metavar="LEGEND",
        help=f"what the depth column's ranks stand for: {', '.join(RANK_LEGENDS)}, or such as "
        f"'1=0-0.3;2=0.3-1;3=1m+'; {NOT_RANKS} if they are depths",
    )
    add("--confirm-shallow", action="store_true", help="the unit is right, although every depth is tiny")
    add("--skip-hidden", action="store_true", help="leave out the rows and columns that Excel hides")
    add(
        "--open-ground-by-name",
        action="store_true",
        help="take sites named like a park, with no structure or floors, as open ground",
    )


def from_arguments(arguments: Mapping[str, Any] | argparse.Namespace) -> ListOptions:
    given = vars(arguments) if isinstance(arguments, argparse.Namespace) else arguments
    pairs = {"columns": _pairs(given.get("column"), "--column"), "units": _pairs(given.get("unit"), "--unit")}
    return ListOptions.from_json({**given, **pairs})


def _pairs(texts: list[str] | None, flag: str) -> dict[str, str]:
    for text in texts or ():
        if "=" not in text:
            raise InputError(Problem(Message("Write “%(text)s” as FIELD=VALUE.", text=text), field=flag))
    return {name.strip(): value.strip() for name, value in (text.split("=", 1) for text in texts or ())}


def naming_flags(problems: Iterable[Problem]) -> InputError:
    """For a command: each question with the flag that answers it."""
    return InputError(*(problem.naming_flag(_FLAGS) for problem in problems))
