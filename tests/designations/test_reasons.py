"""The review list says what changed, and what stands against a designation."""

import pytest
import shapely
from django.urls import reverse

from assessments.services import assignments, reviews, submissions
from assessments.services.judging import judge_buildings
from assessments.services.standing import confirm_estimates
from buildings.models import Building
from core.i18n import in_language
from designations.reasons import reasons_of
from designations.services import decisions, lists, pre_existing, proposals, review
from tests.assessments.secondary.cases import REGISTERED, example
from tests.designations.steps import SITE, designated, edit, in_days, judged, with_paperwork
from tests.frontend.pages import text_of

# About 27 m by 22 m, around the test building's point.
OUTLINE = shapely.box(136.84985, 35.0899, 136.85015, 35.0901)


@in_language("en")
def reason():
    (designation,) = lists.designations().filter(under_review=True)
    (only,) = reasons_of(designation)
    return only


@pytest.mark.parametrize(
    ("change", "changed", "found"),
    [
        (
            {"short_side_m": 5.0},
            "Short side changed from 13 m to 5 m.",
            ["Pass → Needs secondary judgement", "a short side of 6.3 m", "Safety ratios under 1: Sliding"],
        ),
        (
            {"refuge_floor": "1階"},
            "changed from 4階以上 to 1階.",
            ["Result: refuge height, Pass → Fail", "below the water at 2.50 m"],
        ),
        (
            {"construction_date": None},
            "changed from 1990-04-01 to Unknown.",
            ["Result: earthquake, Pass → Information missing", "Find out and enter"],
        ),
        (
            {"short_side_m": None, "geometry": OUTLINE},
            "The building's outline was changed.",
            ["rests on estimates. Confirm them on the building's page: Short side."],
        ),
    ],
)
def test_the_reason_names_the_change_and_the_check(official, approver, change, changed, found):
    edit(official, designated(official, approver).building, **change)
    assert changed in " ".join(reason().changes)
    assert all(words in reason().findings[0] for words in found), reason().findings


def test_the_reason_names_a_conflict_once(official, approver):
    narrow = shapely.box(136.84985, 35.08998, 136.85015, 35.09002)  # about 27 m by 4.4 m
    edit(official, designated(official, approver).building, geometry=narrow)
    assert str(reason()).count("The recorded short side is 13.00 m, but the outline gives 4.4") == 1


@pytest.fixture
def on_a_secondary_pass(official, approver, consultant):
    building = with_paperwork(official, **REGISTERED)
    assignments.assign(official, [building.pk], consultant.firm)
    [version] = submissions.save_drafts(consultant, [submissions.Entry(building.pk, example())])
    submissions.submit(consultant, [version.pk])
    reviews.accept(official, version.pk)
    judge_buildings([building.pk])
    decisions.approve(approver, proposals.propose(official, building.pk, SITE).pk, None)
    return version


@pytest.mark.parametrize(
    ("depth_m", "found"),
    [
        (3.1, ["Pass → Information missing", "Ask the consultant for", "written for h = 3.00 m"]),
        (9.0, ["Pass → Fail", "9.00 m deep", "The least safety ratio is 0."]),
    ],
)
def test_the_reason_of_a_secondary_result_is_its_own(on_a_secondary_pass, official, depth_m, found):
    edit(official, on_a_secondary_pass.building, depth_m=depth_m)
    (tsunami,) = (finding for finding in reason().findings if finding.startswith("Result: tsunami"))
    assert all(words in tsunami for words in found), tsunami


def test_the_reason_says_that_the_structural_data_was_withdrawn(on_a_secondary_pass, official):
    reviews.withdraw(official, on_a_secondary_pass.pk, "The drawings were of another wing")
    judge_buildings([on_a_secondary_pass.building_id])
    assert reason().changes == ["The structural data that it rested on is no longer used."]


def test_the_reason_follows_later_results(official, approver):
    building = designated(official, approver).building
    edit(official, building, short_side_m=5.0)
    edit(official, building, short_side_m=12.0)
    assert reason().changes == [
        "Short side changed from 13 m to 5 m.",
        "Short side changed from 5 m to 12 m.",
    ]
    assert "meets the conditions again" in str(reason())
    edit(official, building, judge=False, depth_m=9.0)
    assert "meets the conditions again" not in str(reason())


def test_an_earlier_designation_is_listed_when_its_pass_comes_to_rest_on_an_estimate(official):
    building = judged()
    pre_existing.adopt(official, [building.pk])
    edit(official, building, short_side_m=None, geometry=OUTLINE)
    assert "rests on estimates" in str(reason())
    confirm_estimates(official, Building.objects.get().standing.assessment_id)
    assert "meets the conditions again" in str(reason())


def test_the_list_the_page_and_the_api_give_the_reason(official, approver, client_of, api_of):
    designation = designated(official, approver)
    edit(official, designation.building, short_side_m=5.0)
    review.report_change(official, designation.building_id, "route", in_days(0), "<b>East</b> stair removed")
    client = client_of(approver, "ja")
    for url in (
        f"{reverse('designation-list')}?list=review",
        reverse("designation-detail", args=[designation.pk]),
    ):
        text = text_of(client.get(url))
        assert "「13 m」から「5 m」に変わりました" in text
        assert "津波の判定：適合 → 要二次判定" in text
        assert "<b>East</b> stair removed" in text
    turned, reported = (
        api_of(approver).get(f"/api/v1/designations/{designation.pk}/").json()["review_reasons"]
    )
    assert turned["changes"] == ["Short side changed from 13 m to 5 m."]
    assert reported["findings"] == ["<b>East</b> stair removed"]
