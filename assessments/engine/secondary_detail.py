"""What a report shows beyond the verdict. It is stored, so that a report never calculates anything again."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from assessments.engine import stability
from assessments.engine.buoyancy import CONDITIONS
from assessments.engine.pressure import Profile
from assessments.engine.rising import limit_depth_m, stored
from assessments.engine.stability import Check, Response
from core.arrays import Floats, Ints

if TYPE_CHECKING:
    from assessments.cases.parts import Face
    from assessments.cases.secondary import SecondaryCase

CHART_POINTS = 50
CHART_HEADROOM = 1.3  # charts run this far past the design and limit depths


def describe(case: SecondaryCase, response: Response, design: int, result: dict[str, Any]) -> dict[str, Any]:
    hull = case.hull()
    shown = _chart_positions(case, response, result["limit_depth_m"])
    water = stability.water_at(case, np.array([case.depth_m]))
    front_m, rear_m = float(water.front_m[0]), 0.0 if water.rear_m is None else float(water.rear_m[0])
    levels_m = np.unique([0.0, rear_m, front_m])
    conditions = dict.fromkeys([*CONDITIONS, case.buoyancy])
    return {
        "front_m": front_m,
        "rear_m": rear_m,
        "floors_m": hull.floors_m.tolist(),
        "mid_heights_m": hull.mid_heights_m.tolist(),
        "pressure": {"level_m": levels_m.tolist(), "kn_m2": water.pressure_kn_m2(levels_m).tolist()},
        "depths_m": _listed(response.depths_m[shown]),
        "conditions": {name: _condition(case, response, name, design, shown) for name in conditions},
        "faces": {
            face.name: _face(case, face, response, result["faces"][face.name]["worst"], shown)
            for face in case.faces
        },
        "uplift": _curves(response.uplift, shown) if response.uplift else None,
    }


def _chart_positions(case: SecondaryCase, response: Response, limit_m: float | None) -> Ints:
    depths = response.depths_m
    end_m = min(max(CHART_HEADROOM * max(case.depth_m, limit_m or 0.0), 1.0), depths[-1])
    sills = case.hull().flood_levels_m
    corners = [case.depth_m, limit_m or 0.0, *(point[0] for point in case.net_weight_curve[:CHART_POINTS])]
    wanted = np.concatenate(
        [np.linspace(0, end_m, CHART_POINTS), corners, sills, np.nextafter(sills, np.inf)]
    )
    return np.union1d([1], depths.searchsorted(wanted[wanted <= end_m]))


def _listed(values: Floats) -> list[float]:
    return list(values.round(3).tolist())


def _curves(check: Check, shown: Ints) -> dict[str, list[float]]:
    return {"load": _listed(check.load[shown]), "resistance": _listed(check.resistance[shown])}


def _condition(
    case: SecondaryCase, response: Response, name: str, design: int, shown: Ints
) -> dict[str, Any]:
    other = stability.under_condition(case, response, name)
    figures = {
        "net_weight_kn": float(other.net_weight_kn[design]),
        "least_ratio": stored(other.least_ratio[: design + 1].min()),
        "limit_depth_m": limit_depth_m(other.depths_m, other.least_ratio),
        "curve_kn": _listed(other.net_weight_kn[shown]),
    }
    if name == "curve":
        return figures
    air_m3, solid_kn = case.hull().submerged(np.array([case.depth_m]), name)
    return figures | {"air_m3": float(air_m3[0]), "solid_kn": float(solid_kn[0])}


def _face(
    case: SecondaryCase, face: Face, response: Response, worst: dict[str, Any], shown: Ints
) -> dict[str, Any]:
    own, surface = response.faces[face.name], face.surface()
    water = stability.water_at(case, np.array([case.depth_m]))
    checks = {"sliding": own.sliding, "overturning": own.overturning}
    if "collapse" in worst:
        checks["collapse"] = own.storeys[worst["collapse"]["storey"] - 1]
    relieved = surface.loads(water)
    bands = [Profile([(band.bottom_m, band.top_m, band.width_m)]) for band in face.bands]
    return {
        "band_force_kn": [float(water.force_kn(band)[0]) for band in bands],
        "band_moment_knm": [float(water.moment_knm(band)[0]) for band in bands],
        "wall_m2": float(surface.walls.area_below_m2(water.front_m)[0]),
        "opening_m2": float(surface.openings.area_below_m2(water.front_m)[0]) if surface.openings else None,
        "opening_factor": None if surface.deduct_widths else float(surface.opening_factor(water)[0]),
        "relieved_force_kn": float(relieved.force_kn[0]),
        "engineer_factor": stability.engineer_factor(case, face),
        "pile_moment_knm": stability.pile_moment_knm(face),
        "curves": {name: _curves(check, shown) for name, check in checks.items()},
    }
