"""The short side of a building, estimated from its outline in true metres."""

from dataclasses import dataclass, fields

import numpy as np
import shapely

from core.arrays import Floats, Objects

LEAST_FILL = 0.8  # of the enclosing rectangle; an L or a U fills less, and its wings are what matters
_SEMI_MAJOR_AXIS_M = 6_378_137.0  # GRS80
_ECCENTRICITY_SQUARED = 0.00669438002290
_WIDTH_TOLERANCE_M = 0.1
_CLOSED_QUADRILATERAL = 5  # coordinates
_CORNER_PAIRS = ((0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (1, 3))


@dataclass(frozen=True)
class Outlines:
    """The measures of each building's narrowest part. NaN without an outline."""

    area_m2: Floats
    perimeter_m: Floats
    long_side_m: Floats  # of the smallest enclosing rectangle
    fill: Floats
    short_side_m: Floats
    parts: Floats


def _local_metres(coordinates: Floats, origins: Floats) -> Floats:
    """Metres east and north of each origin, on the ellipsoid. The error is 2 mm in 100 m at most."""
    latitude = np.radians(origins[..., 1])
    flattening = 1 - _ECCENTRICITY_SQUARED * np.sin(latitude) ** 2
    east = _SEMI_MAJOR_AXIS_M / np.sqrt(flattening) * np.cos(latitude)
    north = _SEMI_MAJOR_AXIS_M * (1 - _ECCENTRICITY_SQUARED) / flattening**1.5
    return np.radians(coordinates - origins) * np.stack([east, north], axis=-1)


def _measure_quadrilaterals(polygons: Objects) -> Floats:
    """Most outlines have four corners, and for those NumPy is several times quicker than GEOS."""
    rings = shapely.get_coordinates(polygons).reshape(-1, _CLOSED_QUADRILATERAL, 2)
    x, y = np.ascontiguousarray(_local_metres(rings, rings[:, :1]).T)
    area = np.abs((x[:-1] * y[1:] - x[1:] * y[:-1]).sum(axis=0)) / 2
    perimeter = np.hypot(np.diff(x, axis=0), np.diff(y, axis=0)).sum(axis=0)
    rectangle, long_side = np.full(len(area), np.inf), np.full(len(area), np.nan)
    for start, end in _CORNER_PAIRS:  # the smallest rectangle lies along an edge of the convex hull
        dx, dy = x[end] - x[start], y[end] - y[start]
        length = np.hypot(dx, dy)
        along = np.ptp(x * dx + y * dy, axis=0) / length
        across = np.ptp(y * dx - x * dy, axis=0) / length
        smaller = along * across < rectangle
        rectangle = np.where(smaller, along * across, rectangle)
        long_side = np.where(smaller, np.maximum(along, across), long_side)
    return np.stack([area, perimeter, long_side, rectangle])


def _in_local_metres(shapes: Objects) -> Objects:
    coordinates, owner = shapely.get_coordinates(shapes, return_index=True)
    origins = coordinates[np.searchsorted(owner, owner)]
    return shapely.set_coordinates(shapes.copy(), _local_metres(coordinates, origins))


def greatest_width_m(outlines_lonlat: Objects) -> Floats:
    """The diameter of the largest circle inside each outline. No wing or block is deeper than that."""
    radii = shapely.maximum_inscribed_circle(_in_local_metres(outlines_lonlat), _WIDTH_TOLERANCE_M)
    return np.asarray(2 * shapely.length(radii), dtype=np.float64)


def _measure_polygons(polygons: Objects) -> Floats:
    local = _in_local_metres(polygons)
    envelopes = shapely.oriented_envelope(local)
    rectangle, half_perimeter = shapely.area(envelopes), shapely.length(envelopes) / 2
    long_side = (half_perimeter + np.sqrt(np.maximum(half_perimeter**2 - 4 * rectangle, 0))) / 2
    return np.stack([shapely.area(local), shapely.length(local), long_side, rectangle])


def measure_outlines(geometries_lonlat: Objects) -> Outlines:
    """Of several separate blocks the narrowest governs, since the refuge may be in any of them."""
    measures = np.full((len(fields(Outlines)), len(geometries_lonlat)), np.nan)
    types = shapely.get_type_id(geometries_lonlat)
    single = np.flatnonzero(types == shapely.GeometryType.POLYGON)
    multiple = np.flatnonzero(types == shapely.GeometryType.MULTIPOLYGON)
    blocks, block_owner = shapely.get_parts(geometries_lonlat[multiple], return_index=True)
    polygons = np.concatenate([geometries_lonlat[single], blocks])
    owner = np.concatenate([single, multiple[block_owner]])

    corners = shapely.get_num_coordinates(polygons)
    four, more = corners == _CLOSED_QUADRILATERAL, (corners > 0) & (corners != _CLOSED_QUADRILATERAL)
    raw = np.full((4, len(polygons)), np.nan)
    with np.errstate(divide="ignore", invalid="ignore"):
        raw[:, four] = _measure_quadrilaterals(polygons[four])
        raw[:, more] = _measure_polygons(polygons[more])
        area, perimeter, long_side, rectangle = raw
        fill = area / rectangle
        short_side = np.where(fill >= LEAST_FILL, area / long_side, 2 * area / perimeter)

    # Rounded, so that a record does not change with the last bits of a library's arithmetic.
    rounded = np.round([area, perimeter, long_side, fill, short_side], 4)
    usable = np.flatnonzero(rounded[-1] > 0)
    order = usable[np.lexsort((short_side[usable], owner[usable]))]
    buildings, first, parts = np.unique(owner[order], return_index=True, return_counts=True)
    measures[:-1, buildings] = rounded[:, order[first]]
    measures[-1, buildings] = parts
    return Outlines(*measures)
