"""The secondary judgement: the verdict on a case, and the figures behind it, as JSON values."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from assessments.engine import seismic_loads
from assessments.engine.rising import least, least_by, limit_depth_m, position_of, stored, worst_position
from assessments.methods import secondary_detail, stability
from assessments.methods.for_information import for_information
from assessments.methods.further import still_needed
from assessments.methods.further_secondary import check_further
from assessments.methods.isolated_building import check_isolation, doubted_check
from assessments.methods.plastic_frame import check_steel_frame, weakest_frame
from assessments.methods.stability import FACE_CHECKS, Check, FaceResponse, Response

if TYPE_CHECKING:
    from assessments.cases.secondary import SecondaryCase

Result = dict[str, Any]

# Optional blocks of the case, by field name. Each check takes the case and whether detail is wanted, and
# gives `passes`, `missing` (dotted paths), `ratios` (by check) and `limit_depth_m`, among its own figures.
BLOCK_CHECKS: dict[str, Callable[[SecondaryCase, bool], Result]] = {
    "isolation": check_isolation,
    "steel_frame": check_steel_frame,
}


def judge_secondary(case: SecondaryCase, detail: bool = False) -> Result:
    """With `detail`, also what a report draws: the three buoyancy conditions and the charts' curves."""
    response = stability.respond(case)
    design = position_of(response.depths_m, case.depth_m)
    faces = {face.name: _face(response.faces[face.name], response, design) for face in case.faces}
    uplift = _worst(response.uplift, response, design) if response.uplift else None
    blocks = {name: check(case, detail) for name, check in BLOCK_CHECKS.items() if getattr(case, name)}
    checks = _all_checks(faces, uplift, blocks)
    missing = [*case.missing(), *(path for block in blocks.values() for path in block["missing"])]
    further = check_further(case, response, _weakest)
    if _verdict(case, checks, blocks, missing) is not False:
        missing += still_needed(further)
    limit_m = least(check["limit_depth_m"] for check in checks)
    result = {
        "passes": _verdict(case, checks, blocks, missing),
        "missing": missing,
        "floats": _floats(faces, uplift),
        "weight_kn": case.weight_kn,
        "net_weight_kn": float(response.net_weight_kn[design]),
        "ratios": {
            name: least(check["ratio"] for check in checks if check["check"] == name)
            for name in dict.fromkeys(check["check"] for check in checks)
        },
        "governing": _governing(checks, blocks),
        "first_failure": _first_failure(checks, blocks),
        "limit_depth_m": limit_m,
        "searched_to_m": stability.search_depth_m(case),
        "faces": faces,
        "uplift": uplift,
        "further_checks": further,
        "for_information": for_information(case),
        "seismic": _seismic(case),
        **blocks,
    }
    if detail:
        result["detail"] = secondary_detail.describe(case, response, design, result)
    return result


def _worst(check: Check, response: Response, design: int) -> Result:
    at = worst_position(check.ratio[: design + 1])
    return {
        "ratio": stored(check.ratio[at]),
        "depth_m": float(response.depths_m[at]),
        "resistance": float(check.resistance[at]),
        "load": float(check.load[at]),
        "net_weight_kn": float(response.net_weight_kn[at]),
        "limit_depth_m": limit_depth_m(response.depths_m, check.ratio),
    }


def _face(own: FaceResponse, response: Response, design: int) -> Result:
    storeys = [
        {"storey": index + 1, **_worst(check, response, design)} for index, check in own.storeys.items()
    ]
    worst = {
        "sliding": _worst(own.sliding, response, design),
        "overturning": _worst(own.overturning, response, design),
    }
    if storeys:
        weakest = least_by("ratio", "limit_depth_m", storeys) or storeys[0]
        worst["collapse"] = weakest | {"limit_depth_m": least(storey["limit_depth_m"] for storey in storeys)}
    return {
        "force_kn": float(own.loads.force_kn[design]),
        "moment_knm": float(own.loads.moment_knm[design]),
        "storey_shear_kn": own.loads.shear_kn[:, design].tolist(),
        "ratios": {name: worst[name]["ratio"] if name in worst else None for name in FACE_CHECKS},
        "limit_depth_m": {
            name: worst[name]["limit_depth_m"] if name in worst else None for name in FACE_CHECKS
        },
        "unchecked": [name for name in FACE_CHECKS if name not in worst],
        "worst": worst,
        "storeys": storeys,
    }


def _all_checks(faces: Result, uplift: Result | None, blocks: Result) -> list[Result]:
    def entry(face: str | None, check: str, worst: Result) -> Result:
        figures = {key: worst.get(key) for key in ("storey", "ratio", "depth_m", "limit_depth_m")}
        return {"face": face, "check": check, **figures}

    checks = [entry(name, *item) for name, face in faces.items() for item in face["worst"].items()]
    checks += [entry(None, "uplift", uplift)] if uplift else []
    for block in blocks.values():
        limit = {"limit_depth_m": block["limit_depth_m"]}
        checks += [entry(None, name, limit | {"ratio": ratio}) for name, ratio in block["ratios"].items()]
    return checks


def _governing(checks: list[Result], blocks: Result) -> Result | None:
    """A layer that needs a detailed study has no failing ratio, and still comes before all that hold."""
    weakest = least_by("ratio", "limit_depth_m", checks)
    doubted = doubted_check(blocks.get("isolation", {}))
    if doubted is None or (weakest and weakest["ratio"] < 1):
        return weakest
    figures = {"storey": None, "depth_m": None, "limit_depth_m": blocks["isolation"]["limit_depth_m"]}
    return figures | {key: doubted[key] for key in ("face", "check", "ratio", "dynamic")}


def _first_failure(checks: list[Result], blocks: Result) -> Result | None:
    """An isolation layer's checks share one limit depth, so the layer says which of them sets it."""
    first, layer = least_by("limit_depth_m", "ratio", checks), blocks.get("isolation", {})
    if not (first and first["check"] in layer.get("ratios", ()) and (named := layer["first_failure"])):
        return first
    at_design = (layer["dynamic"] or {}).get("checks", {}) if named["dynamic"] else layer["checks"]
    return {**first, **named, "ratio": at_design.get(named["check"], {}).get("ratio")}


def _weakest(case: SecondaryCase) -> Result:
    """Of the checks that the tsunami's push enters, the one with the least ratio, with its terms."""
    response = stability.respond(case)
    design = position_of(response.depths_m, case.depth_m)
    checks = [
        {"face": name, "check": check, **worst}
        for name, own in response.faces.items()
        for check, worst in _face(own, response, design)["worst"].items()
    ]
    if case.steel_frame and (frame := check_steel_frame(case))["faces"]:
        checks.append(weakest_frame(frame) | {"limit_depth_m": frame["limit_depth_m"]})
    if case.isolation and "checks" in (layer := check_isolation(case)):
        own = [{"check": name, **check} for name, check in layer["checks"].items()]
        own += [doubted] if (doubted := doubted_check(layer)) else []
        checks += [each | {"limit_depth_m": layer["limit_depth_m"]} for each in own]
    weakest = least_by("ratio", "limit_depth_m", checks) or checks[0]
    return weakest | {"limit_depth_m": least(check["limit_depth_m"] for check in checks)}


def _verdict(case: SecondaryCase, checks: list[Result], blocks: Result, missing: list[str]) -> bool | None:
    verdicts = [check["ratio"] is None or check["ratio"] >= 1 for check in checks]
    verdicts += [block["passes"] for block in blocks.values()]
    verdicts += [case.statements.scour_safe, case.statements.debris_safe]
    if False in verdicts:
        return False
    return None if missing or None in verdicts else True


def _floats(faces: Result, uplift: Result | None) -> bool:
    torn_out = uplift is not None and uplift["ratio"] is not None and uplift["ratio"] < 1
    return torn_out or any(face["worst"]["overturning"]["resistance"] <= 0 for face in faces.values())


def _seismic(case: SecondaryCase) -> Result | None:
    if case.seismic is None:
        return None
    hull = case.hull()
    height_m = float(hull.floors_m[-1])
    loads = seismic_loads.seismic_loads(
        hull.weights_kn, height_m, case.seismic.soil_class, case.seismic.steel_share, case.zone_factor
    )
    severe_kn = loads.severe_shear_kn.tolist()
    return {
        "height_m": height_m,
        "period_s": loads.period_s,
        "rt": loads.rt,
        "carried_kn": loads.carried_kn.tolist(),
        "ai": loads.ai.tolist(),
        "moderate_shear_kn": [seismic_loads.MODERATE_C0 * shear for shear in severe_kn],
        "severe_shear_kn": severe_kn,
        "required_capacity_kn": [
            seismic_loads.required_capacity_kn(shear, storey.ds, storey.fes)
            if storey.ds and storey.fes
            else None
            for shear, storey in zip(severe_kn, case.storeys, strict=True)
        ],
        "below_ground_kn": loads.below_ground_kn(case.foundation.weight_kn),
    }
