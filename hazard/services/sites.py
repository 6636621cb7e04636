"""Site values from the stored maps and lines: the sampler of `screen`, on only the tiles that it needs."""

from collections.abc import Sequence

import numpy as np

from core.arrays import Floats, Objects
from core.basis import city_bounds
from core.errors import Problem
from core.models import CitySettings
from hazard import coverage
from hazard.frames import padded
from hazard.geometry import Sites, extent_of, padded_boxes
from hazard.models import Scenario, ShoreLayer
from hazard.sampler import mapped_values
from hazard.samples import Reach, SiteSample
from hazard.services import city, storage
from hazard.shore import FARTHEST_SHORE_M, shore_distance_m

_SHORE_SEARCHES_M = (1000.0, 6000.0, FARTHEST_SHORE_M)


def active_scenarios() -> list[Scenario]:
    return list(Scenario.objects.filter(is_active=True).order_by("pk"))


def sample_active(geometries: Objects, radius_m: float) -> list[SiteSample]:
    """One sample for each active scenario, oldest first."""
    return _sample(active_scenarios(), Sites(geometries), radius_m)


def sample_scenarios(ids: Sequence[int], geometries: Objects, radius_m: float) -> list[SiteSample]:
    """As if just these scenarios were active."""
    return _sample(list(Scenario.objects.filter(pk__in=ids).order_by("pk")), Sites(geometries), radius_m)


def _sample(scenarios: list[Scenario], sites: Sites, radius_m: float) -> list[SiteSample]:
    maps = [storage.load_map(scenario, sites.boxes[sites.is_located], radius_m) for scenario in scenarios]
    samples = [mapped_values(hazard_map, sites, radius_m) for hazard_map in maps]
    dry = [
        coverage.blank_and_dry(hazard_map, sites, found, radius_m)
        for hazard_map, found in zip(maps, samples, strict=True)
    ]
    # These sites may be a few of the register's, so that missing them is not yet missing every building.
    if any(some.any() for some in dry) and (
        any((found.reach != Reach.NONE).any() for found in samples)
        or any(_meets(scenario, sites, radius_m) for scenario in scenarios)
        or meets_register(scenarios, radius_m)
    ):
        for hazard_map, found, some in zip(maps, samples, dry, strict=True):
            coverage.declare_dry(hazard_map, found, some)
    return samples


def _meets(scenario: Scenario, sites: Sites, radius_m: float) -> bool:
    hazard_map = storage.load_map(
        scenario, sites.boxes[sites.is_located], max(radius_m, coverage.NEIGHBOURHOOD_M)
    )
    return coverage.meets(hazard_map, sites, mapped_values(hazard_map, sites, radius_m))


def meets_register(scenarios: Sequence[Scenario], radius_m: float) -> bool:
    return any(
        _meets(scenario, Sites(page), radius_m)
        for scenario in scenarios
        for page in city.pages_of_sites(padded(scenario.bounds, radius_m + 1))
    )


def missed_city_warnings(scenarios: Sequence[Scenario] | None = None) -> list[Problem]:
    """One for each of these maps, by default the active ones, that meets no building: loud if none does."""
    scenarios = active_scenarios() if scenarios is None else scenarios
    radius_m = CitySettings.current().search_radius_m
    idle = [one for one in scenarios if not meets_register([one], radius_m)]
    if not idle or (buildings := city_bounds()) is None:
        return []
    warning = coverage.miss_warning if len(idle) == len(scenarios) else coverage.idle_warning
    return [warning(one.name, one.bounds, buildings) for one in idle]


def shore_distances(geometries: Objects) -> Floats:
    """To the nearest active coast or river line. The search widens only for sites that have none nearby."""
    geometries = np.asarray(geometries, dtype=object)
    distance_m = np.full(len(geometries), np.nan)
    layer_ids = list(ShoreLayer.objects.filter(is_active=True).values_list("pk", flat=True))
    for reach_m in _SHORE_SEARCHES_M if layer_ids else ():
        unknown = np.isnan(distance_m)
        if (extent := extent_of(geometries[unknown])) is None:
            break
        lines = storage.load_lines(layer_ids, padded_boxes(np.array([extent]), reach_m))
        found_m = shore_distance_m(lines, geometries[unknown])
        distance_m[unknown] = np.where(found_m <= reach_m, found_m, np.nan)
    return distance_m
