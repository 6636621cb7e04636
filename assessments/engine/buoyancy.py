"""A building's weight less its buoyancy, as the water rises (Sakaguchi, section 2.2.5)."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from assessments.engine.constants import WATER_KN_M3
from core.arrays import Floats

CONDITIONS = ("sealed", "trapped_air", "vented")
SOLID_LOSS = 0.42  # the share of its weight that concrete loses under water
LEVEL_DECIMALS = 9  # so that 0.6 + 3.3 is the same level as a depth of 3.9


@dataclass(frozen=True)
class Hull:
    """What displaces water. Each array runs from the first storey up; a blind storey's sill is infinite."""

    ground_floor_m: float
    foundation_depth_m: float
    foundation_area_m2: float
    foundation_weight_kn: float
    heights_m: Floats
    areas_m2: Floats
    weights_kn: Floats
    sills_m: Floats  # above the storey's own floor
    heads_m: Floats

    @cached_property
    def floors_m(self) -> Floats:
        """The level of each floor above the ground, then of the roof."""
        return np.concatenate([[self.ground_floor_m], self.heights_m]).cumsum().round(LEVEL_DECIMALS)

    @cached_property
    def mid_heights_m(self) -> Floats:
        return self.floors_m[:-1] + self.heights_m / 2

    @cached_property
    def flood_levels_m(self) -> Floats:
        return (self.floors_m[:-1] + self.sills_m).round(LEVEL_DECIMALS)

    @cached_property
    def weight_kn(self) -> float:
        return self.foundation_weight_kn + float(self.weights_kn.sum())

    def net_weight_kn(self, depth_m: Floats, condition: str) -> Floats:
        air_m3, solid_kn = self.submerged(depth_m, condition)
        return self.weight_kn - WATER_KN_M3 * air_m3 - SOLID_LOSS * solid_kn

    def submerged(self, depth_m: Floats, condition: str) -> tuple[Floats, Floats]:
        """The volume under water that counts as air (m³), and the weight that counts as solid (kN)."""
        floors, ceilings = self.floors_m[:-1], self.floors_m[1:]
        footing_m3 = self.foundation_area_m2 * (self.foundation_depth_m + self.ground_floor_m)
        levels = np.concatenate([[-self.foundation_depth_m], self.floors_m])
        volumes = np.concatenate([[0.0, footing_m3], self.areas_m2 * self.heights_m]).cumsum()
        air_m3 = np.where(depth_m > 0, np.interp(depth_m, levels, volumes), 0.0)
        if condition == "sealed":
            return air_m3, np.zeros_like(air_m3)

        reached = np.flatnonzero(self.flood_levels_m < depth_m.max(initial=0.0))
        vent_levels = np.append(self.flood_levels_m[1:], np.inf)
        water_tops = floors + self.heads_m
        under_water_kn = self._weight_below_kn(depth_m)
        floor_kn, ceiling_kn, top_kn = (self._weight_below_kn(z) for z in (floors, ceilings, water_tops))
        solid_kn = np.maximum(under_water_kn - ceiling_kn[-1], 0.0)  # what stands on the roof
        for i in reached:
            flooded = depth_m > self.flood_levels_m[i]
            vented = depth_m > (vent_levels[i] if condition == "vented" else np.inf)
            filled_m = np.minimum(depth_m, np.where(vented, ceilings[i], water_tops[i])) - floors[i]
            filled_kn = np.minimum(under_water_kn, np.where(vented, ceiling_kn[i], top_kn[i])) - floor_kn[i]
            air_m3 -= flooded * filled_m * self.areas_m2[i]
            solid_kn += flooded * filled_kn
        return air_m3, solid_kn

    def solid_spans_m(self, depth_m: float, condition: str) -> tuple[Floats, Floats]:
        """At one depth, the bottom and top of what is solid in each storey, and then above the roof."""
        floors, flooded = self.floors_m, self.flood_levels_m < depth_m
        if condition == "sealed":
            return floors, floors
        vented = np.append(flooded[1:], False) & (condition == "vented")
        tops = floors[:-1] + flooded * np.where(vented, self.heights_m, self.heads_m)
        return floors, np.clip(depth_m, floors, np.append(tops, np.inf))

    @cached_property
    def weight_by_level(self) -> tuple[Floats, Floats]:
        """A slab's weight fills the half storeys below and above it uniformly."""
        top_m = self.floors_m[-1] + self.heights_m[-1] / 2
        levels = np.concatenate([[-self.foundation_depth_m], self.mid_heights_m, [top_m]])
        return levels, np.concatenate([[0.0, self.foundation_weight_kn], self.weights_kn]).cumsum()

    def _weight_below_kn(self, level_m: Floats) -> Floats:
        return np.interp(level_m, *self.weight_by_level)
