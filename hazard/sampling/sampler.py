"""The values that a hazard map gives to each site. Nothing is ever interpolated.

A footprint takes the greatest value among the cells that share area with it. If all of them are blank, or
the site is only a point, it takes the greatest within a radius, measured to a cell's edge. A depth of 0
stands only where no blank is in reach.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import chain

import numpy as np

from core.arrays import Bools, Bounds, Ints, Objects
from core.errors import Problem
from hazard.layers.geometry import SiteShapes
from hazard.layers.grid import GridLayer, Pairs
from hazard.layers.hazard_map import HazardMap, Layer
from hazard.layers.positions import ROUNDING_M
from hazard.layers.quantities import BLANK, DEPTH_LOWER, OPEN, Quantity, from_stored
from hazard.sampling import coverage, doubts
from hazard.sampling.froude import greatest_froude
from hazard.sampling.samples import Doubt, Reach, SiteSample

DEFAULT_RADIUS_M = 20.0

_SITES_A_SLICE = 14_000
_THREADS = 2  # each holds its own working arrays
_FIELDS = {
    Quantity.DEPTH: "depth_m",
    Quantity.WATER_LEVEL: "water_level_m",
    Quantity.VELOCITY: "velocity_m_s",
    Quantity.ARRIVAL: "arrival_min",
}
# A cell's rank packs its value, its lower bound and its place, so that one maximum finds the governing cell.
_VALUE_SHIFT, _LOWER_SHIFT = 48, 33
_PIECE_MASK = (1 << _LOWER_SHIFT) - 1


def sample(
    hazard_map: HazardMap, geometries_lonlat: Objects, radius_m: float = DEFAULT_RADIUS_M
) -> SiteSample:
    return sample_all([hazard_map], geometries_lonlat, radius_m)[0][0]


def sample_all(
    maps: Sequence[HazardMap],
    geometries_lonlat: Objects,
    radius_m: float = DEFAULT_RADIUS_M,
    city: Bounds | None = None,
) -> tuple[list[SiteSample], list[Problem]]:
    """Sample a whole list of buildings. A map that misses them all gets a warning, and makes nothing dry."""
    if not maps:
        return [], []
    sites = SiteShapes(geometries_lonlat)
    samples = _values_in_slices(maps, sites, radius_m)
    met = [coverage.meets(hazard_map, sites, found) for hazard_map, found in zip(maps, samples, strict=True)]
    warnings = coverage.warnings(maps, sites, samples, met)
    settle(maps, sites, samples, radius_m, city, met.__getitem__)
    return samples, warnings


def settle(
    maps: Sequence[HazardMap],
    sites: SiteShapes,
    samples: Sequence[SiteSample],
    radius_m: float,
    city: Bounds | None,
    meets_buildings: Callable[[int], bool],
) -> None:
    """Turn `mapped_values` into what is judged. `city` is the city's extent, if one was stated."""
    for hazard_map, found in zip(maps, samples, strict=True):
        doubts.of_the_map(hazard_map, found)
        doubts.of_positions(hazard_map, sites, found, radius_m, city)
    coverage.settle_blanks(maps, sites, samples, radius_m, city, meets_buildings)


def _values_in_slices(maps: Sequence[HazardMap], sites: SiteShapes, radius_m: float) -> list[SiteSample]:
    """In threads, since NumPy and PROJ work without Python's lock. GEOS cannot share prepared polygons."""

    def values_of(geometries: Objects) -> list[SiteSample]:
        some = SiteShapes(geometries)
        return [mapped_values(hazard_map, some, radius_m) for hazard_map in maps]

    all_grids = all(isinstance(layer, GridLayer) for hazard_map in maps for layer in hazard_map.layers)
    slices = np.array_split(sites.geometries, len(sites) // _SITES_A_SLICE + 1 if all_grids else 1)
    with ThreadPoolExecutor(_THREADS) as pool:
        return [SiteSample.joined(parts) for parts in zip(*pool.map(values_of, slices), strict=True)]


def mapped_values(hazard_map: HazardMap, sites: SiteShapes, radius_m: float) -> SiteSample:
    """What the map's own values give, before any blank is taken as dry."""
    found = _values_within(hazard_map, sites, radius_m)
    if radius_m and sites.is_rounded.any():
        wider = _values_within(
            hazard_map, SiteShapes(sites.geometries[sites.is_rounded]), radius_m + ROUNDING_M
        )
        wider.reach[wider.reach == Reach.NEAR_POINT] = Reach.NEAR_ROUNDED_POINT
        found.put(sites.is_rounded, wider)
    return found


def _values_within(hazard_map: HazardMap, sites: SiteShapes, radius_m: float) -> SiteSample:
    found = SiteSample.unknown(hazard_map.name, len(sites), hazard_map.scenario_id)
    main, main_layer = hazard_map.main_quantity, hazard_map.main_layer
    _sample_main(found, main_layer, main, sites, radius_m)
    on_footprint = found.reach == Reach.FOOTPRINT
    nearby = (found.reach != Reach.NONE) & ~on_footprint
    is_dry = getattr(found, _FIELDS[main]) == 0
    for quantity in Quantity:
        if quantity != main and (layer := hazard_map.layer_of(quantity)):
            ranks = _ranks(
                layer, quantity, len(sites), layer.overlapping(sites, sites.is_footprint & ~nearby)
            )
            further = sites.is_located & (ranks < 0) & ~(is_dry & on_footprint)
            ranks[further] = _ranks(layer, quantity, len(sites), layer.within(sites, further, radius_m))[
                further
            ]
            setattr(found, _FIELDS[quantity], from_stored(_values(layer, quantity, ranks), quantity))
    if velocities := hazard_map.layer_of(Quantity.VELOCITY):
        pairs = chain(main_layer.overlapping(sites, on_footprint), main_layer.within(sites, nearby, radius_m))
        found.froude = greatest_froude(
            main_layer, main, velocities, sites, pairs, np.where(nearby, radius_m, 0)
        )
    if main == Quantity.DEPTH:  # a level of 0 would stand in for the unknown depth, and make the site dry
        found.water_level_m[np.isnan(found.depth_m) & (found.water_level_m == 0)] = np.nan
    doubts.of_missing_depths(hazard_map, sites, found, radius_m)
    return found


def _sample_main(
    found: SiteSample, layer: Layer, quantity: Quantity, sites: SiteShapes, radius_m: float
) -> None:
    ranks = _ranks(layer, quantity, len(sites), layer.overlapping(sites, sites.is_footprint))
    # 0 m says nothing of the blank beside it, which may be a hole in deep water or lie off the map.
    on_blank = layer.reaches_blank(quantity, sites, _values(layer, quantity, ranks) == 0)
    further: Bools = sites.is_located & ((ranks < 0) | on_blank)
    ranks[further] = _ranks(layer, quantity, len(sites), layer.within(sites, further, radius_m))[further]
    zero_nearby = further & (_values(layer, quantity, ranks) == 0)
    beside_blank = zero_nearby & sites.is_footprint
    beside_blank |= layer.reaches_blank(quantity, sites, zero_nearby & ~sites.is_footprint, radius_m)
    ranks[beside_blank], found.doubt[beside_blank] = -1, Doubt.ZERO_BESIDE_BLANK
    hit = ranks >= 0
    nearby = np.where(sites.is_footprint, Reach.NEAR_FOOTPRINT, Reach.NEAR_POINT)
    found.reach[hit] = np.where(further, nearby, Reach.FOOTPRINT)[hit]
    setattr(found, _FIELDS[quantity], from_stored(_values(layer, quantity, ranks), quantity))
    if quantity == Quantity.DEPTH:
        lower = DEPTH_LOWER if DEPTH_LOWER in layer.bands else quantity
        found.depth_lower_m = from_stored(_values(layer, lower, ranks), lower)
    point = layer.point_of(ranks[hit] & _PIECE_MASK, sites.geometries[hit])
    found.cell_longitude[hit], found.cell_latitude[hit] = point


def _ranks(layer: Layer, quantity: Quantity, count: int, pairs: Iterable[Pairs]) -> Ints:
    """The rank of each site's governing cell, or a negative number where it has none."""
    best = np.full(count, -1, dtype=np.int64)
    for site, piece in pairs:
        severity = layer.bands[quantity][piece].astype(np.int64)
        if quantity == Quantity.ARRIVAL:
            severity = np.where(severity == BLANK, BLANK, OPEN - severity)
        ranks = (severity << _VALUE_SHIFT) | piece
        if quantity == Quantity.DEPTH and DEPTH_LOWER in layer.bands:
            ranks |= layer.bands[DEPTH_LOWER][piece].astype(np.int64) << _LOWER_SHIFT
        np.maximum.at(best, site, ranks)
    return best


def _values(layer: Layer, band: str, ranks: Ints) -> Ints:
    values = np.full(len(ranks), BLANK, dtype=np.int64)
    values[ranks >= 0] = layer.bands[band][ranks[ranks >= 0] & _PIECE_MASK]
    return values
