"""The further checks of a secondary case: the same building, under what the notice leaves out."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from assessments.cases.grounds import are_grounds
from assessments.engine.rising import least, limit_depth_m, position_of, stored, worst_position
from assessments.methods import debris_dam, plastic_frame, stability
from assessments.methods.further import LEAST_VELOCITY_M_S, Result, further_check, is_slow
from assessments.methods.stability import Check, Response

if TYPE_CHECKING:
    from assessments.cases.secondary import SecondaryCase


def check_further(
    case: SecondaryCase, response: Response, weakest: Callable[[SecondaryCase], Result]
) -> dict[str, Result]:
    """Only those that apply. `weakest` makes every published check on a case, and gives the worst."""
    found, floored = {}, at_least_velocity(case)
    if floored is not case:
        response = stability.respond(floored)
        found["slow_water"] = further_check(
            weakest(floored), "further_checks.slow_water", velocity_m_s=LEAST_VELOCITY_M_S
        )
    if dams := debris_dam.dams_of(case):
        found["debris_dam"] = further_check(
            weakest(with_dams(floored)),
            "reasons.damming",
            are_grounds(case.reasons.damming),
            dams=[dam._asdict() for dam in dams],
        )
    if case.foundation.depth_m:
        found["pivot"] = _pivot(case, response)
    if case.steel_frame:
        found |= _h_columns(case) | _hinge_buckling(floored)
    return found


def at_least_velocity(case: SecondaryCase) -> SecondaryCase:
    if not is_slow(case.pressure, case.velocity_m_s):
        return case
    return _with_engineers_factor(case, case.model_copy(update={"velocity_m_s": LEAST_VELOCITY_M_S}))


def with_dams(case: SecondaryCase) -> SecondaryCase:
    return _with_engineers_factor(case, debris_dam.dammed(case, debris_dam.dams_of(case)))


def _with_engineers_factor(case: SecondaryCase, severer: SecondaryCase) -> SecondaryCase:
    """Where the engineer's own force is above ours, it stays above in the same proportion."""
    water, faces = stability.water_at(severer, np.array([case.depth_m])), []
    for was, face in zip(case.faces, severer.faces, strict=True):
        factor = stability.engineer_factor(case, was)
        force_kn = factor * float(face.surface().loads(water).force_kn[0]) if factor > 1 else None
        faces.append(face.model_copy(update={"engineer_force_kn": force_kn}))
    return severer.model_copy(update={"faces": faces})


def about_underside(case: SecondaryCase, response: Response) -> Response:
    """The same response, with each moment taken about the foundation's underside."""
    faces = {}
    for name, own in response.faces.items():
        moment_knm = own.overturning.load + own.sliding.load * case.foundation.depth_m
        faces[name] = replace(own, overturning=Check.of(own.overturning.resistance, moment_knm))
    return replace(response, faces=faces)


def _pivot(case: SecondaryCase, response: Response) -> Result:
    depths_m, design = response.depths_m, position_of(response.depths_m, case.depth_m)
    checks = {name: own.overturning for name, own in about_underside(case, response).faces.items()}
    name = min(checks, key=lambda each: checks[each].ratio[: design + 1].min())
    check, own = checks[name], response.faces[name]
    at = worst_position(check.ratio[: design + 1])
    worst = {
        "face": name,
        "check": "overturning",
        "ratio": stored(check.ratio[at]),
        "depth_m": float(depths_m[at]),
        "resistance": float(check.resistance[at]),
        "load": float(check.load[at]),
        "limit_depth_m": least(limit_depth_m(depths_m, each.ratio) for each in checks.values()),
    }
    return further_check(
        worst,
        "reasons.embedment",
        are_grounds(case.reasons.embedment),
        moment=float(own.overturning.load[at]),
        force=float(own.sliding.load[at]),
        foundation_depth_m=case.foundation.depth_m,
    )


def _h_columns(case: SecondaryCase) -> dict[str, Result]:
    frame = case.steel_frame
    assert frame is not None
    if not (columns := plastic_frame.h_column_plates(frame)):
        return {}
    worst = max(columns, key=lambda mark: columns[mark]["width_thickness"])
    index = [member.name for member in frame.members].index(worst)
    is_guessed = worst not in frame.known_columns
    figures = {"check": "width_thickness", "ratio": 1 / columns[worst]["width_thickness"]}
    settled_by = f"steel_frame.members.{index}.role" if is_guessed else "further_checks.h_columns"
    return {"h_columns": further_check(figures, settled_by, members=columns)}


def _hinge_buckling(case: SecondaryCase) -> dict[str, Result]:
    """The mechanism again, with the hinges that the plastic rule of lateral buckling weakens."""
    frame = case.steel_frame
    assert frame is not None
    published, plastic = (
        plastic_frame.member_strengths(frame, plastic_rule) for plastic_rule in (False, True)
    )
    weaker = {mark: own for mark, own in plastic.items() if own["moment_knm"] < published[mark]["moment_knm"]}
    if not any(hinge.member in weaker for hinge in frame.hinges):
        return {}
    hinges = [
        hinge.model_copy(update={"moment_knm": weaker[hinge.member]["moment_knm"]})
        if hinge.member in weaker
        else hinge
        for hinge in frame.hinges
    ]
    weakened = case.model_copy(update={"steel_frame": frame.model_copy(update={"hinges": hinges})})
    result = plastic_frame.check_steel_frame(weakened)
    worst = plastic_frame.weakest_frame(result) | {"limit_depth_m": result["limit_depth_m"]}
    keys = ("buckling_index", "buckling_factor", "moment_knm")
    members = {mark: {key: own.get(key) for key in keys} for mark, own in weaker.items()}
    return {"hinge_buckling": further_check(worst, "further_checks.hinge_buckling", members=members)}
