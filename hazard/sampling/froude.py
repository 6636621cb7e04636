"""The Froude number, cell by cell: the fastest water and the deepest are seldom in the same cell."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import shapely

from core.arrays import Floats, Ints, Objects
from hazard.layers.frames import Frame
from hazard.layers.geometry import SiteShapes, into_frame, out_of_frame, repaired
from hazard.layers.grid import Grid, GridLayer, Pairs
from hazard.layers.hazard_map import Layer
from hazard.layers.polygons import PolygonLayer
from hazard.layers.quantities import BLANK, DEPTH_LOWER, Quantity, from_stored
from hazard.sampling.flow import froude_number

_SAME_CORNER_CELLS = 1e-4


def greatest_froude(
    depths: Layer, band: str, velocities: Layer, sites: SiteShapes, pairs: Iterable[Pairs], radii_m: Floats
) -> Floats:
    """Over each site's wet cells, with a class's lower bound. NaN if one has no velocity, or none is wet."""
    greatest = np.full(len(sites), -np.inf)
    for every_site, every_piece in pairs:
        wet = depths.bands[band][every_piece] > 0
        site, piece = every_site[wet], every_piece[wet]
        depth_m = from_stored(depths.bands.get(DEPTH_LOWER, depths.bands[band])[piece], band)
        stored = _velocities_at(depths, piece, velocities, sites.geometries[site], radii_m[site])
        velocity_m_s = from_stored(stored, Quantity.VELOCITY)
        with np.errstate(invalid="ignore"):
            np.maximum.at(greatest, site, froude_number(velocity_m_s, depth_m))
    return np.where(greatest < 0, np.nan, greatest)


def _velocities_at(
    depths: Layer, piece: Ints, velocities: Layer, geometries: Objects, radii_m: Floats
) -> Ints:
    if velocities is depths:
        return depths.bands[Quantity.VELOCITY][piece].astype(np.int64)
    if isinstance(depths, PolygonLayer):
        return _greatest_over(velocities, _parts_in_reach(depths, piece, geometries, radii_m))
    if isinstance(velocities, GridLayer) and (shift := _shift(depths.grid, velocities.grid)):
        column, row = depths.position_of(piece)
        return velocities.values_at(Quantity.VELOCITY, column + shift[0], row + shift[1])
    cells, of_piece = np.unique(piece, return_inverse=True)
    return _greatest_over(velocities, depths.shapes(cells))[of_piece]


def _shift(grid: Grid, other: Grid) -> tuple[int, int] | None:
    """The columns and rows between two grids, if their cells coincide."""
    if (grid.frame, grid.dx, grid.dy) != (other.frame, other.dx, other.dy):
        return None
    across, up = (grid.x0 - other.x0) / grid.dx, (grid.y0 - other.y0) / grid.dy
    coincide = max(abs(across - round(across)), abs(up - round(up))) < _SAME_CORNER_CELLS
    return (round(across), round(up)) if coincide else None


def _parts_in_reach(layer: PolygonLayer, polygon: Ints, geometries: Objects, radii_m: Floats) -> Objects:
    frame = Frame.around(*layer.bounds[:2])
    reach = out_of_frame(shapely.buffer(repaired(into_frame(geometries, frame)), radii_m), frame)
    return np.asarray(shapely.intersection(layer.shapes(polygon), repaired(reach)))


def _greatest_over(velocities: Layer, areas: Objects) -> Ints:
    sites = SiteShapes(areas)
    greatest = np.full(len(sites), BLANK, dtype=np.int16)
    for site, piece in velocities.overlapping(sites, sites.is_footprint):
        np.maximum.at(greatest, site, velocities.bands[Quantity.VELOCITY][piece])
    return greatest.astype(np.int64)
