import json

import numpy as np
import pytest

from assessments.screening import Rules, screen
from buildings.batch import BuildingBatch
from tests.assessments.screening.cases import FAR, HOUSING, assumed, record, screened, without

BLOCK = HOUSING | FAR | {"depth_m": 2.5}


def test_the_contract_line():
    line = screened(BLOCK | {"row": 2, "external_id": "007", "name": "市営住宅"}).summaries()[0]
    assert without(line, "assumptions") == {
        "row": 2,
        "id": "007",
        "name": "市営住宅",
        "depth_m": 2.5,
        "depth_coefficient": 1.5,
        "tsunami": "pass",
        "seismic": "incomplete",
        "refuge": "incomplete",
        "ratios": {
            "collapse": 6.6327,
            "overturning": 35.0232,
            "sliding_spread": 2.6941,
            "sliding_pile": 2.0791,
        },
        "required_short_side_m": 6.2528,
        "missing": ["construction_date", "refuge_floor"],
    }
    assert "Scour and debris impact were not checked." in line["assumptions"]


def test_an_unknown_short_side_still_gives_the_required_one():
    judged = record(without(BLOCK, "short_side_m"))
    assert (judged["tsunami"], judged["ratios"]) == ("incomplete", None)
    assert judged["missing_for"]["tsunami"] == ["short_side_m"]
    assert judged["required_short_side_m"] == pytest.approx(68.90625 / 11.02)


def test_a_miss_needs_the_secondary_judgement_and_never_reads_as_one():
    line = screened(BLOCK | {"short_side_m": 6.2528}).summaries()[0]  # 6.25284 is needed
    assert (line["tsunami"], line["ratios"]["sliding_pile"]) == ("needs_secondary", 0.9999)


def test_the_zone_factor_scales_the_storey_shear():
    assert record(BLOCK, zone_factor=0.8)["ratios"]["collapse"] == pytest.approx(0.8 * 130 / 19.6)


def test_water_below_mid_storey_is_no_load_for_collapse():
    judged = record(BLOCK | {"depth_m": 1.0})
    assert (judged["tsunami"], judged["ratios"]["collapse"]) == ("pass", None)


@pytest.mark.parametrize("short_side_m", [13.0, None])
def test_a_building_that_floats_needs_the_secondary_judgement_at_any_size(short_side_m):
    judged = record(BLOCK | {"depth_m": 6.2, "short_side_m": short_side_m})  # 9.8 × 6.2 > 50 + 10.2
    assert (judged["tsunami"], judged["required_short_side_m"]) == ("needs_secondary", None)
    assert judged["primary"]["floats"]
    assert short_side_m is None or judged["ratios"]["overturning"] == 0


def test_a_steel_frame_is_not_held_upright_by_its_foundation():
    # W = 10 × (5.5 + 3 × 5.7 + 3.6) = 262, W' = 36, F = 196, T = 44.1, and T a h / 3 = 44.1.
    ratios = record(BLOCK | {"structure": "steel", "short_side_m": 10, "depth_m": 2.0})["ratios"]
    assert ratios["overturning"] == pytest.approx((262 - 196) * 5 / 44.1)
    assert ratios["sliding_spread"] == pytest.approx(0.4 * (262 + 36 - 196) / 44.1)


@pytest.mark.parametrize(
    ("use", "structure", "weights"),
    [
        ("office", "rc", (11.7, 11.2, 11.1)),
        ("office", "src", (10.5, 10.8, 11.2)),
        ("housing", "src", (10.7, 11.1, 12.5)),
        ("school", "src", (10.5, 10.8, 11.2)),
        (None, "rc", (7.7, 10.7, 10.2)),
        ("office", "steel", (5.5, 5.7, 3.6)),
        ("office", "mixed_concrete", (10.5, 10.8, 11.1)),
        ("housing", "mixed_steel", (5.5, 5.7, 3.6)),
    ],
)
def test_unit_weights(use, structure, weights):
    primary = record(BLOCK | {"use": use, "structure": structure})["primary"]
    assert (primary["top_kn_m2"], primary["typical_kn_m2"], primary["first_kn_m2"]) == weights


@pytest.mark.parametrize(
    ("storeys", "height_m", "judged"), [(6, 21.0, 6), (6, 20.9, 5), (3, 30.0, 3), (2, 3.0, 1), (7, None, 6)]
)
def test_low_storeys_count_less(storeys, height_m, judged):
    assert record(BLOCK | {"storeys": storeys, "height_m": height_m})["primary"]["judged_storeys"] == judged


def test_one_storey_takes_the_lighter_of_top_and_first():
    assert record(BLOCK | {"storeys": 1})["primary"]["weight_kn_m2"] == 7.7


@pytest.mark.parametrize(
    # 5 storeys need 6.25 m, and 6 need 68.9 ÷ (0.2 × 60.7 + 1.02) = 5.24 m.
    ("short_side_m", "status", "missing"),
    [(6.3, "pass", []), (6.0, "incomplete", ["height_m"]), (5.0, "needs_secondary", [])],
)
def test_the_height_is_missing_only_if_it_alone_prevents_a_pass(short_side_m, status, missing):
    judged = record(without(BLOCK, "height_m") | {"short_side_m": short_side_m})
    assert (judged["tsunami"], judged["missing_for"]["tsunami"]) == (status, missing)
    assert "height_assumed" in assumed(judged)


def test_floating_only_at_the_assumed_height_is_incomplete():
    judged = record(without(BLOCK, "height_m", "short_side_m") | {"depth_m": 6.5})
    assert judged["missing_for"]["tsunami"] == ["height_m", "short_side_m"]


@pytest.mark.parametrize(
    "facts",
    [
        *({"structure": each} for each in ("timber", "light_steel", "block")),
        *({"kind": each} for each in ("tower", "open_ground")),
        *({"use": each} for each in ("gym", "hall")),
        *({"structure": "steel", "use": each} for each in ("factory", "warehouse", "car_park")),
        {"structure": "mixed_steel", "use": "factory"},
        {"base_isolated": True},
        {"structure": "timber", "depth_m": None, "storeys": None},
    ],
)
def test_out_of_scope(facts):
    judged = record(BLOCK | facts)
    assert (judged["tsunami"], judged["ratios"], judged["required_short_side_m"]) == (
        "out_of_scope",
        None,
        None,
    )


@pytest.mark.parametrize(
    ("facts", "missing"),
    [
        ({"structure": None}, "structure"),
        ({"structure": "non_timber"}, "structure"),
        ({"structure": "steel", "use": None, "depth_m": 0.5}, "use"),
        ({"storeys": None}, "storeys"),
    ],
)
def test_incomplete(facts, missing):
    judged = record(BLOCK | facts)
    assert (judged["tsunami"], judged["missing_for"]["tsunami"]) == ("incomplete", [missing])


def test_a_concrete_car_park_is_covered():
    assert record(BLOCK | {"use": "car_park"})["tsunami"] == "pass"


def test_a_record_holds_only_the_facts_that_the_judgement_uses():
    judged = record(BLOCK | {"name": "市営住宅", "address": "港町1", "phone": "0", "kind": None})
    assert judged["inputs"] == BLOCK
    assert json.loads(json.dumps(judged, allow_nan=False)) == judged


def test_no_buildings():
    screening = screen(BuildingBatch.from_dicts([]), [], np.empty(0), Rules())
    assert screening.records() == screening.summaries() == []
