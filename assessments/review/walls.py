"""Bands that leave the water too little to meet, and openings that leave no air."""

from collections.abc import Iterator, Sequence

import numpy as np

from assessments.cases.parts import Face, profile_of
from assessments.review.findings import Comparison, Doubt, Finding, named, span
from assessments.review.subject import Subject
from core.i18n import Message, translatable

LEAST_WALL_SHARE = 0.75  # of the width higher up
LEAST_COLUMN_SHARE = 0.035  # of the face: columns 0.3 m wide, 9 m apart, and one more at the end
USUAL_COLUMN_SHARE, TWO_COLUMNS_M = 0.08, 0.9
MOST_OPEN_SHARE = 0.8  # even a curtain wall has columns and beams behind it
ABOVE_ALL_M = 1000.0
LEAST_BEAM_M = 0.15  # from an opening's head to the floor above


def check_walls(subject: Subject) -> Iterator[Finding]:
    faces = subject.case.faces
    is_open_by_design = subject.is_tower or subject.register.get("use") == "car_park"
    if not is_open_by_design and (bare := [face for face in faces if not any(subject.walled[face.name])]):
        text = Message(
            "No storey has a wall, only columns (face: %(faces)s). Walls that are left out take none of the "
            "tsunami.",
            faces=named(face.name for face in bare),
        )
        question = Message("Do the elevations show no outer wall on any storey, as in an evacuation tower?")
        yield _doubt(subject, "no_walls", bare, text, question)
    if narrow := [face for face in faces if _narrows_downwards(subject, face)]:
        text = Message(
            "The wall is much narrower below than above (face: %(faces)s). Too narrow a face takes too "
            "little of the tsunami.",
            faces=named(face.name for face in narrow),
        )
        question = Message("Is each band's width that of the whole face, before openings are taken off?")
        yield _doubt(subject, "narrow_bands", narrow, text, question)
    columns_m = {face.name: _columns_m(subject, face) for face in faces}
    if thin := [face for face in faces if is_thin(columns_m[face.name], subject.widths_m[face.name])]:
        text = Message(
            "The columns are only %(width)s m wide in all (face: %(faces)s). About a tenth of the face is "
            "usual.",
            width=span((columns_m[face.name] for face in thin), 2),
            faces=named(face.name for face in thin),
        )
        yield _doubt(subject, "thin_columns", thin, text, columns_question())
    yield from _openings(subject)
    yield from _no_pocket(subject)


def columns_question() -> Message:
    return Message("Is the width the total of all the columns, with any stairs and walls among them?")


def _doubt(subject: Subject, code: str, faces: Sequence[Face], text: Message, question: Message) -> Doubt:
    values = [[band.to_json() for band in face.bands] for face in faces]
    return Doubt(code, "sides", subject.path_of(faces[0], "bands"), text, question, values)


def _narrows_downwards(subject: Subject, face: Face) -> bool:
    levels_m = subject.hull.mid_heights_m
    widths_m = profile_of(face.bands).width_m(levels_m)
    widest_above_m = np.maximum.accumulate(widths_m[::-1])[::-1]
    has_columns = [
        any(band.members and band.bottom_m <= level_m < band.top_m for band in face.bands)
        for level_m in levels_m.tolist()
    ]
    narrow = (widths_m > 0) & (widths_m < LEAST_WALL_SHARE * widest_above_m)
    return bool((narrow & ~np.array(has_columns)).any())


def is_thin(columns_m: float, face_m: float) -> bool:
    return columns_m < max(LEAST_COLUMN_SHARE * face_m, min(TWO_COLUMNS_M, USUAL_COLUMN_SHARE * face_m))


def _columns_m(subject: Subject, face: Face) -> float:
    """The least width of the storeys that have only columns."""
    widths_m = profile_of(face.bands).width_m(subject.hull.mid_heights_m)
    return float(widths_m[~np.array(subject.walled[face.name]) & (widths_m > 0)].min(initial=np.inf))


def _openings(subject: Subject) -> Iterator[Finding]:
    """Of each face whose openings lessen the load."""
    shares = {
        face.name: float(
            surface.openings.area_below_m2(ABOVE_ALL_M) / surface.walls.area_below_m2(ABOVE_ALL_M)
        )
        for face in subject.case.faces
        if (surface := face.surface()).openings
    }
    if not shares:
        return
    yield Comparison(
        "openings",
        translatable("Windows and doors", "review"),
        Message("%(percent)s%% of the wall", percent=span((100 * share for share in shares.values()), 0)),
        Message("Usually up to half: compare with photographs"),
    )
    if glazed := [face for face in subject.case.faces if shares.get(face.name, 0) > MOST_OPEN_SHARE]:
        text = Message(
            "Nearly the whole wall is given as openings (face: %(faces)s), which lessens the load.",
            faces=named(face.name for face in glazed),
        )
        question = Message("Do the elevations show this much window and door on that face alone?")
        values = [round(shares[face.name], 6) for face in glazed]
        yield Doubt("wide_openings", "openings", subject.path_of(glazed[0], "bands"), text, question, values)


def _no_pocket(subject: Subject) -> Iterator[Doubt]:
    case, hull = subject.case, subject.hull
    if case.buoyancy not in ("trapped_air", "vented"):
        return
    wet = hull.floors_m[:-1] < case.depth_m
    full = np.flatnonzero(wet & (hull.heights_m - hull.heads_m < LEAST_BEAM_M)).tolist()
    if storeys := [index for index in full if not subject.is_open(index)]:
        values = [[hull.heights_m[index], hull.heads_m[index]] for index in storeys]
        yield no_pocket_doubt(f"storeys.{storeys[0]}.opening_head_m", values)


def no_pocket_doubt(path: str, values: object) -> Doubt:
    text = Message(
        "The openings reach the floor above, so no air is left under the ceiling. Air is usually trapped "
        "between the beams, and adds buoyancy."
    )
    question = Message("On the section drawing, how high above the floor are the tops of the windows?")
    return Doubt("no_air_pocket", "openings", path, text, question, values)
