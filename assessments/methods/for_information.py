"""Figures to set beside the engineer's statements on scour and debris. None of them changes a verdict."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from assessments.engine.pressure import DRAG_COEFFICIENT, IMPACT_FACTOR
from assessments.methods.debris_dam import full_width_m

if TYPE_CHECKING:
    from assessments.cases.secondary import SecondaryCase

SURVEYED_SCOUR_M = (0.5, 4.0)  # at buildings, in 2011
# As FEMA P-646 takes them. Its water carries sediment.
FEMA_GRAVITY_M_S2 = 9.81
FEMA_DENSITY_T_M3 = 1.1
RUNUP_FACTOR = 1.3


def momentum_flux_m3_s2(runup_m: float, ground_m: float) -> float:
    """The greatest h u² (FEMA P-646, equation 6-6). Both levels are above the sea."""
    if runup_m <= ground_m:
        return 0.0
    share = ground_m / runup_m
    return FEMA_GRAVITY_M_S2 * runup_m**2 * (0.125 - 0.235 * share + 0.11 * share**2)


def for_information(case: SecondaryCase) -> dict[str, Any]:
    ground_m = max(case.ground_elevation_m or 0.0, 0.0)
    runup_m = RUNUP_FACTOR * (ground_m + case.depth_m)
    flux_m3_s2 = momentum_flux_m3_s2(runup_m, ground_m) if case.depth_m else 0.0
    faces = {}
    for face in case.faces:
        width_m = full_width_m(case, face)
        drag_kn = FEMA_DENSITY_T_M3 * DRAG_COEFFICIENT * width_m * flux_m3_s2 / 2
        faces[face.name] = {"width_m": width_m, "drag_kn": drag_kn, "impulse_kn": IMPACT_FACTOR * drag_kn}
    return {
        "scour": {"surveyed_m": list(SURVEYED_SCOUR_M), "foundation_depth_m": case.foundation.depth_m},
        "fema": {"ground_m": ground_m, "runup_m": runup_m, "momentum_flux_m3_s2": flux_m3_s2, "faces": faces},
    }
