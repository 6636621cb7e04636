"""A filled workbook as one document for each building. Whatever holds data is either read or reported."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path

from xlsxwriter.utility import xl_rowcol_to_cell

from assessments.workbook import marks
from assessments.workbook.assembly import Assembly, Row, Spot, entered
from assessments.workbook.grids import Cell, Grid, read_grids
from assessments.workbook.layout import BUILDING, METHOD, TABLES, WRITTEN_FOR, TableLayout
from assessments.workbook.values import LANGUAGES, is_empty, quoted, spellings
from core.errors import InputError, Problem
from core.i18n import Message, gettext, in_language
from core.japanese.text import fold

_BUILDING = "building"
_NOT_READ = "not read"
_MEMO = Message(marks.MEMO)


@dataclass(frozen=True)
class FilledBuilding:
    id: int
    label: str
    assembly: Assembly
    is_dated: bool = True  # false if `written_for` is only the site that the workbook prints

    def is_named(self, name: str) -> bool:
        return fold(self.label) == fold(marks.label_of_building(name, self.id))


@dataclass
class Reading:
    buildings: list[FilledBuilding] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)  # the labels of those untouched, or held back
    problems: list[Problem] = field(default_factory=list)  # all but the documents' own
    sheets: list[str] = field(default_factory=list)


def read_workbook(path: Path, name: str) -> Reading:
    """Raises InputError only if the file is no such workbook at all."""
    reading = Reading()
    _gather(read_sheets(path, name, TABLES, reading), reading)
    return reading


def read_sheets(
    path: Path, name: str, tables: Sequence[TableLayout], reading: Reading
) -> "dict[TableLayout, Sheet]":
    """The sheet of each table that the file has. It must have the first."""
    grids = read_grids(path, name)
    _check_version(grids, name)
    reading.sheets = [grid.name for grid in grids]
    sheets: dict[TableLayout, Sheet] = {}
    for grid in grids:
        table = next((each for each in tables if fold(grid.name) in spellings(each.title)), None)
        if table and table not in sheets:
            sheets[table] = Sheet(table, grid, reading.problems)
        elif grid.cells and not _is_aside(grid.name):
            text = Message(
                "This sheet is not one of the workbook's. Restore its name, or begin the name with "
                "“%(memo)s” if it need not be read.",
                memo=_MEMO,
            )
            reading.problems.append(Problem(text, sheet=grid.name))
    if tables[0] not in sheets:
        text = Message(
            "There is no sheet named “%(sheet)s”. Fill in the workbook that you downloaded here.",
            sheet=Message(tables[0].title),
        )
        raise InputError(Problem(text, file=name, code="format"))
    return sheets


def _check_version(grids: list[Grid], name: str) -> None:
    cells = (cell for grid in grids for cell in grid.cells.values() if isinstance(cell, str))
    for match in filter(None, map(marks.ANY_FORMAT_MARK.fullmatch, cells)):
        if int(match[1]) != marks.FORMAT_VERSION:
            text = Message(
                "This workbook is in format %(found)s, but format %(wanted)s is needed. Download it again.",
                found=match[1],
                wanted=marks.FORMAT_VERSION,
            )
            raise InputError(Problem(text, file=name, code="format"))


def _is_memo(text: str) -> bool:
    return fold(text).startswith(tuple(spellings(marks.MEMO)))


def _is_aside(sheet: str) -> bool:
    return _is_memo(sheet) or fold(sheet) in spellings(marks.GUIDE_SHEET) | spellings(marks.EXAMPLE_SHEET)


@cache
def _headings(table: TableLayout) -> dict[str, str]:
    """The key of each folded heading. A changed unit makes a heading unknown, and so is never misread."""
    known = dict.fromkeys(spellings(marks.BUILDING_HEADING), _BUILDING)
    for language in LANGUAGES:
        with in_language(language):
            known |= {fold(column.heading): column.key for column in table.columns}
    for name, heading in marks.CITY_HEADINGS.items() if table is BUILDING else ():
        known |= dict.fromkeys(spellings(heading), name if name in WRITTEN_FOR.values() else _NOT_READ)
    return known


class Sheet:
    """A table's sheet as records under headings. The sheet of buildings lies on its side."""

    def __init__(self, table: TableLayout, grid: Grid, problems: list[Problem]) -> None:
        self.table, self.name, self.problems = table, grid.name, problems
        self.lines: dict[int, dict[int, Cell]] = defaultdict(dict)
        self.places: dict[str, int] = {}
        grid = grid.transposed() if table is BUILDING else grid
        for (line, place), cell in sorted(grid.cells.items()):
            self.lines[line][place] = cell
        self.heading_line = max(self.lines, key=self._count_headings, default=0)
        for lines, places in grid.merges:
            self._spread(lines, places.start)

    def address(self, line: int, place: int) -> str:
        return str(xl_rowcol_to_cell(*((place, line) if self.table is BUILDING else (line, place))))

    def refuse(self, line: int, place: int, message: Message) -> None:
        self.problems.append(Problem(message, sheet=self.name, cell=self.address(line, place)))

    def _key(self, cell: Cell) -> str | None:
        text = cell.replace(marks.REQUIRED_MARK, "") if isinstance(cell, str) else ""
        return _NOT_READ if _is_memo(text) else _headings(self.table).get(fold(text))

    def _count_headings(self, line: int) -> int:
        return len({self._key(cell) for cell in self.lines[line].values()} - {None})

    def _spread(self, lines: range, place: int) -> None:
        """A cell merged over several records holds for each of them."""
        if lines.start > self.heading_line and (cell := self.lines.get(lines.start, {}).get(place)):
            for line in lines if len(lines) < len(self.lines) else self.lines:
                if line in lines and line in self.lines:
                    self.lines[line][place] = cell

    def records(self) -> Iterator[Row]:
        headings = self.lines.get(self.heading_line, {})
        keys = {place: self._key(cell) for place, cell in headings.items()}
        for place, key in keys.items():
            if key and key != _NOT_READ and self.places.setdefault(key, place) != place:
                self.refuse(self.heading_line, place, Message("This heading is used twice."))
        if _BUILDING not in self.places:
            if self.lines or self.table is BUILDING:
                text = Message(
                    "The headings were not found. Keep them, with “%(heading)s” among them.",
                    heading=Message(marks.BUILDING_HEADING),
                )
                self.problems.append(Problem(text, sheet=self.name))
            return
        strays: dict[int, int] = {}
        for line, cells in self.lines.items():
            if self._is_record(line, cells):
                strays = {p: line for p, cell in cells.items() if not keys.get(p) and _says(cell)} | strays
                yield Row(line, {key: cells[p] for key, p in self.places.items() if p in cells})
        for place, line in sorted(strays.items()):
            self._refuse_stray(line, place, headings.get(place))

    def _is_record(self, line: int, cells: dict[int, Cell]) -> bool:
        label = str(cells.get(self.places[_BUILDING], ""))
        if line < self.heading_line:  # titles and notes, unless a sort has moved a building up here
            return len(cells) > 1 and bool(marks.LABEL.fullmatch(fold(label)))
        is_note = fold(label) in spellings(marks.EXPLANATION) | spellings(marks.MEMO)
        return line > self.heading_line and not is_note

    def _refuse_stray(self, line: int, place: int, heading: Cell | None) -> None:
        if heading is None:
            text = Message(
                "This value has no heading. Move it, or head it “%(memo)s” if it need not be read.",
                memo=_MEMO,
            )
            self.refuse(line, place, text)
        else:
            text = Message(
                "“%(text)s” is not a heading of this sheet. Restore the heading and its unit, or begin it "
                "with “%(memo)s” if it need not be read.",
                text=quoted(str(heading)),
                memo=_MEMO,
            )
            self.refuse(self.heading_line, place, text)

    def refuse_building(self, row: Row, message: Message) -> None:
        self.refuse(row.position, self.places[_BUILDING], message)


def _says(cell: Cell) -> bool:
    return isinstance(cell, Message) or not is_empty(cell)


def label_of(row: Row) -> str:
    return str(row.cells.get(_BUILDING, "")).strip()


def values_of(row: Row) -> Row:
    return Row(row.position, {key: cell for key, cell in row.cells.items() if key != _BUILDING})


def _listed_buildings(sheet: Sheet) -> dict[str, Row]:
    listed: dict[str, Row] = {}
    for row in sheet.records():
        if not any(row.has(key) for key in row.cells if key not in WRITTEN_FOR.values()):
            continue
        if not marks.LABEL.fullmatch(fold(label_of(row))):
            text = Message("Give the building's name and [number], as in the downloaded workbook.")
            sheet.refuse_building(row, text)
        elif listed.setdefault(fold(label_of(row)), row) is not row:
            sheet.refuse_building(row, Message("This building is given twice."))
    return listed


def _with_written_for(row: Row) -> Row:
    """Where a building does not say what its grounds were written for, it is the site that is printed."""
    cells = {key: cell for key, cell in row.cells.items() if key not in WRITTEN_FOR.values()}
    if not any(map(row.has, WRITTEN_FOR)) and any(map(row.has, WRITTEN_FOR.values())):
        printed = {key: row.cells[name] for key, name in WRITTEN_FOR.items() if row.has(name)}
        cells |= {"written_for.depth_m": "0"} | printed  # an unknown depth is printed as a dash
    return Row(row.position, cells)


def _gather(sheets: dict[TableLayout, Sheet], reading: Reading) -> None:
    listed = _listed_buildings(sheets[BUILDING])
    own = {label: _with_written_for(values_of(row)) for label, row in listed.items()}
    typed = {label: defaultdict(list, {BUILDING: [row]}) for label, row in own.items()}
    for table, sheet in sheets.items():
        for row in sheet.records() if table is not BUILDING and listed else ():
            if (label := fold(label_of(row))) in typed:
                typed[label][table].append(values_of(row))
            elif any(entered({table: [values_of(row)]})):
                sheet.refuse_building(row, _no_such_building(label_of(row)))
    for label, row in listed.items():
        method = fold(str(row.cells.get("method", "")))
        untouched = not any(entered(typed[label]))
        is_refined = method in {"refined_primary", *spellings(METHOD.spec.choices["refined_primary"])}
        if method in spellings(marks.NOT_THIS_TIME) or (untouched and not is_refined):
            reading.skipped.append(label_of(row))
            continue
        assembly = Assembly(typed[label], partial(place_in, sheets, label_of(row)))
        pk, is_dated = int(label.rpartition("[")[2][:-1]), any(map(row.has, WRITTEN_FOR))
        reading.buildings.append(FilledBuilding(pk, label_of(row), assembly, is_dated))
        reading.problems += assembly.problems


def _no_such_building(label: str) -> Message:
    if not label:
        return Message("This row has values but no building. Choose one from the list.")
    return Message(
        "“%(text)s” is not on the sheet “%(sheet)s”. Choose a building from the list.",
        text=quoted(label),
        sheet=Message(BUILDING.title),
    )


def place_in(sheets: dict[TableLayout, Sheet], label: str, spot: Spot, message: Message) -> Problem:
    sheet, cell = sheets.get(spot.table), ""
    if sheet and spot.row:
        cell = sheet.address(spot.row.position, sheet.places.get(spot.key, sheet.places[_BUILDING]))
    return Problem(
        Message("%(building)s: %(problem)s", building=label, problem=message),
        sheet=sheet.name if sheet else gettext(spot.table.title),
        cell=cell,
        column=spot.table.by_key[spot.key].heading if spot.key else "",
    )
