"""Which sites are in the city. It never depends on other buildings, so a stray one cannot enlarge it.

The city is the extent that was stated for it. Without one, it is the ground near the maps' values.
"""

from __future__ import annotations

import numpy as np
import shapely

from core.arrays import Bools, Bounds, Floats, Ints
from hazard.layers.frames import padded
from hazard.layers.geometry import SiteShapes
from hazard.layers.grid import BLOCK_CELLS, BLOCK_SIDE, GridLayer, block_key, block_position
from hazard.layers.hazard_map import HazardMap
from hazard.layers.quantities import BLANK
from hazard.layers.spans import expand

BORDER_M = 1000.0  # for an extent in rounded figures, and a refuge just over the border

# Stored maps keep their squares, so the size cannot change without a migration.
_SQUARE_DEGREES = 0.02
_SQUARES_AROUND = 5  # 9 km east and west, and 11 km north and south


def in_extent(sites: SiteShapes, extent: Bounds) -> Bools:
    west, south, east, north = padded(extent, BORDER_M)
    boxes = sites.boxes
    return np.asarray(((boxes[:, :2] >= (west, south)) & (boxes[:, 2:] <= (east, north))).all(axis=1))


def near_values(sites: SiteShapes, chosen: Bools, maps: list[HazardMap]) -> Bools:
    """Those of the chosen sites that are within about 10 km of a value of any of these maps."""
    steps = np.indices((2 * _SQUARES_AROUND + 1,) * 2).reshape(2, -1) - _SQUARES_AROUND
    around = block_key(*steps[:, np.hypot(*steps) <= _SQUARES_AROUND + 0.5])
    near = np.zeros(len(sites), dtype=bool)
    if maps and chosen.any():
        valued = np.concatenate([squares_of(hazard_map) for hazard_map in maps])
        own = block_key(*_square(sites.boxes[chosen, :2]).T)
        near[chosen] = np.isin(own, np.add.outer(valued, around))
    return near


def squares_of(hazard_map: HazardMap) -> Ints:
    """The keys of the squares of longitude and latitude in which the map has a value."""
    if hazard_map.squares is not None:
        return hazard_map.squares
    layer = hazard_map.main_layer
    has_value = layer.bands[hazard_map.main_quantity] != BLANK
    if isinstance(layer, GridLayer):
        column, row = block_position(layer.keys[has_value.reshape(-1, BLOCK_CELLS).any(axis=1)])
        boxes = shapely.bounds(layer.grid.squares(column * BLOCK_SIDE, row * BLOCK_SIDE, BLOCK_SIDE))
    else:
        boxes = shapely.bounds(layer.polygons[has_value])
    west, south, east, north = _square(boxes).T
    box, row = expand(south, north)
    span, column = expand(west[box], east[box])
    return np.unique(block_key(column, row[span]))


def _square(degrees: Floats) -> Ints:
    return np.floor(degrees / _SQUARE_DEGREES).astype(np.int64)
