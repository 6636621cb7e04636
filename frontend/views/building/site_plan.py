"""A building over the cells of a hazard map, drawn in metres with north up. It needs no WebGL, and prints."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from assessments.explain.primary_site import show_depth
from core.arrays import Floats
from core.display.numbers import show_number
from hazard.layers.frames import metres_per_degree, padded
from hazard.services.drawing import MAX_CELLS_NEAR, cells_near

SIZE = 480  # of the square picture
MARGIN_M = 12.0
LEAST_SIDE_M, GREATEST_SIDE_M = 60.0, 400.0
SCALE_BARS_M = (10, 20, 50, 100)
LABEL_SIDE = 26  # the least room in which a number is legible


@dataclass(frozen=True)
class Cell:
    path: str
    colour: str
    label: str  # empty where there is no room
    x: int
    y: int
    depth: str
    order_m: float
    distance_m: float  # from the building
    position: str
    governs: bool


class SitePlan:
    """`governing` is a point of the cell that set the depth; `radius_m` is 0 unless a search went around."""

    def __init__(
        self, building: BaseGeometry, scenario_id: int, governing: list[float] | None, radius_m: float
    ) -> None:
        west, south, east, north = building.bounds
        self._centre = np.array([(west + east) / 2, (south + north) / 2])
        self._metres = np.array(metres_per_degree(self._centre[1]))
        side_m = max(*(self._metres * (east - west, north - south))) + 2 * (radius_m + MARGIN_M)
        if side_m > GREATEST_SIDE_M and governing:
            self._centre = np.array(governing)
        side_m = min(max(side_m, LEAST_SIDE_M), GREATEST_SIDE_M)
        self._scale = SIZE / side_m
        self._building = self._drawn(building)
        self._governing = self._drawn(shapely.Point(governing)) if governing else None
        self._radius_m = radius_m

        found = cells_near(scenario_id, padded((*self._centre, *self._centre), side_m / 2))
        self.is_water_level: bool = found["is_water_level"]
        self.is_cut_short = len(found["features"]) >= MAX_CELLS_NEAR
        self.cells = [cell for feature in found["features"] if (cell := self._cell(feature))]
        self.scale_bar_m = max(length for length in SCALE_BARS_M if length <= side_m / 4)
        self.scale_bar = round(self.scale_bar_m * self._scale)

    @property
    def outline(self) -> str:
        return _path(self._building.buffer(6) if self._building.geom_type == "Point" else self._building)

    @property
    def search_area(self) -> str:
        return _path(self._building.buffer(self._radius_m * self._scale)) if self._radius_m else ""

    def within_reach(self) -> list[Cell]:
        """The governing cell, then the others that the building or its search area meets, deepest first."""
        reached = (cell for cell in self.cells if cell.governs or cell.distance_m <= self._radius_m)
        return sorted(reached, key=lambda cell: (not cell.governs, -cell.order_m, cell.distance_m))

    def _drawn(self, geometry: BaseGeometry) -> BaseGeometry:
        def to_picture(points: Floats) -> Floats:
            return (points - self._centre) * self._metres * (self._scale, -self._scale) + SIZE / 2

        return shapely.transform(geometry, to_picture)

    def _cell(self, feature: dict[str, Any]) -> Cell | None:
        shape, values = shapely.geometry.shape(feature["geometry"]), feature["properties"]
        if not shape.area:
            return None
        drawn, inside = self._drawn(shape), shape.point_on_surface()
        spot, depth_m = self._drawn(inside).centroid, values["depth_m"]
        label = f"{values['depth_lower_m']:g}+" if depth_m is None else show_number(depth_m)
        is_in_frame = all(LABEL_SIDE / 2 < place < SIZE - LABEL_SIDE / 2 for place in (spot.x, spot.y))
        return Cell(
            path=_path(drawn),
            colour=values["colour"],
            label=label if is_in_frame and drawn.area >= LABEL_SIDE**2 else "",
            x=round(spot.x),
            y=round(spot.y),
            depth=show_depth(values),
            order_m=math.inf if depth_m is None else depth_m,
            distance_m=drawn.distance(self._building) / self._scale,
            position=f"{inside.y:.6f}, {inside.x:.6f}",
            governs=self._governing is not None and drawn.intersects(self._governing),
        )


def _path(area: BaseGeometry) -> str:
    rings = shapely.get_rings(shapely.get_parts(area))
    return "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in ring.coords[:-1]) + "z" for ring in rings)
