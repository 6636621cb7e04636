"""Which registered building each row of a list is. A row number is never an id, nor is a position alone."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass

from core.japanese import fold
from core.japanese.text import with_digits

NEARBY_M = 100.0  # listed positions of one building differ by tens of metres

_METRES_PER_DEGREE = 111_000.0
_LARGEST_GROUP_SEARCHED = 200
_PREFECTURE = re.compile(r"^(?:〒?\d{3}-\d{4})?(?:東京都|北海道|(?:京都|大阪)府|.{2,3}県)?")
_BLOCK_NUMBER = re.compile(r"(?<=\d)(?:丁目|番地の?|番の?|号|の|ー)")
_COUNTING_NUMBER = re.compile(r"[1-9]\d{0,5}|0")


@dataclass(frozen=True, slots=True)
class Identity:
    external_id: str
    name: str
    address: str
    centre: tuple[float, float] | None

    def distance_m(self, other: "Identity") -> float:
        """NaN unless both have a position."""
        if not (self.centre and other.centre):
            return math.nan
        east = (self.centre[0] - other.centre[0]) * math.cos(math.radians(self.centre[1]))
        return math.hypot(east, self.centre[1] - other.centre[1]) * _METRES_PER_DEGREE

    def agrees_with(self, other: "Identity") -> bool:
        """Whether anything but an id says that the two are one building, or nothing speaks against it."""
        distance_m = self.distance_m(other)
        signs = [a == b for a, b in ((self.name, other.name), (self.address, other.address)) if a and b]
        signs += [] if math.isnan(distance_m) else [distance_m <= NEARBY_M]
        return any(signs) or not signs


def address_key(address: str) -> str:
    """架空市浜町二丁目3番4号 and 高知県架空市浜町2-3-4 are one address."""
    return _BLOCK_NUMBER.sub("-", with_digits(_PREFECTURE.sub("", fold(address)))).rstrip("-")


def identity_of(
    external_id: str, name: str, address: str, west: float, south: float, east: float, north: float
) -> Identity:
    """The bounds are NaN without a position."""
    centre = None if math.isnan(west) else (float(west + east) / 2, float(south + north) / 2)
    return Identity(fold(external_id), fold(name), address_key(address), centre)


class Matcher:
    """Pairs rows with buildings one to one, on the strongest evidence first."""

    def __init__(self, listed: Sequence[Identity], stored: Sequence[Identity]) -> None:
        self.listed, self.stored = listed, stored
        self.pairs: dict[int, int] = {}  # position in the list → position in the register
        self.taken: set[int] = set()

    def pair(self, row: int, building: int) -> None:
        self.pairs[row] = building
        self.taken.add(building)

    def match(self) -> dict[int, int]:
        if not self.stored:
            return self.pairs
        counts = [Counter(one.external_id for one in side) for side in (self.listed, self.stored)]

        def unique_id(one: Identity) -> str:
            return one.external_id if max(count[one.external_id] for count in counts) == 1 else ""

        def same_id(row: Identity, building: Identity) -> bool:
            # Lists get renumbered, and two lists both start at 1.
            return row.agrees_with(building) or not _COUNTING_NUMBER.fullmatch(row.external_id)

        self._by(lambda one: one.external_id and (one.external_id, one.name, one.address))
        self._by(lambda one: one.centre and (one.name, one.address, one.centre), _no_other_id_unless_named)
        self._by(lambda one: one.name and one.address and (one.name, one.address))
        self._by(unique_id, same_id)
        self._by(lambda one: one.name, _same_place, nearest_m=NEARBY_M)
        self._by(lambda one: one.address and not one.name and one.address, _same_place)
        return self.pairs

    def _by(
        self,
        key: Callable[[Identity], Hashable],
        accepts: Callable[[Identity, Identity], bool] = lambda _row, _building: True,
        nearest_m: float = math.inf,
    ) -> None:
        if len(self.pairs) in (len(self.listed), len(self.stored)):
            return
        rows, buildings = _groups(self.listed, self.pairs, key), _groups(self.stored, self.taken, key)
        for shared in rows.keys() & buildings.keys():
            for row, building in self._nearest_first(rows[shared], buildings[shared], nearest_m):
                is_free = row not in self.pairs and building not in self.taken
                if is_free and accepts(self.listed[row], self.stored[building]):
                    self.pair(row, building)

    def _nearest_first(self, rows: list[int], buildings: list[int], limit_m: float) -> list[tuple[int, int]]:
        if len(rows) == len(buildings) == 1 or len(rows) * len(buildings) > _LARGEST_GROUP_SEARCHED**2:
            return list(zip(rows, buildings, strict=False))
        pairs = [(self.listed[r].distance_m(self.stored[b]), r, b) for r in rows for b in buildings]
        ranked = sorted((math.inf if math.isnan(d) else d, r, b) for d, r, b in pairs if not d > limit_m)
        return [(row, building) for _distance, row, building in ranked]


def _groups(
    side: Sequence[Identity], done: Mapping[int, int] | set[int], key: Callable[[Identity], Hashable]
) -> dict[Hashable, list[int]]:
    groups = defaultdict(list)
    for position, one in enumerate(side):
        if position not in done and (value := key(one)):
            groups[value].append(position)
    return groups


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
