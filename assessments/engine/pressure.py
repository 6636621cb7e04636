"""Tsunami pressure on a face of any shape, and its force and moment.

The methods that know a building's faces integrate here. The primary judgement takes a building as a box,
and has the closed formulas of its source in `primary.py`.

A head is the level at which a triangular pressure ρg (head − z) falls to nothing. The hydrostatic pressure of
MLIT Notice 1318 has one head, a h. The pressure of flowing water has one before the building and one behind.
Heads and levels are scalars or arrays, and broadcast against each other.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from assessments.engine.constants import GRAVITY_M_S2, WATER_KN_M3
from core.arrays import Floats

DRAG_COEFFICIENT = 2.0
IMPACT_FACTOR = 1.5
LEAST_OPENING_FACTOR = 0.7
NO_FORCE = 1e-12


class Profile:
    """A face's width against height, from bands of (bottom, top, width). Bands that overlap add up."""

    def __init__(self, bands: Iterable[tuple[float, float, float]]) -> None:
        rows = list(bands)
        edges = sorted({0.0, *(row[0] for row in rows), *(row[1] for row in rows)})
        self.edges_m = np.array(edges)
        self.widths_m = np.array([sum(w for low, high, w in rows if low <= z < high) for z in edges], float)
        # For k = 1, 2, 3, the integral of width × z^(k−1) up to z is offset + width × z^k / k.
        powers = np.arange(1, 4)[:, None]
        steps = self.widths_m.copy()
        steps[1:] -= self.widths_m[:-1]
        self._offsets = -(steps * self.edges_m**powers / powers).cumsum(axis=1)

    def width_m(self, level_m: Floats | float) -> Floats:
        return self.widths_m[self._segment(level_m)]

    def area_below_m2(self, level_m: Floats | float) -> Floats:
        return self._integrals(level_m, 1)[0]

    def force_kn(self, head_m: Floats | float, above_m: Floats | float = 0.0) -> Floats:
        """The force on the part of the face above a level."""
        area, first = self._integrals(head_m, 2)
        area_under, first_under = self._integrals(above_m, 2)
        # In place, since levels × depths is the largest array of a judgement.
        force = np.asarray(area - area_under)
        force *= head_m
        force -= first - first_under
        np.maximum(force, 0.0, out=force)
        force *= WATER_KN_M3
        np.copyto(force, 0.0, where=np.less_equal(head_m, above_m))
        return force

    def moment_knm(self, head_m: Floats | float, above_m: Floats | float = 0.0) -> Floats:
        """The moment about the ground of the pressure above a level."""
        _, first, second = self._integrals(head_m, 3)
        _, first_under, second_under = self._integrals(above_m, 3)
        moment = WATER_KN_M3 * (head_m * (first - first_under) - (second - second_under))
        return np.where(np.less_equal(head_m, above_m), 0.0, np.maximum(moment, 0.0))

    def _segment(self, level_m: Floats | float) -> np.ndarray:
        return np.asarray(self.edges_m[1:].searchsorted(level_m, side="right"))

    def _integrals(self, level_m: Floats | float, count: int) -> list[Floats]:
        segment = self._segment(level_m)
        term = self.widths_m[segment]
        integrals = []
        for power in range(1, count + 1):
            term = term * level_m
            integrals.append(self._offsets[power - 1][segment] + term / power)
        return integrals


@dataclass(frozen=True)
class Water:
    """The heads before and behind a building, one for each depth. The pressure is front minus rear."""

    front_m: Floats
    rear_m: Floats | None = None

    def pressure_kn_m2(self, level_m: Floats | float) -> Floats:
        rear = 0.0 if self.rear_m is None else np.maximum(self.rear_m - level_m, 0.0)
        return WATER_KN_M3 * (np.maximum(self.front_m - level_m, 0.0) - rear)

    def force_kn(self, profile: Profile, above_m: Floats | float = 0.0) -> Floats:
        front = profile.force_kn(self.front_m, above_m)
        return front if self.rear_m is None else front - profile.force_kn(self.rear_m, above_m)

    def moment_knm(self, profile: Profile) -> Floats:
        front = profile.moment_knm(self.front_m)
        return front if self.rear_m is None else front - profile.moment_knm(self.rear_m)


def hydrostatic(depth_m: Floats, coefficient: Floats | float) -> Water:
    """ρg (a h − z), as in MLIT Notice 1318."""
    return Water(coefficient * depth_m)


def velocity_force_kn_m(depth_m: Floats, velocity_m_s: float) -> Floats:
    """F = 1.5 · ½ ρ C_D u² h, per metre of face."""
    density_t_m3 = WATER_KN_M3 / GRAVITY_M_S2
    return IMPACT_FACTOR * density_t_m3 * DRAG_COEFFICIENT * velocity_m_s**2 * depth_m / 2


def flowing(depth_m: Floats, velocity_m_s: float) -> Water:
    """The velocity pressure, as the two heads whose hydrostatic forces differ by F."""
    squares_apart_m2 = 2 * velocity_force_kn_m(depth_m, velocity_m_s) / WATER_KN_M3
    front_m = np.maximum(depth_m + velocity_m_s**2 / (2 * GRAVITY_M_S2), np.sqrt(squares_apart_m2))
    return Water(front_m, np.sqrt(np.maximum(front_m**2 - squares_apart_m2, 0.0)))


def raising_factor(engineers_force: float | None, our_force: float) -> float:
    """The engineer's own force from the velocity is used if it is the greater."""
    return max(engineers_force / our_force, 1.0) if engineers_force and our_force > NO_FORCE else 1.0


def water_of(pressure: str, depth_m: Floats, coefficient: float, velocity_m_s: float | None) -> Water:
    if pressure == "velocity":
        return flowing(depth_m, velocity_m_s or 0.0)
    return hydrostatic(depth_m, coefficient)


def describe_water(water: Water) -> dict[str, Any]:
    """The heads at one depth, and the corners of the pressure diagram, as JSON values."""
    front_m, rear_m = float(water.front_m[0]), 0.0 if water.rear_m is None else float(water.rear_m[0])
    levels_m = np.unique([0.0, rear_m, front_m])
    diagram = {"level_m": levels_m.tolist(), "kn_m2": water.pressure_kn_m2(levels_m).tolist()}
    force_kn_m = WATER_KN_M3 * (front_m**2 - rear_m**2) / 2
    return {"front_m": front_m, "rear_m": rear_m, "force_kn_m": force_kn_m, "pressure": diagram}


@dataclass(frozen=True)
class Loads:
    force_kn: Floats  # by depth
    moment_knm: Floats  # about the ground
    shear_kn: Floats  # by level, then depth: the force above each level


@dataclass(frozen=True)
class Surface:
    """A face with its openings. Only walls are relieved by openings: columns and beams never are."""

    walls: Profile
    members: Profile | None = None
    openings: Profile | None = None  # the openings' area, spread over the height of their band
    deduct_widths: bool = False  # rather than multiply by the share of the area that remains

    def opening_factor(self, water: Water) -> Floats:
        """max(0.7, 1 − opening area ÷ wall area), of the part that the pressure reaches."""
        if self.openings is None:
            return np.ones_like(water.front_m)
        wall_m2 = np.maximum(self.walls.area_below_m2(water.front_m), 1e-12)
        return np.maximum(1 - self.openings.area_below_m2(water.front_m) / wall_m2, LEAST_OPENING_FACTOR)

    def loads(self, water: Water, levels_m: Iterable[float] = ()) -> Loads:
        above_m = np.array([0.0, *levels_m])[:, None]

        def on(profile: Profile) -> Floats:
            return np.concatenate([water.moment_knm(profile)[None], water.force_kn(profile, above_m)])

        total = on(self.walls)
        if self.openings is not None and self.deduct_widths:
            total = np.maximum(total - on(self.openings), LEAST_OPENING_FACTOR * total)
        elif self.openings is not None:
            total *= self.opening_factor(water)
        if self.members is not None:
            total += on(self.members)
        return Loads(force_kn=total[1], moment_knm=total[0], shear_kn=total[2:])
