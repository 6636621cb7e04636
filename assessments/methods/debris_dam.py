"""A case as it is once debris has blocked half of the open width between its columns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from assessments.cases.parts import Band, Face, Strip, profile_of
from assessments.cases.steel_frame import FrameBand

if TYPE_CHECKING:
    from assessments.cases.secondary import SecondaryCase

BLOCKED_SHARE = 0.5
OPEN_BELOW = 0.75  # a level narrower than this share of the building is open, whatever its bands are called
_NO_WIDTH_M, _WIDEST_M = 1e-6, 1000.0


class Dam(NamedTuple):
    face: str
    bare_frame: bool  # of a steel frame that has lost its cladding
    bottom_m: float
    top_m: float
    full_width_m: float
    solid_width_m: float
    blocked_width_m: float


def full_width_m(case: SecondaryCase, face: Face) -> float:
    """A face of columns alone does not show how wide the building is, so the floor area does."""
    widest_m = float(profile_of(face.bands).widths_m.max())
    by_area_m = min(max(storey.area_m2 for storey in case.storeys) / (2 * face.lever_arm_m), _WIDEST_M)
    return widest_m if widest_m >= OPEN_BELOW * by_area_m else by_area_m


def dams_of(case: SecondaryCase) -> list[Dam]:
    frame_bands = case.steel_frame.frame_bands if case.steel_frame else []
    dams: list[Dam] = []
    for face in case.faces:
        members = [band for band in face.bands if band.members]
        frame = [band for band in frame_bands if band.face == face.name]
        dams += _dams(case, face, face.bands, members, bare_frame=False)
        dams += _dams(case, face, frame, frame, bare_frame=True) if frame else ()
    return dams


def _dams(
    case: SecondaryCase, face: Face, bands: Sequence[Strip], members: Sequence[Strip], bare_frame: bool
) -> Iterator[Dam]:
    solid = profile_of(bands)
    widest_above_m = np.maximum.accumulate(solid.widths_m[::-1])[::-1]
    is_open = (solid.widths_m > 0) & (solid.widths_m < OPEN_BELOW * widest_above_m)
    if members:
        is_open |= profile_of(members).width_m(solid.edges_m) > 0
    for at in np.flatnonzero(is_open):
        full_m, solid_m = full_width_m(case, face), float(solid.widths_m[at])
        if full_m - solid_m > _NO_WIDTH_M:
            bottom_m, top_m = solid.edges_m[at : at + 2].tolist()
            yield Dam(
                face.name, bare_frame, bottom_m, top_m, full_m, solid_m, BLOCKED_SHARE * (full_m - solid_m)
            )


def _in_the_open(band: Band, dams: Sequence[Dam]) -> Band:
    """Columns that were entered as a wall take no relief from the windows above them."""
    open_m = sum(max(min(band.top_m, dam.top_m) - max(band.bottom_m, dam.bottom_m), 0) for dam in dams)
    is_solid = not (band.opening_area_m2 or band.opening_width_m)
    is_within = open_m > band.top_m - band.bottom_m - _NO_WIDTH_M
    return band.model_copy(update={"members": True}) if is_solid and is_within else band


def dammed(case: SecondaryCase, dams: Sequence[Dam]) -> SecondaryCase:
    """Debris has no openings, so it is added as members are."""

    def strip(dam: Dam) -> dict[str, float]:
        return {"bottom_m": dam.bottom_m, "top_m": dam.top_m, "width_m": dam.blocked_width_m}

    faces = []
    for face in case.faces:
        own = [dam for dam in dams if dam.face == face.name and not dam.bare_frame]
        added = [Band.model_construct(None, members=True, **strip(dam)) for dam in own]
        bands = [_in_the_open(band, own) for band in face.bands]
        has_wall = not all(band.members for band in bands)
        faces.append(face.model_copy(update={"bands": [*(bands if has_wall else face.bands), *added]}))
    if frame := case.steel_frame:
        bare = [
            FrameBand.model_construct(None, face=dam.face, **strip(dam)) for dam in dams if dam.bare_frame
        ]
        frame = frame.model_copy(update={"frame_bands": [*frame.frame_bands, *bare]})
    return case.model_copy(update={"faces": faces, "steel_frame": frame})
