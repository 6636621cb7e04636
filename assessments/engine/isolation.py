"""The isolation layer's restoring force and its three grades (Kobayashi)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from assessments.engine.constants import GRAVITY_M_S2
from core.arrays import Floats

GRADE_STRAINS = {2: 2.5, 3: 3.5}  # the shear strain at which each grade begins
HARDENING = {2: 3.0, 3: 7.0}  # the rubber's stiffness within each grade, over its first stiffness
MATSUI_DRAG_COEFFICIENT = 2.0
MATSUI_MAX_DEPTH_M = 7.0
_FLOAT_NOISE = 1e-9


@dataclass(frozen=True)
class Rubber:
    """Identical rubber bearings, taken together."""

    stiffness_kn_m: float
    thickness_m: float


@dataclass(frozen=True)
class Damper:
    """Identical bilinear dampers, taken together."""

    yield_kn: float
    yield_m: float
    post_yield_kn_m: float

    @property
    def slip_stiffness_kn_m(self) -> float:
        """A bilinear damper is a spring of the post-yield stiffness beside one of this that slips."""
        return self.yield_kn / self.yield_m - self.post_yield_kn_m


@dataclass(frozen=True)
class Layer:
    rubbers: tuple[Rubber, ...]
    dampers: tuple[Damper, ...] = ()

    @cached_property
    def thickness_m(self) -> float:
        """The thinnest rubber strains most, so it sets the grade."""
        return min(rubber.thickness_m for rubber in self.rubbers)

    @property
    def softest_kn_m(self) -> float:
        return sum(r.stiffness_kn_m for r in self.rubbers) + sum(d.post_yield_kn_m for d in self.dampers)

    @cached_property
    def hardened_kn_m(self) -> float:
        return self.softest_kn_m + (HARDENING[3] - 1) * sum(r.stiffness_kn_m for r in self.rubbers)

    @property
    def stiffest_kn_m(self) -> float:
        return self.hardened_kn_m + sum(damper.slip_stiffness_kn_m for damper in self.dampers)

    @cached_property
    def corners_m(self) -> Floats:
        """Every displacement at which the stiffness changes, from 0."""
        hardening = [strain * r.thickness_m for r in self.rubbers for strain in GRADE_STRAINS.values()]
        return np.unique([0.0, *hardening, *(damper.yield_m for damper in self.dampers)])

    @cached_property
    def _elastic_corners_kn(self) -> Floats:
        force_kn = self.softest_kn_m * self.corners_m
        for rubber in self.rubbers:
            for grade, strain in GRADE_STRAINS.items():
                added_kn_m = (HARDENING[grade] - HARDENING.get(grade - 1, 1.0)) * rubber.stiffness_kn_m
                force_kn += added_kn_m * np.maximum(self.corners_m - strain * rubber.thickness_m, 0)
        return force_kn

    def elastic_force_kn(self, displacement_m: Floats) -> Floats:
        """The part of the force that does not depend on the path: all but the dampers' slip."""
        size_m = np.abs(displacement_m)
        beyond_kn = self.hardened_kn_m * np.maximum(size_m - self.corners_m[-1], 0)
        return np.sign(displacement_m) * (
            np.interp(size_m, self.corners_m, self._elastic_corners_kn) + beyond_kn
        )

    def force_kn(self, displacement_m: ArrayLike) -> Floats:
        """The restoring force on first loading."""
        moved_m = np.asarray(displacement_m, dtype=float)
        slip_kn = sum(d.slip_stiffness_kn_m * np.minimum(moved_m, d.yield_m) for d in self.dampers)
        return self.elastic_force_kn(moved_m) + slip_kn

    def displacement_m(self, force_kn: ArrayLike) -> Floats:
        """The exact inverse of `force_kn`."""
        load_kn, corner_kn = np.asarray(force_kn, dtype=float), self.force_kn(self.corners_m)
        beyond_m = np.maximum(load_kn - corner_kn[-1], 0) / self.hardened_kn_m
        return np.interp(load_kn, corner_kn, self.corners_m) + beyond_m

    def grade(self, displacement_m: float) -> int:
        strain = displacement_m / self.thickness_m
        return 1 + sum(bool(strain >= start - _FLOAT_NOISE) for start in GRADE_STRAINS.values())

    def grade_force_kn(self, grade: int) -> float:
        """The force at which grade 2 or 3 begins."""
        return float(self.force_kn(GRADE_STRAINS[grade] * self.thickness_m))


def momentum_flux_m3_s2(depth_m: float) -> float:
    """Matsui's M, for a shielded site no deeper than MATSUI_MAX_DEPTH_M."""
    return 2 * GRAVITY_M_S2 * depth_m**2


def matsui_drag_kn(depth_m: float, width_m: float) -> float:
    """½ ρ C_D B M, with ρ = 1 t/m³."""
    return MATSUI_DRAG_COEFFICIENT * width_m * momentum_flux_m3_s2(depth_m) / 2
