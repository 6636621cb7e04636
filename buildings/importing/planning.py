"""A list against the register: what would be added, changed, left as it is and skipped."""

import hashlib
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

import orjson

from buildings.batch import values_of
from buildings.importing.matching import Identity, Matcher, identities
from buildings.importing.merging import Fact, Listed, Row, fact_to_json, merge, with_facts
from buildings.readers.reading import ListReading
from core.errors import Problem
from core.i18n import Message, noted

_ROWS_BETWEEN_REPORTS = 5000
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
    changes: dict[str, tuple[Fact, Fact]] = field(default_factory=dict)

    def details(self) -> dict[str, Any]:
        changes = {name: [fact_to_json(fact) for fact in pair] for name, pair in self.changes.items()}
        return ({"problem": self.problem.to_json()} if self.problem else {}) | (
            {"changes": changes} if changes else {}
        )


@dataclass
class Plan:
    lines: list[Line] = field(default_factory=list)
    additions: list[Row] = field(default_factory=list)  # in the order of the lines that are ADDED
    updates: list[Row] = field(default_factory=list)  # whole rows

    def of(self, *outcomes: Outcome) -> list[Line]:
        return [line for line in self.lines if line.outcome in outcomes]

    def counts(self) -> dict[str, int]:
        return dict(Counter(line.outcome.value for line in self.lines))

    def digest(self) -> str:
        """Equal for two plans of one file that would write the same."""
        written = [(n.row, n.building_id, n.details()) for n in self.of(Outcome.ADDED, Outcome.CHANGED)]
        return hashlib.sha256(orjson.dumps(written, option=orjson.OPT_SORT_KEYS)).hexdigest()


def listed_rows(reading: ListReading) -> list[Listed]:
    batch = reading.batch
    names = ["geometry", *batch.columns]
    columns = [batch.geometry.tolist(), *(values_of(name, column) for name, column in batch.columns.items())]
    rows = [
        Listed(
            row,
            {n: v for n, v in zip(names, values, strict=True) if v is not None and v != ""},
            batch.unread.get(position, {}),
            source=reading.detected.source,
        )
        for position, (row, *values) in enumerate(zip(batch.rows.tolist(), *columns, strict=True))
    ]
    for name, positions in reading.derived.items():
        for position in positions:
            rows[position].inferred |= {name}
    return rows


def plan_import(
    reading: ListReading, register: Sequence[Row], progress: Callable[[float], None] = lambda _share: None
) -> Plan:
    return _Planner(reading, register).plan(progress)


class _Planner:
    def __init__(self, reading: ListReading, register: Sequence[Row]) -> None:
        self.reading, self.register = reading, register
        self.listed = listed_rows(reading)
        self.matcher = Matcher(identities([listed.values for listed in self.listed]), identities(register))
        self.result = Plan(
            [Line(Outcome.SKIPPED, s.row, s.text, problem=Problem(s.reason)) for s in reading.skipped]
        )

    def plan(self, progress: Callable[[float], None]) -> Plan:
        refused = self._match_by_register_id()
        pairs = self.matcher.match()
        for position, listed in enumerate(self.listed):
            if position % _ROWS_BETWEEN_REPORTS == 0:
                progress(position / len(self.listed))
            if position in pairs:
                self._update(position, pairs[position])
            elif self.matcher.listed[position] == _NOBODY:
                message = Message("It has no name, id, address or position by which to know it again.")
                self._say(Outcome.SKIPPED, listed, message)
            elif position in refused:
                self._say(Outcome.SKIPPED, listed, refused[position])
            else:
                self.result.lines.append(Line(Outcome.ADDED, listed.row, _name_of(listed)))
                self.result.additions.append(listed.as_new_building())
        self._point_out_twins()
        names = {listed.row: _name_of(listed) for listed in self.listed}
        self.result.lines += [
            Line(Outcome.PROBLEM, p.row, names.get(p.row or 0, ""), problem=p) for p in self.reading.problems
        ]
        self.result.lines.sort(key=lambda line: line.row or 0)
        return self.result

    def _say(
        self, outcome: Outcome, listed: Listed, message: Message, building: Row | None = None, name: str = ""
    ) -> None:
        problem = Problem(
            message, row=listed.row, column=self.reading.detected.columns.get(name, ""), field=name
        )
        self.result.lines.append(
            Line(outcome, listed.row, _name_of(listed), building["id"] if building else None, problem)
        )

    def _match_by_register_id(self) -> dict[int, Message]:
        """Returns the rows whose id is another building's, as in an export from another installation."""
        places = {building["id"]: place for place, building in enumerate(self.register)}
        refused = {}
        for position, building_id in self.reading.register_ids.items():
            if (place := places.get(building_id)) is None:
                continue
            row, stored = self.matcher.listed[position], self.matcher.stored[place]
            same_id = bool(row.external_id) and row.external_id == stored.external_id
            if place not in self.matcher.taken and (same_id or row.agrees_with(stored)):
                self.matcher.pair(position, place)
                listed = self.listed[position]
                # A worklist leaves out what shows a building named after a park to be a building.
                if "kind" in listed.inferred and row.name == stored.name:
                    del listed.values["kind"]
            else:
                refused[position] = Message(
                    "Its Takadai ID belongs to “%(name)s”. If this is a new building, empty that cell.",
                    name=self.register[place]["name"],
                )
        return refused

    def _update(self, position: int, place: int) -> None:
        listed, building = self.listed[position], self.register[place]
        if building["archived"]:
            self._say(
                Outcome.SKIPPED,
                listed,
                Message("The building is archived. Restore it to update it."),
                building,
            )
            return
        merged = merge(building, listed)
        outcome = Outcome.CHANGED if merged.changes else Outcome.UNCHANGED
        name = _name_of(listed) if "name" in listed.values else building["name"]
        self.result.lines.append(Line(outcome, listed.row, name, building["id"], changes=merged.changes))
        if merged.changes:
            self.result.updates.append(
                with_facts(building, {n: after for n, (_, after) in merged.changes.items()})
            )
        for name, message in merged.remarks:
            self._say(Outcome.PROBLEM, listed, message, building, name)
        if _is_renamed(self.matcher.listed[position], self.matcher.stored[place]):
            message = Message(
                "By its id this row is “%(name)s”. Check that it is the same building.", name=building["name"]
            )
            self._say(Outcome.PROBLEM, listed, message, building, "name")

    def _point_out_twins(self) -> None:
        first_rows: dict[tuple[str, ...], int] = {}
        for listed, one in zip(self.listed, self.matcher.listed, strict=True):
            key = (one.external_id,) if one.external_id else (one.name, one.address)
            if all(key) and (first := first_rows.setdefault(key, listed.row)) != listed.row:
                message = Message(
                    "Row %(row)s has the same id, or the same name and address. They count as two buildings.",
                    row=first,
                )
                self._say(Outcome.PROBLEM, listed, message)


def _name_of(listed: Listed) -> str:
    return str(
        listed.values.get("name") or listed.values.get("external_id") or listed.values.get("address", "")
    )


def _is_renamed(row: Identity, building: Identity) -> bool:
    return bool(row.name and building.name) and row.name != building.name
