"""Seismic storey shear and required capacity (Building Standard Law, as Sakaguchi applies it).

Arrays run from the first storey up.
"""

from __future__ import annotations

from dataclasses import dataclass

from core.arrays import Floats

CORNER_PERIODS_S = {1: 0.4, 2: 0.6, 3: 0.8}  # Tc, by soil class
MODERATE_C0 = 0.2
BELOW_GROUND_COEFFICIENT = 0.1


def natural_period_s(height_m: float, steel_share: float = 0.0) -> float:
    return height_m * (0.02 + 0.01 * steel_share)


def vibration_factor(period_s: float, soil_class: int) -> float:
    """Rt."""
    corner_s = CORNER_PERIODS_S[soil_class]
    if period_s < corner_s:
        return 1.0
    if period_s < 2 * corner_s:
        return 1 - 0.2 * (period_s / corner_s - 1) ** 2
    return 1.6 * corner_s / period_s


def required_capacity_kn(severe_shear_kn: float, ds: float, fes: float) -> float:
    """Qun = Ds Fes Qud."""
    return ds * fes * severe_shear_kn


@dataclass(frozen=True)
class SeismicLoads:
    period_s: float
    rt: float
    carried_kn: Floats  # ΣW: the storey's weight and all above it
    ai: Floats
    severe_shear_kn: Floats  # Qud, for C₀ = 1

    def below_ground_kn(self, weight_kn: float, c0: float = MODERATE_C0) -> float:
        return c0 * float(self.severe_shear_kn[0]) + BELOW_GROUND_COEFFICIENT * weight_kn


def seismic_loads(
    weights_kn: Floats, height_m: float, soil_class: int, steel_share: float = 0.0, zone_factor: float = 1.0
) -> SeismicLoads:
    """Qi = Z Rt Ai C₀ ΣW, with Ai = 1 + (1/√αi − αi) 2T / (1 + 3T)."""
    period_s = natural_period_s(height_m, steel_share)
    rt = vibration_factor(period_s, soil_class)
    carried_kn = weights_kn[::-1].cumsum()[::-1]
    alpha = carried_kn / carried_kn[0]
    ai = 1 + (alpha**-0.5 - alpha) * 2 * period_s / (1 + 3 * period_s)
    return SeismicLoads(period_s, rt, carried_kn, ai, zone_factor * rt * ai * carried_kn)
