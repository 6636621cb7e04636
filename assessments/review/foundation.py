"""A foundation's depth against its weight, and its piles against what piles can do."""

from collections.abc import Iterator, Sequence

from assessments.cases.parts import PileGroup
from assessments.cases.plausibility import CONCRETE_KN_M3
from assessments.methods.stability import pile_moment_knm
from assessments.review.findings import Comparison, Doubt, Finding, figure, named, span
from assessments.review.subject import Subject
from core.i18n import Message, translatable

SHALLOWEST_M = 0.5
LEAST_BASEMENT_M = 3.0  # a storey, with its share of the footing
ROUNDING = 1.05
LARGE_PILE_KN = 1500.0  # more takes a cast-in-place pile, which is used only where it has much to carry
# Piles that carry a building can bear its weight downwards, but not sideways or upwards. Only the smallest,
# under a light building, are that strong for their load.
BEARING_SHARE, SMALL_PILE_KN = 0.9, 600.0
MOST_FOOTING_KN_M3, MOST_FOOTING_KN_M2 = 13.0, 22.0  # footings, beams and a slab, with the space between them
GREATEST_PILE_KN = 6000.0
MOST_GROUP_SHARE = 1.5  # of the building's weight
MOST_TOWER_SHARE = 4.0  # a tower is light, and its piles are sized for the tsunami
LEAST_M2_A_PILE = 2.0
MOST_ARM_SHARE = 1.3  # the piles' centre lies near the centre of gravity
_CAPACITIES = {
    "shear_kn": translatable("Sideways strength of the piles", "review"),
    "pullout_kn": translatable("Pull-out strength of the piles", "review"),
}


def _depth_question() -> Message:
    return Message("On the section drawing, how far below the ground is the foundation's underside?")


def check_depth(path: str, depth_m: float, ground_floor_m: float, weight_kn_m2: float) -> Iterator[Finding]:
    solid_m = max(weight_kn_m2 / CONCRETE_KN_M3 - ground_floor_m, 0.0)
    least = figure(max(solid_m, SHALLOWEST_M), 2)
    yield Comparison(
        "foundation",
        translatable("Depth of the foundation", "review"),
        Message(
            "%(depth)s m, weighing %(value)s kN/m²", depth=figure(depth_m, 2), value=figure(weight_kn_m2)
        ),
        Message("At least %(least)s m for that weight", least=least),
    )
    if weight_kn_m2 > ROUNDING * CONCRETE_KN_M3 * (depth_m + ground_floor_m):
        text = Message(
            "The foundation is %(depth)s m deep, but even solid concrete of its weight would reach "
            "%(least)s m. Too shallow a foundation has too little buoyancy.",
            depth=figure(depth_m, 2),
            least=figure(solid_m, 2),
        )
    elif depth_m < SHALLOWEST_M:
        text = Message(
            "The foundation is only %(depth)s m deep. Too shallow a foundation has too little buoyancy.",
            depth=figure(depth_m, 2),
        )
    else:
        return
    values = [depth_m, ground_floor_m, round(weight_kn_m2, 6)]
    yield Doubt("shallow_foundation", "foundation", path, text, _depth_question(), values)


def check_own_weight(path: str, weight_kn_m2: float, above_kn_m2: float, height_m: float) -> Iterator[Doubt]:
    """A calculation's table for the foundation gives the whole load on the ground, with the storeys in it."""
    likely_kn_m2 = max(above_kn_m2, MOST_FOOTING_KN_M2, MOST_FOOTING_KN_M3 * height_m)
    if (
        likely_kn_m2 < weight_kn_m2 <= ROUNDING * CONCRETE_KN_M3 * height_m
    ):  # above that, the depth is in doubt
        text = Message(
            "The foundation weighs %(value)s kN/m², which is more than all the storeys (%(above)s kN/m²). It "
            "may include their weight, which is then counted twice.",
            value=figure(weight_kn_m2),
            above=figure(above_kn_m2),
        )
        question = Message("Is this the foundation's own weight, and not the whole load on the ground?")
        values = [round(weight_kn_m2, 6), round(above_kn_m2, 6)]
        yield Doubt("summed_foundation", "foundation", path, text, question, values)


def check_foundation(subject: Subject) -> Iterator[Finding]:
    case, footing = subject.case, subject.case.foundation
    weight_kn_m2 = footing.weight_kn / subject.hull.foundation_area_m2
    yield from check_depth("foundation.depth_m", footing.depth_m, case.ground_floor_m, weight_kn_m2)
    if not subject.is_tower:  # a tower stands on a solid block, as ballast
        above_kn_m2 = float(subject.hull.weights_kn.sum()) / subject.hull.foundation_area_m2
        height_m = footing.depth_m + case.ground_floor_m
        yield from check_own_weight("foundation.weight_kn", weight_kn_m2, above_kn_m2, height_m)
    basements = subject.register.get("basement_storeys") or 0
    if footing.depth_m + case.ground_floor_m < LEAST_BASEMENT_M * basements:
        text = Message(
            "The foundation is %(depth)s m deep, which is shallow for the %(basements)s in the register. Too "
            "shallow a foundation has too little buoyancy.",
            depth=figure(footing.depth_m, 2),
            basements=Message("%(count)s below ground", count=basements),
        )
        values = [footing.depth_m, basements]
        yield Doubt("basement", "foundation", "foundation.depth_m", text, _depth_question(), values)
    if footing.piles:
        yield from check_piles(subject, "foundation.piles", footing.piles)
        yield from _crowded(subject)
        yield from _rows(subject)


def check_piles(subject: Subject, path: str, groups: Sequence[PileGroup]) -> Iterator[Finding]:
    most_share = MOST_TOWER_SHARE if subject.is_tower else MOST_GROUP_SHARE
    for field, label in _CAPACITIES.items():
        each_kn = [getattr(group, field) for group in groups]
        share = sum(group.count * kn for group, kn in zip(groups, each_kn, strict=True))
        share /= subject.case.weight_kn
        given = Message(
            "%(each)s kN a pile; in all, %(share)s times the building's weight",
            each=span(each_kn, 0),
            share=figure(share, 2),
        )
        usual = Message(
            "Mostly up to %(each)s kN a pile; in all, up to %(share)s times",
            each=figure(LARGE_PILE_KN, 0),
            share=figure(most_share if subject.is_tower else BEARING_SHARE),
        )
        yield Comparison(field, label, given, usual)
        strongest_kn = max(each_kn)
        is_large = strongest_kn > LARGE_PILE_KN and share > most_share / MOST_GROUP_SHARE
        if share > most_share or is_large or strongest_kn > GREATEST_PILE_KN:
            yield Doubt(
                f"pile_{field}",
                field,
                f"{path}.{each_kn.index(strongest_kn)}.{field}",
                Message(
                    "%(what)s: %(given)s. This is unusually strong, and may be the total of all the piles.",
                    what=Message(label),
                    given=given,
                ),
                Message("Is this the figure for one pile? What are the piles' kind and diameter?"),
                [[group.count for group in groups], each_kn],
            )
        elif strongest_kn > SMALL_PILE_KN and share > BEARING_SHARE and not subject.is_tower:
            yield Doubt(
                f"pile_{field}",
                field,
                f"{path}.{each_kn.index(strongest_kn)}.{field}",
                Message(
                    "%(what)s: %(given)s. This may be the load that a pile bears downwards, which is far "
                    "greater.",
                    what=Message(label),
                    given=given,
                ),
                Message("Which calculation gives this strength? Is it other than the bearing capacity?"),
                [[group.count for group in groups], each_kn],
            )


def _crowded(subject: Subject) -> Iterator[Doubt]:
    count, area_m2 = sum(g.count for g in subject.case.foundation.piles), subject.hull.foundation_area_m2
    if count * LEAST_M2_A_PILE > area_m2:
        yield Doubt(
            "pile_count",
            "shear_kn",
            "foundation.piles.0.count",
            Message("%(count)s piles hardly fit under %(area)s m².", count=count, area=figure(area_m2, 0)),
            Message("How many piles does the pile plan show?"),
            [count, area_m2],
        )


def _rows(subject: Subject) -> Iterator[Doubt]:
    case = subject.case
    most_kn = MOST_ARM_SHARE * case.foundation.pullout_kn
    if faces := [face for face in case.faces if pile_moment_knm(face) > most_kn * face.lever_arm_m]:
        yield Doubt(
            "pile_rows",
            "pullout_kn",
            subject.path_of(faces[0], "pile_rows"),
            Message(
                "Most of the piles are placed along one edge, where they best resist overturning "
                "(face: %(faces)s). Piles are usually spread under the whole building.",
                faces=named(face.name for face in faces),
            ),
            Message("On the pile plan, how many piles are in each row, and how far is it from the edge?"),
            [[row.to_json() for row in face.pile_rows] for face in faces],
        )
