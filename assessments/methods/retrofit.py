"""A secondary case as it would be after a study's changes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from assessments.cases.parts import Band, Face, PileRow
from assessments.cases.secondary import SecondaryCase
from assessments.cases.study import Changes, solid_wall_m2
from assessments.engine.buoyancy import SOLID_LOSS


def weight_factors(case: SecondaryCase, changes: Changes) -> list[float]:
    """Floor area ÷ (floor area + wall area), for the foundation and then each storey (Sakaguchi, eq. 7)."""
    walls_m2 = {row.storey: row.wall_area_m2 for row in changes.skeleton_walls}
    floors_m2 = [case.hull().foundation_area_m2, *(storey.area_m2 for storey in case.storeys)]
    return [floor_m2 / (floor_m2 + walls_m2.get(lump, 0.0)) for lump, floor_m2 in enumerate(floors_m2)]


def lumps_kn(case: SecondaryCase) -> list[float]:
    return [case.foundation.weight_kn, *(storey.weight_kn for storey in case.storeys)]


def changed(case: SecondaryCase, changes: Changes) -> SecondaryCase:
    """Strengths that relied on walls since cut become unknown, until `with_capacities` gives new ones."""
    kept_kn = [kn * factor for kn, factor in zip(lumps_kn(case), weight_factors(case, changes), strict=True)]
    weights_kn = list(kept_kn)
    for row in changes.added_weights:
        weights_kn[row.storey] += row.weight_kn
    # A table of net weights loses all that is removed, and gains only what new concrete weighs under water.
    shift_kn = sum(kept_kn) - sum(lumps_kn(case)) + (1 - SOLID_LOSS) * (sum(weights_kn) - sum(kept_kn))
    piles = [*case.foundation.piles, *changes.added_piles]
    footing = {"weight_kn": weights_kn[0], "piles": piles, "type": "pile" if piles else "spread"}
    storeys = [
        storey.model_copy(
            update={"weight_kn": weight_kn}
            | ({"opening_sill_m": 0.0} if changes.skeleton_frames and storey.opening_sill_m else {})
        )
        for storey, weight_kn in zip(case.storeys, weights_kn[1:], strict=True)
    ]
    return case.model_copy(
        update={
            "foundation": case.foundation.model_copy(update=footing),
            "storeys": storeys,
            "faces": [_changed_face(face, changes) for face in case.faces],
            "buoyancy": changes.buoyancy or case.buoyancy,
            # What the engineer said of damming was not said of a skeleton.
            "reasons": case.reasons.model_copy(update={"damming": ""} if changes.skeleton_frames else {}),
            "net_weight_curve": [[depth_m, net_kn + shift_kn] for depth_m, net_kn in case.net_weight_curve],
        }
    )


def with_capacities(case: SecondaryCase, by_face: Mapping[str, Sequence[float | None]]) -> SecondaryCase:
    faces = [
        face.model_copy(update={"storey_capacity_kn": list(by_face.get(face.name, face.storey_capacity_kn))})
        for face in case.faces
    ]
    return case.model_copy(update={"faces": faces})


def _changed_face(face: Face, changes: Changes) -> Face:
    for frame in changes.skeleton_frames:
        if frame.face == face.name:
            face = _skeleton(face, frame.frame_area_m2)
    for opening in changes.added_openings:
        if opening.face == face.name:
            face = _opened(face, opening.area_m2)
    rows = [
        PileRow(count=g.count, pullout_kn=g.pullout_kn, arm_m=face.lever_arm_m) for g in changes.added_piles
    ]
    capacities = [] if changes.cuts_walls else face.storey_capacity_kn
    return face.model_copy(update={"pile_rows": [*face.pile_rows, *rows], "storey_capacity_kn": capacities})


def _skeleton(face: Face, frame_area_m2: float) -> Face:
    """A bare frame takes no reduction for openings, and so the floor of 0.7 does not apply to it."""
    share = frame_area_m2 / sum(band.area_m2 for band in face.walls)
    bare = {"members": True, "opening_area_m2": None, "opening_width_m": None}
    bands = [
        band if band.members else band.model_copy(update=bare | {"width_m": share * band.width_m})
        for band in face.bands
    ]
    return face.model_copy(update={"bands": bands, "opening_area_m2": None})


def _opened(face: Face, area_m2: float) -> Face:
    if not any(band.opening_area_m2 or band.opening_width_m for band in face.bands):
        return face.model_copy(update={"opening_area_m2": (face.opening_area_m2 or 0.0) + area_m2})
    share, by_width = area_m2 / solid_wall_m2(face), any(band.opening_width_m for band in face.bands)

    def widened(band: Band) -> Band:
        name, whole = ("opening_width_m", band.width_m) if by_width else ("opening_area_m2", band.area_m2)
        already = getattr(band, name) or 0.0
        return band.model_copy(update={name: already + share * (whole - already)})

    return face.model_copy(update={"bands": [band if band.members else widened(band) for band in face.bands]})
