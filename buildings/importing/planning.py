"""A list against the register: what would be added, changed, left as it is and skipped."""

import heapq
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import starmap

import numpy as np
import pyarrow as pa

from buildings.batch import values_of
from buildings.fields import DEPTH_FIELDS, Row
from buildings.importing.identities import NAMING_FIELDS, Named, centres_of
from buildings.importing.matching import UNPAIRED, Matcher
from buildings.importing.merging import Listed, merge
from buildings.importing.plan import Line, Outcome, Plan
from buildings.importing.renames import are_two_blocks, at_one_place, is_renamed
from buildings.importing.withdrawals import WITHDRAWABLE
from buildings.readers.reading import ListReading
from core.arrays import Bools, Ints
from core.batches import batched
from core.errors import Problem
from core.i18n import Message

_ROWS_AT_A_TIME = 5000
_FEWEST_ROWS_OF_AN_UNUSED_COLUMN = 3
_NOBODY = Message("It has no name, id, address or position by which to know it again.")
_ARCHIVED = Message("The building is archived. Restore it to update it.")


@dataclass
class Register:
    """Of every building, only what it is known by. Whole rows are read for those that the list names."""

    ids: Ints
    is_archived: Bools
    named: Named
    read_rows: Callable[[list[int]], list[Row]]
    # For some buildings' ids: what they were known by before, and which values this list gave them.
    read_former: Callable[[list[int]], tuple[Ints, Named]] | None = None
    read_own_fields: Callable[[list[int]], Mapping[int, set[str]]] = lambda _ids: {}

    def name(self, place: int) -> str:
        return str(self.named.texts["name"][place].as_py())


@dataclass
class Planned:
    plan: Plan
    additions: list[int]  # positions in the list, in the order of the lines that are ADDED
    versions: dict[int, int]  # by id, of each building that is CHANGED, as it was compared
    blanks_passed_over: Counter[str] = field(default_factory=Counter)  # by field, over imported values


def listed_rows(reading: ListReading, positions: Sequence[int]) -> Iterator[Listed]:
    """A slice at a time: as dictionaries, a long list would take several times the memory of its columns."""
    has_positions = bool(reading.detected.columns.keys() & {"latitude", "x", "position", "outline"})
    mapped = {*reading.detected.columns, *(["geometry"] if has_positions else [])}
    blankable = WITHDRAWABLE & (mapped | set(DEPTH_FIELDS) if "depth_m" in mapped else mapped)
    unknowns = {name: where for name, where in reading.declared_unknown.items() if where}
    if "depth_m" in unknowns:
        unknowns["depth_lower_m"] = unknowns["depth_m"]
    for start in range(0, len(positions), _ROWS_AT_A_TIME):
        some = positions[start : start + _ROWS_AT_A_TIME]
        batch = reading.part(np.array(some))
        names = ["geometry", *batch.columns]
        columns = [batch.geometry.tolist(), *starmap(values_of, batch.columns.items())]
        sources = [{}] * len(some) if batch.sources is None else batch.sources.tolist()
        for position, row, estimates, *values in zip(
            some, batch.rows.tolist(), sources, *columns, strict=True
        ):
            yield Listed(
                row,
                {n: v for n, v in zip(names, values, strict=True) if v is not None and v != ""},
                reading.facts.unread.get(position, {}),
                frozenset(name for name, inferred in reading.derived.items() if position in inferred),
                reading.detected.source,
                blankable,
                frozenset(name for name, where in unknowns.items() if position in where),
                "register_id" in mapped,
                estimates,
            )


def unused_columns(reading: ListReading) -> set[str]:
    """Fields that are empty from top to bottom, as in a template that was filled in for other fields."""
    if len(reading) < _FEWEST_ROWS_OF_AN_UNUSED_COLUMN:
        return set()
    facts = reading.facts
    empty = {
        name
        for name in facts.columns
        if not (facts.is_known(name).any() or reading.declared_unknown.get(name) or facts.unread_in(name))
    }
    empty -= set(DEPTH_FIELDS) if facts.is_known("depth_lower_m").any() else set()
    empty |= {"depth_lower_m"} if "depth_m" in empty else set()
    return empty | ({"geometry"} if reading.shapes.is_missing.all() else set())


def plan_import(reading: ListReading, register: Register, progress: Callable[[float], None]) -> Planned:
    planner = _Planner(reading, register)
    plan = Plan(planner.lines(progress))
    return Planned(plan, planner.additions, planner.versions, planner.blanks_passed_over)


class _Planner:
    def __init__(self, reading: ListReading, register: Register) -> None:
        self.reading, self.register, self.rows = reading, register, reading.facts.rows
        blanks = pa.repeat("", len(reading))
        self.texts = {name: pa.chunked_array([reading.texts.get(name, blanks)]) for name in NAMING_FIELDS}
        listed = Named(self.texts, centres_of(reading.shapes.bounds()))
        self.matcher = Matcher(listed, register.named)
        self.refused = self._match_by_register_id()
        self.matcher.match()
        self.known_from_before = self._match_by_former_identity(listed)
        self.renamed: set[int] = set()
        self.lookalikes: dict[int, Message] = {}  # for rows that are added, yet may be registered already
        self._match_renamed()
        self._note_numbers_in_use()
        self.blanks_passed_over: Counter[str] = Counter()
        self.unused_columns = unused_columns(reading)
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
            matched = list(listed_rows(self.reading, (start + np.flatnonzero(places != UNPAIRED)).tolist()))
            asked = [
                pk for pk, row in zip(ids, matched, strict=True) if row.may_correct_itself(buildings[pk])
            ]
            own = self.register.read_own_fields(asked) if asked else {}
            pairs = zip(ids, matched, strict=True)
            names = self._names(start, len(places))
            for position, (place, name) in enumerate(zip(places.tolist(), names, strict=True), start):
                if place != UNPAIRED:
                    pk, listed = next(pairs)
                    yield from self._compare(position, listed, buildings[pk], own.get(pk, set()))
                elif are_nobody[position] or position in self.refused:
                    yield self._line(
                        Outcome.SKIPPED, position, _NOBODY if are_nobody[position] else self.refused[position]
                    )
                else:
                    self.additions.append(position)
                    yield Line(Outcome.ADDED, self.rows.item(position), name)
                    if position in self.lookalikes:
                        yield self._line(Outcome.PROBLEM, position, self.lookalikes[position], field="name")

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

    def _free(self) -> tuple[Ints, Ints]:
        """The rows and the buildings that have no partner yet."""
        is_free = self.matcher.pairs == UNPAIRED
        is_free[list(self.refused)] = False
        return np.flatnonzero(is_free), np.flatnonzero(~self.matcher.taken)

    def _match_by_former_identity(self, listed: Named) -> set[int]:
        """Someone corrected a name or a position in the register, and the list still has the old one."""
        rows, places = self._free()
        if not (len(rows) and len(places) and self.register.read_former):
            return set()
        ids, former = self.register.read_former(self.register.ids[places].tolist())
        if not len(ids):
            return set()
        order = np.argsort(self.register.ids)
        buildings = order[np.searchsorted(self.register.ids, ids, sorter=order)]
        return set(self.matcher.match_former(listed, rows, former, buildings))

    def _match_renamed(self) -> None:
        """The list has corrected a name."""
        (rows, places), count = self._free(), len(self.rows)
        places = places[~self.register.is_archived[places]]
        if not (len(rows) and len(places)):
            return
        found = [
            (row, place - count, is_sole)
            for row, place, is_sole in at_one_place(self.matcher.identities, rows, places + count)
            if not are_two_blocks(self._names(row, 1)[0], self.register.name(place - count))
        ]
        for some in batched(found, _ROWS_AT_A_TIME):
            stored = self.register.read_rows([self.register.ids.item(place) for _row, place, _sole in some])
            buildings = {building["id"]: building for building in stored}
            listed = listed_rows(self.reading, [row for row, _place, _sole in some])
            for (row, place, is_sole), one in zip(some, listed, strict=True):
                if is_sole and is_renamed(one.values, buildings[self.register.ids.item(place)]):
                    self.matcher.pair(row, place)
                    self.renamed.add(row)
                else:
                    self.lookalikes[row] = Message(
                        "“%(name)s” is registered at the same place, and this row is added beside it. If "
                        "they are one building, correct the name on its page before you import.",
                        name=self.register.name(place),
                    )

    def _note_numbers_in_use(self) -> None:
        (rows, places), ids = self._free(), self.matcher.identities.external_id
        stored = ids[len(self.rows) + places]
        rows = rows[(ids[rows] > 0) & np.isin(ids[rows], stored)]
        holders = dict(zip(stored.tolist(), places.tolist(), strict=True)) if len(rows) else {}
        for row in rows.tolist():
            message = Message(
                "“%(name)s” has the same number, but seems to be another building, so this row is added. If "
                "they are one building, correct the name on its page before you import.",
                name=self.register.name(holders[ids.item(row)]),
            )
            self.lookalikes.setdefault(row, message)

    def _compare(self, position: int, listed: Listed, building: Row, own: set[str]) -> Iterator[Line]:
        if building["archived"]:
            yield self._line(Outcome.SKIPPED, position, _ARCHIVED, building)
            return
        merged = merge(building, listed, own - self.unused_columns)
        self.blanks_passed_over.update(merged.blanks_passed_over)
        if merged.changes:
            self.versions[building["id"]] = building["version"]
        outcome = Outcome.CHANGED if merged.changes else Outcome.UNCHANGED
        name = str(listed.values.get("name", building["name"]))
        yield Line(outcome, listed.row, name, building["id"], changes=merged.changes)
        for about, message in merged.remarks:
            yield self._line(Outcome.PROBLEM, position, message, building, about)
        row, stored = self.matcher.sides(position, self.matcher.pairs.item(position))
        if position in self.renamed:
            message = Message(
                "By its place this row is “%(name)s” under a new name. Check that it is the same building.",
                name=building["name"],
            )
            yield self._line(Outcome.PROBLEM, position, message, building, "name")
        elif position in self.known_from_before:
            if row.name != stored.name and building["sources"].get("name") != "entered":
                message = Message(
                    "This row has what “%(name)s” was known by before. Check that it is the same building.",
                    name=building["name"],
                )
                yield self._line(Outcome.PROBLEM, position, message, building, "name")
        elif row.name and stored.name and row.name != stored.name:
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
