"""The further checks of the primary check on one case, as it stands or refined."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from assessments.cases.grounds import are_grounds
from assessments.engine import primary
from assessments.engine.constants import WATER_KN_M3
from assessments.engine.primary import CHECKS, Basements, Loads, Strip, UnitWeights
from assessments.engine.rising import least, limit_depth_m, position_of, stored, worst_position
from assessments.methods.further import LEAST_VELOCITY_M_S, Result, further_check, is_slow
from core.arrays import Floats

if TYPE_CHECKING:
    from collections.abc import Callable

    from assessments.cases.primary import RefinedCase

CONCRETE_KN_M3 = 24.0
BY_SECONDARY = "further_checks.secondary"
_ROUNDING = 1.001  # the table's own weight, typed to a decimal, is not beyond the table's


@dataclass(frozen=True)
class Rising:
    """A refined case against depth."""

    case: RefinedCase
    depths_m: Floats
    loads: Loads
    strip_of: Callable[[float], Strip]  # from the foundation's weight in kN/m²
    weights: UnitWeights

    @property
    def sides_m(self) -> Floats:
        return np.full_like(self.depths_m, self.case.short_side_m)

    def worst_at(self, ratios: Floats) -> int:
        return worst_position(ratios[: position_of(self.depths_m, self.case.depth_m) + 1])

    def weakest(self, strip: Strip, loads: Loads, names: Collection[str] = CHECKS) -> Result:
        checks = primary.check_strip(strip, loads, self.sides_m, self.case.zone_factor)
        places = {name: self.worst_at(checks.ratios[name]) for name in names}
        name = min(names, key=lambda each: checks.ratios[each][places[each]])
        at = places[name]
        return {
            "check": name,
            "ratio": stored(checks.ratios[name][at]),
            "depth_m": float(self.depths_m[at]),
            "resistance": float(checks.resistances[name][at]),
            "load": float(pushes_of(loads)[name][at]),
            "limit_depth_m": least(limit_depth_m(self.depths_m, checks.ratios[each]) for each in names),
        }


def pushes_of(loads: Loads) -> dict[str, Floats]:
    """The load of each check."""
    pushes = dict.fromkeys(CHECKS, loads.force_kn_m)
    return pushes | {"collapse": loads.collapse_force_kn_m, "overturning": loads.moment_knm_m}


def basement_check(below: Basements, loads: Loads, at: int = 0, **figures: float | None) -> Result:
    """Without a short side it has no ratio, and misses only if the building floats."""
    is_known = not np.isnan(below.overturning[at])
    worst = {"check": "overturning", "load": float(loads.moment_knm_m[at]), **figures}
    if is_known:
        worst |= {"ratio": stored(below.overturning[at]), "resistance": float(below.resistance[at])}
    elif below.floats[at]:
        worst["ratio"] = 0.0
    return further_check(
        worst,
        BY_SECONDARY,
        floats=bool(below.floats[at]),
        weight_kn_m2=float(below.weight_kn_m2[at]),
        buoyancy_kn_m2=float(below.buoyancy_kn_m2[at]),
    )


def check_further(rising: Rising) -> dict[str, Result]:
    """Only those that apply. The loads are those of the least velocity, if the site's is less."""
    case, table_kn_m2, found = rising.case, float(rising.weights.first_kn_m2[0]), {}
    given = case.foundation_weight_kn_m
    given_kn_m2 = table_kn_m2 if given is None else given / case.short_side_m
    strip = rising.strip_of(given_kn_m2)
    if is_slow(case.pressure, case.velocity_m_s):
        worst = rising.weakest(strip, rising.loads)
        found["slow_water"] = further_check(
            worst, "further_checks.slow_water", velocity_m_s=LEAST_VELOCITY_M_S
        )
    if given_kn_m2 > table_kn_m2 * _ROUNDING:
        strip, found["foundation"] = _foundation(rising, given_kn_m2, table_kn_m2)
    if case.foundation_depth_m:
        found["pivot"] = _pivot(rising, strip, case.foundation_depth_m)
    if case.basement_storeys:
        # Each basement brings its own weight, which the engineer's foundation may hold already.
        found["basements"] = _basements(rising, rising.strip_of(min(given_kn_m2, table_kn_m2)))
    return found


def _foundation(rising: Rising, given_kn_m2: float, table_kn_m2: float) -> tuple[Strip, Result]:
    """A heavy foundation is a deep one, which displaces water, and it is no denser than solid concrete."""
    case, depth_m = rising.case, rising.case.foundation_depth_m
    solid_kn_m2 = 0.0 if depth_m is None else CONCRETE_KN_M3 * (depth_m + case.ground_floor_m)
    counted_kn_m2, lift_kn_m2 = (
        min(given_kn_m2, max(table_kn_m2, solid_kn_m2)),
        WATER_KN_M3 * (depth_m or 0.0),
    )
    strip = rising.strip_of(counted_kn_m2)
    strip = replace(strip, buoyancy_kn_m2=strip.buoyancy_kn_m2 + lift_kn_m2 * (rising.depths_m > 0))
    return strip, further_check(
        rising.weakest(strip, rising.loads, [name for name in CHECKS if name != "collapse"]),
        "foundation_depth_m" if depth_m is None else BY_SECONDARY,
        table_weight_kn_m=table_kn_m2 * case.short_side_m,
        counted_weight_kn_m=counted_kn_m2 * case.short_side_m,
        buoyancy_kn_m=lift_kn_m2 * case.short_side_m,
    )


def _pivot(rising: Rising, strip: Strip, depth_m: float) -> Result:
    loads = rising.loads
    deeper = replace(loads, moment_knm_m=loads.moment_knm_m + loads.force_kn_m * depth_m)
    worst = rising.weakest(strip, deeper, ["overturning"])
    at = position_of(rising.depths_m, worst["depth_m"])
    return further_check(
        worst,
        "reasons.embedment",
        are_grounds(rising.case.reasons.embedment),
        moment=float(loads.moment_knm_m[at]),
        force=float(loads.force_kn_m[at]),
        foundation_depth_m=depth_m,
    )


def _basements(rising: Rising, strip: Strip) -> Result:
    depths_m = rising.depths_m
    storeys = np.where(depths_m > 0, rising.case.basement_storeys or 0, 0.0)  # a dry site lifts nothing
    below = primary.check_basements(strip, rising.weights, rising.loads, rising.sides_m, storeys)
    ratios = np.where(below.applies, below.overturning, np.inf)
    if not below.applies[at := rising.worst_at(ratios)]:
        return further_check({"check": "overturning"}, BY_SECONDARY, floats=False)
    limit_m = limit_depth_m(depths_m, ratios)
    return basement_check(below, rising.loads, at, depth_m=float(depths_m[at]), limit_depth_m=limit_m)
