"""A retrofit study: limit depths before and after a change (Sakaguchi), as JSON values."""

from __future__ import annotations

import math
from itertools import product
from typing import Any

import numpy as np

from assessments.cases.secondary import SecondaryCase
from assessments.cases.study import StudyCase
from assessments.engine.buoyancy import CONDITIONS
from assessments.engine.rising import least, position_of, stepped_positions
from assessments.methods import retrofit, stability
from assessments.methods.remedies import least_remedies
from assessments.methods.secondary import BLOCK_CHECKS, judge_secondary
from assessments.methods.seismic_recheck import recheck

Result = dict[str, Any]
SWEPT_COEFFICIENTS = (3.0, 2.0, 1.5)
SWEPT_FRICTIONS = (0.4, 0.5, 0.6)
_SUMMARY = (
    *("passes", "missing", "floats", "weight_kn", "net_weight_kn"),
    *("ratios", "further_checks", "limit_depth_m", "searched_to_m"),
)


def judge_study(study: StudyCase, detail: bool = False) -> Result:
    """A study is nothing but detail, so `detail` changes nothing."""
    case, changes = study.case, study.changes
    altered, seismic = retrofit.changed(case, changes), None
    if changes.seismic:
        seismic = recheck(altered, changes.seismic)
        strengths = {
            row.face: seismic["directions"][row.direction]["capacity_kn"] for row in changes.seismic.faces
        }
        altered = retrofit.with_capacities(altered, strengths)
    before, after = judge_secondary(case), judge_secondary(altered)
    horizon_m = min(before["searched_to_m"], after["searched_to_m"])
    comparison = _compare(_limits(before), _limits(after), horizon_m)
    compared = [row for row in comparison if row["effect"] != "unknown"]
    limits = {when: least(row[f"{when}_m"] for row in compared) for when in ("before", "after")}
    effect = _effect(limits["before"], limits["after"], horizon_m)
    seismic_passes = seismic["passes"] if seismic else None if changes.needs_seismic_recheck else True
    return {
        "verdict": _verdict(effect, seismic_passes, collapse_known=not _loses_strength(case, altered)),
        "effect": effect,
        "seismic_passes": seismic_passes,
        "limit_depth_m": limits,
        "before": {key: before[key] for key in _SUMMARY} | {"remedies": least_remedies(case)},
        "after": {key: after[key] for key in _SUMMARY} | {"remedies": least_remedies(altered)},
        "comparison": comparison,
        "weights_kn": {"before": retrofit.lumps_kn(case), "after": retrofit.lumps_kn(altered)},
        "weight_factors": retrofit.weight_factors(case, changes),
        "beta_gamma": _beta_gamma(case, altered, before),
        "seismic": seismic,
        "sweep": _sweep(case, altered),
    }


def _verdict(effect: str, seismic_passes: bool | None, collapse_known: bool) -> str:
    if effect == "worse":
        return effect
    if seismic_passes is False:
        return "fails_seismic"
    return "unproven" if effect == "better" and not (seismic_passes and collapse_known) else effect


def _loses_strength(case: SecondaryCase, altered: SecondaryCase) -> bool:
    def known(each: SecondaryCase) -> int:
        return sum(kn is not None for face in each.faces for kn in face.storey_capacity_kn)

    return known(altered) < known(case)


def _limits(result: Result) -> dict[tuple[str | None, str], float | None]:
    """(face, check) → limit depth, for the checks that were made. The whole building's have no face."""
    limits: dict[tuple[str | None, str], float | None] = {
        (name, check): worst["limit_depth_m"]
        for name, face in result["faces"].items()
        for check, worst in face["worst"].items()
    }
    wholes = [name for name in ("uplift", *BLOCK_CHECKS) if result.get(name)]
    return limits | {(None, name): result[name]["limit_depth_m"] for name in wholes}


def _compare(
    before: dict[Any, float | None], after: dict[Any, float | None], horizon_m: float
) -> list[Result]:
    rows = []
    for key in before | after:
        # A check that is made only afterwards is a new way to fail, and counts.
        effect = _effect(before.get(key), after[key], horizon_m) if key in after else "unknown"
        figures = {"before_m": before.get(key), "after_m": after.get(key), "effect": effect}
        rows.append({"face": key[0], "check": key[1], "checked_before": key in before, **figures})
    return rows


def _effect(before_m: float | None, after_m: float | None, horizon_m: float) -> str:
    old_m, new_m = (min(math.inf if m is None else m, horizon_m) for m in (before_m, after_m))
    return "better" if new_m > old_m else "worse" if new_m < old_m else "unchanged"


def _beta_gamma(case: SecondaryCase, altered: SecondaryCase, before: Result) -> Result:
    """β is the ratio of sliding resistances, which on a spread footing is that of the net weights."""
    depths = stability.critical_depths(case, case.hull())
    old, new = stability.respond(case, depths), stability.respond(altered, depths)
    shown, faces = stepped_positions(depths, case.depth_m), {}
    for name in old.faces:
        was, now = old.faces[name].sliding, new.faces[name].sliding
        with np.errstate(divide="ignore", invalid="ignore"):
            # A building that has floated does not come back when its weight does.
            beta = np.where(
                np.logical_or.accumulate(now.resistance <= 0), 0.0, now.resistance / was.resistance
            )
            beta[np.logical_or.accumulate(was.resistance <= 0)] = np.nan
            gamma = now.load / was.load
            curves = {"beta": beta, "gamma": gamma, "ratio": beta / gamma}
        limit_m = before["faces"][name]["limit_depth_m"]["sliding"]
        at = position_of(depths, limit_m or 0.0)
        figures = {key: None if limit_m is None else _finite(curve[at]) for key, curve in curves.items()}
        faces[name] = {"depth_m": limit_m, **figures, "curve": [_finite(v) for v in curves["ratio"][shown]]}
    return {"depths_m": depths[shown].tolist(), "faces": faces}


def _finite(value: float) -> float | None:
    return round(float(value), 6) if math.isfinite(value) else None


def _sweep(case: SecondaryCase, altered: SecondaryCase) -> list[Result]:
    conditions = dict.fromkeys([*CONDITIONS, case.buoyancy])
    on_piles = bool(case.foundation.piles)
    return [
        {
            "buoyancy": condition,
            "depth_coefficient": coefficient,
            "friction": None if on_piles else friction,
            "before": _swept(case, condition, coefficient, friction),
            "after": _swept(altered, condition, coefficient, friction),
        }
        for condition, coefficient, friction in product(
            conditions, SWEPT_COEFFICIENTS, SWEPT_FRICTIONS[:1] if on_piles else SWEPT_FRICTIONS
        )
    ]


def _swept(case: SecondaryCase, condition: str, coefficient: float, friction: float) -> Result:
    variant = {
        "pressure": "hydrostatic",
        "buoyancy": condition,
        "depth_coefficient": coefficient,
        "foundation": case.foundation.model_copy(update={"friction": friction}),
        "faces": [
            f.model_copy(update={"storey_capacity_kn": [], "engineer_force_kn": None}) for f in case.faces
        ],
    }
    return stability.limit_depths(case.model_copy(update=variant))
