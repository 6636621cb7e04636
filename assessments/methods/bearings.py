"""Axial force in each rubber bearing, under a rigid building."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from core.arrays import Floats

if TYPE_CHECKING:
    from assessments.cases.isolation import Bearing


@dataclass(frozen=True)
class BearingPlan:
    """Each array has one row for each row of bearings, to broadcast against a row of load states."""

    area_mm2: Floats
    thickness_m: Floats
    least_kn: Floats  # dry, before any moment
    most_kn: Floats
    lift_share: Floats
    kn_per_knm: Floats
    pressure_limit_n_mm2: Floats
    limit_strain: Floats
    pressure_at_limit_n_mm2: Floats

    def tension_terms_kn(self, moment_knm: Floats, lift_kn: Floats) -> tuple[Floats, Floats]:
        """What presses each bearing down, and what lifts it."""
        lifting_kn = self.lift_share * lift_kn + self.kn_per_knm * moment_knm
        return np.broadcast_to(self.least_kn, lifting_kn.shape), lifting_kn

    def pressure_terms_n_mm2(self, moment_knm: Floats, displacement_m: Floats) -> tuple[Floats, Floats]:
        """The maker's limit at this strain, and the pressure, with no relief from buoyancy."""
        used = displacement_m / self.thickness_m / self.limit_strain
        limit = self.pressure_limit_n_mm2 + used * (self.pressure_at_limit_n_mm2 - self.pressure_limit_n_mm2)
        pressure = 1e3 * (self.most_kn + self.kn_per_knm * moment_knm) / self.area_mm2
        return np.where(used > 1, 0.0, limit), pressure


def plan_of(bearings: Sequence[Bearing], weight_kn: float) -> BearingPlan | None:
    """None if a figure is missing, or if the bearings stand in one line and so resist no moment."""
    if any(any(bearing.missing()) for bearing in bearings):
        return None

    def column(name: str) -> Floats:
        return np.array([[getattr(bearing, name)] for bearing in bearings], dtype=float)

    count, axial_kn, thickness_m = column("count"), column("axial_kn"), column("rubber_thickness_mm") / 1e3
    area_mm2 = math.pi / 4 * column("diameter_mm") ** 2
    stiffness = area_mm2 / thickness_m
    stiffness /= (count * stiffness).sum()
    places_m = np.hstack([column("x_m"), column("y_m")])
    places_m -= (count * stiffness * places_m).sum(axis=0)
    inertia_m2 = places_m.T @ (count * stiffness * places_m)
    if np.linalg.eigvalsh(inertia_m2)[0] < 1e-3:
        return None
    weight_share = axial_kn / (count * axial_kn).sum()
    # The faces are not tied to the plan's axes, so a moment is taken in each bearing's worst direction.
    per_moment = stiffness * np.linalg.norm(places_m @ np.linalg.inv(inertia_m2), axis=1, keepdims=True)
    return BearingPlan(
        area_mm2=area_mm2,
        thickness_m=thickness_m,
        least_kn=np.minimum(axial_kn, weight_share * weight_kn),
        most_kn=np.maximum(axial_kn, weight_share * weight_kn),
        lift_share=np.maximum(weight_share, stiffness),
        kn_per_knm=per_moment,
        pressure_limit_n_mm2=column("pressure_limit_n_mm2"),
        limit_strain=column("limit_strain_percent") / 100,
        pressure_at_limit_n_mm2=column("pressure_at_limit_strain_n_mm2"),
    )
