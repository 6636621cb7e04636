"""Areas that each have one value or one class, such as those of 国土数値情報 A40."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from core.arrays import Bools, Bounds, Floats, Ints, Objects
from hazard.layers.frames import Frame
from hazard.layers.geometry import OVERLAP_M, SiteShapes, into_frame, padded_boxes, repaired
from hazard.layers.grid import Pairs
from hazard.layers.quantities import BLANK, Bands

_SITES_AT_A_TIME = 20_000
_AROUND_A_CIRCLE = 1.005  # a buffer's 32 sides lie inside its circle


@dataclass
class PolygonLayer:
    polygons: Objects  # valid, in longitude and latitude
    bands: Bands
    bounds: Bounds  # of the whole map, even where only some of its polygons are loaded

    def overlapping(self, sites: SiteShapes, chosen: Bools) -> Iterator[Pairs]:
        for places, own, polygon in self._candidates(sites, chosen, 0):
            footprints = repaired(into_frame(sites.geometries[places], self._frame))
            hit = shapely.intersects(self._in_frame(polygon), footprints[own])
            own, polygon = own[hit], polygon[hit]
            # Shrinking is slow, and needless for a footprint that lies wholly in the polygon.
            hit = shapely.contains(self._in_frame(polygon), footprints[own])
            straddling = np.unique(own[~hit])
            footprints[straddling] = shapely.buffer(footprints[straddling], -OVERLAP_M, join_style="mitre")
            hit[~hit] = shapely.intersects(self._in_frame(polygon[~hit]), footprints[own[~hit]])
            yield places[own[hit]], polygon[hit]

    def within(self, sites: SiteShapes, chosen: Bools, radius_m: float) -> Iterator[Pairs]:
        for places, own, polygon in self._candidates(sites, chosen, radius_m):
            shapes = into_frame(sites.geometries[places], self._frame)
            x, y = shapely.bounds(shapes)[:, :2].T
            unit_m, _ = self._frame.step_lengths_m(x, y, 1, 1)
            radii: Any = radius_m / unit_m[own]  # Shapely takes an array here, although its stubs do not
            hit = shapely.dwithin(self._in_frame(polygon), shapes[own], radii)
            yield places[own[hit]], polygon[hit]

    def reaches_blank(
        self, band: str, sites: SiteShapes, chosen: Bools, radius_m: float | None = None
    ) -> Bools:
        """Whether ground in no polygon with a value is under each footprint, or within the radius."""
        reaches = np.zeros(len(sites), dtype=bool)
        for places, own, polygon in self._candidates(sites, chosen, radius_m or 0):
            areas = repaired(into_frame(sites.geometries[places], self._frame))
            areas = shapely.buffer(areas, radius_m * _AROUND_A_CIRCLE) if radius_m else areas
            has_value = self.bands[band][polygon] != BLANK
            own, shapes = own[has_value], self._in_frame(polygon[has_value])
            is_open = np.bincount(own[shapely.covers(shapes, areas[own])], minlength=len(places)) == 0
            # Each round takes one more polygon from every area, since a site's pairs are consecutive.
            turn = np.arange(len(own)) - np.searchsorted(own, own)
            for number in range(turn.max(initial=-1) + 1):
                pair = (turn == number) & is_open[own]
                areas[own[pair]] = shapely.difference(areas[own[pair]], repaired(shapes[pair]))
            reaches[places[is_open]] = ~shapely.is_empty(shapely.buffer(areas[is_open], -OVERLAP_M))
        return reaches

    def has_values_near(self, boxes: Floats, margin_m: float) -> bool:
        return any(
            self._tree.query(
                shapely.box(*padded_boxes(boxes[start : start + 100], margin_m).T), "intersects"
            ).size
            for start in range(0, len(boxes), 100)
        )

    def covers(self, sites: SiteShapes) -> Bools:
        """Whether each site is wholly within the bounding box."""
        boxes = sites.boxes
        return np.asarray(((boxes[:, :2] >= self.bounds[:2]) & (boxes[:, 2:] <= self.bounds[2:])).all(axis=1))

    def point_of(self, polygon: Ints, geometries: Objects) -> tuple[Floats, Floats]:
        """The polygon's nearest point to each site."""
        links = shapely.shortest_line(self._in_frame(polygon), into_frame(geometries, self._frame))
        x, y = shapely.get_coordinates(links)[::2].T
        return self._frame.to_lonlat(x, y)

    def shapes(self, polygon: Ints) -> Objects:
        return self.polygons[polygon]

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(self.polygons)

    @cached_property
    def _frame(self) -> Frame:
        west, south, east, north = self.bounds
        return Frame.around((west + east) / 2, (south + north) / 2)

    @cached_property
    def _projected(self) -> Objects:
        return np.full(len(self.polygons), None, dtype=object)

    def _in_frame(self, polygon: Ints) -> Objects:
        """Only the polygons near a site are ever projected."""
        new = np.unique(polygon[shapely.is_missing(self._projected[polygon])])
        self._projected[new] = into_frame(self.polygons[new], self._frame)
        shapely.prepare(self._projected[new])
        return self._projected[polygon]

    def _candidates(
        self, sites: SiteShapes, chosen: Bools, margin_m: float
    ) -> Iterator[tuple[Ints, Ints, Ints]]:
        """Some sites; and pairs, whose boxes meet, of a place among those sites and a polygon."""
        every = np.flatnonzero(chosen)
        for start in range(0, len(every), _SITES_AT_A_TIME):
            places = every[start : start + _SITES_AT_A_TIME]
            box, polygon = self._tree.query(shapely.box(*padded_boxes(sites.boxes[places], margin_m).T))
            used, own = np.unique(box, return_inverse=True)
            yield places[used], own, polygon
