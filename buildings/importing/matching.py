"""Which registered building each row of a list is. A row number is never an id, nor is a position alone."""

import math
import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from buildings.importing.identities import NEARBY_M, SAME_POINT_M, Identities, Identity, Named
from core.arrays import Bools, Ints
from core.japanese import fold

UNPAIRED = -1

_LARGEST_GROUP_SEARCHED = 200
_COUNTING_NUMBER = re.compile(r"(?:no\.?|第|#)?\d{1,6}(?:\.0|号)?")


class Matcher:
    """Pairs rows with buildings one to one, on the strongest evidence first.

    A row is its position in the list, and a building its position in the register.
    """

    def __init__(self, listed: Named, stored: Named) -> None:
        self.identities = Identities.of(listed, stored)
        self.pairs = np.full(len(listed.centres), UNPAIRED)  # each row's building
        self.taken = np.zeros(len(stored.centres), dtype=bool)
        self._listed_ids = listed.texts["external_id"]

    def sides(self, row: int, building: int) -> tuple[Identity, Identity]:
        return self.identities[row], self.identities[len(self.pairs) + building]

    def pair(self, row: int, building: int) -> None:
        self.pairs[row], self.taken[building] = building, True

    def match(self) -> None:
        known = self.identities
        ids, names, addresses = known.external_id, known.name, known.address
        counts = [np.bincount(side, minlength=ids.max() + 1) for side in np.split(ids, [len(self.pairs)])]
        has_unique_id = (ids > 0) & (np.maximum(*counts)[ids] == 1)

        def on_both(accepts: Callable[[Identity, Identity], bool]) -> Callable[[int, int], bool]:
            return lambda row, building: accepts(*self.sides(row, building))

        self._by((ids > 0) & (names > 0), [ids, names, addresses])
        self._by(ids > 0, [ids, names, addresses], self._same_id)
        place = [names, addresses, known.longitude, known.latitude]
        self._by(known.is_placed, place, on_both(_no_other_id_unless_named))
        self._by((names > 0) & (addresses > 0), [names, addresses])
        self._by(has_unique_id, [ids], self._same_id)
        self._by(names > 0, [names], on_both(_same_place), nearest_m=NEARBY_M)
        self._by((addresses > 0) & (names == 0), [addresses], on_both(_same_place))

    def _same_id(self, row: int, building: int) -> bool:
        """Lists get renumbered, and two lists both start at 1."""
        return _bears_out_a_number(*self.sides(row, building)) or not _COUNTING_NUMBER.fullmatch(
            fold(self._listed_ids[row].as_py())
        )

    def match_former(self, listed: Named, free: Ints, former: Named, buildings: Ints) -> list[int]:
        """Pair free rows with what free buildings were known by before. Returns those rows."""
        second = Matcher(listed, former)
        second.pairs[:] = len(buildings)  # a partner that does not exist keeps a row out
        second.pairs[free] = UNPAIRED
        second.match()
        rows = free[second.pairs[free] != UNPAIRED]
        paired = []
        for row, building in zip(rows.tolist(), buildings[second.pairs[rows]].tolist(), strict=True):
            if not self.taken[building]:
                self.pair(row, building)
                paired.append(row)
        return paired

    def _by(
        self,
        has_key: Bools,
        key: list[NDArray[Any]],
        accepts: Callable[[int, int], bool] = lambda _row, _building: True,
        nearest_m: float = math.inf,
    ) -> None:
        for rows, buildings in self._groups(has_key, key):
            for row, building in self._nearest_first(rows, buildings, nearest_m):
                if self.pairs[row] == UNPAIRED and not self.taken[building] and accepts(row, building):
                    self.pair(row, building)

    def _groups(self, has_key: Bools, key: list[NDArray[Any]]) -> Iterator[tuple[list[int], list[int]]]:
        """The free rows and the free buildings of each key that both sides have, in their own order."""
        count = len(self.pairs)
        is_free = has_key & np.concatenate([self.pairs == UNPAIRED, ~self.taken])
        if not (is_free[:count].any() and is_free[count:].any()):
            return
        free = np.flatnonzero(is_free)
        free = free[np.lexsort([column[free] for column in key])]
        differs = np.logical_or.reduce([np.diff(column[free]) != 0 for column in key])
        starts = np.concatenate([[0], np.flatnonzero(differs) + 1])
        middles, ends = starts + np.add.reduceat(free < count, starts), np.append(starts[1:], len(free))
        shared = (starts < middles) & (middles < ends)
        free[free >= count] -= count
        for start, middle, end in zip(starts[shared], middles[shared], ends[shared], strict=True):
            yield free[start:middle].tolist(), free[middle:end].tolist()

    def _nearest_first(self, rows: list[int], buildings: list[int], limit_m: float) -> list[tuple[int, int]]:
        if len(rows) == len(buildings) == 1 or len(rows) * len(buildings) > _LARGEST_GROUP_SEARCHED**2:
            return list(zip(rows, buildings, strict=False))
        listed = {row: self.identities[row] for row in rows}
        stored = {building: self.identities[len(self.pairs) + building] for building in buildings}
        pairs = [(listed[r].distance_m(stored[b]), r, b) for r in rows for b in buildings]
        ranked = sorted((math.inf if math.isnan(d) else d, r, b) for d, r, b in pairs if not d > limit_m)
        return [(row, building) for _distance, row, building in ranked]


def _bears_out_a_number(row: Identity, building: Identity) -> bool:
    """A neighbour shares an address or lies near, so where both have a name, the name decides."""
    distance_m = row.distance_m(building)
    has_addresses = bool(row.address and building.address)
    if row.name and building.name:
        is_elsewhere = has_addresses and row.address != building.address and distance_m > NEARBY_M
        return row.name == building.name and not is_elsewhere
    if not math.isnan(distance_m):
        return distance_m <= SAME_POINT_M
    if has_addresses:
        return row.address == building.address
    return any(not (side.name or side.address) and math.isnan(side.longitude) for side in (row, building))


def _ids_differ(row: Identity, building: Identity) -> bool:
    return bool(row.external_id and building.external_id) and row.external_id != building.external_id


def _no_other_id_unless_named(row: Identity, building: Identity) -> bool:
    return bool(row.name) or not _ids_differ(row, building)


def _same_place(row: Identity, building: Identity) -> bool:
    """For two of one name whose addresses are absent or differ."""
    distance_m = row.distance_m(building)
    has_two_addresses = bool(row.address and building.address) and row.address != building.address
    if _ids_differ(row, building):
        return False
    return not has_two_addresses if math.isnan(distance_m) else distance_m <= NEARBY_M
