"""The verdict on a submitted building's isolation layer, as JSON values.

Under the static force, 350 % strain or a broken limit fails. Grade 2, a sliding bearing, or a limit that
only the time history breaks, needs a detailed study: that never passes, but it does not fail either.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from assessments.cases.isolation import MM_PER_M, IsolationBlock, layer_of
from assessments.cases.parts import profile_of
from assessments.engine import isolation_dynamics
from assessments.engine.constants import GRAVITY_M_S2, WATER_KN_M3
from assessments.engine.isolation import GRADE_STRAINS, Layer
from assessments.engine.rising import CM_PER_M, least, limit_depth_m, position_of, stored
from assessments.methods import isolation_response, stability
from assessments.methods.bearings import BearingPlan, plan_of
from assessments.methods.stability import Check
from core.arrays import Floats

if TYPE_CHECKING:
    from assessments.cases.secondary import SecondaryCase

Result = dict[str, Any]
GRADE_2, GRADE_3 = "isolation_grade_2", "isolation_grade_3"
DYNAMIC_DEPTHS = 16  # the time history is run at this many depths, to bound the limit depth from below
_STRICTLY_UNDER = 1 - 1e-9  # a strain exactly on a grade's boundary takes the worse grade


@dataclass(frozen=True)
class Rising:
    """The greatest of each action on the layer, over all faces and on the way up to each depth."""

    depths_m: Floats
    force_kn: Floats
    moment_knm: Floats  # about the bearings' level
    lift_kn: Floats  # buoyancy above the bearings


@dataclass(frozen=True)
class Isolated:
    block: IsolationBlock
    layer: Layer
    plan: BearingPlan | None
    weight_kn: float

    def checks(self, moved_m: Floats, moment_knm: Floats, lift_kn: Floats) -> dict[str, Check]:
        """Each check has a row for each bearing, or just one, and a column for each state."""
        strain_mm = _STRICTLY_UNDER * self.layer.thickness_m * MM_PER_M
        limits_mm = {
            GRADE_2: GRADE_STRAINS[2] * strain_mm,
            GRADE_3: GRADE_STRAINS[3] * strain_mm,
            "moat_clearance": self.block.clearance_mm,
            "damper_limit": least(damper.limit_mm for damper in self.block.dampers),
        }
        # As forces: once the dampers yield, a ratio of displacements would overstate the margin.
        force_kn = self.layer.force_kn(moved_m)[None]
        checks = {
            name: Check.of(np.full_like(force_kn, self.layer.force_kn(limit_mm / MM_PER_M)), force_kn)
            for name, limit_mm in limits_mm.items()
            if limit_mm
        }
        if self.plan:
            total_knm = moment_knm + self.weight_kn * moved_m  # the displaced weight adds to the moment
            checks["bearing_tension"] = Check.of(*self.plan.tension_terms_kn(total_knm, lift_kn))
            checks["bearing_pressure"] = Check.of(*self.plan.pressure_terms_n_mm2(total_knm, moved_m))
        return checks


def check_isolation(case: SecondaryCase, detail: bool = False) -> Result:
    block = case.isolation
    assert block is not None
    missing, layer = list(block.missing()), layer_of(block.bearings, block.dampers)
    if layer is None:
        return _verdict({}, missing, ["sliding_bearings"] if block.bearings else []) | {"limit_depth_m": None}
    weight_kn = block.deck_weight_kn + sum(storey.weight_kn for storey in case.storeys)
    building = Isolated(block, layer, plan_of(block.bearings, weight_kn), weight_kn)
    rising, faces = _actions(case, block)
    design = position_of(rising.depths_m, case.depth_m)
    moved_m = layer.displacement_m(rising.force_kn)
    checks = building.checks(moved_m, rising.moment_knm, rising.lift_kn)
    static = {name: _weakest(check, design) for name, check in checks.items()}
    static_limit_m = limit_depth_m(rising.depths_m, _least_ratio(checks))
    dynamic, limit_m, struck = _dynamic(building, rising, design, static_limit_m)
    first = struck or _first_miss(checks)
    doubts = {
        "grade_2": _misses(static[GRADE_2]),
        "dynamic": dynamic is not None and any(map(_misses, dynamic["checks"].values())),
        "period": not isolation_dynamics.can_integrate(layer, weight_kn / GRAVITY_M_S2),
        "bearing_layout": building.plan is None and not any(any(b.missing()) for b in block.bearings),
    }
    ratios = {name: check["ratio"] for name, check in static.items() if name != GRADE_2}
    return {
        **_verdict(ratios, missing, [name for name, found in doubts.items() if found]),
        "limit_depth_m": limit_m,
        "searched_to_m": float(rising.depths_m[-1]),
        "first_failure": first and {"check": first, "dynamic": bool(struck)},
        **isolation_response.static_response(layer, float(rising.force_kn[design]), detail),
        "grade_depth_m": isolation_response.grade_depths(layer, rising.depths_m, rising.force_kn),
        "weight_kn": weight_kn,
        "moment_knm": float(rising.moment_knm[design]),
        "total_moment_knm": float(rising.moment_knm[design] + weight_kn * moved_m[design]),
        "lift_kn": float(rising.lift_kn[design]),
        "faces": faces,
        "checks": static,
        "bearing_terms": _bearing_terms(building.plan, static) if building.plan else None,
        "dynamic": dynamic,
    }


def _bearing_terms(plan: BearingPlan, static: Result) -> Result:
    """For a report: what the weakest bearing in tension, and in pressure, takes of each action."""
    names = ("lift_share", "kn_per_knm", "most_kn", "area_mm2")
    return {
        check: {name: float(getattr(plan, name)[static[check]["bearing"], 0]) for name in names}
        for check in ("bearing_tension", "bearing_pressure")
    }


def _verdict(ratios: dict[str, float | None], missing: list[str], doubts: list[str]) -> Result:
    fails = any(ratio is not None and ratio < 1 for ratio in ratios.values())
    wanted = [*missing, *(["detailed_study"] if doubts and not fails else [])]
    return {
        "passes": False if fails else None if wanted else True,
        "missing": [f"isolation.{path}" for path in wanted],
        "needs_study": doubts,
        "ratios": ratios,
    }


def _actions(case: SecondaryCase, block: IsolationBlock) -> tuple[Rising, Result]:
    response, hull = stability.respond(case), case.hull()
    design = position_of(response.depths_m, case.depth_m)
    level_m = -hull.foundation_depth_m if block.level_m is None else min(block.level_m, 0.0)
    # The pit floods, so what lies under the bearings lifts only the foundation. A table hides that share.
    pit_m = 0.0 if case.buoyancy == "curve" else hull.foundation_depth_m + level_m
    lift_kn = hull.weight_kn - response.net_weight_kn - WATER_KN_M3 * hull.foundation_area_m2 * pit_m
    loads = [(face.sliding.load, face.overturning.load) for face in response.faces.values()]
    actions = (
        np.max([force_kn for force_kn, _moment_knm in loads], axis=0),
        np.max([moment_knm - level_m * force_kn for force_kn, moment_knm in loads], axis=0),
        np.maximum(lift_kn, 0.0),
    )
    faces = {
        face.name: {
            "force_kn": float(response.faces[face.name].loads.force_kn[design]),
            "matsui": isolation_response.matsui(profile_of(face.bands), case.depth_m, case.depth_coefficient),
        }
        for face in case.faces
    }
    return Rising(response.depths_m, *map(np.maximum.accumulate, actions)), faces


def _dynamic(
    building: Isolated, rising: Rising, design: int, static_limit_m: float | None
) -> tuple[Result | None, float | None, str | None]:
    """The time history at the design depth, the limit depth with it, and the check that it breaks first."""
    layer, mass_t = building.layer, building.weight_kn / GRAVITY_M_S2
    if not isolation_dynamics.can_integrate(layer, mass_t):
        return None, static_limit_m, None
    end_m = rising.depths_m[-1] if static_limit_m is None else static_limit_m
    tried = np.union1d(
        [position_of(rising.depths_m, z) for z in np.linspace(0, end_m, DYNAMIC_DEPTHS)], [design]
    )
    force_kn, at = rising.force_kn[tried], int(tried.searchsorted(design))
    peaks = isolation_dynamics.peak_response(layer, mass_t, force_kn)
    # The moment grows as the shear does, and at least as the load itself.
    growth = np.maximum(
        peaks.shear_kn.max(axis=1) / np.maximum(force_kn, 1e-9), isolation_dynamics.FRONT_FACTOR
    )
    moment_knm = growth * rising.moment_knm[tried]
    checks = building.checks(peaks.displacement_m.max(axis=1), moment_knm, rising.lift_kn[tried])
    holds, limit_m = _least_ratio(checks) >= 1, static_limit_m
    if not holds.all():
        held_m = rising.depths_m[tried[max(int(holds.argmin()) - 1, 0)]]
        limit_m = least([limit_m, int(held_m * CM_PER_M + 1e-6) / CM_PER_M])
    struck = _first_miss(checks) if limit_m != static_limit_m else None
    if force_kn[at] <= isolation_response.NO_FORCE_KN:
        return None, limit_m, struck
    figures = isolation_response.dynamic_response(
        layer, mass_t, float(force_kn[at]), peaks.displacement_m[at], peaks.shear_kn[at]
    )
    return (
        figures | {"checks": {name: _weakest(check, at) for name, check in checks.items()}},
        limit_m,
        struck,
    )


def _first_miss(checks: dict[str, Check]) -> str | None:
    """The weakest check in the first state that does not hold."""
    misses = _least_ratio(checks) < 1
    state = int(misses.argmax())
    return min(checks, key=lambda name: checks[name].ratio[:, state].min()) if misses[state] else None


def doubted_check(result: Mapping[str, Any]) -> Result | None:
    """The worst of the misses that call for a detailed study: grade 2, and those of the time history."""
    static = {GRADE_2: result["checks"][GRADE_2]} if "checks" in result else {}
    dynamic = (result.get("dynamic") or {}).get("checks", {})
    misses = [
        {"face": None, "check": name, "dynamic": checks is dynamic, **check}
        for checks in (static, dynamic)
        for name, check in checks.items()
        if _misses(check)
    ]
    return min(misses, key=lambda each: each["ratio"], default=None)


def _least_ratio(checks: dict[str, Check]) -> Floats:
    return np.min([check.ratio.min(axis=0) for check in checks.values()], axis=0)


def _weakest(check: Check, state: int) -> Result:
    row = int(check.ratio[:, state].argmin())
    return {
        "ratio": stored(check.ratio[row, state]),
        "resistance": float(check.resistance[row, state]),
        "load": float(check.load[row, state]),
        "bearing": row if len(check.ratio) > 1 else None,
    }


def _misses(check: Result) -> bool:
    return check["ratio"] is not None and check["ratio"] < 1
