from math import inf, nan, sqrt

import pytest

from hazard.sampling.samples import Reach
from tests.assessments.screening.cases import FAR, HOUSING, assumed, record, scenario

BLOCK = HOUSING | FAR


def test_the_deepest_scenario_governs_and_is_named_with_its_cell():
    deep = scenario("deep", depth_m=2.5, cell_longitude=134.1, cell_latitude=33.2)
    site = record(BLOCK, scenario("shallow", depth_m=1.0), deep)["site"]
    assert (site["depth_m"], site["source"], site["scenario"]) == (2.5, "map", "deep")
    assert site["cell"] == [134.1, 33.2]
    assert [each["depth_m"] for each in site["scenarios"]] == [1.0, 2.5]


@pytest.mark.parametrize(
    ("listed", "depth_m", "source"), [(3.0, 3.0, "list"), (1.0, 2.0, "map"), (0, 2, "map")]
)
def test_a_listed_depth_is_one_more_scenario(listed, depth_m, source):
    site = record(BLOCK | {"depth_m": listed}, scenario(depth_m=2.0))["site"]
    assert (site["depth_m"], site["source"]) == (depth_m, source)


def test_no_value_is_incomplete_and_never_dry():
    for samples in ([], [scenario()]):
        judged = record(BLOCK, *samples)
        assert (judged["tsunami"], judged["site"]["depth_m"], judged["ratios"]) == ("incomplete", None, None)
        assert judged["missing_for"]["tsunami"] == ["depth_m"]


def test_dry_in_every_scenario_is_not_inundated_whatever_the_building():
    judged = record(
        {"structure": "timber"}, scenario(depth_m=0), scenario(depth_m=0, reach=Reach.DECLARED_DRY)
    )
    assert (judged["tsunami"], judged["site"]["depth_m"]) == ("not_inundated", 0)
    assert "declared_dry" in assumed(judged)


def test_dry_in_one_scenario_and_unknown_in_another_is_unknown():
    for judged in (
        record(BLOCK, scenario(depth_m=0), scenario()),
        record(BLOCK | {"depth_m": 0}, scenario()),
    ):
        assert judged["tsunami"] == "incomplete"
        assert "dry_and_unknown" in assumed(judged)


def test_wet_in_one_scenario_and_unknown_in_another_uses_the_known_depth_and_says_so():
    judged = record(BLOCK, scenario(depth_m=2.5), scenario())
    assert judged["tsunami"] == "pass"
    assert "scenario_unknown" in assumed(judged)


@pytest.mark.parametrize("listed", [{}, {"depth_m": 1.0}, {"depth_m": 5.0, "depth_lower_m": 3.0}])
def test_an_open_class_is_not_settled_by_a_shallower_value(listed):
    judged = record(BLOCK | listed, scenario(depth_m=inf, depth_lower_m=4), scenario(depth_m=1))
    assert (judged["tsunami"], judged["site"]["depth_m"]) == ("incomplete", None)
    assert judged["site"]["open_class"]


def test_an_open_class_is_settled_by_an_entered_depth_within_it():
    top_class = scenario(depth_m=inf, depth_lower_m=2)
    judged = record(BLOCK | {"depth_m": 2.5}, top_class)
    assert (judged["tsunami"], judged["site"]["depth_m"], judged["estimated"]) == ("pass", 2.5, ["depth_m"])
    assert record(BLOCK, top_class, overrides={"depth_m": 2.5})["tsunami"] == "pass"


@pytest.mark.parametrize("listed", [{"depth_lower_m": 4.0}, {"depth_lower_m": 4.0, "depth_m": 1.0}])
def test_a_listed_open_class_is_incomplete(listed):
    assert record(BLOCK | listed, scenario(depth_m=1))["tsunami"] == "incomplete"


@pytest.mark.parametrize("map_depth_m", [0, 1])
def test_an_unreadable_depth_lets_no_shallower_value_pass(map_depth_m):
    judged = record(
        BLOCK | {"refuge_floor": "6階"}, scenario(depth_m=map_depth_m), unread={"depth_m": "深い"}
    )
    assert (judged["tsunami"], judged["refuge"]) == ("incomplete", "incomplete")
    assert "depth_m" in judged["missing"]
    assert judged["inputs"]["unread"] == {"depth_m": "深い"}


def test_the_water_level_stands_in_only_where_a_map_has_no_depth():
    alone = record(BLOCK, scenario(water_level_m=3.1))
    assert alone["site"]["depth_m"] == 3.1
    assert "level_stands_in" in assumed(alone)
    assert record(BLOCK, scenario(depth_m=2.5, water_level_m=3.1))["site"]["depth_m"] == 2.5


def test_a_listed_water_level_on_a_dry_map_is_not_dry():
    assert record(BLOCK | {"water_level_m": 2.0}, scenario(depth_m=0))["site"]["depth_m"] == 2.0


def test_an_override_replaces_the_map_and_keeps_its_value():
    site = record(BLOCK, scenario(depth_m=4.0), overrides={"depth_m": 2.5})["site"]
    assert (site["depth_m"], site["source"], site["scenario"]) == (2.5, "override", None)
    assert site["overrides"] == {"depth_m": {"value": 2.5, "replaces": 4.0}}


@pytest.mark.parametrize(
    ("city_shielded", "own_flag", "distance_m", "coefficient"),
    [
        (False, None, 900, 3.0),
        (True, False, 900, 3.0),
        (False, True, 499.99, 2.0),
        (True, None, nan, 2.0),
        (True, None, 500, 1.5),
    ],
)
def test_national_rule(city_shielded, own_flag, distance_m, coefficient):
    building = HOUSING | {"depth_m": 2.0, "shielded": own_flag}
    site = record(building, distance_m=distance_m, shielded=city_shielded)["site"]
    assert site["depth_coefficient"] == coefficient


def test_the_nearer_of_a_measured_and_a_listed_distance_counts():
    assert record(BLOCK, scenario(depth_m=1), distance_m=120)["site"]["shore_distance_m"] == 120


@pytest.mark.parametrize(
    ("distance_m", "velocity_m_s", "coefficient"),
    # √(9.8 × 2.5) = 4.9497
    [
        (100, 4.95, 2.0),
        (100, 4.94, 1.5),
        (500, 9.0, 1.5),
        (nan, 4.95, 2.0),
        (nan, 1.0, 1.5),
        (100, None, 2.0),
    ],
)
def test_nagoya_rule(distance_m, velocity_m_s, coefficient):
    building = HOUSING | {"depth_m": 2.5, "velocity_m_s": velocity_m_s}
    site = record(building, distance_m=distance_m, depth_rule="nagoya")["site"]
    assert site["depth_coefficient"] == coefficient


def test_froude_uses_the_lower_bound_of_a_class():
    site = record({"depth_m": 3.0, "depth_lower_m": 1.0, "velocity_m_s": 4.0})["site"]
    assert site["froude"] == pytest.approx(4 / sqrt(9.8), abs=1e-4)


@pytest.mark.parametrize(("other_froude", "coefficient"), [(1.2, 2.0), (nan, 2.0), (0.5, 1.5)])
def test_the_greatest_coefficient_governs_even_from_a_shallower_scenario(other_froude, coefficient):
    samples = scenario(depth_m=3, froude=0.4), scenario(depth_m=1, froude=other_froude)
    assert record(HOUSING, *samples, depth_rule="nagoya")["site"]["depth_coefficient"] == coefficient


def test_a_listed_velocity_applies_to_the_depth_of_the_map():
    site = record({"velocity_m_s": 2.0}, scenario(depth_m=2.5), depth_rule="nagoya")["site"]
    assert site["depth_coefficient"] == 1.5


def test_a_shallower_override_makes_the_flow_faster_in_froude_terms():
    slow = scenario(depth_m=4, velocity_m_s=4, froude=0.64)
    site = record(HOUSING, slow, overrides={"depth_m": 1.0}, depth_rule="nagoya")["site"]
    assert site["depth_coefficient"] == 2.0


def test_a_listed_velocity_of_zero_in_deep_water_is_unknown():
    for judged in (
        record({"velocity_m_s": 0.0, "depth_m": 2.5}, depth_rule="nagoya"),
        record({"velocity_m_s": 0.0}, scenario(depth_m=2.5), depth_rule="nagoya"),
    ):
        assert judged["site"]["depth_coefficient"] == 2.0
