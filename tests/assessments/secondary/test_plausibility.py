import pytest

from assessments.cases.methods import parse_case
from assessments.cases.plausibility import implausible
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
        ({"foundation.area_m2": 200}, {}, "foundation.area_m2", "less than half"),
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
