"""Coast and river lines, and each building's distance from the nearest."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely

from core.arrays import Bools, Bounds, Floats, Ints, Objects
from core.errors import Problem
from core.i18n import Message
from hazard.layers.frames import Frame, gap_m, ground_distance_m
from hazard.layers.geometry import SiteShapes, extent_of, into_frame, single_parts
from hazard.layers.hazard_map import Detected
from hazard.layers.options import DEFAULT_RIVER_WIDTH_M
from hazard.layers.positions import ROUNDING_M
from hazard.layers.spans import expand
from hazard.readers import check_file
from hazard.readers.source import Source
from hazard.readers.vector import feature_layers, in_lonlat

# Further from every line than this, the lines are of another place and say nothing about a building.
FARTHEST_SHORE_M = 30_000.0
# Short pieces and a narrow tree halve the search for the nearest line.
_PIECE_EDGES, _TREE_BRANCHES = 16, 4
RIVER_WIDTH = "river_width_m"  # the code of the warning that a stated width answers
_RIVER = re.compile(
    r"w05|河川|河道|流路|水系|川名|川(\.\w+)?$|中心線|kasen|rvrcl|river|stream|waterway", re.IGNORECASE
)
_ASSUMED_WIDTH = Message(
    "These lines may run down the middle of their rivers, so each river is taken to be %(metres)s m "
    "wide. Give the width of the widest river near the buildings, or 0 if the lines are banks.",
    metres=round(DEFAULT_RIVER_WIDTH_M),
)


@dataclass
class ShoreLines:
    lines: Objects  # in longitude and latitude
    bounds: Bounds
    warnings: list[Problem]
    detected: Detected
    river_width_m: float = 0  # half of it is taken off every distance to these lines
    width_is_assumed: bool = False

    def with_width(self, river_width_m: float) -> ShoreLines:
        warnings = [warning for warning in self.warnings if warning.code != RIVER_WIDTH]
        return replace(self, river_width_m=river_width_m, width_is_assumed=False, warnings=warnings)


class LinesOfAWidth(NamedTuple):
    lines: Objects
    river_width_m: float = 0
    width_is_assumed: bool = False


@dataclass
class ShoreDistances:
    """One value a site in each array. NaN is unknown."""

    distance_m: Floats  # to the water: `to_line_m` less half the river's width, and less any rounding
    to_line_m: Floats
    river_width_m: Floats  # of the line that governs; 0 for a coast or a bank
    width_is_assumed: Bools

    def take(self, positions: Ints) -> ShoreDistances:
        return ShoreDistances(**{name: values[positions] for name, values in vars(self).items()})

    def put(self, positions: Ints, part: ShoreDistances) -> None:
        for name, values in vars(self).items():
            values[positions] = getattr(part, name)

    @classmethod
    def unknown(cls, count: int) -> ShoreDistances:
        return cls(
            np.full(count, np.nan), np.full(count, np.nan), np.zeros(count), np.zeros(count, dtype=bool)
        )


def names_a_river(names: Iterable[str]) -> bool:
    """From the names of a file, of its layers or of their columns."""
    return any(map(_RIVER.search, names))


def read_shore(source: Source, is_river: bool = False) -> ShoreLines:
    """Lines, and the outlines of polygons such as a river's surface.

    A river's lines may run down its middle, so they get a width: the stated one, or else a generous one.
    """
    source.detected.file = source.name
    check_file(source)
    parts, has_centre_lines = [], False
    for features in feature_layers(source):
        lines, _ = single_parts(features.geometry, shapely.GeometryType.LINESTRING)
        polygons, _ = single_parts(features.geometry, shapely.GeometryType.POLYGON)
        names = source.name, features.name, *features.attributes.column_names
        has_centre_lines |= bool(len(lines)) and (is_river or names_a_river(names))
        if len(found := np.concatenate([lines, shapely.get_rings(polygons)])):
            parts.append(in_lonlat(found, features.crs, source))
    every = np.concatenate(parts) if parts else np.empty(0, dtype=object)
    usable = every[shapely.is_geometry(every)]
    extent = extent_of(usable)
    if extent is None:
        raise source.refusal(Message("The file holds no coast or river lines."), "format")
    if lost := len(every) - len(usable):
        source.warn(Message("Lines left out because they lie outside Japan: %(count)s.", count=lost))
    if source.near and (apart_m := gap_m(extent, source.near)) > 1000:
        message = Message(
            "The lines are %(kilometres)s km from the buildings. Check that they are this area's, and their "
            "coordinate system (CRS). A building over 30 km from every line gets no distance.",
            kilometres=round(apart_m / 1000),
        )
        source.warn(message, "crs")
    source.detected.records = len(usable)
    width_m = source.options.river_width_m
    is_assumed = has_centre_lines and width_m is None
    if is_assumed:
        width_m = DEFAULT_RIVER_WIDTH_M
        source.warn(_ASSUMED_WIDTH, RIVER_WIDTH)
    return ShoreLines(_pieces(usable), extent, source.warnings, source.detected, width_m or 0, is_assumed)


def _pieces(lines: Objects) -> Objects:
    vertices = shapely.get_coordinates(lines)
    counts = shapely.get_num_coordinates(lines).astype(np.int64)
    last = np.cumsum(counts) - 1
    line, number = expand(np.zeros_like(counts), (counts - 2) // _PIECE_EDGES)
    start = (last - counts + 1)[line] + number * _PIECE_EDGES
    piece, vertex = expand(start, np.minimum(start + _PIECE_EDGES, last[line]))
    return np.asarray(shapely.linestrings(vertices[vertex], indices=piece))


def measure(groups: Sequence[LinesOfAWidth], geometries_lonlat: Objects) -> ShoreDistances:
    """The least that each site's distance to the water can be. A coarse position has none."""
    sites = SiteShapes(geometries_lonlat)
    found = ShoreDistances.unknown(len(sites))
    placed = np.where(sites.is_coarse, None, sites.geometries)  # type: ignore[call-overload]
    for lines, width_m, is_assumed in sorted(groups, key=lambda group: group[1:]):
        to_line_m = shore_distance_m(lines, placed)
        distance_m = np.maximum(to_line_m - width_m / 2 - ROUNDING_M * sites.is_rounded, 0).round(2)
        nearer = ~np.isnan(distance_m) & ~(found.distance_m <= distance_m)
        found.distance_m[nearer], found.to_line_m[nearer] = distance_m[nearer], to_line_m[nearer]
        found.river_width_m[nearer], found.width_is_assumed[nearer] = width_m, is_assumed
    return found


def shore_distance_m(lines: Objects, geometries_lonlat: Objects) -> Floats:
    """From a building's nearest wall to a line, rounded down to the centimetre. NaN with no line near."""
    geometries = np.asarray(geometries_lonlat, dtype=object)
    distance_m = np.full(len(geometries), np.nan)
    if not len(lines):
        return distance_m
    # The plane depends on the building alone, so that no other building can change its distance.
    meridians = np.rint(shapely.bounds(geometries).reshape(-1, 4)[:, 0])
    line_boxes = shapely.bounds(lines)
    for meridian in np.unique(meridians[np.isfinite(meridians)]):
        near = (line_boxes[:, 0] < meridian + 1) & (line_boxes[:, 2] > meridian - 1)
        if near.any():
            chosen = meridians == meridian
            distance_m[chosen] = _nearest_m(lines[near], geometries[chosen], Frame.around(meridian, 36))
    return np.where(distance_m <= FARTHEST_SHORE_M, np.floor(distance_m * 100 + 1e-3) / 100, np.nan)


def _nearest_m(lines: Objects, geometries: Objects, frame: Frame) -> Floats:
    lines, geometries = into_frame(lines, frame), into_frame(geometries, frame)
    site, line = shapely.STRtree(lines, _TREE_BRANCHES).query_nearest(geometries, all_matches=False)
    longitude, latitude = frame.to_lonlat(
        *shapely.get_coordinates(shapely.shortest_line(geometries[site], lines[line])).T
    )
    distance_m = np.full(len(geometries), np.nan)
    distance_m[site] = ground_distance_m(longitude[::2], latitude[::2], longitude[1::2], latitude[1::2])
    return distance_m
