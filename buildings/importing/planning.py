"""A list against the register: what would be added, changed, left as it is and skipped."""

import heapq
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import starmap

import numpy as np
import pyarrow as pa

from buildings.batch import values_of
from buildings.fields import Row
from buildings.importing.identities import NAMING_FIELDS, Named, centres_of
from buildings.importing.matching import UNPAIRED, Matcher
from buildings.importing.merging import Listed, merge
from buildings.importing.plan import Line, Outcome, Plan
from buildings.readers.reading import ListReading
from core.arrays import Bools, Ints
from core.errors import Problem
from core.i18n import Message

_ROWS_AT_A_TIME = 5000
_NOBODY = Message("It has no name, id, address or position by which to know it again.")
_ARCHIVED = Message("The building is archived. Restore it to update it.")


@dataclass
class Register:
    """Of every building, only what it is known by. Whole rows are read for those that the list names."""

    ids: Ints
    is_archived: Bools
    named: Named
    read_rows: Callable[[list[int]], list[Row]]

    def name(self, place: int) -> str:
        return str(self.named.texts["name"][place].as_py())


@dataclass
class Planned:
    plan: Plan
    additions: list[int]  # positions in the list, in the order of the lines that are ADDED
    versions: dict[int, int]  # by id, of each building that is CHANGED, as it was compared


def listed_rows(reading: ListReading, positions: Sequence[int]) -> Iterator[Listed]:
    """A slice at a time: as dictionaries, a long list would take several times the memory of its columns."""
    for start in range(0, len(positions), _ROWS_AT_A_TIME):
        some = positions[start : start + _ROWS_AT_A_TIME]
        batch = reading.part(np.array(some))
        names = ["geometry", *batch.columns]
        columns = [batch.geometry.tolist(), *starmap(values_of, batch.columns.items())]
        for position, row, *values in zip(some, batch.rows.tolist(), *columns, strict=True):
            yield Listed(
                row,
                {n: v for n, v in zip(names, values, strict=True) if v is not None and v != ""},
                reading.facts.unread.get(position, {}),
                frozenset(name for name, inferred in reading.derived.items() if position in inferred),
                reading.detected.source,
            )


def plan_import(reading: ListReading, register: Register, progress: Callable[[float], None]) -> Planned:
    planner = _Planner(reading, register)
    return Planned(Plan(planner.lines(progress)), planner.additions, planner.versions)


class _Planner:
    def __init__(self, reading: ListReading, register: Register) -> None:
        self.reading, self.register, self.rows = reading, register, reading.facts.rows
        blanks = pa.repeat("", len(reading))
        self.texts = {name: pa.chunked_array([reading.texts.get(name, blanks)]) for name in NAMING_FIELDS}
        self.matcher = Matcher(Named(self.texts, centres_of(reading.shapes.bounds())), register.named)
        self.refused = self._match_by_register_id()
        self.matcher.match()
        self.additions: list[int] = []
        self.versions: dict[int, int] = {}

    def lines(self, progress: Callable[[float], None]) -> Iterator[Line]:
        """In the order of the file."""
        skipped = (
            Line(Outcome.SKIPPED, s.row, s.text, problem=Problem(s.reason)) for s in self.reading.skipped
        )
        every_kind = (skipped, self._outcomes(progress), self._twins(), self._problems())
        return iter(heapq.merge(*every_kind, key=lambda line: line.row or 0))

    def _names(self, start: int, count: int) -> list[str]:
        texts = (
            self.texts[name].slice(start, count).to_pylist() for name in ("name", "external_id", "address")
        )
        return [name or external_id or address for name, external_id, address in zip(*texts, strict=True)]

    def _outcomes(self, progress: Callable[[float], None]) -> Iterator[Line]:
        are_nobody = self.matcher.identities.are_nobody(len(self.rows))
        for start in range(0, len(self.rows), _ROWS_AT_A_TIME):
            progress(start / len(self.rows))
            places = self.matcher.pairs[start : start + _ROWS_AT_A_TIME]
            ids = self.register.ids[places[places != UNPAIRED]].tolist()
            buildings = {building["id"]: building for building in self.register.read_rows(ids)} if ids else {}
            matched = listed_rows(self.reading, (start + np.flatnonzero(places != UNPAIRED)).tolist())
            names = self._names(start, len(places))
            for position, (place, name) in enumerate(zip(places.tolist(), names, strict=True), start):
                if place != UNPAIRED:
                    yield from self._compare(position, next(matched), buildings[self.register.ids[place]])
                elif are_nobody[position] or position in self.refused:
                    yield self._line(
                        Outcome.SKIPPED, position, _NOBODY if are_nobody[position] else self.refused[position]
                    )
                else:
                    self.additions.append(position)
                    yield Line(Outcome.ADDED, self.rows.item(position), name)

    def _line(
        self, outcome: Outcome, position: int, message: Message, building: Row | None = None, field: str = ""
    ) -> Line:
        row, (name,) = self.rows.item(position), self._names(position, 1)
        problem = Problem(message, row=row, column=self.reading.detected.columns.get(field, ""), field=field)
        return Line(outcome, row, name, building["id"] if building else None, problem)

    def _match_by_register_id(self) -> dict[int, Message]:
        """Returns the rows whose id is another building's, as in an export from another installation."""
        if not self.reading.register_ids:
            return {}
        places = {pk: place for place, pk in enumerate(self.register.ids.tolist())}
        refused = {}
        for position, building_id in self.reading.register_ids.items():
            if (place := places.get(building_id)) is None:
                continue
            row, stored = self.matcher.sides(position, place)
            same_id = bool(row.external_id) and row.external_id == stored.external_id
            if not self.matcher.taken[place] and (same_id or row.agrees_with(stored)):
                self.matcher.pair(position, place)
            else:
                refused[position] = Message(
                    "Its Takadai ID belongs to “%(name)s”. If this is a new building, empty that cell.",
                    name=self.register.name(place),
                )
        return refused

    def _compare(self, position: int, listed: Listed, building: Row) -> Iterator[Line]:
        if building["archived"]:
            yield self._line(Outcome.SKIPPED, position, _ARCHIVED, building)
            return
        merged = merge(building, listed)
        if merged.changes:
            self.versions[building["id"]] = building["version"]
        outcome = Outcome.CHANGED if merged.changes else Outcome.UNCHANGED
        name = str(listed.values.get("name", building["name"]))
        yield Line(outcome, listed.row, name, building["id"], changes=merged.changes)
        for field, message in merged.remarks:
            yield self._line(Outcome.PROBLEM, position, message, building, field)
        row, stored = self.matcher.sides(position, self.matcher.pairs.item(position))
        if row.name and stored.name and row.name != stored.name:
            message = Message(
                "By its id this row is “%(name)s”. Check that it is the same building.", name=building["name"]
            )
            yield self._line(Outcome.PROBLEM, position, message, building, "name")

    def _twins(self) -> Iterator[Line]:
        firsts = self.matcher.identities.first_twins(len(self.rows))
        for position in np.flatnonzero(firsts != np.arange(len(firsts))).tolist():
            message = Message(
                "Row %(row)s has the same id, or the same name and address. They count as two buildings.",
                row=self.rows.item(firsts[position]),
            )
            yield self._line(Outcome.PROBLEM, position, message)

    def _problems(self) -> Iterator[Line]:
        for problem in self.reading.problems:
            position = int(np.searchsorted(self.rows, problem.row or 0))
            is_read = position < len(self.rows) and self.rows[position] == problem.row
            yield Line(
                Outcome.PROBLEM, problem.row, self._names(position, 1)[0] if is_read else "", problem=problem
            )
