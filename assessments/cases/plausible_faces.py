"""Faces that cannot be those of the building: too little wall for the water to meet, or too long an arm."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from assessments.cases.base import problem
from assessments.cases.parts import Face, Strip, profile_of
from assessments.cases.secondary import LEAST_FACES, SecondaryCase
from core.arrays import Floats
from core.errors import Problem
from core.i18n import Message

SIDE_TOLERANCE = 0.1
MOST_UNCOVERED_M = 0.5
MOST_LEVER_SHARE = 0.75  # of the length along the flow; the centre of gravity is near its middle


def _width_m(face: Face) -> float:
    return float(profile_of(face.bands).widths_m.max())


def narrowest_m(case: SecondaryCase) -> float:
    return min(map(_width_m, case.faces))


def uncovered(bands: Sequence[Strip], mid_heights_m: Floats, reach_m: float) -> Iterator[Problem]:
    """Where there is no band there is no load. `reach_m` is how far up the building the pressure acts."""
    profile = profile_of(bands)
    bare = np.flatnonzero(profile.width_m(mid_heights_m) == 0)
    edges_m = np.minimum(np.append(profile.edges_m, np.inf), reach_m)
    gaps_m = np.diff(edges_m) * (profile.widths_m == 0)
    if len(bare):
        yield problem("bands", Message("No band covers storey %(storey)s.", storey=int(bare[0]) + 1))
    elif gaps_m.sum() > MOST_UNCOVERED_M + 1e-9:
        low_m, high_m = edges_m[gaps_m.argmax() :][:2]
        text = Message(
            "No band covers %(low)s to %(high)s m above the ground, where the pressure acts.",
            low=f"{low_m:.2f}",
            high=f"{high_m:.2f}",
        )
        yield problem("bands", text)


def uncovered_frames(case: SecondaryCase, reach_m: float) -> Iterator[Problem]:
    """Once the cladding breaks away, the bare frame's bands are the whole load."""
    if not (case.steel_frame and case.steel_frame.cladding_breaks_away):
        return
    for face in case.faces:
        bands = [band for band in case.steel_frame.frame_bands if band.face == face.name]
        for found in uncovered(bands, case.hull().mid_heights_m, reach_m):
            text = Message("%(check)s (face: %(face)s)", check=found.message, face=face.name)
            yield replace(found, message=text, field="steel_frame.frame_bands")


def too_narrow(face: Face, register: Mapping[str, Any]) -> Iterator[Problem]:
    side_m = register.get("short_side_m")
    if side_m and face.walls and _width_m(face) < side_m * (1 - SIDE_TOLERANCE):
        widest = max(range(len(face.bands)), key=lambda index: face.bands[index].width_m)
        text = Message(
            "The face is %(width)s m wide, which is narrower than the building's short side of %(side)s m.",
            width=f"{_width_m(face):.1f}",
            side=f"{side_m:.1f}",
        )
        yield problem(f"bands.{widest}.width_m", text)


def _enclosed_m2(widths_m: Sequence[float]) -> float:
    """The most floor that these faces can surround. Of four, the two widest are taken to be opposite."""
    ordered = sorted(widths_m)
    if len(ordered) == LEAST_FACES:
        return sum(ordered[:2]) * sum(ordered[2:]) / 4
    return min(sum(ordered) / 4, ordered[-1]) ** 2


def too_small_for_floors(case: SecondaryCase) -> Iterator[Problem]:
    """Each storey that has walls all round must fit inside them."""
    if len(case.faces) < LEAST_FACES:
        return
    for index, level_m in enumerate(case.hull().mid_heights_m):
        cut = [[band for band in face.bands if band.bottom_m <= level_m < band.top_m] for face in case.faces]
        if not all(bands and not any(band.members for band in bands) for bands in cut):
            continue
        widths_m = [math.fsum(band.width_m for band in bands) for bands in cut]
        area_m2 = case.storeys[index].area_m2
        if _enclosed_m2(widths_m) < area_m2 * (1 - SIDE_TOLERANCE) ** 2:
            text = Message(
                "Faces %(widths)s m wide cannot surround the %(area)s m² of storey %(storey)s.",
                widths=", ".join(f"{width_m:g}" for width_m in widths_m),
                area=f"{area_m2:,.0f}",
                storey=index + 1,
            )
            yield problem(f"faces.{widths_m.index(min(widths_m))}.bands", text)
            return


def long_arms(face: Face, case: SecondaryCase) -> Iterator[Problem]:
    """The building's length along the flow is the width of a face beside this one."""
    own_m = _width_m(face)
    others = sorted((_width_m(each) for each in case.faces if each is not face), key=lambda m: abs(m - own_m))
    if len(others) < LEAST_FACES - 1 or not all(other.walls for other in case.faces):
        return
    # The face most like this one is taken to be the one opposite.
    length_m = max(others[1:])
    arms = {"lever_arm_m": face.lever_arm_m}
    arms |= {f"pile_rows.{index}.arm_m": row.arm_m for index, row in enumerate(face.pile_rows)}
    for path, arm_m in arms.items():
        if arm_m > length_m * (1 + SIDE_TOLERANCE):
            yield problem(path, Message("This is longer than the building."))
        elif path == "lever_arm_m" and arm_m > length_m * MOST_LEVER_SHARE:
            text = Message(
                "The building is %(length)s m long this way, and the lever arm is about half of that.",
                length=f"{length_m:.1f}",
            )
            yield problem(path, text)
