"""Sakaguchi's school O with its walls removed (sections 3.2 and 3.3). Lists run from the lowest lump up."""

import pytest

from tests.assessments.special.documents import judge
from tests.verification.sakaguchi import school_o

WALLS_M2 = [228.24, 284.05, 280.76, 61.84]  # table 3-9
STRENGTHS_KN = {"long": [2140, 1929, 1520], "short": [1277, 1002, 1106]}  # table 3-16


def study(**seismic):
    strengths = [
        {"direction": direction, "storey": storey, "capacity_kn": kn}
        for direction, values in STRENGTHS_KN.items()
        for storey, kn in enumerate(values, 1)
    ]
    changes = {
        "skeleton_frames": [{"face": "south", "frame_area_m2": 243.5}],
        "skeleton_walls": [{"storey": i, "wall_area_m2": area} for i, area in enumerate(WALLS_M2)],
        "seismic": {"soil_class": 2, "capacities": strengths, **seismic},
    }
    return judge({"method": "study", "case": school_o(5.0, "curve"), "changes": changes})


def test_weights_of_tables_3_9_and_3_13():
    result = study()
    assert [round(factor, 2) for factor in result["weight_factors"]] == [0.78, 0.74, 0.72, 0.92]
    assert [round(kn) for kn in result["weights_kn"]["after"]] == [8429, 8006, 6795, 8685]
    assert round(result["after"]["weight_kn"]) == 31915
    assert [round(kn) for kn in result["seismic"]["carried_kn"]] == [23486, 15480, 8685]
    assert [round(ai, 2) for ai in result["seismic"]["ai"]] == [1.0, 1.15, 1.33]


def test_seismic_shears_of_table_3_14():
    seismic = study()["seismic"]
    assert seismic["moderate_shear_kn"] == pytest.approx([4697, 3558, 2314], abs=1)
    assert seismic["severe_shear_kn"] == pytest.approx([23486, 17790, 11571], abs=1)
    below = seismic["moderate_below_ground_kn"], seismic["severe_below_ground_kn"]
    assert below == pytest.approx((5540, 24329), abs=1)


@pytest.mark.parametrize(
    ("ds", "moderate_kn", "severe_kn", "below_kn"),
    [
        (0.3, [1409, 1067, 694], [7046, 5337, 3471], [1662, 7299]),
        (0.55, [2583, 1957, 1273], [12917, 9785, 6364], [3047, 13381]),
    ],
)
def test_required_capacities_of_table_3_15(ds, moderate_kn, severe_kn, below_kn):
    seismic = study(ds=ds)["seismic"]
    assert seismic["moderate_required_kn"] == pytest.approx(moderate_kn, abs=1)
    assert seismic["required_capacity_kn"] == pytest.approx(severe_kn, abs=1)
    below = [ds * seismic[f"{level}_below_ground_kn"] for level in ("moderate", "severe")]
    assert below == pytest.approx(below_kn, abs=1)
    assert seismic["passes"] is False


def test_plain_bars_of_table_3_17():
    found = study(plain_bars=True)["seismic"]["directions"]
    assert [round(kn) for kn in found["long"]["capacity_kn"]] == [1284, 1157, 912]
    assert [round(kn) for kn in found["short"]["capacity_kn"]] == [766, 601, 664]


def test_load_ratio_of_table_3_8():
    assert study()["beta_gamma"]["faces"]["south"]["gamma"] == pytest.approx(0.46, abs=0.005)


def test_sliding_limits_of_table_3_11():
    """South face, condition (b), in steps of 0.2 m: a = 3, 2 and 1.5, each with μ = 0.4, 0.5 and 0.6.

    Three of the skeleton's nine fall up to 3 cm across a step. The thesis's forces (table 3-8) are 1.4
    percent above what its areas give, and at 3.2 and 3.4 m its net weights (table 3-10) lose 485 kN less
    than the walls weigh.
    """
    rows = [row for row in study()["sweep"] if row["buoyancy"] == "curve"]
    before, after = (
        [round(100 * row[when]["south"]["sliding"]) for row in rows] for when in ("before", "after")
    )
    assert [cm // 20 * 20 for cm in before] == [180, 200, 220, 260, 280, 300, 320, 340, 360]
    printed = [200, 220, 240, 280, 280, 300, 320, 320, 340]
    assert all(step - 3 <= cm <= step + 20 for step, cm in zip(printed, after, strict=True))
    assert [cm // 20 * 20 for cm in after[:4]] == printed[:4]
