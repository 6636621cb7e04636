"""The workbook's tables as a page. It holds only text, which is assembled just as a workbook's is."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from assessments.workbook.assembly import Assembly, Row, Spot, Typed, entered
from assessments.workbook.flattening import Rows
from assessments.workbook.layout import (
    BUILDING,
    GROUPS,
    MODELS,
    ROW_TABLES,
    Column,
    Group,
    TableLayout,
    belongs_to,
)
from core.errors import Problem
from core.i18n import Message
from core.i18n import gettext as _

NEW_ROW = "ROW"  # stands for the number in the row that the script copies
_CELL_NAME = re.compile(r"([a-z_]+)-(\d{1,6})-([a-z0-9_]+)")
# The page's parts, by the keys of their groups and tables. The last ones are folded until they are needed.
_OPEN_PARTS = (
    *("general", "refined_primary", "storeys", "faces", "bands", "capacities"),
    *("foundation", "statements", "reasons", "written_for", "engineer"),
)


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _name(table: TableLayout, position: int | str, key: str) -> str:
    return f"{table.key}-{position}-{key}" if table.path else key


@dataclass(frozen=True)
class Input:
    column: Column
    name: str
    value: str
    errors: list[str]
    label: str

    @property
    def options(self) -> list[tuple[str, str]]:
        """A pasted word that is no option is kept as one, so that it can be seen and corrected."""
        options = {_text(value): label for value, label in self.column.options.items()}
        return list((options if self.value in ("", *options) else options | {self.value: self.value}).items())


@dataclass(frozen=True)
class ShownTable:
    table: TableLayout
    rows: list[list[Input]]
    new_row: list[Input]
    errors: list[str]


@dataclass
class Part:
    """A card of the page: a group's values, with the tables that belong to it."""

    key: str
    title: str
    lead: str
    methods: list[str]
    inputs: list[Input] = field(default_factory=list)
    tables: list[ShownTable] = field(default_factory=list)
    is_in_use: bool = False

    @property
    def folds(self) -> bool:
        return self.key not in _OPEN_PARTS

    @property
    def has_errors(self) -> bool:
        cells = (cell for table in self.tables for row in table.rows for cell in row)
        return any(each.errors for each in (*self.inputs, *cells)) or any(t.errors for t in self.tables)


def typed_rows(rows: Rows) -> Typed:
    return {
        table: [Row(n, {key: _text(value) for key, value in row.items()}) for n, row in enumerate(found)]
        for table, found in rows.items()
    }


def posted_rows(data: Mapping[str, Any], own: TableLayout, tables: Iterable[TableLayout]) -> Typed:
    """Rows are numbered afresh, in the order in which the page had them."""
    found: dict[str, dict[str, dict[str, str]]] = defaultdict(lambda: defaultdict(dict))
    for match in filter(None, map(_CELL_NAME.fullmatch, data)):
        found[match[1]][match[2]][match[3]] = data[match[0]]
    typed = {own: [Row(0, {key: data.get(key, "") for key in own.by_key})]}
    for table in tables:
        rows = enumerate(found[table.key].values())
        typed[table] = [Row(n, {key: row.get(key, "") for key in table.by_key}) for n, row in rows]
    return typed


class CaseForm:
    def __init__(self, typed: Typed, roots_wanted: Collection[str] = ()) -> None:
        self.typed, self.roots_wanted = typed, roots_wanted
        self._errors: dict[str, list[str]] = defaultdict(list)
        self._labels: dict[str, str] = {}

    @classmethod
    def starting_from(cls, rows: Rows, roots_wanted: Collection[str]) -> "CaseForm":
        return cls(typed_rows(rows), roots_wanted)

    @classmethod
    def posted(cls, data: Mapping[str, Any]) -> "CaseForm":
        return cls(posted_rows(data, BUILDING, ROW_TABLES))

    def assembly(self) -> Assembly:
        return Assembly(self.typed, self._place)

    def add_problems(self, problems: Iterable[Problem]) -> None:
        for found in dict.fromkeys(problems):
            is_placed = found.field in self._labels
            self._errors[found.field if is_placed else ""].append(str(found.message if is_placed else found))

    @property
    def summary(self) -> list[tuple[str, str, str]]:
        """Each error, with the name and the label of its place, if it has one."""
        return [
            (name, self._labels.get(name, ""), e) for name, errors in self._errors.items() for e in errors
        ]

    def _place(self, spot: Spot, message: Message) -> Problem:
        table, name, label = spot.table, f"table-{spot.table.key}", _(spot.table.title)
        if spot.row:
            column = table.by_key[spot.key] if spot.key else table.columns[0]
            name, label = _name(table, spot.row.position, column.key), column.heading
            if table.path:
                label = _cell_label(table, spot.row.position + 1, column)
        self._labels[name] = label
        return Problem(message, field=name)

    def parts(self) -> list[Part]:
        in_use = {spot.key.partition(".")[0] for spot in entered(self.typed) if spot.table is BUILDING}
        in_use |= {spot.table.root for spot in entered(self.typed)} | set(self.roots_wanted)
        parts = {group.key: self._part_of(group) for group in GROUPS}
        for table in ROW_TABLES:
            key = "foundation" if table.key == "pile_rows" else table.root
            key = table.key if key == "faces" else key
            part = parts.setdefault(key, Part(key, table.title, "", ["secondary"]))
            part.tables.append(self._shown(table))
        for part in parts.values():
            part.is_in_use = part.key in in_use
        return [*(parts.pop(key) for key in _OPEN_PARTS), *parts.values()]

    def _part_of(self, group: Group) -> Part:
        [own] = self.typed[BUILDING]
        methods = [m for m in MODELS if any(belongs_to(m, BUILDING, column.key) for column in group.columns)]
        inputs = [self._input(column, column.key, own, column.heading) for column in group.columns]
        return Part(group.key, group.title, group.lead, methods, inputs)

    def _input(self, column: Column, name: str, row: Row, label: str) -> Input:
        return Input(column, name, str(row.cells.get(column.key, "")), self._errors.get(name, []), label)

    def _shown(self, table: TableLayout) -> ShownTable:
        def inputs(row: Row, position: int | str, number: int | str) -> Iterator[Input]:
            for column in table.columns:
                name = _name(table, position, column.key)
                yield self._input(column, name, row, _cell_label(table, number, column))

        rows = [
            list(inputs(row, row.position, row.position + 1)) for row in self.typed[table] or [Row(0, {})]
        ]
        errors = self._errors.get(f"table-{table.key}", [])
        return ShownTable(table, rows, list(inputs(Row(0, {}), NEW_ROW, NEW_ROW)), errors)


def _cell_label(table: TableLayout, number: int | str, column: Column) -> str:
    words = {"table": _(table.title), "number": number, "column": column.heading}
    return _("%(table)s, row %(number)s, %(column)s") % words
