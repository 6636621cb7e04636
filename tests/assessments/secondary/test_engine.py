"""Section by section, against figures worked by hand."""

import numpy as np
import pytest

from assessments.engine.pressure import flowing
from assessments.engine.seismic_loads import vibration_factor
from tests.assessments.secondary.cases import changed, example, judge
from tests.verification.sakaguchi import model_building


def box(bands=None, depth_m=2.0, face=(), **top_level):
    """One storey, 10 m square and 10 m high, of 5,000 kN in all. With a = 2, the pressure reaches 4 m."""
    bands = bands or [{"bottom_m": 0, "top_m": 10, "width_m": 10}]
    return {
        "method": "secondary",
        "depth_m": depth_m,
        "depth_coefficient": 2,
        "foundation": {"type": "spread", "depth_m": 0, "weight_kn": 1000},
        "storeys": [{"height_m": 10, "area_m2": 100, "weight_kn": 4000}],
        "faces": [{"name": "a", "bands": bands, "lever_arm_m": 5, **dict(face)}],
        **top_level,
    }


def face_of(document):
    return judge(document)["faces"]["a"]


def test_a_plain_box():
    face = face_of(box())
    net_kn = 5000 - 9.8 * 100 * 2
    assert (face["force_kn"], face["moment_knm"]) == pytest.approx((784, 784 * 4 / 3))
    assert face["ratios"]["sliding"] == pytest.approx(0.4 * net_kn / 784)
    assert face["ratios"]["overturning"] == pytest.approx(net_kn * 5 / (784 * 4 / 3))
    # 196 h² = 0.4 (5000 − 980 h) at h = 2.347.
    assert face["limit_depth_m"]["sliding"] == 2.34
    assert (face["ratios"]["collapse"], face["unchecked"]) == (None, ["collapse"])


@pytest.mark.parametrize(("opening_m2", "factor"), [(10, 0.9), (30, 0.7), (80, 0.7)])
def test_openings_never_take_off_more_than_three_tenths(opening_m2, factor):
    assert face_of(box(face={"opening_area_m2": opening_m2}))["force_kn"] == pytest.approx(784 * factor)


def test_openings_count_for_nothing_if_water_cannot_leave():
    assert face_of(box(face={"opening_area_m2": 30, "openings_pass_through": False}))[
        "force_kn"
    ] == pytest.approx(784)


def two_bands(lower, upper):
    return [
        {"bottom_m": 0, "top_m": 3, "width_m": 10, **lower},
        {"bottom_m": 3, "top_m": 10, "width_m": 10, **upper},
    ]


def test_upper_windows_do_not_discount_a_blind_ground_floor():
    bands = two_bands({}, {"opening_area_m2": 35})
    assert face_of(box(bands, depth_m=1.5))["force_kn"] == pytest.approx(9.8 * 10 * 3**2 / 2)
    assert face_of(box(bands))["force_kn"] == pytest.approx(784 * (1 - 5 / 40))


@pytest.mark.parametrize(("width_m", "force_kn"), [(2, 784 - 9.8 * 2 * 7.5), (9, 0.7 * 784)])
def test_opening_widths_are_deducted_down_to_the_same_floor(width_m, force_kn):
    assert face_of(box(two_bands({"opening_width_m": width_m}, {})))["force_kn"] == pytest.approx(force_kn)


def test_columns_take_no_reduction():
    bands = two_bands({"width_m": 2, "members": True}, {})
    force_kn = face_of(box(bands, face={"opening_area_m2": 14}))["force_kn"]
    assert force_kn == pytest.approx(9.8 * 2 * 7.5 + 0.8 * 9.8 * 10 * 0.5)


def test_collapse_takes_the_force_above_mid_height():
    assert face_of(box(depth_m=2.5, face={"storey_capacity_kn": [392]}))["ratios"]["collapse"] is None
    face = face_of(box(depth_m=3, face={"storey_capacity_kn": [400]}))
    assert face["ratios"]["collapse"] == pytest.approx(400 / 49)
    assert face["limit_depth_m"]["collapse"] == 3.92  # 49 (2 h − 5)² = 400 at h = 3.929


def test_a_floating_building_has_ratios_of_zero():
    result = judge(box(depth_m=6))
    assert result["faces"]["a"]["ratios"] == {"sliding": 0, "overturning": 0, "collapse": None}
    assert (result["floats"], result["passes"]) == (True, False)


def on_piles(depth_m, pullout_kn):
    piles = [{"count": 10, "shear_kn": 900, "pullout_kn": pullout_kn}]
    rows = [{"count": 5, "pullout_kn": pullout_kn, "arm_m": 9}]
    foundation = {"type": "pile", "depth_m": 0, "weight_kn": 1000, "piles": piles}
    return judge(box(depth_m=depth_m, face={"pile_rows": rows}, foundation=foundation))


def test_piles_hold_a_building_that_would_float():
    result = on_piles(6, 900)
    force_kn, moment_knm = 98 * (12 * 10 - 50), 98 * (12 * 50 - 1000 / 3)
    assert result["ratios"] == pytest.approx(
        {"sliding": 9000 / force_kn, "overturning": (-880 * 5 + 40500) / moment_knm, "uplift": 9000 / 880}
    )
    assert not result["floats"]


def test_piles_without_pull_out_fail_only_once_the_building_lifts():
    assert on_piles(2, 0)["uplift"]["ratio"] is None
    lifted = on_piles(6, 0)
    assert (lifted["uplift"]["ratio"], lifted["uplift"]["limit_depth_m"], lifted["floats"]) == (0, 5.10, True)


def test_a_vented_building_that_is_safe_at_its_design_depth_fails_on_the_way_up():
    row = {"span_x_m": 30, "span_y_m": 16, "storeys": 3, "foundation_depth_m": 1.5, "buoyancy": "vented"}
    document = model_building(row | {"weight_factor": 1, "load_factor": 1}, 1.5, 0.4) | {"depth_m": 3.65}
    result = judge(document)
    face = result["faces"]["X"]
    assert 0.4 * result["net_weight_kn"] / face["force_kn"] > 1
    assert face["worst"]["sliding"]["depth_m"] == 3.6  # the second storey's sill, just before it floods
    assert face["ratios"]["sliding"] < 1
    assert face["limit_depth_m"]["sliding"] == 3.47  # Sakaguchi's figure
    assert result["passes"] is False


def test_a_dip_in_the_engineers_table_between_two_centimetres_is_found():
    curve = [[0, 5000], [1.003, 5000], [1.004, 100], [1.005, 5000], [3, 5000]]
    result = judge(box(buoyancy="curve", net_weight_curve=curve))
    assert result["faces"]["a"]["ratios"]["sliding"] == pytest.approx(40 / (196 * 1.004**2))
    assert (result["limit_depth_m"], result["searched_to_m"], result["passes"]) == (1.0, 3, False)


@pytest.mark.parametrize(("depth_m", "velocity"), [(2.5, 2.0), (3.0, 6.0), (0.2, 3.0)])
def test_the_velocity_heads_give_the_velocity_force(depth_m, velocity):
    water = flowing(np.array([depth_m]), velocity)
    assert 4.9 * (water.front_m**2 - water.rear_m**2) == pytest.approx(1.5 * velocity**2 * depth_m)


@pytest.mark.parametrize(("own_kn", "used_kn"), [(100, 120), (300, 300)])
def test_the_engineers_force_is_used_only_if_greater(own_kn, used_kn):
    face = face_of(box(face={"engineer_force_kn": own_kn}, pressure="velocity", velocity_m_s=2))
    assert face["force_kn"] == pytest.approx(used_kn)


def test_the_complete_example_passes():
    result = judge(example())
    assert (result["passes"], result["missing"]) == (True, [])


@pytest.mark.parametrize(
    ("changes", "missing"),
    [
        ({"faces.3": None}, "faces"),
        ({"faces.1.storey_capacity_kn": [9000, None, 9000, 9000]}, "faces.1.storey_capacity_kn"),
        ({"faces.1.storey_capacity_kn.3": None}, "faces.1.storey_capacity_kn"),
        ({"faces.2.openings_pass_through": None}, "faces.2.openings_pass_through"),
        ({"statements.scour_safe": None}, "statements.scour_safe"),
        ({"statements.debris_basis": " "}, "statements.debris_basis"),
        ({"reasons": None}, "reasons.buoyancy"),
        ({"capacity_basis": "qun"}, "statements.qu_at_least_qun"),
        ({"pressure": "velocity", "velocity_m_s": 2}, "reasons.velocity"),
    ],
)
def test_nothing_absent_gives_a_pass(changes, missing):
    result = judge(changed(changes))
    assert (result["passes"], result["missing"]) == (None, [missing])


def test_more_friction_needs_a_reason():
    foundation = {"type": "spread", "depth_m": 0, "weight_kn": 1000, "friction": 0.5}
    assert "reasons.friction" in judge(box(foundation=foundation))["missing"]


@pytest.mark.parametrize("topic", ["scour", "debris"])
def test_an_adverse_statement_fails(topic):
    assert judge(changed({f"statements.{topic}_safe": False}))["passes"] is False


@pytest.mark.parametrize(("period_s", "rt"), [(0.5, 1), (0.9, 0.95), (1.2, 0.8), (2.4, 0.4)])
def test_vibration_factor_on_soil_of_class_2(period_s, rt):
    assert vibration_factor(period_s, 2) == pytest.approx(rt)


def test_required_capacity():
    loads = judge(changed({"storeys.0.ds": 0.4, "storeys.0.fes": 1.5}, zone_factor=0.9))["seismic"]
    assert loads["required_capacity_kn"] == [pytest.approx(0.4 * 1.5 * 0.9 * 21400), None, None, None]
    assert loads["below_ground_kn"] == pytest.approx(0.2 * 0.9 * 21400 + 700)


def test_inflow_lessens_the_refined_buoyancy():
    weights = {
        "weight_kn_m": 780,
        "foundation_weight_kn_m": 130,
        "storeys": 6,
        "height_m": 18,
        "ground_floor_m": 0,
    }
    result = judge(example("refined_primary", weights, depth_m=2.5))
    # Air from the head at 2 m up to 2.5 m. Solid: the foundation's lump, and 0.5 m of the next 3 m.
    buoyancy_kn_m = 9.8 * 13 * 0.5 + 0.42 * (130 + 130 * 0.5 / 3)
    assert result["ratios"]["sliding_spread"] == pytest.approx(0.4 * (910 - buoyancy_kn_m) / (4.9 * 3.75**2))


@pytest.mark.parametrize(
    ("changes", "passes", "missing"),
    [
        ({"short_side_m": None}, None, ["short_side_m"]),
        ({"short_side_m": None, "depth_m": 12}, False, []),
        ({"height_m": None, "short_side_m": 5.8}, None, ["height_m"]),
        ({"short_side_m": 5.8}, False, []),
        ({"depth_m": 0}, True, []),
    ],
)
def test_a_primary_case_with_unknowns(changes, passes, missing):
    result = judge(example("primary", changes))
    assert (result["passes"], result["missing"]) == (passes, missing)
