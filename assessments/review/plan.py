"""The floor area, the faces' widths and the lever arms against each other, the outline and the register."""

from collections.abc import Iterator

from assessments.cases.secondary import LEAST_FACES
from assessments.review.findings import Comparison, Doubt, Finding, figure, named
from assessments.review.subject import Subject
from core.i18n import Message, translatable

LEAST_PLAN_FILL = 0.56  # of the rectangle of the faces; only a deep L or U fills less
RECTANGLE_FILL = 0.9
LEAST_HEAVY_FILL, HEAVY_KN_M2 = 0.75, 17.0  # a small area and a heavy floor are one slip seen twice
OUTLINE_AREA_SHARE = (0.7, 1.3)  # an outline takes in eaves and balconies
LEAST_OUTLINE_SIDE_SHARE = 0.8
MOST_LENGTH_SHARE = 1.2  # footings reach beyond the walls
LEAST_STOREY_SHARE = 0.6  # of the storey above


def check_plan(subject: Subject) -> Iterator[Finding]:
    yield from _floor_area(subject)
    yield from _pinched_storeys(subject)
    yield from _sides(subject)
    yield from _lever_arms(subject)
    if not subject.opposite_faces and len(subject.case.faces) >= LEAST_FACES:
        yield from _parts_of_faces(subject)
        yield from _arms_against_area(subject)


def _area_question() -> Message:
    return Message(
        "Does the floor plan give this area? Is the building L-shaped, or only a part of what the map shows?"
    )


def _floor_area(subject: Subject) -> Iterator[Finding]:
    hull, outline = subject.hull, subject.outline
    area_m2 = min(float(hull.areas_m2.max()), hull.foundation_area_m2)
    if outline:
        plan_m2, (least, most) = outline["area_m2"], OUTLINE_AREA_SHARE
        estimate = Message("%(area)s m², by the outline on the map", area=figure(plan_m2, 0))
    elif subject.sides_m:
        plan_m2, most = subject.sides_m[0] * subject.sides_m[1], float("inf")  # too much is refused
        least = LEAST_HEAVY_FILL if subject.unit_weights_kn_m2.min() > HEAVY_KN_M2 else LEAST_PLAN_FILL
        estimate = Message("%(area)s m², by the faces' widths", area=figure(plan_m2, 0))
    else:
        return
    given = Message("%(area)s m²", area=figure(area_m2, 0))
    yield Comparison("area", translatable("Area of a floor", "review"), given, estimate)
    if area_m2 < least * plan_m2:
        text = Message(
            "The floor area is %(given)s, against %(estimate)s. Too small an area has too little buoyancy.",
            given=given,
            estimate=estimate,
        )
    elif area_m2 > most * plan_m2:
        text = Message(
            "The floor area is %(given)s, against %(estimate)s. The data may be of a larger building.",
            given=given,
            estimate=estimate,
        )
    else:
        return
    yield Doubt("floor_area", "area", "storeys.0.area_m2", text, _area_question(), [area_m2, plan_m2])


def _pinched_storeys(subject: Subject) -> Iterator[Doubt]:
    areas_m2 = subject.hull.areas_m2.tolist()
    pinched = [
        index
        for index, above_m2 in enumerate(areas_m2[1:])
        if areas_m2[index] < LEAST_STOREY_SHARE * above_m2 and not subject.is_open(index)
    ]
    if pinched:
        text = Message(
            "Storey %(storeys)s has far less floor than the storey above. Too small an area has too little "
            "buoyancy.",
            storeys=named(index + 1 for index in pinched),
        )
        question = Message("Does the floor plan give this area? Are the storeys listed from the first up?")
        yield Doubt("small_storey", "area", f"storeys.{pinched[0]}.area_m2", text, question, areas_m2)


def _sides(subject: Subject) -> Iterator[Finding]:
    if not (subject.sides_m and subject.opposite_faces):
        return
    (short_m, long_m), outline = subject.sides_m, subject.outline
    known_m = subject.register.get("short_side_m")
    given = Message("%(long)s m × %(short)s m", long=figure(long_m), short=figure(short_m))
    if outline:
        across_m = outline["area_m2"] / outline["fill"] / outline["long_side_m"]
        estimate = Message(
            "%(long)s m × %(short)s m, by the outline on the map",
            long=figure(outline["long_side_m"]),
            short=figure(across_m),
        )
    elif known_m:
        estimate = Message("A short side of %(short)s m, in the register", short=figure(known_m))
    else:
        estimate = not_on_record()
    yield Comparison("sides", translatable("Size of the plan", "review"), given, estimate)
    # The short side of an L or a U is that of its wing, and no face is that narrow.
    is_rectangle = subject.hull.areas_m2.max() >= RECTANGLE_FILL * short_m * long_m
    deepest_m = [across_m] if outline else []
    deepest_m += [known_m] if known_m and is_rectangle else []
    if outline and long_m < LEAST_OUTLINE_SIDE_SHARE * outline["long_side_m"]:
        face = subject.opposite_faces[1][0]
        text = Message(
            "The plan is %(given)s, against %(estimate)s. Too narrow a face takes too little of the tsunami.",
            given=given,
            estimate=estimate,
        )
    elif deepest_m and short_m > MOST_LENGTH_SHARE * min(deepest_m):
        face = subject.opposite_faces[0][0]
        text = Message(
            "The short side is %(given)s m, but the city's records give %(known)s m. Too deep a building is "
            "too hard to overturn.",
            given=figure(short_m),
            known=figure(min(deepest_m)),
        )
    else:
        return
    question = Message("What size does the floor plan give? Do expansion joints divide the building?")
    values = [short_m, long_m, deepest_m]
    yield Doubt("plan_size", "sides", subject.path_of(face, "bands"), text, question, values)


def not_on_record() -> Message:
    return Message("Not in the register: check it on the drawings")


def _lever_arms(subject: Subject) -> Iterator[Doubt]:
    """The arms of two opposite faces meet at the centre of gravity, so they add up to the length."""
    if not (subject.sides_m and subject.opposite_faces):
        return
    for pair, length_m in zip(subject.opposite_faces, reversed(subject.sides_m), strict=True):
        arms_m = [face.lever_arm_m for face in pair]
        if sum(arms_m) > MOST_LENGTH_SHARE * length_m:
            yield Doubt(
                "lever_arms",
                "sides",
                subject.path_of(pair[arms_m.index(max(arms_m))], "lever_arm_m"),
                Message(
                    "The lever arms of %(faces)s add up to %(sum)s m, but the building is %(length)s m long "
                    "that way. Too long an arm makes it too hard to overturn.",
                    faces=named(face.name for face in pair),
                    sum=figure(sum(arms_m)),
                    length=figure(length_m),
                ),
                _arm_question(),
                [arms_m, length_m],
            )


def _arm_question() -> Message:
    return Message("Is each arm measured from the centre of gravity to the edge of the building?")


def _parts_of_faces(subject: Subject) -> Iterator[Doubt]:
    """Each face meets the whole building's resistance alone, so it must be all that is seen from its side."""
    walled = [face for face in subject.case.faces if any(subject.walled[face.name])]
    if len(walled) <= LEAST_FACES:
        return
    least_m = RECTANGLE_FILL * float(subject.hull.areas_m2.max()) / max(subject.widths_m.values())
    if parts := [face for face in walled if subject.widths_m[face.name] < least_m]:
        text = Message(
            "A face is narrower than the building can be from any side (face: %(faces)s). Walls that are "
            "entered one by one each take only a part of the tsunami.",
            faces=named(face.name for face in parts),
        )
        question = Message("Is each face the whole width of the building, as seen from that side?")
        yield Doubt(
            "part_faces", "area", subject.path_of(parts[0], "bands"), text, question, subject.widths_m
        )


def _arms_against_area(subject: Subject) -> Iterator[Doubt]:
    """Where no four walls give the plan, the arms do: each is about half of the length behind its face."""
    faces = subject.case.faces
    arms_m = [face.lever_arm_m for face in faces]
    widest = max(faces, key=lambda face: subject.widths_m[face.name])
    across_m = subject.widths_m[widest.name]
    plan_m2 = max(4 * min(arms_m) * max(arms_m), across_m * 2 * widest.lever_arm_m)
    area_m2 = max(float(subject.hull.areas_m2.max()), subject.hull.foundation_area_m2)
    if area_m2 < LEAST_PLAN_FILL * plan_m2:
        text = Message(
            "The lever arms suit a plan of %(plan)s m², but the building covers %(area)s m². Too long an arm "
            "makes it too hard to overturn.",
            plan=figure(plan_m2, 0),
            area=figure(area_m2, 0),
        )
        path = subject.path_of(widest, "lever_arm_m")
        yield Doubt("lever_arms", "area", path, text, _arm_question(), [arms_m, area_m2])
