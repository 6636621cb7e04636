"""Typed rows as one building's document, with the way back from each of its values to the cell."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from assessments.workbook import layout
from assessments.workbook.layout import BUILDING, CAPACITIES, CURVE, FACES, STOREYS, TableLayout
from assessments.workbook.values import is_empty, quoted, value_of
from core.errors import InputError, Problem
from core.i18n import Message
from core.japanese.text import fold

REQUIRED = Message("This value is required.")
_PREFILLED = ("method", *layout.FROM_REGISTER, *layout.WRITTEN_FOR)


@dataclass(frozen=True, eq=False)
class Row:
    position: int  # where its source shows it
    cells: Mapping[str, str | Message]  # by column key; a Message says why a cell has no usable value

    def has(self, key: str) -> bool:
        cell = self.cells.get(key, "")
        return isinstance(cell, Message) or not is_empty(cell)


@dataclass(frozen=True)
class Spot:
    """A cell, a whole row (no key), or a whole table (no row)."""

    table: TableLayout
    row: Row | None = None
    key: str = ""


Typed = Mapping[TableLayout, Sequence[Row]]  # BUILDING has exactly one row
Placer = Callable[[Spot, Message], Problem]


def entered(typed: Typed) -> Iterator[Spot]:
    """The cells that hold more than what an untouched workbook or form has."""
    for table, rows in typed.items():
        prefilled = _PREFILLED if table is BUILDING else table.naming_keys
        for row in rows:
            yield from (Spot(table, row, key) for key in row.cells if key not in prefilled and row.has(key))


@dataclass
class Assembly:
    """`document` is None if the method is unknown. `problems` are those that the document cannot show."""

    typed: Typed
    place: Placer
    document: dict[str, Any] | None = None
    problems: list[Problem] = field(default_factory=list)
    _spots: dict[str, Spot] = field(default_factory=dict)
    _faulty: set[Spot] = field(default_factory=set)

    def __post_init__(self) -> None:
        [own] = self.typed[BUILDING]
        self._spots["building"] = Spot(BUILDING, own)
        method = self._needed(Spot(BUILDING, own, "method"))
        if method is None:
            return
        self.document = {"foundation": {}} if method == "secondary" else {}
        for column in BUILDING.columns:
            if layout.belongs_to(method, BUILDING, column.key):
                self._take(column.key, Spot(BUILDING, own, column.key))
        if method == "secondary":
            self.document |= {"storeys": [], "faces": []}
            for table in layout.ROW_TABLES:
                self._take_table(table)

    @property
    def leaves_values_out(self) -> bool:
        """Whether something was entered that only the other method reads."""
        method = self.document and self.document["method"]
        return bool(method) and not all(
            layout.belongs_to(str(method), spot.table, spot.key) for spot in entered(self.typed)
        )

    def locate(self, found: Problem) -> Problem:
        """Put a problem of the document at its cell. A cell that could not be read keeps that one problem."""
        path = found.field
        while path and path not in self._spots:
            path = path.rpartition(".")[0]
        spot = self._spots[path or "building"]
        if spot in self._faulty:
            where = self.place(spot, found.message)
            return next(each for each in self.problems if each.place == where.place)
        if not spot.row and path.startswith("faces."):
            face = self._faces[int(path.split(".")[1])].get("name", "")
            return self.place(spot, Message("%(face)s: %(problem)s", face=face, problem=found.message))
        return self.place(spot, found.message)

    @property
    def _faces(self) -> list[dict[str, Any]]:
        return list((self.document or {})["faces"])

    def _refuse(self, spot: Spot, message: Message) -> None:
        if spot not in self._faulty:
            self._faulty.add(spot)
            self.problems.append(self.place(spot, message))

    def _value(self, spot: Spot) -> Any:
        if not (spot.row and spot.row.has(spot.key)):
            return None
        cell = spot.row.cells[spot.key]
        try:
            if isinstance(cell, Message):
                raise InputError(cell)
            return value_of(spot.table.by_key[spot.key], cell)
        except InputError as refusal:
            self._refuse(spot, refusal.problems[0].message)
            return None

    def _needed(self, spot: Spot) -> Any:
        value = self._value(spot)
        if value is None:
            self._refuse(spot, REQUIRED)
        return value

    def _holder(self, path: str) -> tuple[Any, str]:
        *steps, last = path.split(".")
        holder: Any = self.document
        for step in steps:
            holder = holder[int(step)] if step.isdigit() else holder.setdefault(step, {})
        return holder, last

    def _list(self, path: str) -> list[Any]:
        holder, name = self._holder(path)
        return holder.setdefault(name, [])  # type: ignore[no-any-return]

    def _take(self, path: str, spot: Spot) -> None:
        self._spots[path] = spot
        self._spots.setdefault(path.rpartition(".")[0], spot)
        if (value := self._value(spot)) is not None:
            holder, name = self._holder(path)
            holder[name] = value

    def _take_table(self, table: TableLayout) -> None:
        if table.within_face:
            for index in range(len(self._faces)):
                self._spots[f"faces.{index}.{table.path}"] = Spot(table)
                self._list(f"faces.{index}.{table.path}")
        else:
            self._spots[table.path] = Spot(table)
        # A named storey or face must be filled in. Elsewhere, a row with only its names is a spare.
        ignored = () if table in (STOREYS, FACES) else table.naming_keys
        rows = [r for r in self.typed.get(table, ()) if any(r.has(k) for k in r.cells if k not in ignored)]
        for row in self._from_first_up(rows) if table is STOREYS else rows:
            if table is CAPACITIES:
                self._take_capacity(row)
            elif table is CURVE:
                self._take_point(row)
            else:
                self._take_row(table, row)

    def _take_row(self, table: TableLayout, row: Row) -> None:
        positional = ("storey",) if table is STOREYS else ("face",)
        keys, path = [key for key in table.by_key if key not in positional], table.path
        item: dict[str, Any] = {}
        if "face" in table.by_key:
            face = self._face_of(table, row)
            if face is None:
                for key in keys:
                    self._value(Spot(table, row, key))
                return
            if table.within_face:
                path = f"faces.{face}.{path}"
            else:
                item["face"] = self._faces[face]["name"]
        items = self._list(path)
        self._spots[f"{path}.{len(items)}"] = Spot(table, row)
        items.append(item)
        for key in keys:
            self._take(f"{path}.{len(items) - 1}.{key}", Spot(table, row, key))

    def _face_of(self, table: TableLayout, row: Row) -> int | None:
        spot = Spot(table, row, "face")
        if (name := self._needed(spot)) is None:
            return None
        names = [face.get("name", "") for face in self._faces]
        if name in names:
            return names.index(name)
        alike = [index for index, each in enumerate(names) if fold(each) == fold(name)]
        if len(alike) == 1:
            return alike[0]
        self._refuse(spot, Message("There is no face named %(name)s.", name=quoted(name)))
        return None

    def _storey_of(self, table: TableLayout, row: Row, count: int) -> int | None:
        spot = Spot(table, row, "storey")
        number = self._needed(spot)
        if number is not None and number not in range(1, count + 1):
            self._refuse(spot, Message("The storeys are numbered from 1 to %(count)s.", count=count))
            return None
        return number  # type: ignore[no-any-return]

    def _from_first_up(self, rows: list[Row]) -> list[Row]:
        """Engineers often list storeys from the roof down."""
        numbers: dict[Row, int] = {}
        for row in rows:
            number = self._storey_of(STOREYS, row, len(rows))
            if number and number in numbers.values():
                self._refuse(Spot(STOREYS, row, "storey"), Message("This storey is given twice."))
            numbers[row] = number or 0
        return sorted(rows, key=lambda row: numbers[row] or len(rows))

    def _take_capacity(self, row: Row) -> None:
        spot = Spot(CAPACITIES, row, "capacity_kn")
        face, capacity_kn = self._face_of(CAPACITIES, row), self._value(spot)
        number = self._storey_of(CAPACITIES, row, len(self._list("storeys")))
        if face is None or number is None:
            return
        path = f"faces.{face}.{CAPACITIES.path}"
        if self._spots.setdefault(f"{path}.{number - 1}", spot) != spot:
            self._refuse(Spot(CAPACITIES, row, "storey"), Message("This storey is given twice."))
            return
        capacities = self._list(path)
        capacities += [None] * (number - len(capacities))
        capacities[number - 1] = capacity_kn

    def _take_point(self, row: Row) -> None:
        points, spots = self._list(CURVE.path), [Spot(CURVE, row, key) for key in CURVE.by_key]
        self._spots |= {f"{CURVE.path}.{len(points)}.{index}": spot for index, spot in enumerate(spots)}
        points.append([self._needed(spot) for spot in spots])
