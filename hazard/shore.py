"""Coast and river lines, and each building's distance from the nearest."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from core.arrays import Bounds, Floats, Objects
from core.errors import Problem
from core.i18n import Message
from hazard.frames import Frame, gap_m, ground_distance_m
from hazard.geometry import extent_of, into_frame, single_parts
from hazard.maps import Detected
from hazard.readers import check_file
from hazard.readers.source import Source
from hazard.readers.vector import feature_layers, in_lonlat
from hazard.spans import expand

# Further from every line than this, the lines are of another place and say nothing about a building.
FARTHEST_SHORE_M = 30_000.0
# Short pieces and a narrow tree halve the search for the nearest line.
_PIECE_EDGES, _TREE_BRANCHES = 16, 4


@dataclass
class ShoreLines:
    lines: Objects  # in longitude and latitude
    bounds: Bounds
    warnings: list[Problem]
    detected: Detected


def read_shore(source: Source) -> ShoreLines:
    """Lines, and the outlines of polygons such as a river's surface."""
    source.detected.file = source.name
    check_file(source)
    parts = []
    for features in feature_layers(source):
        lines, _ = single_parts(features.geometry, shapely.GeometryType.LINESTRING)
        polygons, _ = single_parts(features.geometry, shapely.GeometryType.POLYGON)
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
    return ShoreLines(_pieces(usable), extent, source.warnings, source.detected)


def _pieces(lines: Objects) -> Objects:
    vertices = shapely.get_coordinates(lines)
    counts = shapely.get_num_coordinates(lines).astype(np.int64)
    last = np.cumsum(counts) - 1
    line, number = expand(np.zeros_like(counts), (counts - 2) // _PIECE_EDGES)
    start = (last - counts + 1)[line] + number * _PIECE_EDGES
    piece, vertex = expand(start, np.minimum(start + _PIECE_EDGES, last[line]))
    return np.asarray(shapely.linestrings(vertices[vertex], indices=piece))


def shore_distance_m(lines: Objects, geometries_lonlat: Objects) -> Floats:
    """From a building's nearest wall, rounded down to the centimetre. NaN with no line near."""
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
