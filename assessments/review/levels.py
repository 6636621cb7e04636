"""Storeys and heights against the register and each other: their number, their order and their datum."""

from collections.abc import Iterator, Sequence

import numpy as np

from assessments.cases.parts import Strip
from assessments.cases.plausibility import Register
from assessments.review.findings import Comparison, Doubt, Finding, figure, named
from assessments.review.plan import not_on_record
from assessments.review.subject import Subject
from core.i18n import Message, translatable

MEAN_STOREY_M = (2.4, 6.0)
TALL_USES = ("gym", "hall", "factory", "warehouse")
HIGHEST_GROUND_FLOOR_M = 1.5
HIGHEST_BOTTOM_M = 0.15
MOST_PARAPET_M = 3.0
PENTHOUSE_WIDTH_SHARE = 0.8


def check_height(path: str, storeys: int, height_m: float, register: Register) -> Iterator[Finding]:
    known_storeys, known_m = register.get("storeys"), register.get("height_m")
    if known_storeys or known_m:
        size = _size(known_storeys or "—", known_m)
        estimate = Message("%(size)s, in the register", size=size)
    else:
        estimate = not_on_record()
    yield Comparison(
        "height", translatable("Storeys and height", "review"), _size(storeys, height_m), estimate
    )
    question = Message(
        "What storeys and height do the drawings give, from the ground and not from sea level?"
    )
    low_m, high_m = MEAN_STOREY_M
    may_be_tall = storeys == 1 or register.get("kind") == "tower" or register.get("use") in TALL_USES
    # A register's height may take in a penthouse, so only the greater height is in doubt.
    if known_m and height_m - known_m > max(0.1 * known_m, 1.5):
        text = Message(
            "The building is given as %(given)s m high, but the register has %(known)s m.",
            given=figure(height_m),
            known=figure(known_m),
        )
        yield Doubt("height", "height", path, text, question, [height_m, known_m])
    elif height_m < low_m * storeys or (height_m > high_m * storeys and not may_be_tall):
        text = Message(
            "%(storeys)s storeys in %(height)s m are %(each)s m each, where 3 to 4.5 m is usual.",
            storeys=storeys,
            height=figure(height_m),
            each=figure(height_m / storeys),
        )
        yield Doubt("storey_height", "height", path, text, question, [storeys, height_m])


def _size(storeys: int | str, height_m: float | None) -> Message:
    return Message("%(storeys)s storeys, %(m)s m", storeys=storeys, m=figure(height_m) if height_m else "—")


def _datum_question() -> Message:
    return Message("Are all levels measured from the ground (GL), and not from sea level (T.P.) or a floor?")


def check_ground_floor(ground_floor_m: float) -> Iterator[Doubt]:
    if ground_floor_m > HIGHEST_GROUND_FLOOR_M:
        text = Message(
            "The ground floor is %(level)s m above the ground, where under 1 m is usual. This may be its "
            "height above sea level.",
            level=figure(ground_floor_m, 2),
        )
        yield Doubt("datum", "height", "ground_floor_m", text, _datum_question(), ground_floor_m)


def raised_bands_doubt(path: str, bottoms_m: Sequence[float]) -> Doubt:
    text = Message(
        "The bands start %(level)s m above the ground, so the water's greatest pressure meets nothing.",
        level=figure(max(bottoms_m), 2),
    )
    return Doubt("raised_bands", "height", path, text, _datum_question(), bottoms_m)


def bottom_m(bands: Sequence[Strip]) -> float:
    return min(band.bottom_m for band in bands)


def check_levels(subject: Subject) -> Iterator[Finding]:
    case = subject.case
    yield from check_height("storeys", len(case.storeys), subject.height_m, subject.register)
    yield from list(check_ground_floor(case.ground_floor_m)) or _band_levels(subject)
    if signs := list(_signs_of_reversal(subject)):
        path, sign = signs[0]
        yield Doubt(
            "order",
            "height",
            path,
            Message("%(sign)s The storeys may be listed from the top down.", sign=sign),
            Message(
                "A calculation usually lists the top storey first. Is the first row here the first storey?"
            ),
            [subject.hull.weights_kn.tolist(), [face.storey_capacity_kn for face in case.faces]],
        )


def _band_levels(subject: Subject) -> Iterator[Doubt]:
    faces = subject.case.faces
    if raised := [face for face in faces if bottom_m(face.bands) > HIGHEST_BOTTOM_M]:
        yield raised_bands_doubt(subject.path_of(raised[0], "bands"), [bottom_m(f.bands) for f in raised])
        return
    tops_m = [
        max((b.top_m for b in face.walls if b.width_m > PENTHOUSE_WIDTH_SHARE * width_m), default=0.0)
        for face, width_m in zip(faces, subject.widths_m.values(), strict=True)
    ]
    # A gable, or a screen on the roof, raises some faces but not all.
    if min(tops_m) > subject.height_m + MOST_PARAPET_M:
        text = Message(
            "The walls reach %(top)s m, but the storeys add up to %(height)s m.",
            top=figure(min(tops_m)),
            height=figure(subject.height_m),
        )
        yield Doubt("tall_bands", "height", "faces.0.bands", text, _datum_question(), tops_m)


def _rises(values: Sequence[float], by: float) -> bool:
    return len(values) > 1 and list(values) == sorted(values) and values[-1] >= by * values[0]


def _signs_of_reversal(subject: Subject) -> Iterator[tuple[str, Message]]:
    """A piloti is rightly smaller, lighter and weaker than the storey above it, so it is left out."""
    hull, first = subject.hull, int(subject.is_open(0))
    stronger = [
        face
        for face in subject.case.faces
        if _rises([kn for kn in face.storey_capacity_kn[first:] if kn], by=1.15)
    ]
    if stronger:
        sign = Message(
            "The storeys grow stronger upwards (face: %(faces)s).", faces=named(f.name for f in stronger)
        )
        yield subject.path_of(stronger[0], "storey_capacity_kn"), sign
    if _rises(hull.areas_m2[first:].tolist(), by=1.3):
        yield "storeys", Message("The floors grow larger upwards.")
    units = (hull.weights_kn / hull.areas_m2)[first:]
    # A roof is the lightest slab, unless a penthouse is lumped with it.
    step = 1.1 if len(units) > 2 else 1.25
    if len(units) > 1 and units[1:].min() >= step * units[0] and units[-1] >= np.median(units[1:]):
        yield "storeys", Message("The lowest storey is much the lightest, as a roof would be.")
