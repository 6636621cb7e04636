"""A list against the register: what would be added, changed, left as it is and skipped."""

import hashlib
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import starmap
from typing import Any

import numpy as np
import orjson
import shapely

from buildings.batch import values_of
from buildings.importing.matching import Identity, Matcher, identity_of
from buildings.importing.merging import Fact, Listed, Row, fact_to_json, merge, with_facts
from buildings.readers.reading import ListReading
from core.errors import Problem
from core.i18n import Message, noted

_ROWS_AT_A_TIME = 5000
_NO_CHANGES: Mapping[str, tuple[Fact, Fact]] = {}  # shared, since most lines have none
_NOBODY = Identity("", "", "", None)


class Outcome(StrEnum):
    ADDED = "added"
    CHANGED = "changed"
    UNCHANGED = "unchanged"
    SKIPPED = "skipped"
    PROBLEM = "problem"
    DROPPED = "dropped"  # in an earlier edition of the list, but not in this one
    WITHDRAWN = "withdrawn"  # these three tell what a revert did
    RESTORED = "restored"
    KEPT = "kept"


OUTCOME_LABELS = {  # in the order in which a person wants to see them
    Outcome.KEPT: noted("Kept", "import"),
    Outcome.WITHDRAWN: noted("Withdrawn", "import"),
    Outcome.RESTORED: noted("Put back", "import"),
    Outcome.PROBLEM: noted("To check", "import"),
    Outcome.ADDED: noted("Added", "import"),
    Outcome.CHANGED: noted("Changed", "import"),
    Outcome.UNCHANGED: noted("Unchanged", "import"),
    Outcome.SKIPPED: noted("Skipped", "import"),
    Outcome.DROPPED: noted("No longer listed", "import"),
}
LISTED = (Outcome.ADDED, Outcome.CHANGED, Outcome.UNCHANGED)


@dataclass(slots=True)
class Line:
    outcome: Outcome
    row: int | None
    name: str
    building_id: int | None = None
    problem: Problem | None = None
    changes: Mapping[str, tuple[Fact, Fact]] = field(default_factory=lambda: _NO_CHANGES)

    def details(self) -> dict[str, Any]:
        changes = {name: [fact_to_json(fact) for fact in pair] for name, pair in self.changes.items()}
        return ({"problem": self.problem.to_json()} if self.problem else {}) | (
            {"changes": changes} if changes else {}
        )


@dataclass
class Register:
    """Of every building, only what it is known by. Whole rows are read for those that the list names."""

    read_rows: Callable[[list[int]], list[Row]]
    ids: list[int] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    identities: list[Identity] = field(default_factory=list)
    archived_ids: set[int] = field(default_factory=set)


@dataclass
class Plan:
    lines: list[Line] = field(default_factory=list)
    additions: list[int] = field(
        default_factory=list
    )  # positions in the list, in the order of the lines that are ADDED
    updates: list[Row] = field(default_factory=list)  # whole rows

    def of(self, *outcomes: Outcome) -> list[Line]:
        return [line for line in self.lines if line.outcome in outcomes]

    def counts(self) -> dict[str, int]:
        return dict(Counter(line.outcome.value for line in self.lines))

    def digest(self) -> str:
        """Equal for two plans of one file that would write the same."""
        written = [(n.row, n.building_id, n.details()) for n in self.of(Outcome.ADDED, Outcome.CHANGED)]
        return hashlib.sha256(orjson.dumps(written, option=orjson.OPT_SORT_KEYS)).hexdigest()


def listed_rows(reading: ListReading, positions: Sequence[int]) -> Iterator[Listed]:
    """A slice at a time: as dictionaries, a long list would take several times the memory of its columns."""
    for start in range(0, len(positions), _ROWS_AT_A_TIME):
        some = positions[start : start + _ROWS_AT_A_TIME]
        batch = reading.batch.take(np.array(some))
        names = ["geometry", *batch.columns]
        columns = [batch.geometry.tolist(), *starmap(values_of, batch.columns.items())]
        for position, row, *values in zip(some, batch.rows.tolist(), *columns, strict=True):
            yield Listed(
                row,
                {n: v for n, v in zip(names, values, strict=True) if v is not None and v != ""},
                reading.batch.unread.get(position, {}),
                frozenset(name for name, inferred in reading.derived.items() if position in inferred),
                reading.detected.source,
            )


def plan_import(reading: ListReading, register: Register, progress: Callable[[float], None]) -> Plan:
    return _Planner(reading, register).plan(progress)


class _Planner:
    def __init__(self, reading: ListReading, register: Register) -> None:
        self.reading, self.register = reading, register
        self.rows: list[int] = reading.batch.rows.tolist()
        texts = [reading.batch[name].tolist() for name in ("external_id", "name", "address")]
        self.names = [
            name or external_id or address for external_id, name, address in zip(*texts, strict=True)
        ]
        bounds = shapely.bounds(reading.batch.geometry).T
        self.matcher = Matcher(list(map(identity_of, *texts, *bounds)), register.identities)
        self.same_id_and_name: set[int] = set()  # the rows whose Takadai ID and name both match
        self.result = Plan(
            [Line(Outcome.SKIPPED, s.row, s.text, problem=Problem(s.reason)) for s in reading.skipped]
        )

    def plan(self, progress: Callable[[float], None]) -> Plan:
        refused = self._match_by_register_id()
        pairs = self.matcher.match()
        for position, row in enumerate(self.rows):
            if position in pairs:
                continue
            if self.matcher.listed[position] == _NOBODY:
                message = Message("It has no name, id, address or position by which to know it again.")
                self._say(Outcome.SKIPPED, position, message)
            elif position in refused:
                self._say(Outcome.SKIPPED, position, refused[position])
            else:
                self.result.lines.append(Line(Outcome.ADDED, row, self.names[position]))
                self.result.additions.append(position)
        self._compare_matched(progress)
        self._point_out_twins()
        if self.reading.problems:
            names = dict(zip(self.rows, self.names, strict=True))
            self.result.lines += [
                Line(Outcome.PROBLEM, p.row, names.get(p.row or 0, ""), problem=p)
                for p in self.reading.problems
            ]
        self.result.lines.sort(key=lambda line: line.row or 0)
        return self.result

    def _compare_matched(self, progress: Callable[[float], None]) -> None:
        matched = sorted(self.matcher.pairs)
        for start in range(0, len(matched), _ROWS_AT_A_TIME):
            progress(start / len(matched))
            some = matched[start : start + _ROWS_AT_A_TIME]
            ids = [self.register.ids[self.matcher.pairs[position]] for position in some]
            buildings = {building["id"]: building for building in self.register.read_rows(ids)}
            for position, listed, pk in zip(some, listed_rows(self.reading, some), ids, strict=True):
                self._update(position, listed, buildings[pk])

    def _say(
        self, outcome: Outcome, position: int, message: Message, building: Row | None = None, name: str = ""
    ) -> None:
        row = self.rows[position]
        problem = Problem(message, row=row, column=self.reading.detected.columns.get(name, ""), field=name)
        self.result.lines.append(
            Line(outcome, row, self.names[position], building["id"] if building else None, problem)
        )

    def _match_by_register_id(self) -> dict[int, Message]:
        """Returns the rows whose id is another building's, as in an export from another installation."""
        places = {pk: place for place, pk in enumerate(self.register.ids)}
        refused = {}
        for position, building_id in self.reading.register_ids.items():
            if (place := places.get(building_id)) is None:
                continue
            row, stored = self.matcher.listed[position], self.matcher.stored[place]
            same_id = bool(row.external_id) and row.external_id == stored.external_id
            if place not in self.matcher.taken and (same_id or row.agrees_with(stored)):
                self.matcher.pair(position, place)
                if row.name == stored.name:
                    self.same_id_and_name.add(position)
            else:
                refused[position] = Message(
                    "Its Takadai ID belongs to “%(name)s”. If this is a new building, empty that cell.",
                    name=self.register.names[place],
                )
        return refused

    def _update(self, position: int, listed: Listed, building: Row) -> None:
        if building["archived"]:
            self._say(
                Outcome.SKIPPED,
                position,
                Message("The building is archived. Restore it to update it."),
                building,
            )
            return
        # A worklist leaves out what shows a building named after a park to be a building.
        if "kind" in listed.inferred and position in self.same_id_and_name:
            del listed.values["kind"]
        merged = merge(building, listed)
        outcome = Outcome.CHANGED if merged.changes else Outcome.UNCHANGED
        name = str(listed.values.get("name", building["name"]))
        self.result.lines.append(Line(outcome, listed.row, name, building["id"], changes=merged.changes))
        if merged.changes:
            self.result.updates.append(
                with_facts(building, {n: after for n, (_, after) in merged.changes.items()})
            )
        for name, message in merged.remarks:
            self._say(Outcome.PROBLEM, position, message, building, name)
        if _is_renamed(self.matcher.listed[position], self.matcher.stored[self.matcher.pairs[position]]):
            message = Message(
                "By its id this row is “%(name)s”. Check that it is the same building.", name=building["name"]
            )
            self._say(Outcome.PROBLEM, position, message, building, "name")

    def _point_out_twins(self) -> None:
        first_rows: dict[Hashable, int] = {}
        for position, (row, one) in enumerate(zip(self.rows, self.matcher.listed, strict=True)):
            key = one.external_id or (one.name and one.address and (one.name, one.address))
            if key and (first := first_rows.setdefault(key, row)) != row:
                message = Message(
                    "Row %(row)s has the same id, or the same name and address. They count as two buildings.",
                    row=first,
                )
                self._say(Outcome.PROBLEM, position, message)


def _is_renamed(row: Identity, building: Identity) -> bool:
    return bool(row.name and building.name) and row.name != building.name
