import pytest

from assessments.cases.plausibility import implausible
from assessments.methods.catalogue import parse_case
from core.i18n import in_language
from tests.assessments.secondary.cases import REGISTERED, changed, example

HOUSING = {"use": "housing", "structure": "rc", "storeys": 6, "height_m": 17.7, "short_side_m": 13}


def findings(document, register):
    with in_language("en"):
        return {found.field: str(found.message) for found in implausible(parse_case(document), register)}


@pytest.mark.parametrize("register", [REGISTERED, {}])
def test_the_example_is_plausible(register):
    assert findings(example(), register) == {}


@pytest.mark.parametrize(
    ("changes", "register", "path", "words"),
    [
        ({"storeys.1.weight_kn": 560}, {}, "storeys.1.weight_kn", "tonnes"),
        ({"storeys.1.weight_kn": 560}, {"structure": ""}, "storeys.1.weight_kn", "tonnes"),
        ({"storeys.1.weight_kn": 56_000}, {}, "storeys.1.weight_kn", "129.6 kN per m²"),
        ({"foundation.weight_kn": 714}, {}, "foundation.weight_kn", "tonnes"),
        ({"faces.0.lever_arm_m": 12}, {}, "faces.0.lever_arm_m", "about half"),
        ({"faces.0.bands.0.bottom_m": 2}, {}, "faces.0.bands", "0.00 to 2.00 m"),
        ({"faces.0.bands.1.bottom_m": 5.5}, {}, "faces.0.bands", "4.10 to 5.50 m"),
        ({"faces.0.bands.1.top_m": 13.5, "depth_m": 8}, {}, "faces.0.bands", "13.50 to 14.90 m"),
        ({"faces.2.bands.0.width_m": 1.2}, {}, "faces.2.bands", "432 m² of storey 1"),
        ({"faces.1.bands.0.width_m": 12, "faces.1.bands.1.width_m": 12}, {}, "faces.1.bands", "surround"),
        ({}, {"structure": "light_steel"}, "storeys", "as heavy as concrete"),
        ({}, {"structure": "timber"}, "buoyancy", "timber floats"),
        ({"faces.0.storey_capacity_kn.0": 1200}, {}, "faces.0.storey_capacity_kn.0", "in kN"),
        ({"faces.0.storey_capacity_kn.0": 11_800_000}, {}, "faces.0.storey_capacity_kn.0", "in kN"),
        ({}, {"storeys": 5}, "storeys", "4 storeys, but the city's register has 5"),
        ({}, {"height_m": 30}, "storeys", "height of 30.0 m"),
        ({}, {"short_side_m": 20}, "faces.2.bands.0.width_m", "narrower than the building"),
        ({}, {"base_isolated": True}, "isolation", "base-isolated"),
        ({}, {"basement_storeys": 2}, "foundation.depth_m", "basement"),
        ({"faces.0.bands.1": None}, {}, "faces.0.bands", "No band covers storey 2"),
        ({"faces.2.lever_arm_m": 180}, {}, "faces.2.lever_arm_m", "longer than the building"),
        ({"faces.0.lever_arm_m": 18}, {}, "faces.0.lever_arm_m", "longer than the building"),
    ],
)
def test_a_slip_is_caught(changes, register, path, words):
    assert words in findings(changed(changes), REGISTERED | register)[path]


@pytest.mark.parametrize(
    ("register", "paths"),
    [
        ({}, []),
        ({"structure": "non_timber", "use": ""}, []),
        ({"structure": "mixed_steel"}, ["structure"]),
        ({"use": "school"}, ["use"]),
        ({"short_side_m": 9}, ["short_side_m"]),
    ],
)
def test_a_refined_case_must_be_the_registers_building(register, paths):
    assert list(findings(example("refined_primary"), HOUSING | register)) == paths


@pytest.mark.parametrize(
    ("name", "register"),
    [
        ("secondary_isolated", {"structure": "rc", "base_isolated": True}),
        ("secondary_steel", {"structure": "steel"}),
    ],
)
def test_the_other_examples_can_be_submitted(name, register):
    assert findings(example(name), register) == {}


@pytest.mark.parametrize("count", [4, 8])
def test_copies_of_the_narrow_side_are_not_the_building(count):
    narrow = example()["faces"][2] | {"lever_arm_m": 6, "pile_rows": []}
    faces = [narrow | {"name": str(index)} for index in range(count)]
    assert list(findings(changed(faces=faces), REGISTERED)) == ["faces.0.bands"]


def test_pilotis_need_not_surround_their_floor():
    columns = {"bottom_m": 0, "top_m": 4.1, "width_m": 3, "members": True}
    assert findings(changed({f"faces.{index}.bands.0": columns for index in range(4)}), REGISTERED) == {}


def test_a_steel_mechanism_does_not_replace_the_capacities_of_concrete():
    assert list(findings(example("secondary_steel"), {"structure": "rc"})) == ["steel_frame"]


def test_a_bare_frame_that_governs_must_reach_the_ground():
    document = example("secondary_steel", {"steel_frame.cladding_breaks_away": True})
    assert findings(document, {"structure": "steel"}) == {}
    for band in document["steel_frame"]["frame_bands"]:
        band["bottom_m"] = max(band["bottom_m"], 2)
    assert "0.00 to 2.00 m" in findings(document, {"structure": "steel"})["steel_frame.frame_bands"]


@pytest.mark.parametrize(("use", "paths"), [("school", []), ("", ["use"]), ("warehouse", ["use"])])
def test_refined_steel_needs_a_use_that_the_primary_check_covers(use, paths):
    document = example("refined_primary", structure="steel", use="other")
    assert list(findings(document, {"use": use})) == paths
