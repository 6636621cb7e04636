"""What one hazard scenario says about a number of sites."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any

import numpy as np

from core.arrays import Bools, Floats, Ints


class Reach(IntEnum):
    """How a site's depth was found."""

    NONE = 0  # no value in reach
    FOOTPRINT = 1  # among the cells that share area with the footprint
    NEAR_FOOTPRINT = 2  # the footprint is a blank hole, so among the cells within the radius
    NEAR_POINT = 3
    DECLARED_DRY = 4  # blank, where the importer stated that blank means dry
    NEAR_ROUNDED_POINT = 5  # within the radius and hazard.positions.ROUNDING_M together


class Doubt(IntEnum):
    """Why a site's depth is unknown, where the map might seem to give one. Records store these numbers."""

    NONE = 0
    OUTSIDE_CITY = 1  # outside the city's stated extent, or without one, far from every map's values
    COARSE_POSITION = 2  # the position is rounded too far to place the building
    ZERO_BESIDE_BLANK = 3  # 0 m, but part of the site is on blank cells or off the map
    NO_DEPTH_IN_SHAPE = 4  # in a polygon or cell that the map lists without a readable depth
    LOOKS_LIKE_RANKS = 5  # nobody has said whether the map's whole numbers are ranks or metres
    MAP_MISSES_CITY = 6  # the map meets no building, so it may be misplaced, and its blanks are not dry
    GAPS_IN_MAP = 7  # the blank may be a row that was lost, or part of a cell that is wider than it was read
    TOO_SHALLOW = 8  # the map's unit leaves no depth over 0.5 m, and nobody has confirmed that


@dataclass
class SiteSample:
    """One value a site in each array. NaN is unknown, and a depth of 0 is dry."""

    scenario: str
    scenario_id: int | None  # None without a database
    depth_m: Floats  # the greatest; a class counts as its upper bound, and an open top class as +inf
    depth_lower_m: Floats  # the lower bound of that class, or the depth itself
    water_level_m: Floats  # 基準水位 above the ground, the greatest; +inf for an open top class
    velocity_m_s: Floats  # the greatest
    froude: Floats  # the greatest, cell by cell; NaN if a wet cell in reach has no readable velocity
    arrival_min: Floats  # the earliest
    reach: Ints  # Reach; of 基準水位 where the map has no depths
    cell_longitude: Floats  # the centre of the governing cell, or a point of the governing polygon
    cell_latitude: Floats
    # Doubt. With one, the depth is NaN, or +inf where it may well be greater than another map's.
    doubt: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))

    def __post_init__(self) -> None:
        if not len(self.doubt):
            self.doubt = np.full(len(self.depth_m), Doubt.NONE, dtype=np.int64)

    @property
    def has_value(self) -> Bools:
        """Whether the map has a value in reach, be it only 0 m beside blanks."""
        return np.asarray((self.reach != Reach.NONE) | (self.doubt == Doubt.ZERO_BESIDE_BLANK))

    @property
    def is_wet(self) -> Bools:
        return np.fmax(self.depth_m, self.water_level_m) > 0

    def put(self, where: Bools, part: SiteSample) -> None:
        for name in self._array_names():
            getattr(self, name)[where] = getattr(part, name)

    def take(self, positions: Ints) -> SiteSample:
        arrays: dict[str, Any] = {name: getattr(self, name)[positions] for name in self._array_names()}
        return replace(self, **arrays)

    def _array_names(self) -> list[str]:
        return [name for name, value in vars(self).items() if isinstance(value, np.ndarray)]

    @classmethod
    def joined(cls, parts: Sequence[SiteSample]) -> SiteSample:
        """One scenario's samples of several lists of sites, end to end."""
        names = cls._array_names(parts[0])
        arrays: dict[str, Any] = {n: np.concatenate([getattr(part, n) for part in parts]) for n in names}
        return replace(parts[0], **arrays)

    @classmethod
    def unknown(cls, scenario: str, count: int, scenario_id: int | None = None) -> SiteSample:
        def blank() -> Floats:
            return np.full(count, np.nan)

        return cls(
            scenario=scenario,
            scenario_id=scenario_id,
            depth_m=blank(),
            depth_lower_m=blank(),
            water_level_m=blank(),
            velocity_m_s=blank(),
            froude=blank(),
            arrival_min=blank(),
            reach=np.full(count, Reach.NONE, dtype=np.int64),
            cell_longitude=blank(),
            cell_latitude=blank(),
        )
