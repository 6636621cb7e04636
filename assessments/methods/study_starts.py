"""Rough first figures for each kind of retrofit, so that a study can be started without an engineer."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from assessments.cases.parts import Face
from assessments.cases.secondary import SecondaryCase
from assessments.cases.study import solid_wall_m2
from assessments.methods.remedies import least_remedies

Changes = dict[str, Any]
FRAME_SHARE = 0.45  # of a face, taken by columns and beams
INNER_WALL_SHARE = 0.3  # m² of inner wall for each m² of floor
ADDED_SHARE = 0.1  # of the weight, the solid wall or the piles, where nothing is needed to pass
PILE_KN = 400


def _frame_m2(face: Face) -> float:
    return min(FRAME_SHARE * sum(band.area_m2 for band in face.walls), solid_wall_m2(face))


def skeleton(case: SecondaryCase) -> Changes:
    """Each lump loses the outer and inner walls between the mid-heights of the storeys below and above it."""
    faces = [face for face in case.faces if face.walls and _frame_m2(face) >= 1]
    if not faces:
        return {}
    removed_m2, hull = sum(solid_wall_m2(face) - _frame_m2(face) for face in faces), case.hull()
    removed_m2 += INNER_WALL_SHARE * float(hull.areas_m2.sum())
    shares = np.diff([0, *hull.mid_heights_m, hull.floors_m[-1]]) / hull.floors_m[-1]
    return {
        "skeleton_frames": [{"face": f.name, "frame_area_m2": math.floor(_frame_m2(f))} for f in faces],
        "skeleton_walls": [
            {"storey": lump, "wall_area_m2": round(removed_m2 * share)} for lump, share in enumerate(shares)
        ],
    }


def weight(case: SecondaryCase) -> Changes:
    added_kn = least_remedies(case)["added_weight_kn"] or ADDED_SHARE * case.weight_kn
    return {"added_weights": [{"storey": 0, "weight_kn": 100 * math.ceil(added_kn / 100)}]}


def openings(case: SecondaryCase) -> Changes:
    areas_m2 = {face.name: math.floor(ADDED_SHARE * solid_wall_m2(face)) for face in case.faces if face.walls}
    return {"added_openings": [{"face": name, "area_m2": m2} for name, m2 in areas_m2.items() if m2]}


def piles(case: SecondaryCase) -> Changes:
    """Friction stops counting once a footing has piles, so they are given at least its grip when dry."""
    remedies, footing = least_remedies(case), case.foundation
    wanted_kn = max(
        ADDED_SHARE * footing.shear_kn if footing.piles else footing.friction * case.weight_kn,
        *(remedies[f"added_pile_{kind}_kn"] for kind in ("shear", "pullout")),
    )
    return {
        "added_piles": [{"count": math.ceil(wanted_kn / PILE_KN), "shear_kn": PILE_KN, "pullout_kn": PILE_KN}]
    }


STARTS: dict[str, Callable[[SecondaryCase], Changes]] = {
    "skeleton": skeleton,
    "weight": weight,
    "openings": openings,
    "piles": piles,
}
