"""Buildings' positions and footprints, in the forms that the sampler needs."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from core.arrays import Bools, Bounds, Floats, Ints, Objects
from hazard.layers.frames import Frame, metres_per_degree
from hazard.layers.positions import coarse_boxes, rounded_boxes

OVERLAP_M = 0.001  # a footprint shares area with a cell if it reaches further in than this

_POINT, _POLYGON = shapely.GeometryType.POINT, shapely.GeometryType.POLYGON


def extent_of(geometries: Objects) -> Bounds | None:
    boxes = shapely.bounds(geometries)
    boxes = boxes[np.isfinite(boxes).all(axis=1)]
    if not len(boxes):
        return None
    (west, south), (east, north) = boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)
    return float(west), float(south), float(east), float(north)


def padded_boxes(boxes: Floats, margin_m: float) -> Floats:
    """Boxes of longitude and latitude, each grown by a little more than the margin."""
    east_m, north_m = metres_per_degree(boxes[:, 3])
    margins = (margin_m * 1.01 + 0.01) / np.column_stack([east_m, north_m])
    return np.hstack([boxes[:, :2] - margins, boxes[:, 2:] + margins])


def into_frame(geometries: Objects, frame: Frame) -> Objects:
    return shapely.transform(geometries, lambda points: np.column_stack(frame.from_lonlat(*points.T)))


def out_of_frame(geometries: Objects, frame: Frame) -> Objects:
    return shapely.transform(geometries, lambda points: np.column_stack(frame.to_lonlat(*points.T)))


def repaired(geometries: Objects) -> Objects:
    broken = ~shapely.is_valid(geometries) & ~shapely.is_missing(geometries)
    result = geometries.copy()
    result[broken] = shapely.make_valid(geometries[broken], method="structure")
    return result


def single_parts(geometries: Objects, kind: shapely.GeometryType) -> tuple[Objects, Ints]:
    """The non-empty parts of one kind, and the place of the geometry that each came from."""
    source = np.arange(len(geometries))
    while (shapely.get_type_id(geometries) >= shapely.GeometryType.MULTIPOINT).any():
        geometries, parent = shapely.get_parts(geometries, return_index=True)
        source = source[parent]
    keep = (shapely.get_type_id(geometries) == kind) & ~shapely.is_empty(geometries)
    return geometries[keep], source[keep]


@dataclass
class Outlines:
    """The edges of many sites. A point is an edge with no length."""

    longitude: Floats  # of the vertices
    latitude: Floats
    start: Ints  # each edge's first vertex; edges are in order of site
    end: Ints
    site: Ints
    part: Ints  # the polygon that the edge belongs to, numbered across all sites


class SiteShapes:
    """Points and footprints in longitude and latitude. Some may have no position."""

    def __init__(self, geometries: Objects) -> None:
        self.geometries = np.asarray(geometries, dtype=object)
        self.boxes: Floats = shapely.bounds(self.geometries).reshape(-1, 4)
        self.is_located: Bools = np.asarray(np.isfinite(self.boxes).all(axis=1))
        self.is_footprint: Bools = self.is_located & (shapely.get_dimensions(self.geometries) == 2)
        self._projected: dict[Frame, tuple[Floats, Floats]] = {}

    def __len__(self) -> int:
        return len(self.geometries)

    @cached_property
    def is_coarse(self) -> Bools:
        return coarse_boxes(self.boxes)

    @cached_property
    def is_rounded(self) -> Bools:
        return rounded_boxes(self.boxes)

    def vertices_in(self, frame: Frame) -> tuple[Floats, Floats]:
        if frame not in self._projected:
            self._projected[frame] = frame.from_lonlat(self.outlines.longitude, self.outlines.latitude)
        return self._projected[frame]

    @cached_property
    def outlines(self) -> Outlines:
        rings, ring_site, ring_part = self._rings()
        vertices, ring = shapely.get_coordinates(rings, return_index=True)
        joined = np.flatnonzero(ring[:-1] == ring[1:])
        lone = np.flatnonzero((shapely.get_type_id(rings) == _POINT)[ring])
        start, end = np.concatenate([joined, lone]), np.concatenate([joined + 1, lone])
        order = np.argsort(ring_site[ring[start]], kind="stable")
        start, end = start[order], end[order]
        longitude, latitude = np.ascontiguousarray(vertices.T)
        return Outlines(longitude, latitude, start, end, ring_site[ring[start]], ring_part[ring[start]])

    def _rings(self) -> tuple[Objects, Ints, Ints]:
        """Points and rings. Taking polygons apart is slow, so a plain one stands for its ring."""
        kind = shapely.get_type_id(self.geometries)
        is_plain = (kind == _POINT) | (
            (kind == _POLYGON) & (shapely.get_num_interior_rings(self.geometries) == 0)
        )
        plain, other = np.flatnonzero(self.is_located & is_plain), np.flatnonzero(self.is_located & ~is_plain)
        polygons, polygon_source = single_parts(self.geometries[other], _POLYGON)
        rings, polygon = shapely.get_rings(polygons, return_index=True)
        shapeless = other[~self.is_footprint[other]]
        return (
            np.concatenate([self.geometries[plain], shapely.centroid(self.geometries[shapeless]), rings]),
            np.concatenate([plain, shapeless, other[polygon_source[polygon]]]),
            np.concatenate([plain, shapeless, len(self) + polygon]),
        )
