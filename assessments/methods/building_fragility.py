"""A building's fragility curves by failure mode, as JSON values."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from assessments.cases.isolation import layer_of
from assessments.cases.parts import Face
from assessments.cases.secondary import SecondaryCase
from assessments.cases.study import FragilityAssumptions, FragilityCase
from assessments.engine import fragility
from assessments.engine.generalised_pressure import RaisedSurface, generalised_head_m
from assessments.engine.pressure import Loads, hydrostatic
from assessments.engine.rising import position_of, safety_ratio, stepped_positions
from assessments.methods import plastic_frame, stability
from assessments.methods.further import unsettled
from assessments.methods.secondary import judge_secondary
from assessments.methods.stability import FaceResponse, Response
from core.arrays import Floats, Ints

Result = dict[str, Any]
_ON_THE_LIMIT = 1 + 1e-9  # the limit depth itself still holds
Ratios = Callable[[float], list[tuple[str, Floats]]]  # a → each mode's safety ratios against depth


def judge_fragility(document: FragilityCase, detail: bool = False) -> Result:
    """The curves are the result, so `detail` changes nothing."""
    case, assumed = document.case, document.assumptions
    response, verdict = stability.respond(case), judge_secondary(case)
    shown = stepped_positions(response.depths_m, case.depth_m)
    depths_m = response.depths_m[shown]
    curves = fragility.failure_probabilities(
        _demand(case, assumed, response, shown, _layer_limit_kn(response, verdict)),
        coefficient=assumed.coefficient_factor * case.depth_coefficient,
        **assumed.model_dump(
            include={"coefficient_deviation", "resistance_factor", "resistance_deviation", "samples", "seed"}
        ),
    )
    structure = assumed.structure or ("steel" if case.steel_frame else "rc")
    kind = structure if structure == "steel" else f"rc_{min(len(case.storeys), 3)}"
    design = position_of(depths_m, case.depth_m)
    return {
        "probability": {mode: float(curve[design]) for mode, curve in curves.items()},
        "strengths_complete": _strengths_complete(case),
        "passes": verdict["passes"],
        "missing": verdict["missing"],
        "not_covered": _not_covered(case, verdict),
        "depths_m": depths_m.tolist(),
        "curves": {mode: curve.tolist() for mode, curve in curves.items()},
        "observed": {
            "kind": kind,
            "probability": fragility.observed_probability(kind, case.depth_m),
            "curve": [round(fragility.observed_probability(kind, h), 6) for h in depths_m.tolist()],
        },
        "generalised": {face.name: _storey_shears(case, face, assumed) for face in case.faces},
    }


def _layer_limit_kn(response: Response, verdict: Result) -> float | None:
    """The force at which an isolation layer first passes any limit, statically or in its time history."""
    if (limit_m := verdict.get("isolation", {}).get("limit_depth_m")) is None:
        return None
    reached = position_of(response.depths_m, limit_m) + 1
    return max(float(own.sliding.load[:reached].max()) for own in response.faces.values())


def _not_covered(case: SecondaryCase, verdict: Result) -> list[str]:
    """What keeps this building from a pass, and is in none of the curves."""
    layer, frame = verdict.get("isolation", {}), verdict.get("steel_frame", {})
    found = {
        "scour": case.statements.scour_safe is False,
        "debris": case.statements.debris_safe is False,
        "isolation": bool(set(layer.get("needs_study", ())) - {"grade_2", "dynamic"}),
        "steel_members": bool(frame.get("slender_members") or frame.get("overloaded_members")),
        "velocity": case.pressure == "velocity" and verdict["passes"] is False,
    }
    return [*(name for name, is_so in found.items() if is_so), *unsettled(verdict["further_checks"])]


def _open_height_m(face: Face, assumed: FragilityAssumptions) -> float:
    lowest_wall_m = min((band.bottom_m for band in face.walls), default=0.0)
    return lowest_wall_m if assumed.open_height_m is None else assumed.open_height_m


def _storey_shears(case: SecondaryCase, face: Face, assumed: FragilityAssumptions) -> Result:
    depth_m, levels_m, open_m = (
        np.array([case.depth_m]),
        case.hull().mid_heights_m,
        _open_height_m(face, assumed),
    )
    ours = RaisedSurface.of(face.surface(), open_m).loads(depth_m, case.depth_coefficient, levels_m)
    notice = face.surface().loads(hydrostatic(depth_m, case.depth_coefficient), levels_m)
    return {
        "open_height_m": open_m,
        "head_m": float(generalised_head_m(depth_m, case.depth_coefficient, open_m)[0]),
        "force_kn": float(ours.force_kn[0]),
        "storey_shear_kn": ours.shear_kn[:, 0].tolist(),
        "notice_force_kn": float(notice.force_kn[0]),
        "notice_storey_shear_kn": notice.shear_kn[:, 0].tolist(),
    }


def _strengths_complete(case: SecondaryCase) -> bool:
    if case.isolation and layer_of(case.isolation.bearings, case.isolation.dampers) is None:
        return False
    framed = {hinge.face for hinge in case.steel_frame.hinges} if case.steel_frame else set()
    return all(
        face.name in framed or sum(kn is not None for kn in face.storey_capacity_kn) == len(case.storeys)
        for face in case.faces
    )


def _demand(
    case: SecondaryCase,
    assumed: FragilityAssumptions,
    response: Response,
    shown: Ints,
    layer_kn: float | None,
) -> Callable[[float], dict[str, Floats]]:
    faces = [_face_ratios(case, face, assumed, response, layer_kn) for face in case.faces]

    def demand(coefficient: float) -> dict[str, Floats]:
        ratios = {"uplift": response.uplift.ratio} if response.uplift else {}
        for mode, ratio in (each for face in faces for each in face(coefficient)):
            ratios[mode] = np.minimum(ratios.get(mode, np.inf), ratio)
        with np.errstate(divide="ignore"):
            return {mode: 1 / np.minimum.accumulate(ratio)[shown] for mode, ratio in ratios.items()}

    return demand


def _face_ratios(
    case: SecondaryCase, face: Face, assumed: FragilityAssumptions, response: Response, layer_kn: float | None
) -> Ratios:
    open_m = _open_height_m(face, assumed) if assumed.pressure == "generalised" else 0.0
    surface, levels_m = RaisedSurface.of(face.surface(), open_m), case.hull().mid_heights_m
    layer = case.isolation and layer_of(case.isolation.bearings, case.isolation.dampers)
    work_knm, frame = _internal_work_knm(case, face), stability.bare_frame(case, face)

    def ratios(coefficient: float) -> list[tuple[str, Floats]]:
        loads = surface.loads(response.depths_m, coefficient, levels_m)
        bare = frame.loads(hydrostatic(response.depths_m, coefficient)) if frame else None
        whole = stability.heavier_of(loads, bare)
        found = _stability_ratios(response.faces[face.name], whole)
        if layer:
            found.append(("isolation", safety_ratio(layer.grade_force_kn(3), whole.force_kn)))
        if layer_kn is not None:
            found.append(("isolation_limits", safety_ratio(layer_kn * _ON_THE_LIMIT, whole.force_kn)))
        if work_knm is not None and case.steel_frame:
            moments = [] if case.steel_frame.cladding_breaks_away else [loads.moment_knm]
            moments += [bare.moment_knm] if bare else []
            found += [("collapse", safety_ratio(work_knm, moment_knm)) for moment_knm in moments]
        return found

    return ratios


def _stability_ratios(own: FaceResponse, loads: Loads) -> list[tuple[str, Floats]]:
    return [
        ("sliding", safety_ratio(own.sliding.resistance, loads.force_kn)),
        ("overturning", safety_ratio(own.overturning.resistance, loads.moment_knm)),
        *(
            ("collapse", safety_ratio(check.resistance, loads.shear_kn[i]))
            for i, check in own.storeys.items()
        ),
    ]


def _internal_work_knm(case: SecondaryCase, face: Face) -> float | None:
    """Σ Mp of a face that has hinges."""
    block = case.steel_frame
    if block is None or not (hinges := [hinge for hinge in block.hinges if hinge.face == face.name]):
        return None
    return plastic_frame.internal_work_knm(hinges, plastic_frame.member_strengths(block))
