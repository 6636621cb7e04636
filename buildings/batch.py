"""Many buildings as columns: what a reader gives, and what the screening takes."""

from __future__ import annotations

import datetime
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from buildings.fields import ESTIMATING_SOURCES, FIELDS
from core.arrays import Bools, Ints, Objects


def column_of(name: str, values: Iterable[Any]) -> NDArray[Any]:
    """Python values as a field's column, where unknown is "", NaT or NaN. A flag is 1 or 0."""
    match FIELDS[name].type:
        case "text" | "choice":
            return np.array([value or "" for value in values], dtype=object)
        case "date":
            return np.array(list(values), dtype="datetime64[D]")
        case _:
            return np.array(list(values), dtype=np.float64)


def values_of(name: str, column: NDArray[Any]) -> list[str | float | bool | datetime.date | None]:
    """A column as the Python values that the register stores."""
    convert = {"number": float, "integer": int, "flag": bool}.get(FIELDS[name].type)
    values: list[Any] = column.tolist()
    return [convert(value) if value == value else None for value in values] if convert else values


@dataclass
class BuildingBatch:
    rows: Ints  # each building's place in its file, or its id in the register
    geometry: Objects  # Point, Polygon or MultiPolygon in longitude and latitude, or None
    columns: dict[str, NDArray[Any]]  # only the fields that the source has
    unread: dict[int, dict[str, str]] = field(default_factory=dict)  # position → field → unreadable text
    sources: Objects | None = None  # each building's field → a key of SOURCES; None if all is from a list

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, name: str) -> NDArray[Any]:
        """A field's column, all unknown if the source lacks it."""
        if name in self.columns:
            return self.columns[name]
        return np.repeat(column_of(name, [None]), len(self))

    def unread_in(self, name: str) -> list[int]:
        """The positions where a field's cell could not be read."""
        return [position for position, texts in self.unread.items() if name in texts]

    def is_known(self, name: str) -> Bools:
        """Where a field, or "geometry", has a value."""
        if name == "geometry":
            return np.fromiter((shape is not None for shape in self.geometry), bool, len(self))
        column = self[name]
        known: Bools = column != "" if column.dtype == object else ~np.isnan(column)
        return known

    def is_estimate(self, name: str) -> Bools:
        """Where the value came from PLATEAU or an outline layer, not from a list or a person."""
        return self._comes_from(name, ESTIMATING_SOURCES)

    def is_entered(self, name: str) -> Bools:
        """Where a person typed the value."""
        return self._comes_from(name, ("entered",))

    def _comes_from(self, name: str, wanted: Collection[str]) -> Bools:
        if self.sources is None:
            return np.zeros(len(self), dtype=bool)
        found = np.array([sources.get(name) in wanted for sources in self.sources.tolist()], dtype=bool)
        return found & self.is_known(name) if found.any() else found

    @classmethod
    def from_dicts(cls, buildings: Sequence[Mapping[str, Any]]) -> BuildingBatch:
        """From field values, with an optional "geometry", "row" and "sources"."""
        geometry = np.empty(len(buildings), dtype=object)
        geometry[:] = [building.get("geometry") for building in buildings]
        rows = [building.get("row", place) for place, building in enumerate(buildings, 1)]
        present: set[str] = set().union(*buildings)
        columns = {n: column_of(n, [b.get(n) for b in buildings]) for n in FIELDS if n in present}
        sources = None
        if "sources" in present:
            sources = np.fromiter((b.get("sources") or {} for b in buildings), object, len(buildings))
        return cls(np.array(rows, dtype=np.int64), geometry, columns, sources=sources)

    def take(self, positions: Ints) -> BuildingBatch:
        unread = {new: self.unread[old] for new, old in enumerate(positions.tolist()) if old in self.unread}
        columns = {name: column[positions] for name, column in self.columns.items()}
        sources = None if self.sources is None else self.sources[positions]
        return BuildingBatch(self.rows[positions], self.geometry[positions], columns, unread, sources)
