"""Site values from the stored maps and lines: the sampler of `screen`, on only the tiles that it needs."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from core.arrays import Floats, Objects
from core.errors import Problem
from core.models import CitySettings
from hazard.layers.frames import padded
from hazard.layers.geometry import SiteShapes, extent_of, padded_boxes
from hazard.layers.hazard_map import HazardMap
from hazard.layers.positions import ROUNDING_M
from hazard.models import Scenario, ShoreLayer
from hazard.sampling import coverage
from hazard.sampling.sampler import mapped_values, settle
from hazard.sampling.samples import SiteSample
from hazard.services import city, storage
from hazard.services.city import city_bounds
from hazard.shore import FARTHEST_SHORE_M, LinesOfAWidth, ShoreDistances, measure

_SHORE_SEARCHES_M = (1000.0, 6000.0, FARTHEST_SHORE_M)


def active_scenarios() -> list[Scenario]:
    return list(Scenario.objects.filter(is_active=True).order_by("pk"))


def sample_active(geometries: Objects, radius_m: float) -> list[SiteSample]:
    """One sample for each active scenario, oldest first."""
    return _sample(active_scenarios(), SiteShapes(geometries), radius_m)


def sample_scenarios(ids: Sequence[int], geometries: Objects, radius_m: float) -> list[SiteSample]:
    """As if just these scenarios were active."""
    return _sample(list(Scenario.objects.filter(pk__in=ids).order_by("pk")), SiteShapes(geometries), radius_m)


def _sample(scenarios: list[Scenario], sites: SiteShapes, radius_m: float) -> list[SiteSample]:
    if not scenarios:
        return []
    maps = [_load(scenario, sites, radius_m) for scenario in scenarios]
    samples = [mapped_values(hazard_map, sites, radius_m) for hazard_map in maps]
    has_value = [found.has_value.any() for found in samples]
    city_settings = CitySettings.current()

    def meets_buildings(place: int) -> bool:
        """These sites may be a few of the register's, so missing them is not yet missing every building."""
        return (
            bool(has_value[place])
            or meets_register([scenarios[place]], radius_m)
            or _meets(scenarios[place], sites, radius_m)
        )

    settle(maps, sites, samples, radius_m, city_settings.bounds, meets_buildings)
    return samples


def _load(scenario: Scenario, sites: SiteShapes, margin_m: float) -> HazardMap:
    return storage.load_map(
        scenario, sites.boxes[sites.is_located], margin_m + ROUNDING_M * sites.is_rounded.any()
    )


def _meets(scenario: Scenario, sites: SiteShapes, radius_m: float) -> bool:
    hazard_map = _load(scenario, sites, max(radius_m, coverage.NEIGHBOURHOOD_M))
    return coverage.meets(hazard_map, sites, mapped_values(hazard_map, sites, radius_m))


def meets_register(scenarios: Sequence[Scenario], radius_m: float) -> bool:
    return any(
        _meets(scenario, SiteShapes(page), radius_m)
        for scenario in scenarios
        for page in city.pages_of_sites(padded(scenario.bounds, radius_m + ROUNDING_M))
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
    """To the nearest active coast or river."""
    return measure_shore(geometries).distance_m


def measure_shore(geometries: Objects) -> ShoreDistances:
    """The search widens only for sites that have no water nearby."""
    geometries = np.asarray(geometries, dtype=object)
    found = ShoreDistances.unknown(len(geometries))
    layers_by_width = defaultdict(list)
    for pk, width_m, is_assumed in ShoreLayer.objects.filter(is_active=True).values_list(
        "pk", "river_width_m", "width_is_assumed"
    ):
        layers_by_width[width_m, is_assumed].append(pk)
    for reach_m in _SHORE_SEARCHES_M if layers_by_width else ():
        unknown = np.flatnonzero(np.isnan(found.distance_m))
        if (extent := extent_of(geometries[unknown])) is None:
            break
        groups = [
            LinesOfAWidth(
                storage.load_lines(ids, padded_boxes(np.array([extent]), reach_m + width_m / 2 + ROUNDING_M)),
                width_m,
                is_assumed,
            )
            for (width_m, is_assumed), ids in layers_by_width.items()
        ]
        measured = measure(groups, geometries[unknown])
        near = np.flatnonzero(measured.distance_m <= reach_m)
        found.put(unknown[near], measured.take(near))
    return found
