"""An isolation layer's response to a force, as JSON values."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from assessments.cases.isolation import MM_PER_M
from assessments.cases.parts import profile_of
from assessments.engine import isolation, isolation_dynamics
from assessments.engine.isolation import GRADE_STRAINS, Layer
from assessments.engine.isolation_dynamics import DURATIONS_S, FRONT_FACTOR
from assessments.engine.pressure import Profile
from assessments.engine.rising import SEARCH_DEPTH_M, rising_depths
from core.arrays import Floats

if TYPE_CHECKING:
    from assessments.cases.isolation import IsolationCase

Result = dict[str, Any]
NO_FORCE_KN = 1e-6  # too little to divide by
SHIELDED_COEFFICIENT = 2.0  # a greater depth coefficient means that nothing shields the site


def judge_isolation(case: IsolationCase, detail: bool = False) -> Result:
    layer = case.built_layer()
    assert layer is not None
    force_kn = case.force_kn or 0.0
    site: Result = {}
    if case.depth_m is not None and case.depth_coefficient is not None:
        face, depths = profile_of(case.bands), rising_depths(max(SEARCH_DEPTH_M, case.depth_m))
        force_kn = float(face.force_kn(case.depth_coefficient * case.depth_m))
        site = {
            "grade_depth_m": grade_depths(layer, depths, face.force_kn(case.depth_coefficient * depths)),
            "searched_to_m": float(depths[-1]),
            "matsui": matsui(face, case.depth_m, case.depth_coefficient),
        }
    result = static_response(layer, force_kn, detail) | site
    if case.clearance_mm:
        result["within_clearance"] = result["displacement_mm"] <= case.clearance_mm
    if case.mass_t and force_kn > NO_FORCE_KN:
        sustained_kn = force_kn / FRONT_FACTOR if case.force_is == "peak" else force_kn
        peaks = isolation_dynamics.peak_response(layer, case.mass_t, np.array([sustained_kn]), case.damping)
        result["dynamic"] = dynamic_response(
            layer, case.mass_t, sustained_kn, peaks.displacement_m[0], peaks.shear_kn[0]
        )
    return result


def static_response(layer: Layer, force_kn: float, detail: bool) -> Result:
    moved_m = float(layer.displacement_m(force_kn))
    result: Result = {
        "force_kn": force_kn,
        **_deformation(layer, moved_m),
        "grade_force_kn": {str(grade): layer.grade_force_kn(grade) for grade in GRADE_STRAINS},
        "layer": {
            "rubber_stiffness_kn_m": sum(rubber.stiffness_kn_m for rubber in layer.rubbers),
            "rubber_thickness_mm": layer.thickness_m * MM_PER_M,
            "damper_yield_kn": sum(damper.yield_kn for damper in layer.dampers),
            "damper_post_yield_kn_m": sum(damper.post_yield_kn_m for damper in layer.dampers),
        },
    }
    if detail:
        points_m = np.append(layer.corners_m, 1.1 * max(layer.corners_m[-1], moved_m))
        result["restoring_force"] = {
            "displacement_mm": (points_m * MM_PER_M).tolist(),
            "force_kn": layer.force_kn(points_m).tolist(),
        }
    return result


def dynamic_response(
    layer: Layer, mass_t: float, sustained_kn: float, peaks_m: Floats, peaks_kn: Floats
) -> Result:
    """Amplifications are over the static response to the front's load."""
    front_kn, worst = FRONT_FACTOR * sustained_kn, int(peaks_m.argmax())
    static_m = float(layer.displacement_m(front_kn))
    return {
        "mass_t": mass_t,
        "period_s": isolation_dynamics.period_s(mass_t, layer.softest_kn_m),
        "sustained_kn": sustained_kn,
        "front_kn": front_kn,
        "static_displacement_mm": static_m * MM_PER_M,
        "duration_s": float(DURATIONS_S[worst]),
        **_deformation(layer, float(peaks_m[worst])),
        "shear_kn": float(peaks_kn.max()),
        "displacement_amplification": float(peaks_m[worst] / static_m),
        "shear_amplification": float(peaks_kn.max() / front_kn),
        "sweep": {
            "duration_s": DURATIONS_S.tolist(),
            "displacement_amplification": (peaks_m / static_m).round(4).tolist(),
            "shear_amplification": (peaks_kn / front_kn).round(4).tolist(),
        },
    }


def grade_depths(layer: Layer, depths_m: Floats, forces_kn: Floats) -> dict[str, float | None]:
    """The first depth at which grades 2 and 3 are reached, or None."""
    reached = {grade: depths_m[forces_kn >= layer.grade_force_kn(grade)] for grade in GRADE_STRAINS}
    return {str(grade): float(depths[0]) if len(depths) else None for grade, depths in reached.items()}


def matsui(face: Profile, depth_m: float, coefficient: float) -> Result | None:
    """Uniform over the depth, on the face's mean width under water. None outside the formula's range."""
    if not 0 < depth_m <= isolation.MATSUI_MAX_DEPTH_M or coefficient > SHIELDED_COEFFICIENT:
        return None
    width_m = float(face.area_below_m2(depth_m)) / depth_m
    return {
        "width_m": width_m,
        "momentum_flux_m3_s2": isolation.momentum_flux_m3_s2(depth_m),
        "force_kn": isolation.matsui_drag_kn(depth_m, width_m),
    }


def _deformation(layer: Layer, moved_m: float) -> Result:
    return {
        "displacement_mm": moved_m * MM_PER_M,
        "strain_percent": 100 * moved_m / layer.thickness_m,
        "grade": layer.grade(moved_m),
    }
