"""Each building's site values: the maps, the list's own values and the overrides together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from assessments.engine import site as engine
from assessments.screening.findings import Findings, unread
from assessments.screening.rules import OVERRIDABLE, Rules
from buildings.batch import BuildingBatch
from core.arrays import Bools, Floats, Ints
from hazard.sampling.samples import Doubt, Reach, SiteSample
from hazard.shore import ShoreDistances


@dataclass(frozen=True)
class Sites:
    samples: Sequence[SiteSample]
    values: engine.SiteValues
    shore_distance_m: Floats
    shielded: Bools
    depth_coefficient: Floats
    governing: Ints  # the place of the deepest map; len(samples) for the list, and -1 for neither
    overrides: Mapping[str, Floats]
    replaced: Mapping[str, Floats]  # what each override stands in place of
    set_aside: Mapping[str, Floats] = field(default_factory=dict)  # overrides that contradict another value
    shore: ShoreDistances | None = None  # its widths are 0 but where a river's centre line gives the distance

    @property
    def open_class(self) -> Bools:
        """Whether the depth is known only to exceed a bound, and not unbounded by a doubt about a map."""
        return np.isinf(self.values.depth_m) & (self.of_governing_map("doubt", Doubt.NONE) == Doubt.NONE)

    def of_governing_map(self, name: str, otherwise: float) -> Floats:
        values = np.full(len(self.governing), otherwise)
        for place, sample in enumerate(self.samples):
            values = np.where(self.governing == place, getattr(sample, name), values)
        return values


def _listed(batch: BuildingBatch) -> SiteSample:
    """An unreadable depth may be any depth, so it counts as a class with no upper bound."""
    depth_m, level_m = batch["depth_m"], batch["water_level_m"]
    if "water_level_m" in batch.columns and (guessed := batch.is_estimate("water_level_m")).any():
        # PLATEAU does not say whether its figure includes the run-up, so it counts as a depth.
        open_class = np.isnan(depth_m) & ~np.isnan(batch["depth_lower_m"])
        depth_m = np.where(guessed & ~open_class, np.fmax(depth_m, level_m), depth_m)
        level_m = np.where(guessed, np.nan, level_m)
    return engine.listed_sample(
        np.where(unread(batch, "depth_m", "depth_lower_m"), np.inf, depth_m),
        batch["depth_lower_m"],
        np.where(unread(batch, "water_level_m"), np.inf, level_m),
        batch["velocity_m_s"],
    )


def find_sites(
    batch: BuildingBatch,
    samples: Sequence[SiteSample],
    measured_distance_m: Floats,
    rules: Rules,
    given_overrides: Mapping[str, Floats],
) -> Sites:
    none = np.full(len(batch), np.nan)
    given = {name: given_overrides.get(name, none) for name in OVERRIDABLE}
    mapped = engine.combine(samples, _listed(batch))
    # An unreadable velocity or distance may be worse than any that a map or a line gives.
    mapped = replace(mapped, froude=np.where(unread(batch, "velocity_m_s"), np.nan, mapped.froude))
    nearest_m = np.fmin(measured_distance_m, batch["shore_distance_m"])
    nearest_m[unread(batch, "shore_distance_m")] = np.nan
    contradicted = engine.contradicted_overrides(mapped, given)
    overrides = given | {name: np.where(where, np.nan, given[name]) for name, where in contradicted.items()}
    values = engine.apply_overrides(mapped, overrides)
    distance_m = engine.overridden(nearest_m, overrides["shore_distance_m"])
    flag = batch["shielded"]
    shielded = np.where(np.isnan(flag), rules.shielded & ~unread(batch, "shielded"), flag == 1)
    if rules.depth_rule == "nagoya":
        by_rule = engine.nagoya_coefficient(distance_m, values.froude)
    else:
        by_rule = engine.national_coefficient(shielded, distance_m)
    from_override = ~np.isnan(overrides["depth_m"]) | (values.level_stands_in & ~(mapped.depth_m > 0))
    return Sites(
        samples=samples,
        values=values,
        shore_distance_m=distance_m,
        shielded=shielded,
        depth_coefficient=engine.overridden(by_rule, overrides["depth_coefficient"]),
        governing=np.where(from_override, -1, mapped.governing),
        overrides=overrides,
        replaced={
            "depth_m": mapped.depth_m,
            "water_level_m": mapped.water_level_m,
            "velocity_m_s": mapped.velocity_m_s,
            "shore_distance_m": nearest_m,
            "depth_coefficient": by_rule,
        },
        set_aside={name: np.where(where, given[name], np.nan) for name, where in contradicted.items()},
    )


def with_rivers(sites: Sites, shore: ShoreDistances, findings: Findings) -> Sites:
    by_river = (shore.river_width_m > 0) & (sites.shore_distance_m == shore.distance_m)
    is_near = (sites.shore_distance_m < engine.NEAR_SHORE_M) & (shore.to_line_m >= engine.NEAR_SHORE_M)
    made_worse = sites.values.wet & is_near & (sites.depth_coefficient == 2)
    findings.assumptions.set("river_width_assumed", by_river & shore.width_is_assumed & made_worse)
    return replace(sites, shore=replace(shore, river_width_m=np.where(by_river, shore.river_width_m, 0)))


def note_depth_assumptions(batch: BuildingBatch, sites: Sites, findings: Findings) -> None:
    assume, site = findings.assumptions.set, sites.values
    reach = sites.of_governing_map("reach", Reach.NONE)
    assume("depth_near_point", reach == Reach.NEAR_POINT)
    assume("depth_near_rounded_point", reach == Reach.NEAR_ROUNDED_POINT)
    assume("depth_near_footprint", reach == Reach.NEAR_FOOTPRINT)
    assume("depth_class", site.wet & (site.depth_lower_m < site.depth_m))
    unreadable = unread(batch, "depth_m", "depth_lower_m", "water_level_m")
    assume("open_class", sites.open_class & ~unreadable)
    assume("open_class_closed", site.class_closed & site.wet)
    findings.estimated.set("depth_m", site.class_closed & site.wet)
    if (listed := sites.governing == len(sites.samples)).any():
        guessed = listed & (batch.is_estimate("depth_m") | batch.is_estimate("water_level_m"))
        assume("depth_estimated", guessed)
        findings.estimated.set("depth_m", guessed)
    assume("level_stands_in", site.level_stands_in & site.wet)
    assume("scenario_unknown", site.partly_unknown & site.wet)
    assume("dry_and_unknown", np.isnan(site.depth_m) & (batch["depth_m"] == 0))
    for sample in sites.samples:
        assume("declared_dry", site.dry & (sites.governing >= 0) & (sample.reach == Reach.DECLARED_DRY))
        assume("dry_and_unknown", np.isnan(site.depth_m) & (sample.depth_m == 0))
    for override in sites.overrides.values():
        assume("overridden", ~np.isnan(override))


def note_coefficient_assumptions(
    batch: BuildingBatch, sites: Sites, rules: Rules, findings: Findings
) -> None:
    """Only where an unknown decided the coefficient."""
    assume, site = findings.assumptions.set, sites.values
    by_rule = site.wet & np.isnan(sites.overrides["depth_coefficient"])
    doubled = by_rule & (sites.depth_coefficient == 2)
    assume("shore_distance_unknown", doubled & np.isnan(sites.shore_distance_m))
    if rules.depth_rule == "nagoya":
        assume("froude_unknown", doubled & np.isnan(site.froude))
    else:
        assume("not_shielded", by_rule & ~sites.shielded & np.isnan(batch["shielded"]))
        assume("shielded_by_default", by_rule & sites.shielded & np.isnan(batch["shielded"]))
