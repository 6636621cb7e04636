"""What a report shows beyond the verdict. It is stored, so that a report never calculates anything again."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from assessments.engine.buoyancy import CONDITIONS, Hull
from assessments.engine.pressure import Profile, describe_water
from assessments.engine.rising import chart_positions, limit_depth_m, listed, stored
from assessments.methods import stability
from assessments.methods.constants import calculation_constants
from assessments.methods.stability import Check, Response
from core.arrays import Ints

if TYPE_CHECKING:
    from assessments.cases.parts import Face
    from assessments.cases.secondary import SecondaryCase


def describe(case: SecondaryCase, response: Response, design: int, result: dict[str, Any]) -> dict[str, Any]:
    hull = case.hull()
    corners_m = np.append(hull.flood_levels_m, [point[0] for point in case.net_weight_curve])
    shown = chart_positions(response.depths_m, case.depth_m, result["limit_depth_m"], corners_m)
    conditions = dict.fromkeys([*CONDITIONS, case.buoyancy])
    return {
        "constants": calculation_constants(),
        **describe_water(stability.water_at(case, np.array([case.depth_m]))),
        "floors_m": hull.floors_m.tolist(),
        "mid_heights_m": hull.mid_heights_m.tolist(),
        "depths_m": listed(response.depths_m[shown]),
        "conditions": {name: _condition(case, response, name, design, shown) for name in conditions},
        "faces": {
            face.name: _face(case, face, response, result["faces"][face.name]["worst"], shown)
            for face in case.faces
        },
        "submerged": None if case.buoyancy == "curve" else _submerged(hull, case.depth_m, case.buoyancy),
        "uplift": _curves(response.uplift, shown) if response.uplift else None,
    }


def _submerged(hull: Hull, depth_m: float, condition: str) -> dict[str, list[list[float]]]:
    """The terms of the air's volume (area, height) and the solid weight (lump, solid height, its height)."""
    bottoms_m, tops_m = hull.solid_spans_m(depth_m, condition)
    levels_m = np.minimum([-hull.foundation_depth_m, *hull.floors_m], depth_m if depth_m > 0 else -1e3)
    air_m = np.diff(levels_m) - np.append(0.0, (tops_m - bottoms_m)[:-1])
    areas_m2 = np.append(hull.foundation_area_m2, hull.areas_m2)
    edges_m, below_kn = hull.weight_by_level
    solid_m = np.diff(np.clip(edges_m[:, None], bottoms_m, tops_m).sum(axis=1))
    return {
        "air": np.column_stack([areas_m2, air_m])[air_m > 1e-9].tolist(),
        "solid": np.column_stack([np.diff(below_kn), solid_m, np.diff(edges_m)])[solid_m > 1e-9].tolist(),
    }


def _curves(check: Check, shown: Ints) -> dict[str, list[float]]:
    return {"load": listed(check.load[shown]), "resistance": listed(check.resistance[shown])}


def _condition(
    case: SecondaryCase, response: Response, name: str, design: int, shown: Ints
) -> dict[str, Any]:
    other = stability.under_condition(case, response, name)
    figures = {
        "net_weight_kn": float(other.net_weight_kn[design]),
        "least_ratio": stored(other.least_ratio[: design + 1].min()),
        "limit_depth_m": limit_depth_m(other.depths_m, other.least_ratio),
        "curve_kn": listed(other.net_weight_kn[shown]),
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
        "curves": {name: _curves(check, shown) for name, check in checks.items()},
    }
