"""Kobayashi's report on base-isolated buildings under tsunami loads."""

import pytest

from tests.assessments.special.documents import bands, judge

# Tables 3 and 4: 10,000 t. Period → the rubber's stiffness, and the force at 30, 500 and 700 mm.
TABLE_4 = {
    2.5: (63165.5, (5818, 35505, 73405)),
    4.0: (24674.0, (4663, 16260, 31064)),
    6.0: (10966.2, (4252, 9406, 15986)),
}


def table_4_case(period_s, case):
    stiffness, forces = TABLE_4[period_s]
    rubber = {"rubber_stiffness_kn_m": stiffness, "rubber_thickness_mm": 200}
    damper = {"damper_yield_kn": 3922.7, "damper_yield_mm": 30, "damper_post_yield_kn_m": 0}
    return {"method": "isolation", "force_kn": forces[case], "layer": rubber | damper}


@pytest.mark.parametrize("period_s", TABLE_4)
@pytest.mark.parametrize(("case", "displacement_mm"), [(0, 30), (1, 500), (2, 700)])
def test_table_4(period_s, case, displacement_mm):
    assert judge(table_4_case(period_s, case))["displacement_mm"] == pytest.approx(displacement_mm, abs=0.2)


@pytest.mark.parametrize("case", range(3))
def test_figure_13_as_the_text_describes_it(case):
    """Against the elastic 1.66: displacement is greater in case 1 only, and shear in cases 2 and 3."""
    dynamic = judge(table_4_case(4.0, case) | {"mass_t": 10_000, "force_is": "peak"})["dynamic"]
    assert (dynamic["displacement_amplification"] > 1.66) == (case == 0)
    assert (dynamic["shear_amplification"] > 1.66) == (case > 0)


@pytest.mark.parametrize(("depth_m", "force_kn", "grade"), [(3, 9878.4, 1), (4, 17561.6, 2), (5, 27440, 3)])
def test_apartment_of_tables_1_and_2(depth_m, force_kn, grade):
    """The rubber's stiffness and thickness, and the face's height, are assumed."""
    site = {"method": "isolation", "depth_m": depth_m, "depth_coefficient": 2, "bands": bands((0, 30, 56))}
    layer = {"rubber_stiffness_kn_m": 17640, "rubber_thickness_mm": 200}
    layer |= {"damper_yield_kn": 4176, "damper_yield_mm": 27.9, "damper_post_yield_kn_m": 2592}
    rows = {
        "bearings": [{"count": 18, "stiffness_kn_m": 980, "rubber_thickness_mm": 200}],
        "dampers": [{"count": 18, "yield_kn": 232, "yield_mm": 27.9, "post_yield_kn_m": 144}],
    }
    result = judge(site | {"layer": layer})
    assert (result["force_kn"], result["grade"]) == (pytest.approx(force_kn), grade)
    assert result["matsui"]["force_kn"] == pytest.approx(force_kn)  # the two formulas coincide at a = 2
    # 17640 × 0.5 + 4176 + 2592 × 0.4721 = 14220 kN, and 25322 kN at 0.7 m, against 1097.6 h².
    assert result["grade_depth_m"] == {"2": 3.6, "3": 4.81}
    assert judge(site | rows) == result
