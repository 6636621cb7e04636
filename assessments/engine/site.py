"""What the water does at each site, from every scenario together, and the depth coefficient that follows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Bools, Floats, Ints
from hazard.sampling.flow import froude_number
from hazard.sampling.samples import SiteSample

NEAR_SHORE_M = 500.0
GREATEST_FROUDE = 999.0  # a class that starts at 0 m gives an unbounded number, which JSON cannot hold


@dataclass(frozen=True)
class SiteValues:
    """The governing values. A depth or level of +inf is known only to exceed some bound."""

    depth_m: Floats
    depth_lower_m: Floats
    governing: Ints  # the deepest scenario's place, the building's own values being last; -1 for none
    water_level_m: Floats
    depth_with_level_m: Floats  # the greatest depth among the scenarios that give 基準水位
    velocity_m_s: Floats
    froude: Floats
    arrival_min: Floats
    level_stands_in: Bools
    partly_unknown: Bools  # some scenario says nothing about the site
    class_closed: Bools  # the building's own depth stands for a map's open top class

    @property
    def dry(self) -> Bools:
        return self.depth_m == 0

    @property
    def wet(self) -> Bools:
        return np.isfinite(self.depth_m) & (self.depth_m > 0)

    @property
    def level_covers(self) -> Bools:
        """Whether 基準水位 is that of the deepest scenario. A shallower one's says too little."""
        return np.isfinite(self.water_level_m) & (self.depth_with_level_m >= self.depth_m)


def listed_sample(
    depth_m: Floats, depth_lower_m: Floats, water_level_m: Floats, velocity_m_s: Floats
) -> SiteSample:
    """The values that come with the buildings, as one more scenario."""
    open_class = ~np.isnan(depth_lower_m) & ~(depth_m >= depth_lower_m)
    lower = np.where(np.isnan(depth_lower_m) & np.isfinite(depth_m), depth_m, depth_lower_m)
    return replace(
        SiteSample.unknown("", len(depth_m)),
        depth_m=np.where(open_class, np.inf, depth_m),
        depth_lower_m=lower,
        water_level_m=water_level_m,
        velocity_m_s=velocity_m_s,
        froude=froude_number(velocity_m_s, lower),
    )


def _greatest(values: Floats) -> Floats:
    """Over the scenarios, ignoring the unknown."""
    return np.fmax.reduce(values, axis=0)


def combine(samples: Sequence[SiteSample], listed: SiteSample) -> SiteValues:
    """The worst of all scenarios. Dry in one and unknown in another is unknown."""

    def stacked(name: str) -> Floats:
        return np.stack([getattr(sample, name) for sample in (*samples, listed)])

    given, lower, level = stacked("depth_m"), stacked("depth_lower_m"), stacked("water_level_m")
    stands_in = (np.isnan(given) & ~np.isnan(level)) | ((given == 0) & (level > 0))
    depth = np.where(stands_in, level, given)
    lower = np.where(stands_in, np.nan, lower)
    closed = np.isposinf(depth) & np.isfinite(depth[-1]) & (lower[-1] >= lower) & (lower > 0)
    depth = np.where(closed, lower, depth)

    greatest = _greatest(depth)
    partly_unknown: Bools = np.isnan(depth[:-1]).sum(axis=0) > 0
    greatest[(greatest == 0) & partly_unknown] = np.nan
    governing = np.argmax(depth == greatest, axis=0)
    sites = np.arange(len(greatest))
    has_level = (level > 0) & ~(level < lower)  # one under the depth comes from a layer with gaps

    # A listed velocity without a listed depth describes the flow of the maps.
    borrowed = froude_number(np.where(np.isnan(listed.depth_m), listed.velocity_m_s, np.nan), lower)
    froude = np.where(depth > 0, np.fmax(stacked("froude"), borrowed), 0.0)
    greatest_froude = np.where((froude >= 1).any(axis=0), _greatest(froude), froude.max(axis=0))
    return SiteValues(
        depth_m=greatest,
        depth_lower_m=np.where(np.isinf(greatest), _greatest(lower), lower[governing, sites]),
        governing=np.where(np.isnan(greatest), -1, governing),
        water_level_m=_greatest(level),
        depth_with_level_m=_greatest(np.where(has_level, depth, np.nan)),
        velocity_m_s=_greatest(stacked("velocity_m_s")),
        froude=np.where(np.isnan(greatest), np.nan, np.minimum(greatest_froude, GREATEST_FROUDE)),
        arrival_min=np.fmin.reduce(stacked("arrival_min"), axis=0),
        level_stands_in=stands_in[governing, sites] & (greatest > 0),
        partly_unknown=partly_unknown,
        class_closed=closed.any(axis=0),
    )


def overridden(value: Floats, override: Floats) -> Floats:
    return np.where(np.isnan(override), value, override)


def contradicted_overrides(site: SiteValues, overrides: Mapping[str, Floats]) -> dict[str, Bools]:
    """Where an override cannot be true: a dry site under a 基準水位, or a 基準水位 under the depth."""
    depth, level = overrides["depth_m"], overrides["water_level_m"]
    dry_under_level = (depth == 0) & np.isnan(level) & (site.water_level_m > 0)
    least_depth = overridden(np.where(np.isnan(site.depth_lower_m), 0, site.depth_lower_m), depth)
    wet = overridden(site.depth_m, depth) > 0
    return {"depth_m": dry_under_level, "water_level_m": (level < least_depth) | (wet & (level == 0))}


def apply_overrides(site: SiteValues, overrides: Mapping[str, Floats]) -> SiteValues:
    """Put an official's values in place of the maps', and recompute what depends on them."""
    level, velocity = overrides["water_level_m"], overrides["velocity_m_s"]
    depth = overridden(site.depth_m, overrides["depth_m"])
    stands_in = (np.isnan(depth) | (depth == 0)) & (level > 0)
    depth = np.where(stands_in, level, depth)
    replaced = ~np.isnan(overrides["depth_m"]) | stands_in
    lower = np.where(stands_in, np.nan, overridden(site.depth_lower_m, overrides["depth_m"]))

    speed = overridden(site.velocity_m_s, velocity)
    recomputed = np.minimum(froude_number(speed, lower), GREATEST_FROUDE)
    froude = np.where(replaced, np.maximum(site.froude, recomputed), site.froude)
    return replace(
        site,
        depth_m=depth,
        depth_lower_m=lower,
        water_level_m=overridden(site.water_level_m, level),
        depth_with_level_m=np.where(np.isnan(level), site.depth_with_level_m, np.inf),
        velocity_m_s=speed,
        froude=np.where(np.isnan(velocity), froude, recomputed),
        level_stands_in=np.where(replaced, stands_in, site.level_stands_in),
        partly_unknown=site.partly_unknown & ~replaced,
        class_closed=site.class_closed & ~replaced,
    )


def national_coefficient(shielded: Bools, shore_distance_m: Floats) -> Floats:
    """MLIT Notice 1318. An unknown distance counts as near."""
    return np.where(shielded, np.where(shore_distance_m >= NEAR_SHORE_M, 1.5, 2.0), 3.0)


def nagoya_coefficient(shore_distance_m: Floats, froude: Floats) -> Floats:
    """Umemoto et al., table 1. An unknown distance counts as near, and an unknown flow as fast."""
    return np.where((shore_distance_m >= NEAR_SHORE_M) | (froude < 1), 1.5, 2.0)
