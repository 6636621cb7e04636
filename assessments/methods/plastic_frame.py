"""The collapse load factor of a steel frame, by virtual work (Tamai and Ogawa), as JSON values."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from assessments.cases.parts import profile_of
from assessments.engine import steel_members
from assessments.engine.pressure import Loads, Surface, hydrostatic
from assessments.engine.rc_members import beam_yield_knm
from assessments.engine.rising import (
    SEARCH_DEPTH_M,
    least,
    limit_depth_m,
    position_of,
    rising_depths,
    safety_ratio,
    stepped_positions,
    stored,
)
from assessments.engine.steel_members import BoxSection, HSection
from assessments.methods import stability
from core.arrays import Floats

if TYPE_CHECKING:
    from assessments.cases.secondary import SecondaryCase
    from assessments.cases.steel_frame import ColumnBase, Hinge, Member, PlasticFrameCase, Sections

Result = dict[str, Any]
BOX_RADIUS_WALLS = 3.5  # pressed boxes have the roundest corners, and so the least modulus


def judge_plastic_frame(case: PlasticFrameCase, detail: bool = False) -> Result:
    strengths = member_strengths(case)
    work_knm = internal_work_knm(case.hinges, strengths)
    depths = np.concatenate([[0.0], rising_depths(max(SEARCH_DEPTH_M, case.depth_m), [case.depth_m])])
    water = hydrostatic(depths, case.depth_coefficient)
    intact, lost = (
        _load_factor(work_knm, Surface(profile_of(bands)).loads(water), depths, case.depth_m, detail)
        if bands
        else None
        for bands in (case.bands, case.frame_bands)
    )
    return {
        **(intact or {}),
        "internal_work_knm": work_knm,
        "cladding_lost": lost,
        "searched_to_m": float(depths[-1]),
        "members": strengths,
    }


def check_steel_frame(case: SecondaryCase, detail: bool = False) -> Result:
    """An upper bound on strength: it can fail a frame by itself, but passes only with the engineer's word."""
    block = case.steel_frame
    assert block is not None
    strengths = member_strengths(block)
    depths = stability.critical_depths(case, case.hull())
    faces: Result = {}
    for face in case.faces:
        if not (hinges := [hinge for hinge in block.hinges if hinge.face == face.name]):
            continue
        work_knm = internal_work_knm(hinges, strengths)
        loads = {"intact": stability.face_loads(case, face, depths, np.empty(0))}
        if bare := stability.bare_frame_loads(case, face, depths):
            loads["lost"] = bare
        states = {
            name: _load_factor(work_knm, each, depths, case.depth_m, detail) for name, each in loads.items()
        }
        counted = [states["lost"]] if block.cladding_breaks_away else list(states.values())
        faces[face.name] = {
            "internal_work_knm": work_knm,
            "cladding": states,
            "load_factor": least(state["worst_load_factor"] for state in counted),
            "limit_depth_m": least(state["limit_depth_m"] for state in counted),
        }
    ratio = least(face["load_factor"] for face in faces.values())
    slender = [name for name, member in strengths.items() if member.get("width_thickness", 0) > 1]
    crushed = [name for name, own in strengths.items() if not own.get("exposed_knm", own["moment_knm"])]
    missing = list(block.missing([face.name for face in case.faces]))
    missing += ["detailed_study"] if slender or crushed else []
    return {
        "passes": False if ratio is not None and ratio < 1 else None if missing else True,
        "missing": [f"steel_frame.{path}" for path in missing],
        "ratios": {"frame_collapse": ratio} if faces else {},
        "limit_depth_m": least(face["limit_depth_m"] for face in faces.values()),
        "searched_to_m": float(depths[-1]),
        "slender_members": slender,
        "overloaded_members": crushed,
        "faces": faces,
        "members": strengths,
    }


def internal_work_knm(hinges: Iterable[Hinge], strengths: Result) -> float:
    """Σ Mp, for a unit rotation."""
    return sum(hinge.count * (hinge.moment_knm or strengths[hinge.member]["moment_knm"]) for hinge in hinges)


def _load_factor(work_knm: float, loads: Loads, depths_m: Floats, depth_m: float, detail: bool) -> Result:
    factors, design = safety_ratio(work_knm, loads.moment_knm), position_of(depths_m, depth_m)
    figures: Result = {
        "force_kn": float(loads.force_kn[design]),
        "external_work_knm": float(loads.moment_knm[design]),
        "load_factor": stored(factors[design]),
        "worst_load_factor": stored(factors[: design + 1].min()),
        "limit_depth_m": limit_depth_m(depths_m, factors),
    }
    if detail:
        shown = stepped_positions(depths_m, depth_m)
        figures["curve"] = {
            "depths_m": depths_m[shown].tolist(),
            "load_factor": [stored(factor) for factor in factors[shown].round(4)],
        }
    return figures


def weakest_frame(result: Result) -> Result:
    """Of a checked block, the face with the least load factor, and its terms."""
    name, face = min(result["faces"].items(), key=lambda item: _bounded(item[1]["load_factor"]))
    factor, work_knm = face["load_factor"], face["internal_work_knm"]
    terms = {"resistance": work_knm, "load": work_knm / factor if factor else None}
    return {"face": name, "check": "frame_collapse", "ratio": factor, **terms}


def _bounded(factor: float | None) -> float:
    return math.inf if factor is None else factor


def member_strengths(frame: Sections, plastic_rule: bool = False) -> Result:
    """Mark → its figures, among them `moment_knm`, the hinge's moment.

    With `plastic_rule`, lateral buckling takes the rule of plastic design wherever that is the severer.
    """
    strengths = {member.name: _member(member, plastic_rule) for member in frame.members}
    columns = {member.name: member for member in frame.members}
    bases = {base.name: _column_base(base, columns[base.column], plastic_rule) for base in frame.column_bases}
    return strengths | bases


def h_column_plates(frame: Sections) -> Result:
    """Mark → the width-thickness figures of each H section that is, or may be, a column."""
    return {
        member.name: section.column_plates(member.yield_n_mm2)
        for member in frame.columns
        if isinstance(section := _section(member), HSection)
    }


def _section(member: Member) -> HSection | BoxSection:
    sizes = (member.depth_mm, member.width_mm, member.web_mm)
    if member.flange_mm:
        return HSection(*sizes, member.flange_mm, member.radius_mm or 0.0)
    roundest_mm = min(BOX_RADIUS_WALLS * member.web_mm, member.depth_mm / 2, member.width_mm / 2)
    return BoxSection(*sizes, roundest_mm if member.radius_mm is None else member.radius_mm)


def _member(member: Member, plastic_rule: bool) -> Result:
    section = _section(member)
    plastic_knm = section.plastic_modulus_mm3 * member.yield_n_mm2 / 1e6
    slenderness, elastic_knm = member.slenderness or 0.0, None
    if isinstance(section, HSection) and member.unbraced_length_m:
        unbraced_mm = max(member.unbraced_length_m * 1e3, 1.0)
        elastic_knm = section.elastic_buckling_knm(unbraced_mm, member.end_moment_ratio)
        slenderness = max(slenderness, math.sqrt(plastic_knm / elastic_knm))
    buckling = steel_members.lateral_buckling_factor(slenderness, member.end_moment_ratio)
    by_plastic_rule = {}
    if plastic_rule and isinstance(section, HSection):
        index = max(
            section.buckling_index((member.unbraced_length_m or 0.0) * 1e3, member.yield_n_mm2),
            steel_members.ELASTIC_BUCKLING_INDEX * (member.slenderness or 0.0) ** 2,
        )
        buckling = min(buckling, steel_members.plastic_buckling_factor(index))
        by_plastic_rule = {"buckling_index": index}
    axial = steel_members.axial_factor(member.axial_kn, section.area_mm2, member.yield_n_mm2)
    return {
        "area_mm2": section.area_mm2,
        "elastic_buckling_knm": elastic_knm,
        "plastic_modulus_mm3": section.plastic_modulus_mm3,
        "plastic_moment_knm": plastic_knm,
        "width_thickness": section.width_thickness(member.yield_n_mm2),
        "slenderness": None if member.bracing_unknown else slenderness,
        "buckling_factor": buckling,
        "axial_factor": axial,
        "moment_knm": plastic_knm * buckling * axial,
        **by_plastic_rule,
    }


def _column_base(base: ColumnBase, column: Member, plastic_rule: bool) -> Result:
    axial_kn = max(column.axial_kn, base.axial_kn, key=abs)  # what the base carries, its column does too
    column_knm = own_knm = _member(column.model_copy(update={"axial_kn": axial_kn}), plastic_rule)[
        "moment_knm"
    ]
    plate_mm2 = base.plate_depth_mm * base.plate_width_mm
    forces = {
        "bearing_kn": steel_members.BEARING_SHARE * base.concrete_n_mm2 * plate_mm2 / 1e3,
        "bolts_kn": base.bolts_mm2 * base.bolt_yield_n_mm2 / 1e3,
    }
    exposed_knm = base_knm = steel_members.exposed_base_knm(
        **forces, axial_kn=base.axial_kn, bolt_arm_mm=base.bolt_arm_mm, plate_mm=base.plate_depth_mm
    )
    if base.encasement_mm and base.inflection_mm:
        column_knm = steel_members.column_above_encasement_knm(
            column_knm, base.encasement_mm, base.inflection_mm
        )
        base_knm += beam_yield_knm(base.bars_mm2 or 0, base.bar_yield_n_mm2 or 0, base.bar_depth_mm or 0)
    return forces | {
        "exposed_knm": exposed_knm,
        "column_own_knm": own_knm,
        "column_knm": column_knm,
        "base_knm": base_knm,
        "moment_knm": min(column_knm, base_knm),
    }
