"""The least weight, or pile capacity, that stops a building from sliding, overturning and lifting."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from assessments.cases.grounds import are_grounds
from assessments.cases.secondary import SecondaryCase
from assessments.cases.study import AddedWeight, Changes
from assessments.methods import further_secondary, retrofit, stability
from assessments.methods.stability import Response
from core.arrays import Floats

_TRIAL_KN = 1000.0


def least_remedies(case: SecondaryCase) -> dict[str, Any]:
    """In whole kN, and 0 where nothing is needed. Either remedy is enough alone; neither cures collapse."""
    depths = stability.critical_depths(case, case.hull())
    depths = depths[depths <= case.depth_m]
    published = _remedies(case, [stability.respond(case, depths)])
    further = _remedies(case, _further_responses(case, depths))
    return published if further == published else published | {"with_further_checks": further}


def _further_responses(case: SecondaryCase, depths_m: Floats) -> list[Response]:
    """Under each further check that the engineer's grounds do not settle."""
    floored = further_secondary.at_least_velocity(case)
    responses = [stability.respond(floored, depths_m)]
    if not are_grounds(case.reasons.embedment):
        responses.append(further_secondary.about_underside(case, responses[0]))
    if not are_grounds(case.reasons.damming):
        responses.append(stability.respond(further_secondary.with_dams(floored), depths_m))
    return responses


def _remedies(case: SecondaryCase, responses: list[Response]) -> dict[str, Any]:
    response = responses[0]  # they differ only in their loads
    force_kn = np.max([face.sliding.load for each in responses for face in each.faces.values()], axis=0)
    # A downward force at the centre of gravity serves alike whether it is weight or the piles' pull-out.
    hold_down_kn = np.max([_hold_down_kn(case, each) for each in responses], axis=0)
    footing = case.foundation
    if footing.piles:
        weight_kn = None if force_kn.max() > footing.shear_kn else _weight_kn(case, response, hold_down_kn)
    else:
        sliding_kn = force_kn / footing.friction - response.net_weight_kn
        weight_kn = _weight_kn(case, response, np.maximum(hold_down_kn, sliding_kn))
    needed = weight_kn != 0
    return {
        "needed": needed,
        "added_weight_kn": weight_kn,
        "added_pile_shear_kn": _enough(float(force_kn.max()) - footing.shear_kn) if needed else 0,
        "added_pile_pullout_kn": _enough(float(hold_down_kn.max())),
    }


def _hold_down_kn(case: SecondaryCase, response: Response) -> Floats:
    shortfalls = [-response.net_weight_kn - case.foundation.pullout_kn]
    for face in case.faces:
        check = response.faces[face.name].overturning
        shortfalls.append((check.load - check.resistance) / face.lever_arm_m)
    return np.max(shortfalls, axis=0)


def _weight_kn(case: SecondaryCase, response: Response, shortfall_kn: Floats) -> int:
    """Weight goes on the foundation, where it adds no seismic load. Net weight is linear in it."""
    heavier = retrofit.changed(case, Changes(added_weights=[AddedWeight(storey=0, weight_kn=_TRIAL_KN)]))
    net_kn = stability.net_weight_kn(heavier, heavier.hull(), response.depths_m, case.buoyancy)
    return _enough(float((shortfall_kn * _TRIAL_KN / (net_kn - response.net_weight_kn)).max()))


def _enough(shortfall_kn: float) -> int:
    return math.floor(shortfall_kn) + 1 if shortfall_kn > 0 else 0
