"""The primary check on one case, as it stands or refined (Umemoto et al., cases ① and ②)."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from assessments.engine import primary
from assessments.engine.buoyancy import CONDITIONS, Hull
from assessments.engine.constants import WATER_KN_M3
from assessments.engine.pressure import Profile, describe_water, flowing, raising_factor, water_of
from assessments.engine.primary import CHECKS, FIRST_STOREY_M, Loads, Strip
from assessments.engine.rising import (
    SEARCH_DEPTH_M,
    chart_positions,
    least,
    least_by,
    limit_depth_m,
    listed,
    position_of,
    rising_depths,
    stored,
    worst_position,
)
from assessments.methods.constants import calculation_constants
from assessments.methods.further import LEAST_VELOCITY_M_S, is_slow, still_needed
from assessments.methods.further_refined import Rising, basement_check, check_further, pushes_of
from core.arrays import Floats

if TYPE_CHECKING:
    from assessments.cases.primary import PrimaryCase, RefinedCase

_TALL_STRIP = Profile([(0.0, 1000.0, 1.0)])  # as in the primary check, no water passes over the roof


def _judge_table(case: PrimaryCase | RefinedCase, height_m: float | None) -> primary.Primary:
    use, structure = np.array([[case.use], [case.structure]], dtype=object)
    numbers = (case.storeys, height_m, case.short_side_m, case.depth_m, case.depth_coefficient)
    storeys, height, side, depth, coefficient = np.array(numbers, dtype=float)[:, None]
    basements = np.array([float(case.basement_storeys)]) if case.basement_storeys and case.depth_m else None
    return primary.judge_primary(
        use, structure, storeys, height, side, depth, coefficient, case.zone_factor, basements
    )


def _known(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None


def judge_primary_case(case: PrimaryCase, detail: bool = False) -> dict[str, Any]:
    judged = _judge_table(case, case.height_m)
    checks, below = judged.checks, judged.basements
    missing = ["short_side_m"] if case.short_side_m is None and not judged.floats[0] else []
    if case.height_m is None and not judged.passes[0]:
        tallest = _judge_table(case, FIRST_STOREY_M * case.storeys)
        if tallest.passes[0] or (case.short_side_m is None and judged.floats[0] and not tallest.floats[0]):
            missing.append("height_m")
    return {
        "passes": None if missing else bool(judged.passes[0]),
        "missing": missing,
        "floats": bool(judged.floats[0]),
        "judged_storeys": int(judged.judged_storeys[0]),
        "ratios": {name: stored(checks.ratios[name][0]) for name in CHECKS} if case.short_side_m else None,
        "required_short_side_m": _known(judged.required_short_side_m[0]),
        "further_checks": {"basements": basement_check(below, judged.loads, depth_m=case.depth_m)}
        if below
        else {},
    }


def judge_refined(case: RefinedCase, detail: bool = False) -> dict[str, Any]:
    table = _judge_table(case, case.height_m)
    hull = _hull(case, table.strip)
    searched_m = max(SEARCH_DEPTH_M, case.depth_m)
    depths = np.concatenate([[0.0], rising_depths(searched_m, [case.depth_m], hull.flood_levels_m.tolist())])
    design = position_of(depths, case.depth_m)
    loads, sides = _loads(case, depths), np.full_like(depths, case.short_side_m)
    conditions = CONDITIONS if case.opening_sill_m is not None else CONDITIONS[:1]
    strips = {name: _strip(hull, table.strip, depths, name) for name in conditions}
    checked = {name: primary.check_strip(s, loads, sides, case.zone_factor) for name, s in strips.items()}
    checks = checked[case.buoyancy]
    pushes = pushes_of(loads)

    def worst_of(name: str) -> dict[str, Any]:
        at = worst_position(checks.ratios[name][: design + 1])
        return {
            "face": None,
            "check": name,
            "ratio": stored(checks.ratios[name][at]),
            "depth_m": float(depths[at]),
            "resistance": float(checks.resistances[name][at]),
            "load": float(pushes[name][at]),
            "buoyancy_kn_m": float(strips[case.buoyancy].buoyancy_kn_m2[at] * case.short_side_m),
            "limit_depth_m": limit_depth_m(depths, checks.ratios[name]),
        }

    worst = {name: worst_of(name) for name in CHECKS}
    missing, holds = list(case.missing()), bool(checks.passes[: design + 1].all())
    further = _further(case, hull, table, depths)
    missing += dict.fromkeys(still_needed(further) if holds else ())
    limit_m = least(check["limit_depth_m"] for check in worst.values())
    result = {
        "passes": None if holds and missing else holds,
        "missing": missing,
        "floats": bool(checks.floats[: design + 1].any()),
        "judged_storeys": int(table.judged_storeys[0]),
        "weight_kn_m": float(hull.weights_kn.sum() * case.short_side_m),
        "foundation_weight_kn_m": hull.foundation_weight_kn * case.short_side_m,
        "force_kn_m": float(loads.force_kn_m[design]),
        "ratios": {name: check["ratio"] for name, check in worst.items()},
        "required_short_side_m": _known(checks.required_short_side_m[: design + 1].max()),
        "governing": least_by("ratio", "limit_depth_m", worst.values()),
        "first_failure": least_by("limit_depth_m", "ratio", worst.values()),
        "limit_depth_m": limit_m,
        "searched_to_m": searched_m,
        "worst": worst,
        "further_checks": further,
    }
    if detail:
        shown = chart_positions(depths, case.depth_m, limit_m, hull.flood_levels_m)
        result["detail"] = {
            "constants": calculation_constants(),
            **_heads(case),
            "depths_m": listed(depths[shown]),
            "curves": {
                name: {
                    "load": listed(pushes[name][shown]),
                    "resistance": listed(checks.resistances[name][shown]),
                }
                for name in CHECKS
            },
            "conditions": {name: _condition(each, depths, design) for name, each in checked.items()},
        }
    return result


def _further(case: RefinedCase, hull: Hull, table: primary.Primary, depths_m: Floats) -> dict[str, Any]:
    def strip_of(foundation_kn_m2: float) -> Strip:
        return _strip(
            replace(hull, foundation_weight_kn=foundation_kn_m2), table.strip, depths_m, case.buoyancy
        )

    loads = _loads(case, depths_m, LEAST_VELOCITY_M_S if is_slow(case.pressure, case.velocity_m_s) else None)
    return check_further(Rising(case, depths_m, loads, strip_of, table.weights))


def _heads(case: RefinedCase) -> dict[str, Any]:
    depth_m = np.array([case.depth_m])
    return describe_water(water_of(case.pressure, depth_m, case.depth_coefficient, case.velocity_m_s))


def _condition(checks: primary.Checks, depths_m: Floats, design: int) -> dict[str, Any]:
    ratios = np.minimum.reduce(list(checks.ratios.values()))
    return {
        "least_ratio": stored(ratios[: design + 1].min()),
        "limit_depth_m": limit_depth_m(depths_m, ratios),
    }


def _hull(case: RefinedCase, table: Strip) -> Hull:
    """One m² of the plan, in equal storeys. As in the primary check, nothing below the ground floats."""

    def per_m2(real_kn_m: float | None, table_kn_m2: Floats) -> float:
        return float(table_kn_m2[0]) if real_kn_m is None else real_kn_m / case.short_side_m

    each = np.ones(case.storeys)
    return Hull(
        ground_floor_m=case.ground_floor_m,
        foundation_depth_m=0.0,
        foundation_area_m2=1.0,
        foundation_weight_kn=per_m2(case.foundation_weight_kn_m, table.foundation_kn_m2),
        heights_m=each * case.storey_height_m,
        areas_m2=each,
        weights_kn=each * per_m2(case.weight_kn_m, table.weight_kn_m2) / case.storeys,
        sills_m=each * (np.inf if case.opening_sill_m is None else case.opening_sill_m),
        heads_m=each * (case.opening_head_m or 0.0),
    )


def _strip(hull: Hull, table: Strip, depths_m: Floats, condition: str) -> Strip:
    sealed = condition == "sealed"
    return replace(
        table,
        weight_kn_m2=np.full_like(depths_m, hull.weights_kn.sum()),
        foundation_kn_m2=np.full_like(depths_m, hull.foundation_weight_kn),
        buoyancy_kn_m2=WATER_KN_M3 * depths_m
        if sealed
        else hull.weight_kn - hull.net_weight_kn(depths_m, condition),
    )


def _loads(case: RefinedCase, depths_m: Floats, velocity_m_s: float | None = None) -> Loads:
    """At another velocity, the engineer's own force stays above ours in the same proportion."""
    if case.pressure == "hydrostatic":
        return primary.hydrostatic_loads(depths_m, np.full_like(depths_m, case.depth_coefficient))
    water = flowing(depths_m, velocity_m_s or case.velocity_m_s or 0.0)
    force_kn_m = water.force_kn(_TALL_STRIP)
    ours_kn_m = float(flowing(np.array([case.depth_m]), case.velocity_m_s or 0.0).force_kn(_TALL_STRIP)[0])
    factor = raising_factor(case.engineer_force_kn_m, ours_kn_m)
    above_kn_m = water.force_kn(_TALL_STRIP, FIRST_STOREY_M / 2)
    return Loads(factor * force_kn_m, factor * above_kn_m, factor * water.moment_knm(_TALL_STRIP))
