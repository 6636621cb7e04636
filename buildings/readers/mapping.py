"""Which column holds what: as the user says, else by heading, else by content."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from buildings.readers.choices import parse_choice
from buildings.readers.headings import meanings_of
from buildings.readers.options import role_message
from buildings.readers.positions import split_position
from buildings.readers.rivals import LESS_FAVOURABLE
from core.errors import Problem
from core.geofiles.crs import JAPAN
from core.i18n import Message
from core.japanese import (
    UnreadableError,
    fold,
    is_blank,
    normalise,
    parse_degrees,
    parse_flag,
    parse_refuge_floors,
)
from core.tables.table import Column

# Of two columns that disagree on these, taking the wrong one could pass an unsafe building.
_NEVER_GUESSED = ("depth_m", "water_level_m", "velocity_m_s", "short_side_m", "structure", "storeys")
_POSITION_ROLES = {"latitude", "longitude", "x", "y", "position", "outline"}
_ADDRESS = re.compile(r"丁目|番地|[市区町村].*\d|\d-\d")
_NAME = re.compile(
    "学校|ビル|センター|マンション|ホテル|病院|[会民書育]館|ハイツ|住宅|団地|タワー|公園|庁舎|店$|荘$"
)
_HAZARD = re.compile("津波|洪水|地震|高潮|土砂|火[事災]")


@dataclass
class ColumnMapping:
    columns: dict[str, Column] = field(default_factory=dict)  # by role
    how: dict[str, str] = field(default_factory=dict)  # role → "chosen", "heading" or "content"
    rivals: dict[str, list[Column]] = field(default_factory=dict)  # other columns whose heading fits
    questions: list[Problem] = field(default_factory=list)  # nothing is read until these are answered

    def uses(self, column: Column) -> bool:
        return any(column is used for used in self.columns.values())

    def assign(self, role: str, column: Column, how: str) -> None:
        self.columns[role], self.how[role] = column, how


def map_columns(columns: list[Column], chosen: Mapping[str, str], has_geometry: bool) -> ColumnMapping:
    mapping = ColumnMapping()
    for role, wanted in chosen.items():
        if column := _named(columns, wanted):
            mapping.assign(role, column, "chosen")
        elif wanted:
            known = ", ".join(column.heading for column in columns)
            message = Message(
                "There is no column “%(wanted)s”. The columns are: %(known)s", wanted=wanted, known=known
            )
            mapping.questions.append(Problem(message, field=role, code="columns"))
    closed = {*chosen, *(_POSITION_ROLES if has_geometry else ())}
    _map_by_heading(mapping, columns, closed)
    _map_by_content(mapping, columns, closed)
    return mapping


def _named(columns: list[Column], wanted: str) -> Column | None:
    tests: tuple[Callable[[Column], bool], ...] = (
        lambda column: column.heading == wanted,
        lambda column: fold(column.heading) == fold(wanted),
        lambda column: column.letters == wanted.upper(),
    )
    return next((column for test in tests for column in columns if wanted and test(column)), None)


def _map_by_heading(mapping: ColumnMapping, columns: list[Column], closed: set[str]) -> None:
    candidates = [(meaning, column) for column in columns for meaning in meanings_of(column.heading)]
    # An empty column yields to one that has values.
    candidates.sort(key=lambda pair: (not pair[1].sample(1), pair[0].rank))
    first = {meaning.role: column for meaning, column in reversed(candidates)}
    # The wizard states every column, so only the choice of another one dismisses its rivals.
    heeded = {role for role in LESS_FAVOURABLE if role in first and mapping.columns.get(role) is first[role]}
    closed = closed - heeded - ({"seismic"} & mapping.columns.keys())
    for meaning, column in candidates:
        role = meaning.role
        if role in closed or mapping.uses(column) or (meaning.vague and not _fits(role, column)):
            continue
        if role not in mapping.columns:
            mapping.assign(role, column, "heading")
        elif (
            not meaning.vague and column.sample(1) and not column.values.equals(mapping.columns[role].values)
        ):
            mapping.rivals.setdefault(role, []).append(column)
    for role in _NEVER_GUESSED:
        for rival in mapping.rivals.get(role, ()):
            message = Message(
                "Both “%(first)s” and “%(second)s” could be %(field)s, and they differ. Choose one.",
                first=mapping.columns[role].heading,
                second=rival.heading,
                field=role_message(role),
            )
            mapping.questions.append(Problem(message, field=role, code="columns"))


def _map_by_content(mapping: ColumnMapping, columns: list[Column], closed: set[str]) -> None:
    """Only what content can show. A column of bare numbers could be anything, and is never guessed."""
    roles = [] if _POSITION_ROLES & set(mapping.columns) else ["latitude", "longitude", "position", "outline"]
    # Where headings mean something, one that we do not know names another thing, such as a flooded floor.
    if "name" not in mapping.columns:
        roles += ["structure", "refuge_floor", "address", "name"]
    for role in roles:
        free = (c for c in columns if not mapping.uses(c) and not _is_spoken_for(c))
        if role not in closed and role not in mapping.columns:
            fitting = [column for column in free if _fits(role, column)]
            if len(fitting) == 1 or (fitting and role in ("name", "address")):
                mapping.assign(role, fitting[0], "content")


def _is_spoken_for(column: Column) -> bool:
    return any(not meaning.vague for meaning in meanings_of(column.heading)) or "浸水" in column.heading


def _fits(role: str, column: Column) -> bool:
    texts = [text for text in column.sample(100) if not is_blank(text)]
    if role == "external_id":  # 1, 2, 3 is a row number, which changes from one edition to the next
        is_count = [bool(re.fullmatch(r"[1-9]\d{0,5}(\.0)?|0", normalise(text))) for text in texts]
        return bool(texts) and len(set(texts)) == len(texts) and sum(is_count) * 2 < len(texts)
    share = {"name": 0.3, "refuge_floor": 0.5}.get(role, 0.7)
    fitting = sum(_cell_fits(role, text[:2000]) for text in texts)
    return fitting >= share * len(texts) if texts else role == "for_tsunami"


def _cell_fits(role: str, text: str) -> bool:
    plain = normalise(text)
    west, south, east, north = JAPAN
    try:
        match role:
            case "latitude" | "longitude":
                low, high = (south, north) if role == "latitude" else (west, east)
                return bool(re.search(r"\.\d{3}|[°度]", plain)) and low <= (parse_degrees(text) or 0) <= high
            case "position":
                first, second = sorted(split_position(text))
                return south <= first <= north and west <= second <= east
            case "outline":
                return plain.startswith(("polygon", "multipolygon", "point"))
            case "address":
                return bool(_ADDRESS.search(plain)) and not plain.isascii() and not _NAME.search(plain[-4:])
            case "name":
                return bool(_NAME.search(plain)) and not _cell_fits("kind", text)
            case "refuge_floor":
                return bool(re.search(r"階|屋上|\df", plain) and parse_refuge_floors(text))
            case "for_tsunami":
                return bool(_HAZARD.search(plain)) or plain[0] in "○〇◯△" or parse_flag(text) is not None
            case "city_managed":
                return plain.endswith(("有", "民間")) and len(plain) == 2
            case _:
                return not plain.isdigit() and bool(parse_choice(role, text))
    except UnreadableError:
        return False
