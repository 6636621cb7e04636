"""Takes back a depth that the map gives, where the position or the map itself cannot be trusted."""

from __future__ import annotations

import numpy as np

from core.arrays import Bools, Bounds
from hazard.layers.confirmations import Confirmation
from hazard.layers.frames import padded
from hazard.layers.geometry import SiteShapes
from hazard.layers.hazard_map import HazardMap
from hazard.layers.options import MAIN_QUANTITIES
from hazard.layers.polygons import PolygonLayer
from hazard.layers.positions import COARSE_ROUNDING_M
from hazard.layers.quantities import BLANK, Bands
from hazard.sampling import city_area
from hazard.sampling.samples import Doubt, Reach, SiteSample

_OF_EVERY_VALUE = {Confirmation.METRES: Doubt.LOOKS_LIKE_RANKS, Confirmation.SHALLOW: Doubt.TOO_SHALLOW}


def withhold(found: SiteSample, where: Bools, doubt: Doubt, may_be_deep: Bools | bool = False) -> None:
    """An unbounded depth keeps another map's, or the list's, from being used in its place."""
    found.doubt[where] = doubt
    found.depth_m[where] = np.nan
    found.depth_m[where & may_be_deep] = np.inf
    found.depth_lower_m[where] = found.water_level_m[where] = found.froude[where] = np.nan


def of_the_map(hazard_map: HazardMap, found: SiteSample) -> None:
    for confirmation, doubt in _OF_EVERY_VALUE.items():
        if confirmation in hazard_map.unconfirmed:
            withhold(found, found.has_value | found.is_wet, doubt, found.is_wet)


def of_positions(
    hazard_map: HazardMap, sites: SiteShapes, found: SiteSample, radius_m: float, city: Bounds | None
) -> None:
    if city:
        _misplace(
            found, sites.is_located & ~city_area.in_extent(sites, city), Doubt.OUTSIDE_CITY, found.is_wet
        )
    if radius_m and sites.is_coarse.any():  # with no radius, the question is about the very spot
        on_the_map = city_area.in_extent(sites, padded(hazard_map.bounds, COARSE_ROUNDING_M))
        _misplace(found, sites.is_coarse, Doubt.COARSE_POSITION, on_the_map)


def _misplace(found: SiteSample, where: Bools, doubt: Doubt, may_be_deep: Bools) -> None:
    withhold(found, where, doubt, may_be_deep)
    found.reach[where] = Reach.NONE
    for values in (found.velocity_m_s, found.arrival_min, found.cell_longitude, found.cell_latitude):
        values[where] = np.nan


def of_missing_depths(hazard_map: HazardMap, sites: SiteShapes, found: SiteSample, radius_m: float) -> None:
    """A cell or a shape that the map lists without a readable depth may hold any depth."""
    found.doubt[np.isinf(found.depth_m) & (found.depth_lower_m == 0)] = Doubt.NO_DEPTH_IN_SHAPE
    layer = hazard_map.main_layer
    if Confirmation.EMPTY_SHAPES not in hazard_map.unconfirmed or not isinstance(layer, PolygonLayer):
        return
    empty = PolygonLayer(layer.polygons[shapes_without_depth(layer.bands)], {}, layer.bounds)
    on_footprint, reached = found.reach == Reach.FOOTPRINT, np.zeros(len(sites), dtype=bool)
    for site, _ in (
        *empty.overlapping(sites, on_footprint),
        *empty.within(sites, sites.is_located & ~on_footprint, radius_m),
    ):
        reached[site] = True
    withhold(found, reached, Doubt.NO_DEPTH_IN_SHAPE, True)


def shapes_without_depth(bands: Bands) -> Bools:
    return np.asarray(np.all([bands[name] == BLANK for name in MAIN_QUANTITIES if name in bands], axis=0))
