"""The few figures of a primary or refined case, against the register, the outline and each other."""

from collections.abc import Iterator

from assessments.cases.plausibility import Register
from assessments.cases.primary import PrimaryCase, RefinedCase
from assessments.review.findings import Comparison, Doubt, Finding, Measures, figure, span
from assessments.review.foundation import check_depth, check_own_weight
from assessments.review.levels import check_ground_floor, check_height
from assessments.review.plan import not_on_record
from assessments.review.walls import LEAST_BEAM_M, no_pocket_doubt
from assessments.review.weights import usual_kn_m2, weight_comparison
from core.i18n import Message, translatable

WIDE_SHORT_SIDE_M = 60.0
WIDE_REFINED_SIDE_M = 30.0  # a submission settles its short side, and nobody confirms it afterwards
MOST_SIDE_SHARE = 1.1


def check_primary(
    case: PrimaryCase | RefinedCase, register: Register, outline: Measures | None
) -> Iterator[Finding]:
    if case.height_m:
        yield from check_height("height_m", case.storeys, case.height_m, register)
    if case.short_side_m:
        wide_m = WIDE_REFINED_SIDE_M if isinstance(case, RefinedCase) else WIDE_SHORT_SIDE_M
        yield from _short_side(case.short_side_m, wide_m, register, outline)


def _short_side(
    side_m: float, wide_m: float, register: Register, outline: Measures | None
) -> Iterator[Finding]:
    known_m = [m for m in (register.get("short_side_m"), outline and outline["short_side_m"]) if m]
    if not known_m:
        estimate = not_on_record()
    elif min(known_m) == register.get("short_side_m"):
        estimate = Message("A short side of %(short)s m, in the register", short=figure(min(known_m)))
    else:
        estimate = Message("%(short)s m, by the outline on the map", short=figure(min(known_m)))
    given = Message("%(m)s m", m=figure(side_m))
    yield Comparison("sides", translatable("Short side", "field"), given, estimate)
    if known_m and side_m > MOST_SIDE_SHARE * min(known_m):
        text = Message(
            "The short side is %(given)s m, but the city's records give %(known)s m. Too deep a building is "
            "too hard to overturn.",
            given=figure(side_m),
            known=figure(min(known_m)),
        )
    elif not known_m and side_m > wide_m:
        text = Message(
            "Few buildings have a short side of %(given)s m. It may be the long one.", given=figure(side_m)
        )
    else:
        return
    question = Message("What size does the floor plan give? Do expansion joints divide the building?")
    yield Doubt("plan_size", "sides", "short_side_m", text, question, [side_m, known_m])


def check_refined(case: RefinedCase, register: Register, outline: Measures | None) -> Iterator[Finding]:
    yield from check_primary(case, register, outline)
    yield from check_ground_floor(case.ground_floor_m)
    if case.weight_kn_m:
        yield from _weight(case, case.weight_kn_m / case.short_side_m / case.storeys)
    if case.foundation_weight_kn_m and (depth_m := case.foundation_depth_m) is not None:
        weight_kn_m2 = case.foundation_weight_kn_m / case.short_side_m
        yield from check_depth("foundation_depth_m", depth_m, case.ground_floor_m, weight_kn_m2)
        above_kn_m2, height_m = (case.weight_kn_m or 0.0) / case.short_side_m, depth_m + case.ground_floor_m
        if above_kn_m2:
            yield from check_own_weight("foundation_weight_kn_m", weight_kn_m2, above_kn_m2, height_m)
    if case.buoyancy != "sealed" and case.storey_height_m - (case.opening_head_m or 0) < LEAST_BEAM_M:
        yield no_pocket_doubt("opening_head_m", [case.storey_height_m, case.opening_head_m])


def _weight(case: RefinedCase, weight_kn_m2: float) -> Iterator[Finding]:
    yield weight_comparison(figure(weight_kn_m2), case.structure)
    low, high = usual_kn_m2(case.structure)
    if weight_kn_m2 > high:
        text = Message(
            "A floor weighs %(value)s kN/m², where %(range)s is usual. Too much weight makes a building look "
            "safer than it is.",
            value=figure(weight_kn_m2),
            range=span((low, high), 0),
        )
        question = Message("Is W the weight above the foundation, divided by the length of the long face?")
        values = [case.weight_kn_m, case.short_side_m, case.storeys]
        yield Doubt("heavy", "weights", "weight_kn_m", text, question, values)
