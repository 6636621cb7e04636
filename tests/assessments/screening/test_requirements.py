from datetime import date
from math import inf

import pytest

from tests.assessments.screening.cases import assumed, record, scenario

NEW = {"construction_date": date(1995, 4, 1)}


@pytest.mark.parametrize(
    ("facts", "status"),
    [
        ({"construction_date": date(1981, 6, 1)}, "pass"),
        ({"construction_date": date(1981, 5, 31)}, "incomplete"),
        ({"completion_year": 1985}, "pass"),
        ({"completion_year": 1984}, "incomplete"),
        ({"completion_year": 1986, "construction_date": date(1980, 4, 1)}, "incomplete"),
        ({"completion_year": 1986, "construction_date": date(1981, 1, 1)}, "pass"),
        ({"completion_year": 1990, "seismic": "old_standard"}, "incomplete"),
        (NEW | {"seismic": "old_standard"}, "incomplete"),
        (NEW | {"completion_year": 1975}, "incomplete"),
        ({"seismic": "new_standard"}, "pass"),
        ({"seismic": "retrofitted", "completion_year": 1970}, "pass"),
        (NEW | {"seismic": "diagnosis_failed"}, "fail"),
        ({"seismic_is": 0.6, "seismic_q": 1.0}, "pass"),
        ({"seismic_is": 0.6, "seismic_q": 0.9, "seismic_ctu_sd": 0.3}, "pass"),
        ({"seismic_is": 0.7, "seismic_q": 0.99}, "fail"),
        ({"seismic_is": 0.59, "seismic_q": 2.0, "seismic": "retrofitted"}, "fail"),
        (NEW | {"seismic_is": 0.4}, "fail"),
        (NEW | {"seismic_is": 0.7}, "incomplete"),
        ({"seismic_is": 0.7, "seismic": "diagnosis_passed"}, "pass"),
        ({"seismic_q": 1.2}, "incomplete"),
        ({"seismic_is": 0.8, "diagnosis_level": 1}, "pass"),
        ({"seismic_is": 0.79, "seismic_q": 1.5, "diagnosis_level": 1}, "fail"),
        ({"seismic_is": 0.9, "seismic_q": 1.5, "seismic": "diagnosis_failed"}, "incomplete"),
        ({}, "incomplete"),
    ],
)
def test_seismic(facts, status):
    judged = record(facts)
    assert judged["seismic"] == status
    assert bool(judged["missing_for"]["seismic"]) == (status == "incomplete")


def test_a_completion_year_passes_as_a_listed_assumption():
    assert "completion_year" in assumed(record({"completion_year": 1990}))


def test_an_unreadable_diagnosis_may_have_failed():
    assert record(NEW, unread={"seismic_is": "0,4?"})["seismic"] == "incomplete"
    assert record(NEW, unread={"seismic": "未補強"})["missing_for"]["seismic"] == ["seismic"]


def test_doubtful_seismic_records_must_be_confirmed():
    assert record({"seismic": "new_standard", "completion_year": 1975})["estimated"] == ["seismic"]


def refuge(floors, *samples, facts=None, **options):
    """Six storeys of 3 m, taken as 2.7 m: 0, 2.7, 5.4, 8.1, 10.8, 13.5, and the roof at 16.2."""
    return record(
        {"storeys": 6, "height_m": 18.0, "refuge_floor": floors} | (facts or {}), *samples, **options
    )


@pytest.mark.parametrize(
    ("floors", "site", "status"),
    [
        ("4階", {"depth_m": 6, "water_level_m": 8.1}, "pass"),
        ("4階", {"depth_m": 6, "water_level_m": 8.11}, "fail"),
        ("3階", {"depth_m": 5, "water_level_m": 2}, "incomplete"),
        ("屋上", {"water_level_m": 16.2}, "pass"),
        ("3階", {"depth_m": 2.69}, "pass"),
        ("3階", {"depth_m": 2.7}, "incomplete"),
        ("2階", {"depth_m": 0.3}, "incomplete"),
        ("2階", {"depth_m": 2.71}, "fail"),
        ("2階以上", {"depth_m": 10}, "pass"),
        ("2階", {"depth_m": inf, "depth_lower_m": 4}, "fail"),
        ("屋上", {"depth_m": inf, "depth_lower_m": 4}, "incomplete"),
        ("屋上", {"depth_m": 1, "water_level_m": inf}, "incomplete"),
        ("屋上", {}, "incomplete"),
        ("校舎", {"depth_m": 1}, "incomplete"),
        ("9階", {"depth_m": 1}, "incomplete"),
        ("1階", {"depth_m": 0}, "pass"),
    ],
)
def test_refuge(floors, site, status):
    judged = refuge(floors, scenario(**site))
    assert judged["refuge"] == status
    assert bool(judged["missing_for"]["refuge"]) == (status == "incomplete")


def test_a_shallower_scenarios_water_level_does_not_answer_for_a_deeper_one():
    shallow = scenario(depth_m=1, water_level_m=1.5)
    assert refuge("3階", shallow, scenario(depth_m=5))["refuge"] == "incomplete"
    assert refuge("3階", shallow, overrides={"depth_m": 5})["refuge"] == "incomplete"
    assert refuge("2階", shallow, scenario(depth_m=0.8))["refuge"] == "pass"


def test_an_overridden_water_level_cannot_put_the_refuge_under_the_depth():
    assert refuge("2階", scenario(depth_m=4), overrides={"water_level_m": 2})["refuge"] == "fail"


@pytest.mark.parametrize(("margin_m", "status"), [(1.0, "pass"), (1.01, "incomplete")])
def test_the_citys_margin_replaces_two_floors(margin_m, status):
    assert refuge("2階", scenario(depth_m=1.7), refuge_margin_m=margin_m)["refuge"] == status


def test_low_storeys_lower_the_floors():
    judged = refuge("4階", scenario(water_level_m=7.6), facts={"height_m": 15.0})
    assert (judged["refuge"], judged["refuge_detail"]["top_level_m"]) == ("fail", 7.5)


def test_a_recorded_level_replaces_the_estimate():
    assert refuge("2階", scenario(water_level_m=4.0), facts={"refuge_height_m": 4.2})["refuge"] == "pass"
    assert refuge("2階", scenario(depth_m=2.0), facts={"refuge_height_m": 6.0})["refuge"] == "incomplete"


def test_no_route_fails():
    assert refuge("屋上", scenario(depth_m=1), facts={"refuge_route": False})["refuge"] == "fail"


@pytest.mark.parametrize(
    ("floors", "missing"), [("屋上", ["storeys"]), ("2階以上", ["storeys"]), ("4階以上", [])]
)
def test_unknown_storeys_never_fail_a_refuge_that_may_be_higher(floors, missing):
    assert refuge(floors, scenario(depth_m=3), facts={"storeys": None})["missing_for"]["refuge"] == missing


@pytest.mark.parametrize(
    ("facts", "level_m", "capacity"),
    [
        ({"capacity": 400}, 5, 400),
        ({"capacity": 400}, 8.1, 300),
        ({"refuge_area_m2": 90.5}, 5, 90),
        ({}, 5, None),
    ],
)
def test_only_floors_that_are_high_enough_add_capacity(facts, level_m, capacity):
    assert refuge("3階以上", scenario(water_level_m=level_m), facts=facts)["capacity"] == capacity


def test_a_drowned_refuge_shelters_nobody():
    assert refuge("2階", scenario(depth_m=5), facts={"capacity": 400})["capacity"] == 0


def test_dry_open_ground_needs_none_of_the_three():
    judged = record({"kind": "open_ground", "capacity": 900}, scenario(depth_m=0))
    assert {judged["tsunami"], judged["seismic"], judged["refuge"]} == {"not_inundated"}
    assert (judged["missing"], judged["capacity"]) == ([], 900)


def test_a_dry_building_still_needs_the_other_two():
    assert record({}, scenario(depth_m=0))["missing"] == ["construction_date", "refuge_floor"]


@pytest.mark.parametrize(
    ("facts", "text", "status"),
    [
        (NEW, "あり", "pass"),
        ({}, "あり", "incomplete"),
        (NEW, "なし", "incomplete"),
        (NEW, "Is=0.4", "incomplete"),
    ],
)
def test_an_unread_seismic_status_prevents_a_pass_unless_it_is_harmless(facts, text, status):
    assert record(facts, unread={"seismic": text})["seismic"] == status


def test_no_refuge_floor_is_taken_to_be_above_the_building():
    """Five floors in 6 m put the fifth at 4.8 m, although 4 × 2.7 m would clear the water."""
    assert record({"height_m": 6.0, "refuge_floor": "5階", "depth_m": 5.0})["refuge"] == "fail"
