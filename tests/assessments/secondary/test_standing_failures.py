"""A detailed failure stands until newer detailed evidence replaces it, or an approver sets it aside."""

import pytest
from django.urls import reverse

from assessments.explain import evidence
from assessments.models import Review, Submission
from assessments.services import reviews
from assessments.services.judging import judge_buildings
from assessments.submitted.at_site import misses_further_check
from core.errors import ConflictError, ForbiddenError, InputError, StaleError
from core.models import Event
from tests.assessments.secondary.cases import changed, example, refined

FAILING = changed({"statements.scour_safe": False})
UNFINISHED = changed(statements=None)


@pytest.fixture(autouse=True)
def passes_the_primary_check(edit, standing):
    edit(depth_m=1.0)
    assert (standing().tsunami, standing().method) == ("pass", "primary")


@pytest.fixture
def withdraw(official, run_jobs):
    def act(version):
        reviews.withdraw(official, version.pk, "The drawings are of another block.")
        run_jobs()
        return version

    return act


@pytest.fixture
def verdict(standing):
    def told():
        judged = standing().assessment.record.get("secondary", {})
        return standing().tsunami, judged.get("number"), judged.get("stands")

    return told


def test_a_withdrawn_failure_stands_and_says_why(version_of, withdraw, verdict, official, client_of):
    version = withdraw(version_of("accepted", FAILING))
    assert verdict() == ("fail", 1, "withdrawn")
    for page in (f"/buildings/{version.building_id}/", f"/submissions/{version.pk}/"):
        text = client_of(official).get(page).text
        assert "was withdrawn, but the failure that it shows stands" in text
        assert "not in force" not in text


def test_it_also_stands_over_a_primary_check_that_decides_nothing(version_of, withdraw, verdict, edit):
    withdraw(version_of("accepted", FAILING))
    edit(depth_m=3.0)
    assert verdict() == ("fail", 1, "withdrawn")


def test_a_failure_withdrawn_under_an_earlier_release_stands(version_of, official, verdict):
    version = version_of("submitted", FAILING)
    for state, accepted in (("accepted", True), ("returned", False)):
        Submission.objects.filter(pk=version.pk).update(state=state)
        Review.objects.create(submission=version, user=official, accepted=accepted)
    judge_buildings([version.building_id])
    assert verdict() == ("fail", 1, "withdrawn")


@pytest.mark.parametrize("document", [example(), UNFINISHED])
def test_withdrawing_what_shows_no_fault_brings_back_the_primary_check(
    document, version_of, withdraw, verdict
):
    withdraw(version_of("accepted", document))
    assert verdict() == ("pass", None, None)


def test_only_a_complete_secondary_version_replaces_it(version_of, withdraw, verdict, official, client_of):
    version_of("accepted", FAILING)
    unfinished = version_of("submitted", UNFINISHED)
    page = client_of(official).get(f"/submissions/{unfinished.pk}/").text
    assert "Accepting this version does not change" in page
    reviews.accept(official, unfinished.pk)
    judge_buildings([unfinished.building_id])
    assert verdict() == ("fail", 1, "superseded")
    assert "Version 1 sets the building" in client_of(official).get(f"/submissions/{unfinished.pk}/").text
    withdraw(unfinished)
    version_of("accepted", refined())
    assert verdict() == ("fail", 1, "superseded")
    complete = version_of("accepted")
    assert verdict() == ("pass", 4, None)
    withdraw(complete)
    assert verdict() == ("fail", 1, "superseded")


def test_a_pass_that_lapses_does_not_bring_back_the_failure_that_it_replaced(version_of, edit, verdict):
    version_of("accepted", FAILING)
    version_of("accepted")
    edit(depth_m=1.2)
    assert verdict() == ("incomplete", 2, None)


def test_a_pass_that_lapsed_before_it_was_accepted_replaces_nothing(version_of, edit, verdict, official):
    version_of("accepted", FAILING)
    waiting = version_of("submitted")
    edit(depth_m=1.2)
    reviews.accept(official, waiting.pk)
    judge_buildings([waiting.building_id])
    assert verdict() == ("fail", 1, "superseded")


def test_a_withdrawn_failure_that_cannot_be_computed_gives_no_pass(version_of, withdraw, verdict, edit):
    table = {
        "buoyancy": "curve",
        "net_weight_curve": [[0, 28400], [1.1, 24000]],
        "statements.scour_safe": False,
    }
    withdraw(version_of("accepted", changed(table)))
    edit(depth_m=1.2)
    assert verdict() == ("incomplete", 1, "withdrawn")


def test_real_weights_that_miss_the_primary_check_outlive_their_withdrawal(
    version_of, withdraw, verdict, edit
):
    edit(depth_m=1.8)
    assert verdict() == ("pass", None, None)
    # 0.2 × 250 = 50 kN/m resists 9.8 × (2 × 1.8)² / 2 = 63.5 kN/m, with 0.1 × 60 from the foundation.
    light = refined(weight_kn_m=250, foundation_weight_kn_m=60, buoyancy="sealed")
    withdraw(version_of("accepted", light))
    assert verdict() == ("needs_secondary", 1, "withdrawn")


@pytest.mark.parametrize(
    ("further", "missing", "misses"),
    [
        ({"holds": False, "settled": False}, ["reasons.embedment"], True),
        ({"holds": False, "settled": True}, [], False),
        ({"holds": True, "settled": False}, ["statements.scour_safe"], False),
        ({"holds": True, "settled": False}, ["isolation.detailed_study"], True),
    ],
)
def test_a_missed_further_check_is_more_than_a_blank(further, missing, misses):
    assert misses_further_check({"further_checks": {"pivot": further}, "missing": missing}) is misses


def test_a_withdrawn_miss_of_a_further_check_bars_a_simpler_pass(version_of, withdraw, verdict, edit):
    edit(depth_m=3.0)
    # It holds about the ground, but the foundation's 1.5 m adds 75 % to a moment whose arm is a h / 3 = 2 m.
    teetering = version_of("accepted", changed({"faces.0.pile_rows": [], "faces.0.lever_arm_m": 0.7}))
    assert 1 < teetering.preview["result"]["ratios"]["overturning"] < 1.75
    withdraw(teetering)
    assert verdict() == ("needs_secondary", None, None)
    assert version_of("accepted", refined()).preview["status"] == "pass"
    assert verdict() == ("incomplete", 1, "withdrawn")


def test_an_approver_sets_it_aside_with_a_reason(
    version_of, withdraw, verdict, standing, official, approver, run_jobs
):
    version = version_of("accepted", FAILING)
    with pytest.raises(ConflictError):
        reviews.set_aside(approver, version.pk, "It is still in force.")
    withdraw(version)
    for user, reason, seen, error in (
        (official, "Wrong block.", None, ForbiddenError),
        (approver, " ", None, InputError),
        (approver, "Wrong block.", 1, StaleError),
    ):
        with pytest.raises(error):
            reviews.set_aside(user, version.pk, reason, seen)
    reviews.set_aside(approver, version.pk, "Wrong block.")
    with pytest.raises(ConflictError):
        reviews.set_aside(approver, version.pk, "Wrong block.")
    run_jobs()
    assert verdict() == ("pass", None, None)
    [sentence] = evidence.reasons(standing().assessment.record)
    assert "Wrong block." in sentence
    event = Event.objects.get(kind="submission.set_aside")
    assert (event.actor, event.reason, event.building_id) == (approver, "Wrong block.", version.building_id)


def test_setting_one_failure_aside_leaves_an_earlier_one(
    version_of, withdraw, verdict, approver, api_of, run_jobs
):
    version_of("accepted", FAILING)
    second = withdraw(version_of("accepted", FAILING))
    api = api_of(approver)
    shown = api.get(reverse("api-submission-detail", args=[second.pk]))
    assert (shown.json()["state"], shown.json()["sets_status"]) == ("returned", True)
    answer = api.post(
        reverse("api-submission-set-aside", args=[second.pk]),
        {"reason": "Wrong block."},
        headers={"If-Match": shown["ETag"]},
    ).json()
    assert (answer["sets_status"], answer["set_aside"]["by"]) == (False, "approver")
    run_jobs()
    assert verdict() == ("fail", 1, "superseded")


def test_the_buildings_page_tells_of_a_failure_that_waits(version_of, viewer, client_of):
    version = version_of("submitted", FAILING)
    assert "shows that the building fails" in client_of(viewer).get(f"/buildings/{version.building_id}/").text
