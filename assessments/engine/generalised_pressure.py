"""The pressure on a building that is open up to h₁ (Yashiro et al.). It never sets a verdict."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from assessments.engine.pressure import Loads, Profile, Surface, Water, hydrostatic
from core.arrays import Floats


def generalised_head_m(depth_m: Floats, coefficient: float, open_height_m: float) -> Floats:
    """a √(h (h − h₁)) + h₁, which is h₁ itself, and so no pressure above it, until the water gets there."""
    return coefficient * np.sqrt(depth_m * np.maximum(depth_m - open_height_m, 0.0)) + open_height_m


@dataclass(frozen=True)
class RaisedSurface:
    """A face cut at h₁. The columns below keep the hydrostatic pressure."""

    open_height_m: float
    below: Surface
    above: Surface

    @classmethod
    def of(cls, surface: Surface, open_height_m: float) -> Self:
        return cls(open_height_m, _part(surface, 0.0, open_height_m), _part(surface, open_height_m, np.inf))

    def loads(self, depths_m: Floats, coefficient: float, levels_m: Iterable[float] = ()) -> Loads:
        levels = list(levels_m)
        low = self.below.loads(hydrostatic(depths_m, coefficient), levels)
        high = self.above.loads(Water(generalised_head_m(depths_m, coefficient, self.open_height_m)), levels)
        return Loads(
            low.force_kn + high.force_kn, low.moment_knm + high.moment_knm, low.shear_kn + high.shear_kn
        )


def _part(surface: Surface, bottom_m: float, top_m: float) -> Surface:
    def cut(profile: Profile) -> Profile:
        edges_m = profile.edges_m.clip(bottom_m, top_m).tolist()
        return Profile(zip(edges_m, edges_m[1:], profile.widths_m.tolist(), strict=False))

    return replace(
        surface,
        walls=cut(surface.walls),
        members=surface.members and cut(surface.members),
        openings=surface.openings and cut(surface.openings),
    )
