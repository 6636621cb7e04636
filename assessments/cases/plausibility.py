"""Values that are possible but almost surely a slip: wrong units, or not the building in the register.

The ranges are wide on purpose. They catch a factor of ten, and leave judgement to the city's reviewer.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from assessments.cases.base import D, parse, problem, within
from assessments.cases.parts import Face, Foundation, Storey
from assessments.cases.plausible_faces import (
    SIDE_TOLERANCE,
    long_arms,
    too_narrow,
    too_small_for_floors,
    uncovered,
    uncovered_frames,
)
from assessments.cases.primary import MIXED_STRUCTURES, RefinedCase
from assessments.cases.secondary import SecondaryCase
from assessments.engine.constants import GRAVITY_M_S2
from assessments.engine.primary import UNCOVERED_STEEL_USES
from buildings.fields import FIELDS, STRUCTURES
from core.errors import InputError, Problem
from core.i18n import Message

Register = Mapping[str, Any]  # a building's fields, where unknown is None, "" or absent
Range = tuple[float, float]

CONCRETE = ("rc", "src", "mixed_concrete")
CONCRETE_KN_M2 = (5.0, 30.0)
ANY_KN_M2 = (1.0, 30.0)
UNKNOWN_KN_M2 = (2.5, 30.0)  # with no structure on record, concrete in tonnes must not pass for steel
FOUNDATION_KN_M2 = 40.0  # and the weight of solid concrete for its depth
CONCRETE_KN_M3 = 24.0
STOREY_HEIGHT_M = (2.0, 20.0)
CAPACITY_SHARE = (0.08, 5.0)  # of the weight that the storey carries
HEIGHT_TOLERANCE = 0.25  # a register's height may include a penthouse
LIGHT = ("timber", "light_steel")
LIGHT_STOREY_KN_M2 = 8.0  # either may be mixed with concrete, so only one storey need be this light


def implausible(case: SecondaryCase | RefinedCase, register: Register) -> list[Problem]:
    if isinstance(case, RefinedCase):
        return list(_refined(case, register))
    weights = _weights(case.storeys, case.foundation, register)
    return [
        *_against_register(case, register),
        *_structure(case, register),
        *weights,
        *_faces(case, register),
        *_impossible_footing(case),
    ]


def implausible_parts(document: Mapping[str, Any], register: Register) -> Iterator[Problem]:
    """The slips in those parts of a faulty document that are sound, so that one round can mend them all."""
    rows, faces = document.get("storeys"), document.get("faces")
    if document["method"] != "secondary" or not (rows and isinstance(rows, list)):
        return
    yield from _storeys_and_height(len(rows), register.get("height_m") or 0, "storeys", register)
    storeys = [_sound(Storey, row) or _weight_alone(row) for row in rows]
    yield from _weights(storeys, _sound(Foundation, document.get("foundation")), register)
    weights_kn = [storey.weight_kn for storey in storeys if storey]
    carried_kn = np.cumsum(weights_kn[::-1])[::-1].tolist() if all(storeys) else []
    for index, given in enumerate(faces if isinstance(faces, list) else ()):
        if face := _sound(Face, given):
            found = [*too_narrow(face, register), *_capacities(face, carried_kn)]
            yield from (within(f"faces.{index}", each) for each in found)


def _sound(model: type[D], data: Any) -> D | None:
    try:
        return parse(model, data)
    except InputError:
        return None


def _weight_alone(row: Any) -> Storey | None:
    """A storey with a usual height in place of its faulty values, if its area and weight are sound."""
    given = {name: row.get(name) for name in ("area_m2", "weight_kn")} if isinstance(row, dict) else {}
    return _sound(Storey, given | {"height_m": STOREY_HEIGHT_M[0]})


def _weight_range(register: Register) -> Range:
    structure = register.get("structure")
    if structure in CONCRETE and register.get("kind") != "tower":
        return CONCRETE_KN_M2
    return ANY_KN_M2 if structure or register.get("kind") == "tower" else UNKNOWN_KN_M2


def _weight(path: str, kn_m2: float, usual: Range) -> Iterator[Problem]:
    low, high = usual
    if low <= kn_m2 <= high:
        return
    text = Message(
        "This is %(value)s kN per m² of floor, where %(low)s to %(high)s is usual.",
        value=f"{kn_m2:,.1f}",
        low=f"{low:g}",
        high=f"{high:.0f}",
    )
    if low <= kn_m2 * GRAVITY_M_S2 <= high:
        text = Message("%(finding)s Is it in tonnes? 1 t is 9.8 kN.", finding=text)
    yield problem(path, text)


def _differs(path: str, given: object, registered: object) -> Problem:
    text = Message(
        "This gives %(given)s, but the city's register has %(registered)s. If the register is wrong, ask the "
        "city to correct it.",
        given=given,
        registered=registered,
    )
    return problem(path, text)


def _storeys_and_height(count: int, height_m: float, path: str, register: Register) -> Iterator[Problem]:
    known_count, known_m = register.get("storeys"), register.get("height_m")
    if known_count and count != known_count:
        given, registered = (Message("%(count)s storeys", count=n) for n in (count, known_count))
        yield _differs("storeys", given, registered)
    elif known_m and abs(height_m - known_m) > max(HEIGHT_TOLERANCE * known_m, 4.0):
        given, registered = (Message("a height of %(m)s m", m=f"{m:.1f}") for m in (height_m, known_m))
        yield _differs(path, given, registered)


def _against_register(case: SecondaryCase, register: Register) -> Iterator[Problem]:
    yield from _storeys_and_height(len(case.storeys), case.hull().floors_m[-1], "storeys", register)
    if register.get("base_isolated") and getattr(case, "isolation", None) is None:
        yield problem(
            "isolation", Message("The register says that it is base-isolated. Give the isolation layer.")
        )
    if case.foundation.depth_m + case.ground_floor_m < 2.0 * (register.get("basement_storeys") or 0):
        yield problem("foundation.depth_m", Message("This is too shallow for the basement in the register."))


def _structure(case: SecondaryCase, register: Register) -> Iterator[Problem]:
    structure = register.get("structure")
    if case.steel_frame and structure in (*CONCRETE, "timber", "block"):
        yield _differs("steel_frame", Message(STRUCTURES["steel"]), Message(STRUCTURES[structure]))
    lightest_kn_m2 = min(storey.weight_kn / storey.area_m2 for storey in case.storeys)
    if structure in LIGHT and lightest_kn_m2 > LIGHT_STOREY_KN_M2:
        text = Message(
            "Every storey is as heavy as concrete, but the register's structure is %(structure)s.",
            structure=Message(STRUCTURES[structure]),
        )
        yield problem("storeys", text)
    if structure == "timber" and case.buoyancy in ("trapped_air", "vented"):
        text = Message("This condition is for concrete, and timber floats. Choose sealed, or give a table.")
        yield problem("buoyancy", text)


def _weights(
    storeys: Sequence[Storey | None], footing: Foundation | None, register: Register
) -> Iterator[Problem]:
    usual = _weight_range(register)
    for index, storey in enumerate(storeys):
        is_roof = index == len(storeys) - 1
        # A concrete gym or hall often has a light steel roof.
        light_roof = is_roof and register.get("use") in ("gym", "hall")
        for found in _storey(storey, ANY_KN_M2 if light_roof else usual) if storey else ():
            yield within(f"storeys.{index}", found)
    if not (footing and storeys[0]):
        return
    first_m2 = storeys[0].area_m2
    most_kn_m2 = FOUNDATION_KN_M2 + CONCRETE_KN_M3 * footing.depth_m / 2
    if footing.weight_kn:
        kn_m2 = footing.weight_kn / (footing.area_m2 or first_m2)
        yield from _weight("foundation.weight_kn", kn_m2, (min(usual[0], 3.0), most_kn_m2))


def _impossible_footing(case: SecondaryCase) -> Iterator[Problem]:
    footing, first = case.foundation, case.storeys[0]
    volume_m3 = (footing.area_m2 or first.area_m2) * (footing.depth_m + case.ground_floor_m)
    # The lower half of the first storey is lumped with the foundation.
    if footing.weight_kn > CONCRETE_KN_M3 * volume_m3 + first.weight_kn:
        text = Message("Even solid concrete of this depth would weigh far less than the foundation does.")
        yield problem("foundation.depth_m", text)
    strongest_kn = max((group.pullout_kn for group in footing.piles), default=0.0)
    for index, face in enumerate(case.faces):
        for position, row in enumerate(face.pile_rows):
            if row.pullout_kn > strongest_kn:
                text = Message("No pile of the foundation is this strong. Give the figure for one pile.")
                yield problem(f"faces.{index}.pile_rows.{position}.pullout_kn", text)


def _storey(storey: Storey, usual: Range) -> Iterator[Problem]:
    yield from _weight("weight_kn", storey.weight_kn / storey.area_m2, usual)
    low, high = STOREY_HEIGHT_M
    if not low <= storey.height_m <= high:
        yield problem(
            "height_m", Message("A storey is usually %(low)s to %(high)s m high.", low=low, high=high)
        )


def _faces(case: SecondaryCase, register: Register) -> Iterator[Problem]:
    hull = case.hull()
    carried_kn = hull.weights_kn[::-1].cumsum()[::-1]
    reach_m = min(float(hull.floors_m[-1]), case.depth_coefficient * case.depth_m)
    for index, face in enumerate(case.faces):
        found = [*uncovered(face.bands, hull.mid_heights_m, reach_m), *too_narrow(face, register)]
        found += [*_capacities(face, carried_kn.tolist()), *long_arms(face, case)]
        yield from (within(f"faces.{index}", each) for each in found)
    yield from too_small_for_floors(case)
    yield from uncovered_frames(case, reach_m)


def _capacities(face: Face, carried_kn: list[float]) -> Iterator[Problem]:
    low, high = CAPACITY_SHARE
    for index, (capacity_kn, weight_kn) in enumerate(zip(face.storey_capacity_kn, carried_kn, strict=False)):
        # Upper storeys are often as strong as the first, though they carry far less.
        if capacity_kn and not low * weight_kn <= capacity_kn <= high * max(weight_kn, carried_kn[0] / 2):
            text = Message(
                "This is %(share)s times the weight that the storey carries. Check that it is in kN.",
                share=f"{capacity_kn / weight_kn:,.2f}",
            )
            yield problem(f"storey_capacity_kn.{index}", text)


def _refined(case: RefinedCase, register: Register) -> Iterator[Problem]:
    yield from _storeys_and_height(case.storeys, case.height_m, "height_m", register)
    if (case.basement_storeys or 0) < (basements := register.get("basement_storeys") or 0):
        given, registered = (
            Message("%(count)s below ground", count=n) for n in (case.basement_storeys or 0, basements)
        )
        yield _differs("basement_storeys", given, registered)
    side_m = register.get("short_side_m")
    if side_m and case.short_side_m > side_m * (1 + SIDE_TOLERANCE):
        yield _differs("short_side_m", f"{case.short_side_m:g} m", f"{side_m:g} m")
    structure = MIXED_STRUCTURES.get(register.get("structure", ""))
    structure = structure or register.get("structure")
    use = register.get("use")
    expected = {"structure": structure != "non_timber" and structure}
    expected["use"] = use and (use if use in ("housing", "office") else "other")
    for name, value in expected.items():
        if value and getattr(case, name) != value:
            choices = FIELDS[name].choices
            yield _differs(name, Message(choices[getattr(case, name)]), Message(choices[value]))
    if case.structure == "steel" and (not use or use in UNCOVERED_STEEL_USES):
        text = Message("For steel, the register must give a use other than a factory, warehouse or car park.")
        yield problem("use", text)
    usual = _weight_range({"structure": case.structure})
    if case.weight_kn_m:
        yield from _weight("weight_kn_m", case.weight_kn_m / case.short_side_m / case.storeys, usual)
    if case.foundation_weight_kn_m:
        kn_m2 = case.foundation_weight_kn_m / case.short_side_m
        yield from _weight("foundation_weight_kn_m", kn_m2, (min(usual[0], 3.0), 2 * FOUNDATION_KN_M2))
