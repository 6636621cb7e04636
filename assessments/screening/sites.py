"""Each building's site values: the maps, the list's own values and the overrides together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from assessments.engine import site as engine
from assessments.screening.findings import Findings, unread
from assessments.screening.rules import OVERRIDABLE, Rules
from buildings.batch import BuildingBatch
from core.arrays import Bools, Floats, Ints
from hazard.samples import Reach, SiteSample


@dataclass(frozen=True)
class Sites:
    samples: Sequence[SiteSample]
    values: engine.Site
    shore_distance_m: Floats
    shielded: Bools
    depth_coefficient: Floats
    governing: Ints  # the place of the deepest map; len(samples) for the list, and -1 for neither
    overrides: Mapping[str, Floats]
    replaced: Mapping[str, Floats]  # what each override stands in place of

    def of_governing_map(self, name: str, otherwise: float) -> Floats:
        values = np.full(len(self.governing), otherwise)
        for place, sample in enumerate(self.samples):
            values = np.where(self.governing == place, getattr(sample, name), values)
        return values


def _listed(batch: BuildingBatch) -> SiteSample:
    """An unreadable depth may be any depth, so it counts as a class with no upper bound."""
    return engine.listed_sample(
        np.where(unread(batch, "depth_m", "depth_lower_m"), np.inf, batch["depth_m"]),
        batch["depth_lower_m"],
        np.where(unread(batch, "water_level_m"), np.inf, batch["water_level_m"]),
        batch["velocity_m_s"],
    )


def find_sites(
    batch: BuildingBatch,
    samples: Sequence[SiteSample],
    measured_distance_m: Floats,
    rules: Rules,
    given_overrides: Mapping[str, Floats],
) -> Sites:
    overrides = dict.fromkeys(OVERRIDABLE, np.full(len(batch), np.nan)) | dict(given_overrides)
    mapped = engine.combine(samples, _listed(batch))
    values = engine.apply_overrides(mapped, overrides)
    nearest_m = np.fmin(measured_distance_m, batch["shore_distance_m"])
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
    )


def note_depth_assumptions(batch: BuildingBatch, sites: Sites, findings: Findings) -> None:
    assume, site = findings.assumptions.set, sites.values
    reach = sites.of_governing_map("reach", Reach.NONE)
    assume("depth_near_point", reach == Reach.NEAR_POINT)
    assume("depth_near_footprint", reach == Reach.NEAR_FOOTPRINT)
    assume("depth_class", site.wet & (site.depth_lower_m < site.depth_m))
    assume("open_class", np.isinf(site.depth_m) & ~unread(batch, "depth_m", "depth_lower_m", "water_level_m"))
    assume("open_class_closed", site.class_closed & site.wet)
    findings.estimated.set("depth_m", site.class_closed & site.wet)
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
    """Only where the unknown made the coefficient worse."""
    assume, site = findings.assumptions.set, sites.values
    by_rule = site.wet & np.isnan(sites.overrides["depth_coefficient"])
    doubled = by_rule & (sites.depth_coefficient == 2)
    assume("shore_distance_unknown", doubled & np.isnan(sites.shore_distance_m))
    if rules.depth_rule == "nagoya":
        assume("froude_unknown", doubled & np.isnan(site.froude))
    else:
        assume("not_shielded", by_rule & ~sites.shielded & np.isnan(batch["shielded"]))
