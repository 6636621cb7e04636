"""No pass stands on a warning that nobody has acknowledged, or on a doubt about the city's own records."""

import pytest
import shapely
from django.urls import reverse

from assessments.models import Acknowledgement, Review, Submission
from assessments.services import reviews
from assessments.services.judging import judge_buildings
from assessments.services.submissions import position_of
from assessments.submitted.at_site import RegisteredSite
from buildings.models import Building
from core.errors import ConflictError, InputError, StaleError
from core.models import Event
from tests.assessments.screening.cases import screened
from tests.assessments.secondary.cases import SLIPS, changed, example, refined
from tests.assessments.secondary.test_decisions import decide, seen_on
from tests.frontend.pages import text_of

pytestmark = pytest.mark.usefixtures("english")
# 36 m long, and 7.8 m and 5.5 m deep, where the example gives 12 m.
NARROW, NARROWER = (shapely.box(136.85, 35.09, 136.8504, north) for north in (35.09007, 35.09005))


def keys_of(version):
    return [warning["key"] for warning in position_of(version).outstanding]


def test_an_ordinary_submission_needs_no_tick(version_of, standing, official, client_of):
    version = version_of("submitted")
    page = client_of(official).get(f"/submissions/{version.pk}/")
    assert "No value looks unusual" in text_of(page, "//*[@id='sheet']")
    assert 'name="acknowledged"' not in page.text


def test_no_pass_is_shown_above_an_open_warning(version_of, official, client_of):
    version = version_of("submitted", changed(SLIPS))
    assert position_of(version).judgement["status"] == "pass"
    title = text_of(client_of(official).get(f"/submissions/{version.pk}/"), "//*[@class='notice-title']")
    assert ("Values to check" in title, "Pass" in title) == (True, False)


def test_accepting_needs_every_warning_and_the_record_keeps_who(version_of, official, standing, run_jobs):
    version = version_of("submitted", changed(SLIPS))
    keys = keys_of(version)
    assert len(keys) == 2
    for given in ([], keys[:1], [keys[0], "another"]):
        with pytest.raises(InputError, match="not yet acknowledged"):
            reviews.accept(official, version.pk, acknowledged=given)
    assert not Acknowledgement.objects.exists()
    reviews.accept(official, version.pk, acknowledged=keys)
    run_jobs()
    signed = standing().assessment.record["secondary"]["acknowledged"]
    assert standing().tsunami == "pass"
    assert [(each["key"], each["by"], sorted(each)) for each in signed] == [
        (key, "official", ["at", "by", "key"]) for key in keys
    ]
    assert Event.objects.get(kind="submission.acknowledged").actor == official

    official.display_name = "Renamed"
    official.save()
    assert judge_buildings([version.building_id]) == []
    assert keys_of(version_of("submitted", changed(SLIPS))) == keys  # each version is looked into afresh


def test_the_consultant_sees_the_warnings_before_submitting(version_of, consultant, client_of):
    page = client_of(consultant).get(f"/submissions/{version_of('draft', changed(SLIPS)).pk}/")
    assert "Is this the figure for one pile?" in text_of(page, "//*[@id='sheet']")
    assert 'name="acknowledged"' not in page.text


def test_the_api_lists_the_warnings_and_takes_their_keys(version_of, official, api_of):
    version, api = version_of("submitted", changed(SLIPS)), api_of(official)
    shown = api.get(reverse("api-submission-detail", args=[version.pk]))
    keys, url = (
        [each["key"] for each in shown.json()["warnings"]],
        f"/api/v1/submissions/{version.pk}/accept/",
    )
    refusal = api.post(url, {})
    assert (refusal.status_code, [each["code"] for each in refusal.json()["errors"]]) == (400, keys)
    answer = api.post(url, {"acknowledged": keys}, headers={"If-Match": shown["ETag"]}).json()
    assert [each["acknowledged_by"] for each in answer["warnings"]] == ["official"] * 2


def test_a_pass_accepted_under_an_earlier_release_waits_for_an_official(
    version_of, official, consultant, client_of, standing, run_jobs
):
    version, client = version_of("submitted", changed(SLIPS)), client_of(official)
    Submission.objects.filter(pk=version.pk).update(state="accepted")
    Review.objects.create(submission=version, user=official, accepted=True)
    version.refresh_from_db()
    judge_buildings([version.building_id])
    assert standing().tsunami == "incomplete"
    assert "no official has acknowledged" in client.get(f"/buildings/{version.building_id}/").text
    assert f"/submissions/{version.pk}/" in client.get("/").text
    assert "no longer enough" not in client_of(consultant).get("/").text

    decide(client, version, "acknowledge", seen=seen_on(client, version), acknowledged=keys_of(version))
    run_jobs()
    assert standing().tsunami == "pass"
    with pytest.raises(ConflictError):
        reviews.acknowledge(official, version.pk, [])


def test_an_outline_that_contradicts_the_data_raises_a_new_warning(
    version_of, edit, standing, official, run_jobs
):
    version = version_of("accepted")
    edit(geometry=NARROW)
    assert standing().tsunami == "incomplete"
    keys, seen = keys_of(version), position_of(version).etag
    edit(geometry=NARROWER)
    with pytest.raises(StaleError):
        reviews.acknowledge(official, version.pk, keys, seen)
    with pytest.raises(InputError):
        reviews.acknowledge(official, version.pk, keys)
    reviews.acknowledge(official, version.pk, keys_of(version))
    edit(depth_m=2.5)
    assert standing().tsunami == "pass"


@pytest.mark.parametrize(
    ("field", "document", "status"),
    [
        ("base_isolated", example(), "incomplete"),
        ("basement_storeys", example(), "incomplete"),
        ("use", example(), "pass"),
        ("use", refined(), "incomplete"),
    ],
)
def test_a_submission_settles_only_the_doubts_that_it_answers(field, document, status, version_of, standing):
    version = version_of("accepted", document)
    Building.objects.filter(pk=version.building_id).update(unread={field: "?"})
    judge_buildings([version.building_id])
    assert (standing().tsunami, field in standing().missing) == (status, status == "incomplete")


def test_a_building_out_of_the_primary_checks_scope_has_its_doubts_too():
    tower = screened({"kind": "tower", "depth_m": 2.0}, unread={"base_isolated": "?", "refuge_floor": "?"})
    (record,) = tower.records()
    assert record["doubted_for"]["tsunami"] == []
    assert RegisteredSite(record, {}, velocity_allowed=False).doubted("secondary") == ["base_isolated"]


def test_a_submission_clears_no_doubt_about_the_site_or_the_refuge(version_of, standing):
    version = version_of("accepted")
    doubtful = {"unread": {"velocity_m_s": "速い"}, "refuge_floor": "屋上", "refuge_height_m": 35}
    Building.objects.filter(pk=version.building_id).update(**doubtful)
    judge_buildings([version.building_id])
    record = standing().assessment.record
    assert (record["tsunami"], record["refuge"], record["estimated"]) == (
        "pass",
        "incomplete",
        ["velocity_m_s"],
    )
    assert [each["code"] for each in record["conflicts"]] == ["refuge_above_roof"]
