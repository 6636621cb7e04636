"""Inputs that disagree, are estimates, or are an official's word against the map."""

import datetime

import numpy as np
import pytest
import shapely

from assessments.explain.primary_verdict import requirement_sentences, verdict
from assessments.screening import Rules, screen
from assessments.screening.conflicts import CONFLICTS, conflict_text
from buildings.batch import BuildingBatch
from hazard.sampling.samples import Doubt, Reach
from hazard.shore import ShoreDistances
from tests.assessments.screening.cases import (
    FAR,
    HOUSING,
    assumed,
    explain_primary,
    record,
    scenario,
    screened,
    without,
)
from tests.assessments.screening.test_outline import on_earth

SOUND = HOUSING | FAR | {"depth_m": 2.5, "completion_year": 2000, "refuge_floor": "4階以上", "capacity": 300}
ON_MAP = without(SOUND, "depth_m")
NEXT_YEAR = datetime.date.today().year + 1


def statuses(judged):
    return judged["tsunami"], judged["seismic"], judged["refuge"]


def conflicts(judged):
    return [each["code"] for each in judged["conflicts"]]


def from_plateau(building, *names):
    return building | {"sources": dict.fromkeys(names, "plateau")}


def test_a_sound_building_has_nothing_to_check():
    judged = record(SOUND | {"refuge_height_m": 14.8, "basement_storeys": 0})
    assert (statuses(judged), conflicts(judged), judged["estimated"]) == (("pass",) * 3, [], [])


@pytest.mark.parametrize(
    ("facts", "code", "withheld"),
    [
        ({"refuge_height_m": 19.0}, "refuge_above_roof", ["refuge"]),
        ({"refuge_floor": "2階", "refuge_height_m": 11.5}, "refuge_above_its_floor", ["refuge"]),
        ({"refuge_floor": "4階", "refuge_height_m": 17.0}, "refuge_above_its_floor", ["refuge"]),
        (
            {"refuge_floor": "2階", "refuge_height_m": 35, "height_m": None},
            "refuge_above_its_floor",
            ["refuge"],
        ),
        ({"refuge_floor": "屋上（使用不可）", "refuge_height_m": 17.7}, "level_without_floor", ["refuge"]),
        ({"refuge_floor": "5階（予定）", "refuge_height_m": 11.8}, "level_without_floor", ["refuge"]),
        ({"refuge_floor": "2階、12階", "refuge_height_m": 17.0}, "level_without_floor", ["refuge"]),
        ({"height_m": 177.0}, "too_tall", ["tsunami", "refuge"]),
        ({"storeys": 16, "refuge_floor": "屋上"}, "too_low", ["tsunami", "refuge"]),
        ({"completion_year": NEXT_YEAR}, "future_year", ["seismic"]),
        ({"completion_year": NEXT_YEAR, "seismic": "new_standard"}, "future_year", ["seismic"]),
        ({"construction_date": datetime.date(2009, 4, 1)}, "completed_before_started", ["seismic"]),
        ({"seismic_is": 4.5, "seismic_q": 1.2}, "index_out_of_range", ["seismic"]),
    ],
)
def test_facts_that_cannot_all_be_true_give_no_pass_and_name_the_cause(facts, code, withheld):
    judged = record(SOUND | facts)
    assert conflicts(judged) == [code]
    assert [name for name in ("tsunami", "seismic", "refuge") if judged[name] != "pass"] == withheld
    for name in withheld:
        assert judged[name] == "incomplete"
        assert CONFLICTS[code].about[0] in judged["missing_for"][name]
        assert conflict_text(judged["conflicts"][0]) in requirement_sentences(judged)[name]
    assert (judged["capacity"] is None) == ("refuge" in withheld)
    assert conflict_text(judged["conflicts"][0]) in screened(SOUND | facts).summaries()[0]["assumptions"]


@pytest.mark.parametrize(
    "facts",
    [
        {"refuge_floor": "屋上", "refuge_height_m": 17.9},
        {"storeys": 2, "height_m": 15.0, "refuge_floor": "2階", "refuge_height_m": 6.5},
        {"kind": "tower", "storeys": 2, "height_m": 25.0, "refuge_floor": "2階", "refuge_height_m": 22.0},
        {"use": "gym", "storeys": 1, "height_m": 22.0},
        {"construction_date": datetime.date(2001, 1, 15)},  # completed in fiscal 2000
    ],
)
def test_unusual_but_possible_facts_are_no_conflict(facts):
    assert conflicts(record(SOUND | facts)) == []


def test_a_failure_stands_beside_a_conflict():
    assert record(SOUND | {"completion_year": NEXT_YEAR, "seismic": "diagnosis_failed"})["seismic"] == "fail"


@pytest.mark.parametrize("facts", [{"structure": "rc"}, {"storeys": 3}, {"refuge_floor": "3階以上"}])
def test_dry_open_ground_with_a_buildings_facts_is_not_excused(facts):
    park = {"kind": "open_ground", "depth_m": 0.0, "capacity": 50}
    assert statuses(record(park)) == ("not_inundated",) * 3
    judged = record(park | facts)
    assert statuses(judged) == ("not_inundated", "incomplete", "incomplete")
    assert (conflicts(judged), judged["capacity"]) == (["built_on_open_ground"], None)


class TestShortSide:
    SLAB = SOUND | {"short_side_m": 50.0, "geometry": on_earth(shapely.box(0, 0, 50, 4))}

    def test_the_outline_governs_a_side_that_it_has_no_room_for(self):
        judged = record(self.SLAB)
        assert judged["primary"]["short_side_m"] == pytest.approx(4, abs=0.01)
        assert judged["tsunami"] == "needs_secondary"  # the paper's block needs 6.25 m
        assert conflicts(judged) == ["side_against_outline"]
        assert "50" in conflict_text(judged["conflicts"][0])

    def test_a_side_that_was_checked_outranks_the_outline_but_no_other_side_does(self):
        assert conflicts(record(self.SLAB, overrides={"short_side_m": 50.0})) == ["side_settled"]
        assert record(self.SLAB, overrides={"short_side_m": 50.0})["tsunami"] == "pass"
        assert record(self.SLAB, overrides={"short_side_m": 13.0})["tsunami"] == "needs_secondary"

    @pytest.mark.parametrize(("recorded_m", "used_m"), [(12, 12), (10, 10), (40, 2 * 816 / 160)])
    def test_an_l_has_room_for_its_wing_but_not_for_its_extent(self, recorded_m, used_m):
        ell = on_earth(shapely.box(0, 0, 40, 12) | shapely.box(0, 0, 12, 40))
        judged = record(SOUND | {"short_side_m": recorded_m, "geometry": ell})
        assert judged["primary"]["short_side_m"] == pytest.approx(used_m, abs=0.01)
        assert bool(judged["conflicts"]) == (recorded_m != used_m) == bool(judged["estimated"])


class TestBasements:
    OFFICE = SOUND | {"use": "office", "storeys": 5, "height_m": 18.0, "short_side_m": 20.0, "depth_m": 4.0}
    NET_KN_M2 = 11.7 + 3 * 11.2 + 11.1 + 11.1 - 9.8 * 4  # 28.3
    EACH_KN_M2 = 11.1 - 9.8 * 3.5  # −23.2
    MOMENT_KNM_M = 9.8 * 6**3 / 6

    def test_one_basement_is_checked_beside_the_published_ratios(self):
        plain, judged = record(self.OFFICE), record(self.OFFICE | {"basement_storeys": 1})
        net_kn_m2 = self.NET_KN_M2 + self.EACH_KN_M2
        assert judged["ratios"] == plain["ratios"]
        assert judged["basements"]["overturning"] == pytest.approx(net_kn_m2 * 20**2 / 2 / self.MOMENT_KNM_M)
        assert judged["tsunami"] == "pass"

    def test_the_required_side_allows_for_the_basement(self):
        shallow = self.OFFICE | {"basement_storeys": 1, "depth_m": 4.4}
        net_kn_m2 = self.NET_KN_M2 + self.EACH_KN_M2 - 9.8 * 0.4
        needed_m = (2 * 9.8 * 6.6**3 / 6 / net_kn_m2) ** 0.5
        assert record(shallow)["required_short_side_m"] == pytest.approx(needed_m)
        assert record(shallow | {"short_side_m": needed_m - 0.1})["tsunami"] == "needs_secondary"
        assert record(shallow | {"short_side_m": needed_m + 0.1})["tsunami"] == "pass"

    @pytest.mark.parametrize("side_m", [20.0, None])
    def test_two_make_it_float_at_any_size(self, side_m):
        judged = record(self.OFFICE | {"basement_storeys": 2, "short_side_m": side_m})
        assert (judged["tsunami"], judged["required_short_side_m"]) == ("needs_secondary", None)
        assert "basements make it float" in verdict(judged).sentence
        assert "9.8 × 2 × 3.5" in str(explain_primary(judged))

    def test_a_pass_that_a_basement_would_undo_says_that_none_is_recorded(self):
        assert "no_basement" not in assumed(record(self.OFFICE))
        assert "no_basement" in assumed(record(self.OFFICE | {"depth_m": 4.4, "short_side_m": 25.0}))


class TestLongSpans:
    @pytest.mark.parametrize("name", ["総合体育センター", "市民会館"])
    @pytest.mark.parametrize("use", ["", "other"])
    def test_a_halls_name_is_a_question(self, name, use):
        judged = record(SOUND | {"name": name, "use": use})
        assert (judged["tsunami"], judged["missing"]) == ("incomplete", ["use"])
        assert conflicts(judged) == ["may_be_long_span"]

    def test_a_person_can_answer_it(self):
        answered = SOUND | {"name": "市民会館", "use": "other", "sources": {"use": "entered"}}
        assert record(answered)["tsunami"] == "pass"

    def test_a_shop_by_plateau_may_be_a_theatre(self):
        assert record(SOUND | {"use": "shop"})["tsunami"] == "pass"
        assert record(from_plateau(SOUND | {"use": "shop"}, "use"))["missing"] == ["use"]


class TestEstimates:
    # Four storeys of 3.0 m count as 3, but as 4 with a penthouse. Sliding needs a side of
    # 68.9 / (0.4 (w + 10.2 − 24.5)): 12.05 m with w = 28.6, and 6.89 m with w = 39.3.
    LOW = SOUND | {"storeys": 4, "height_m": 15.0, "short_side_m": 9.0}

    def test_a_measured_height_cannot_alone_give_a_pass(self):
        assert record(self.LOW)["tsunami"] == "pass"
        judged = record(from_plateau(self.LOW, "height_m"))
        assert (judged["tsunami"], judged["missing"]) == ("incomplete", ["height_m"])
        assert (judged["primary"]["judged_storeys"], conflicts(judged)) == (3, ["height_estimated"])
        assert "floor(3.0 × 4 / 3.5)" in str(explain_primary(judged))

    def test_it_still_lowers_the_storeys_and_does_not_bar_a_pass_that_needs_none_of_it(self):
        assert (
            record(from_plateau(self.LOW | {"height_m": 10.0}, "height_m"))["primary"]["judged_storeys"] == 2
        )
        assert record(from_plateau(self.LOW | {"short_side_m": 12.1}, "height_m"))["tsunami"] == "pass"

    def test_each_fact_from_plateau_is_confirmed_before_approval(self):
        names = ["structure", "storeys", "depth_m", "completion_year"]
        judged = record(from_plateau(SOUND, *names))
        assert (statuses(judged), judged["estimated"]) == (("pass",) * 3, names)

    def test_a_depth_that_a_map_exceeds_needs_no_confirmation(self):
        assert record(from_plateau(SOUND, "depth_m"), scenario(depth_m=2.6))["estimated"] == []

    def test_a_level_from_plateau_counts_only_as_a_depth(self):
        second_floor = ON_MAP | {"water_level_m": 2.5, "refuge_floor": "2階"}  # at 2.7 m
        assert record(second_floor)["refuge"] == "pass"
        judged = record(from_plateau(second_floor, "water_level_m"))
        assert (judged["refuge"], judged["site"]["water_level_m"]) == ("incomplete", None)
        assert (judged["site"]["depth_m"], judged["estimated"]) == (2.5, ["depth_m"])


class TestOverrides:
    @pytest.mark.parametrize(("mapped_m", "code"), [(3.88, "kinder_depth_m"), (np.nan, "unbacked_depth_m")])
    def test_a_site_that_is_dry_by_override_says_so(self, mapped_m, code):
        judged = record(ON_MAP, scenario(depth_m=mapped_m), overrides={"depth_m": 0})
        assert (judged["tsunami"], conflicts(judged)) == ("not_inundated", [code])
        assert "override" in verdict(judged).sentence
        assert "overrode" in requirement_sentences(judged)["tsunami"]
        assert "every active scenario" not in str(explain_primary(judged))

    @pytest.mark.parametrize(
        ("name", "value"), [("depth_m", 1.0), ("shore_distance_m", 900.0), ("depth_coefficient", 1.5)]
    )
    def test_any_kinder_override_is_named_and_a_severer_one_is_not(self, name, value):
        near, water = ON_MAP | {"shore_distance_m": 100.0}, scenario(depth_m=2.0)
        judged = record(near, water, overrides={name: value})
        assert conflicts(judged) == [f"kinder_{name}"]
        assert "override" in verdict(judged).sentence
        assert record(near, water, overrides={"depth_m": 2.1, "shore_distance_m": 50})["conflicts"] == []

    def test_a_site_under_a_water_level_is_not_made_dry(self):
        water = scenario(depth_m=3.88, water_level_m=4.7)
        judged = record(ON_MAP, water, overrides={"depth_m": 0})
        assert (judged["site"]["depth_m"], conflicts(judged)) == (3.88, ["dry_under_level"])
        assert (
            record(ON_MAP, water, overrides={"depth_m": 0, "water_level_m": 0})["tsunami"] == "not_inundated"
        )

    @pytest.mark.parametrize("level_m", [0.0, 1.0])
    def test_a_level_under_the_depth_does_not_waive_the_two_floors(self, level_m):
        judged = record(SOUND | {"refuge_floor": "2階"}, overrides={"water_level_m": level_m})
        assert (judged["refuge"], conflicts(judged)) == ("incomplete", ["level_override_below_depth"])


@pytest.mark.parametrize("doubt", list(Doubt)[1:])
@pytest.mark.parametrize("depth_m", [np.nan, np.inf])
def test_each_doubt_about_a_map_is_the_verdicts_cause(doubt, depth_m):
    sample = scenario(reach=Reach.NONE, depth_m=depth_m, depth_lower_m=np.nan)
    sample.doubt = np.array([doubt])
    judged = record(ON_MAP, sample)
    assert (judged["tsunami"], judged["site"]["open_class"]) == ("incomplete", False)
    assert verdict(judged).sentence == conflict_text({"code": doubt.name.lower(), "params": {}})


def test_a_record_shows_how_a_rivers_width_shortened_the_distance():
    batch = BuildingBatch.from_dicts([without(SOUND, "shore_distance_m")])
    shore = ShoreDistances(*np.array([[100.0], [600.0], [1000.0]]), np.array([True]))
    (judged,) = screen(batch, [], shore.distance_m, Rules(), shore=shore).records()
    assert judged["site"]["depth_coefficient"] == 2.0
    assert "river_width_assumed" in assumed(judged)
    assert "600 m to a river's centre line, less half of a width of 1,000 m" in str(explain_primary(judged))
