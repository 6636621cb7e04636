"""Whether a map belongs to these buildings at all, and so whether its blanks may be called dry."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import compress

import numpy as np

from core.arrays import Bools, Bounds
from core.errors import Problem
from core.i18n import Message
from hazard.layers.confirmations import Confirmation
from hazard.layers.frames import gap_m
from hazard.layers.geometry import SiteShapes, extent_of
from hazard.layers.grid import GridLayer
from hazard.layers.hazard_map import HazardMap, Layer
from hazard.layers.options import BlankIsDry
from hazard.layers.positions import ROUNDING_M
from hazard.layers.quantities import BLANK, POSSIBLE_SIDE, Quantity
from hazard.sampling.city_area import near_values
from hazard.sampling.samples import Doubt, Reach, SiteSample

MISSES_EVERY_BUILDING = "misses_every_building"
# A bounding box alone proves little: the next prefecture's often covers a whole city.
NEIGHBOURHOOD_M = 1000.0
_DATUM_SHIFT_M = 600.0  # the Tokyo datum is about 450 m from today's


def meets(hazard_map: HazardMap, sites: SiteShapes, found: SiteSample) -> bool:
    """Some site has a value in reach, or is within the bounding box and has values in its neighbourhood."""
    if found.has_value.any():
        return True
    layer = hazard_map.main_layer
    return layer.has_values_near(sites.boxes[layer.covers(sites)], NEIGHBOURHOOD_M)


def settle_blanks(
    maps: Sequence[HazardMap],
    sites: SiteShapes,
    samples: Sequence[SiteSample],
    radius_m: float,
    city: Bounds | None,
    meets_buildings: Callable[[int], bool],
) -> None:
    """Call blanks dry where the importer said so and nothing speaks against it. Otherwise note the doubt.

    `meets_buildings` says whether the map at a place meets any building of the whole list or register.
    """
    stated = [_stated_dry(one, sites, found) for one, found in zip(maps, samples, strict=True)]
    anywhere = np.any(stated, axis=0)
    if not anywhere.any():
        return
    met = [meets_buildings(place) for place in range(len(maps))]
    in_city = anywhere if city else near_values(sites, anywhere, list(compress(maps, met)))
    for hazard_map, found, blank, is_met in zip(maps, samples, stated, met, strict=True):
        if not is_met:
            found.doubt[blank] = Doubt.MAP_MISSES_CITY
            continue
        found.doubt[blank] = np.where(in_city[blank], Doubt.GAPS_IN_MAP, Doubt.OUTSIDE_CITY)
        declare_dry(hazard_map, found, in_city & _has_no_gap(hazard_map, sites, blank, radius_m))


def blank_and_dry(hazard_map: HazardMap, sites: SiteShapes, found: SiteSample, radius_m: float) -> Bools:
    """The sites that have no value, where the importer stated that this means dry."""
    return _has_no_gap(hazard_map, sites, _stated_dry(hazard_map, sites, found), radius_m)


def _stated_dry(hazard_map: HazardMap, sites: SiteShapes, found: SiteSample) -> Bools:
    if hazard_map.blank_is_dry == BlankIsDry.NOWHERE:
        return np.zeros(len(sites), dtype=bool)
    stated = (
        sites.is_located
        if hazard_map.blank_is_dry == BlankIsDry.CITY
        else hazard_map.main_layer.covers(sites)
    )
    is_trusted = np.isin(found.doubt, (Doubt.NONE, Doubt.ZERO_BESIDE_BLANK))
    return np.asarray(stated & (found.reach == Reach.NONE) & ~found.is_wet & is_trusted)


def _has_no_gap(hazard_map: HazardMap, sites: SiteShapes, blank: Bools, radius_m: float) -> Bools:
    if Confirmation.COMPLETE in hazard_map.unconfirmed:
        return np.zeros(len(sites), dtype=bool)
    layer = hazard_map.main_layer
    near_wider = _may_reach_a_wider_cell(layer, sites, blank, radius_m)
    near_wider |= _may_reach_a_wider_cell(layer, sites, blank & sites.is_rounded, radius_m + ROUNDING_M)
    return blank & ~near_wider


def overhang_m(side: int, cell_m: float) -> float:
    """How far a cell of this side, in cells, reaches beyond the one at its centre: at a corner."""
    return side // 2 * cell_m * math.sqrt(2)


def _may_reach_a_wider_cell(layer: Layer, sites: SiteShapes, chosen: Bools, radius_m: float) -> Bools:
    reaches = np.zeros(len(sites), dtype=bool)
    if isinstance(layer, GridLayer) and (sides := layer.bands.get(POSSIBLE_SIDE)) is not None:
        for side in np.unique(sides[sides != BLANK]).tolist():
            reach_m = radius_m + overhang_m(side, max(layer.grid.cell_size_m))
            for site, cell in layer.within(sites, chosen, reach_m):
                reaches[site[sides[cell] == side]] = True
    return reaches


def declare_dry(hazard_map: HazardMap, found: SiteSample, dry: Bools) -> None:
    found.reach[dry], found.doubt[dry] = Reach.DECLARED_DRY, Doubt.NONE
    if hazard_map.main_quantity == Quantity.DEPTH:
        found.depth_m[dry] = found.depth_lower_m[dry] = 0
    else:
        found.water_level_m[dry] = 0


def warnings(
    maps: Sequence[HazardMap], sites: SiteShapes, samples: Sequence[SiteSample], met: Sequence[bool]
) -> list[Problem]:
    """One for each map that gives no building a value."""
    idle = [one for one, found in zip(maps, samples, strict=True) if not found.has_value.any()]
    buildings = extent_of(sites.geometries) if idle else None
    if buildings is None:
        return []
    warning = idle_warning if any(met) else miss_warning
    return [warning(one.name, one.bounds, buildings) for one in idle]


def idle_warning(name: str, map_bounds: Bounds, buildings: Bounds) -> Problem:
    cause = _likely_cause(map_bounds, buildings)
    return Problem(Message("This map gives no building a depth. %(cause)s", cause=cause), file=name)


def miss_warning(name: str, map_bounds: Bounds, buildings: Bounds) -> Problem:
    message = Message(
        "THE HAZARD MAP MISSES EVERY BUILDING. This does not mean that they are dry: "
        "their depths stay unknown. %(cause)s",
        cause=_likely_cause(map_bounds, buildings),
    )
    return Problem(message, file=name, code=MISSES_EVERY_BUILDING)


def _likely_cause(map_bounds: Bounds, buildings: Bounds) -> Message:
    apart_m = gap_m(map_bounds, buildings)
    if apart_m == 0:
        return Message(
            "The map's extent overlaps the buildings, but none has a value nearby. Check that it is the map "
            "of this area, and its coordinate system (CRS) and axis order."
        )
    if apart_m < _DATUM_SHIFT_M:
        return Message(
            "The map's extent ends %(metres)s m from the buildings. Check that it covers this area, and that "
            "neither file uses the old Tokyo datum, which shifts positions by about 450 m.",
            metres=round(apart_m),
        )
    return Message(
        "The map lies %(kilometres)s km from the buildings. The likely cause is swapped X and Y "
        "(axis order), "
        "the wrong coordinate system (CRS or zone), or the map of another area.",
        kilometres=round(apart_m / 1000, 1),
    )
