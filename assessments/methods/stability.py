"""Load and resistance of each face against depth (MLIT Notice 1318, as Sakaguchi applies it)."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from assessments.cases.parts import profile_of
from assessments.engine.buoyancy import Hull
from assessments.engine.pressure import Loads, Surface, Water, raising_factor, water_of
from assessments.engine.rising import SEARCH_DEPTH_M, limit_depth_m, rising_depths, safety_ratio
from core.arrays import Floats

if TYPE_CHECKING:
    from assessments.cases.parts import Face
    from assessments.cases.secondary import SecondaryCase

FACE_CHECKS = ("sliding", "overturning", "collapse")


def water_at(case: SecondaryCase, depths_m: Floats) -> Water:
    return water_of(case.pressure, depths_m, case.depth_coefficient, case.velocity_m_s)


def engineer_factor(case: SecondaryCase, face: Face) -> float:
    """What raises our force to the engineer's own at the design depth. It applies at every depth."""
    if face.engineer_force_kn is None:
        return 1.0
    ours_kn = float(face.surface().loads(water_at(case, np.array([case.depth_m]))).force_kn[0])
    return raising_factor(face.engineer_force_kn, ours_kn)


def face_loads(case: SecondaryCase, face: Face, depths_m: Floats, levels_m: Floats) -> Loads:
    """Force, moment and the force above each level, with openings and the engineer's own force."""
    loads = face.surface().loads(water_at(case, depths_m), levels_m)
    factor = engineer_factor(case, face)
    if factor == 1:
        return loads
    return Loads(factor * loads.force_kn, factor * loads.moment_knm, factor * loads.shear_kn)


def bare_frame(case: SecondaryCase, face: Face) -> Surface | None:
    """A steel frame that has lost its cladding, if the document gives its members on this face."""
    bands = (
        [band for band in case.steel_frame.frame_bands if band.face == face.name] if case.steel_frame else []
    )
    return Surface(profile_of(bands)) if bands else None


def bare_frame_loads(case: SecondaryCase, face: Face, depths_m: Floats) -> Loads | None:
    if (frame := bare_frame(case, face)) is None:
        return None
    bare, factor = frame.loads(water_at(case, depths_m)), engineer_factor(case, face)
    return Loads(factor * bare.force_kn, factor * bare.moment_knm, bare.shear_kn)


def heavier_of(intact: Loads, bare: Loads | None) -> Loads:
    """On the whole building. Bare frames, one behind another, can catch more water than the wall did."""
    if bare is None:
        return intact
    force_kn = np.maximum(intact.force_kn, bare.force_kn)
    return Loads(force_kn, np.maximum(intact.moment_knm, bare.moment_knm), intact.shear_kn)


def net_weight_kn(case: SecondaryCase, hull: Hull, depths_m: Floats, condition: str) -> Floats:
    if condition != "curve":
        return hull.net_weight_kn(depths_m, condition)
    depths, weights = np.array(case.net_weight_curve).T
    return np.interp(depths_m, depths, weights, right=np.nan)


def search_depth_m(case: SecondaryCase) -> float:
    """How deep a limit depth is looked for. The engineer's table is never extrapolated."""
    deepest_m = max(SEARCH_DEPTH_M, case.depth_m)
    return min(deepest_m, case.net_weight_curve[-1][0]) if case.buoyancy == "curve" else deepest_m


def critical_depths(case: SecondaryCase, hull: Hull) -> Floats:
    """From 0 to the search depth, with every depth at which a ratio can be at its worst."""
    corners = [case.depth_m, *(point[0] for point in case.net_weight_curve)]
    # Openings given by band change the load's slope where the pressure reaches their band.
    edges = {band.bottom_m for face in case.faces for band in face.bands if band.opening_area_m2}
    corners += [edge / case.depth_coefficient for edge in edges]
    rising = rising_depths(search_depth_m(case), corners, hull.flood_levels_m.tolist())
    return np.concatenate([[0.0], rising])


@dataclass(frozen=True)
class Check:
    """One check against depth."""

    resistance: Floats
    load: Floats
    ratio: Floats

    @classmethod
    def of(cls, resistance: Floats, load: Floats) -> Check:
        return cls(resistance, load, safety_ratio(resistance, load))


@dataclass(frozen=True)
class FaceResponse:
    loads: Loads
    sliding: Check
    overturning: Check
    storeys: dict[int, Check]  # by position from 0; only those whose capacity is known

    @cached_property
    def ratios(self) -> dict[str, Floats]:
        """Collapse is that of the weakest storey, and is left out if no capacity is known."""
        ratios = {"sliding": self.sliding.ratio, "overturning": self.overturning.ratio}
        if self.storeys:
            ratios["collapse"] = np.minimum.reduce([check.ratio for check in self.storeys.values()])
        return ratios


@dataclass(frozen=True)
class Response:
    depths_m: Floats
    net_weight_kn: Floats
    faces: dict[str, FaceResponse]
    uplift: Check | None  # piles only

    @cached_property
    def least_ratio(self) -> Floats:
        ratios = [ratio for face in self.faces.values() for ratio in face.ratios.values()]
        return np.minimum.reduce(ratios + ([self.uplift.ratio] if self.uplift else []))


def respond(case: SecondaryCase, depths_m: Floats | None = None) -> Response:
    """Every check at the given depths, by default the critical ones."""
    hull = case.hull()
    depths = critical_depths(case, hull) if depths_m is None else depths_m
    net_kn = net_weight_kn(case, hull, depths, case.buoyancy)
    faces = {}
    for face in case.faces:
        loads = face_loads(case, face, depths, hull.mid_heights_m)
        storeys = _storey_checks(face, loads)
        whole = heavier_of(loads, bare_frame_loads(case, face, depths))
        footing = _footing_checks(case, face, whole.force_kn, whole.moment_knm, net_kn)
        faces[face.name] = FaceResponse(loads, *footing, storeys)
    return Response(depths, net_kn, faces, _uplift(case, net_kn))


def under_condition(case: SecondaryCase, response: Response, condition: str) -> Response:
    """The same loads with another buoyancy condition."""
    net_kn = net_weight_kn(case, case.hull(), response.depths_m, condition)
    faces = {}
    for face in case.faces:
        before = response.faces[face.name]
        sliding, overturning = _footing_checks(
            case, face, before.sliding.load, before.overturning.load, net_kn
        )
        faces[face.name] = replace(before, sliding=sliding, overturning=overturning)
    return Response(response.depths_m, net_kn, faces, _uplift(case, net_kn))


def limit_depths(case: SecondaryCase) -> dict[str, dict[str, float | None]]:
    """Face → check → limit depth."""
    response = respond(case)
    return {
        name: {check: limit_depth_m(response.depths_m, ratio) for check, ratio in face.ratios.items()}
        for name, face in response.faces.items()
    }


def pile_moment_knm(face: Face) -> float:
    return sum(row.pullout_kn * row.count * row.arm_m for row in face.pile_rows)


def _footing_checks(
    case: SecondaryCase, face: Face, force_kn: Floats, moment_knm: Floats, net_kn: Floats
) -> tuple[Check, Check]:
    footing = case.foundation
    grip_kn = np.full_like(net_kn, footing.shear_kn) if footing.piles else footing.friction * net_kn
    righting_knm = net_kn * face.lever_arm_m + pile_moment_knm(face)
    return Check.of(grip_kn, force_kn), Check.of(righting_knm, moment_knm)


def _storey_checks(face: Face, loads: Loads) -> dict[int, Check]:
    known = [index for index, capacity_kn in enumerate(face.storey_capacity_kn) if capacity_kn is not None]
    capacities_kn = np.array(face.storey_capacity_kn, dtype=float)[:, None]
    shears_kn = loads.shear_kn[: len(capacities_kn)]
    ratios, by_depth_kn = (
        safety_ratio(capacities_kn, shears_kn),
        np.broadcast_to(capacities_kn, shears_kn.shape),
    )
    return {index: Check(by_depth_kn[index], shears_kn[index], ratios[index]) for index in known}


def _uplift(case: SecondaryCase, net_kn: Floats) -> Check | None:
    if not case.foundation.piles:
        return None
    pullout_kn, lift_kn = np.full_like(net_kn, case.foundation.pullout_kn), np.maximum(-net_kn, 0.0)
    # Piles need no pull-out capacity while the building's own weight holds it down.
    return Check(pullout_kn, lift_kn, np.where(net_kn >= 0, np.inf, safety_ratio(pullout_kn, lift_kn)))
