"""Each warning, on the example building: 36 × 12 m, four storeys, 28,400 kN, on 21 piles."""

import pytest

from assessments.cases.plausibility import implausible
from assessments.explain.review import warning_texts
from assessments.methods.catalogue import parse_case
from assessments.review.slips import doubts_of
from core.i18n import in_language
from tests.assessments.secondary.cases import REGISTERED, changed, example

OUTLINE = {"area_m2": 432, "long_side_m": 36, "fill": 1, "short_side_m": 12, "parts": 1}
ON_FOUR_FACES = range(4)


def warnings(document, register=None, outline=None):
    return [doubt.to_json() for doubt in doubts_of(parse_case(document), register or {}, outline)]


def codes(document, register=None, outline=None):
    return [warning["code"] for warning in warnings(document, register, outline)]


@pytest.mark.parametrize(
    ("method", "changes", "code"),
    [
        ("secondary", {"foundation.piles.0.shear_kn": 21 * 380}, "pile_shear_kn"),
        ("secondary", {"foundation.piles.0.pullout_kn": 21 * 400}, "pile_pullout_kn"),
        ("secondary", {"foundation.piles.0": {"count": 220, "shear_kn": 40, "pullout_kn": 40}}, "pile_count"),
        ("secondary", {"faces.0.pile_rows.1.count": 14, "faces.0.pile_rows.1.arm_m": 11}, "pile_rows"),
        ("secondary", {"storeys.1.weight_kn": 21 * 432}, "heavy"),
        ("secondary", {"storeys.1.area_m2": 250, "storeys.1.weight_kn": 5500}, "small_storey"),
        ("secondary", {"foundation.depth_m": 0.1}, "shallow_foundation"),
        ("secondary", {"foundation.depth_m": 0.6, "foundation.weight_kn": 30 * 432}, "shallow_foundation"),
        ("secondary", {"faces.0.lever_arm_m": 8.5}, "lever_arms"),
        ("secondary", {"faces.0.bands.0.bottom_m": 0.5}, "raised_bands"),
        ("secondary", {f"faces.{face}.bands.1.top_m": 18.4 for face in ON_FOUR_FACES}, "tall_bands"),
        (
            "secondary",
            {"faces.2.bands.0.opening_area_m2": 40, "faces.2.bands.1.opening_area_m2": 120},
            "wide_openings",
        ),
        ("secondary", {"storeys.0.opening_head_m": 3.6}, "no_air_pocket"),
        ("secondary", {"faces.0.storey_capacity_kn": [4600, 7900, 10200, 11800]}, "order"),
        (
            "secondary_steel",
            {"steel_frame.hinges.0": {"face": "south", "moment_knm": 9000, "count": 1}},
            "hinge_moment",
        ),
        ("secondary_steel", {"steel_frame.hinges.1.count": 1120}, "strong_frame"),
        ("secondary_steel", {"steel_frame.frame_bands.0.width_m": 0.45}, "thin_frame"),
        ("secondary_isolated", {"isolation.bearings.0.stiffness_kn_m": 8400}, "bearing"),
        ("secondary_isolated", {"isolation.bearings.0.rubber_thickness_mm": 380}, "bearing"),
        ("secondary_isolated", {"isolation.dampers.0.yield_kn": 8 * 230}, "stiff_layer"),
        ("secondary_isolated", {"isolation.bearings.0.axial_kn": 19000}, "axial"),
        ("plastic_frame", {"hinges.0": {"moment_knm": 21000, "count": 21}}, "hinge_moment"),
        ("plastic_frame", {"frame_bands.0.width_m": 0.45}, "thin_frame"),
        ("plastic_frame", {"bands.0.bottom_m": 3.2}, "raised_bands"),
        ("isolation", {"dampers.0.yield_kn": 8 * 230}, "stiff_layer"),
        ("isolation", {"bands.0.bottom_m": 2.5}, "raised_bands"),
        ("primary", {"height_m": 57.7}, "storey_height"),
        ("primary", {"storeys": 16}, "storey_height"),
        ("primary", {"short_side_m": 130}, "plan_size"),
        ("refined_primary", {"weight_kn_m": 1880}, "heavy"),
        ("refined_primary", {"ground_floor_m": 2.3}, "datum"),
        ("refined_primary", {"foundation_depth_m": 0}, "shallow_foundation"),
        (
            "study",
            {"changes.added_piles": [{"count": 8, "shear_kn": 6400, "pullout_kn": 0}]},
            "pile_shear_kn",
        ),
    ],
)
def test_a_slip_gets_its_own_warning_in_both_languages(method, changes, code):
    [warning] = warnings(example(method, changes))
    assert warning["code"] == code
    with in_language("en"):
        assert warning_texts(warning)[1].endswith("?")
    with in_language("ja"):
        assert warning_texts(warning)[1].endswith("か。")


@pytest.mark.parametrize(
    ("register", "outline", "expected"),
    [
        (REGISTERED, OUTLINE, []),
        ({"height_m": 12.5}, None, ["height"]),
        ({"height_m": 17.5}, None, []),  # with a penthouse
        ({"short_side_m": 9}, None, ["plan_size"]),
        ({"structure": "steel"}, None, ["heavy"]),
        ({}, OUTLINE | {"area_m2": 720, "long_side_m": 60}, ["floor_area", "plan_size"]),
        ({}, OUTLINE | {"area_m2": 288, "short_side_m": 8}, ["floor_area", "plan_size"]),
        ({}, OUTLINE | {"area_m2": 40, "long_side_m": 8, "parts": 2}, []),  # a shed beside it
    ],
)
def test_the_register_and_the_outline_are_estimates_too(register, outline, expected):
    assert codes(example(), register, outline) == expected


def test_the_same_slip_on_four_faces_is_one_warning_and_a_tower_has_no_walls():
    columns = [{"bottom_m": 0, "top_m": 14.9, "width_m": 4, "members": True}]
    document = changed({f"faces.{face}.bands": columns for face in ON_FOUR_FACES})
    assert (codes(document), codes(document, {"kind": "tower"})) == (["no_walls"], [])


def test_a_stated_fes_explains_a_high_qun():
    """Qud of the first storey is its 21,400 kN, and 0.55 × 1.8 of that is 21,186 kN."""
    high = {"capacity_basis": "qun", "faces": [example()["faces"][0] | {"storey_capacity_kn": [21186]}]}
    assert (codes(changed(high)), codes(changed(high | {"storeys.0.fes": 1.8}))) == (["strong_storeys"], [])


def test_a_key_follows_the_value_and_not_the_site():
    def key(shear_kn, depth_m):
        return warnings(changed({"foundation.piles.0.shear_kn": shear_kn}, depth_m=depth_m))[0]["key"]

    assert key(7980, 3.0) == key(7980.0, 3.5) != key(7981, 3.0)


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"foundation.depth_m": 0, "ground_floor_m": 0}, "foundation.depth_m"),
        (
            {"faces.0.pile_rows.0": {"count": 1, "pullout_kn": 2800, "arm_m": 11}},
            "faces.0.pile_rows.0.pullout_kn",
        ),
    ],
)
def test_what_is_impossible_bars_a_submission(changes, path):
    assert path in [found.field for found in implausible(parse_case(changed(changes)), REGISTERED)]


def test_the_registers_basements_cannot_be_left_out():
    def barred(**given):
        case = parse_case(example("refined_primary", **given))
        return [found.field for found in implausible(case, {"basement_storeys": 2})]

    assert (barred(), barred(basement_storeys=1)) == (["basement_storeys"], ["basement_storeys"])
    assert barred(basement_storeys=2) == []
    assert codes(changed({"foundation.depth_m": 2.0}), {"basement_storeys": 1}) == ["basement"]
    assert codes(changed({"foundation.depth_m": 4.5}), {"basement_storeys": 1}) == []
