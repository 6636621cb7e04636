import pytest

from assessments.models import Standing
from assessments.services import reviews
from assessments.services.assignments import assign
from core.models import Firm
from tests.assessments.secondary.cases import changed, example
from tests.frontend.pages import report_text, text_of


def report_url(building):
    return f"/buildings/assessments/{Standing.objects.get(pk=building.pk).assessment_id}/report/"


def test_an_accepted_submission_is_reported_from_its_stored_record(client_of, consultant, viewer, version_of):
    version = version_of("accepted")
    assessment = Standing.objects.get(pk=version.building_id).assessment
    text = report_text(client_of(consultant).get(f"/submissions/{version.pk}/report/"))
    assert text == report_text(client_of(viewer).get(report_url(version.building)))
    for part in (
        f"Record id {assessment}",
        "Secondary judgement",
        "Pressure on the face",
        "Registration number",
    ):
        assert part in text
    assert version.sha256 in text.replace(" ", "")
    assert "For reference" not in text
    assert "Weight and buoyancy" in text_of(client_of(viewer).get(f"/buildings/assessments/{assessment.pk}/"))


def test_a_draft_has_a_report_for_its_firm_alone_and_for_reference_only(
    api_of, consultant, viewer, version_of
):
    url = f"/api/v1/submissions/{version_of().pk}/report/"
    assert "For reference only" in report_text(api_of(consultant).get(url))
    assert api_of(viewer).get(url).status_code == 404


@pytest.fixture
def rival(make_user):
    return make_user("consultant", "rival", firm=Firm.objects.create(name="Another Example Design"))


def test_a_consultant_has_the_reports_of_assigned_buildings_only(
    client_of, consultant, rival, assigned_building
):
    assert "Primary judgement" in report_text(client_of(consultant).get(report_url(assigned_building)))
    assert client_of(rival).get(report_url(assigned_building)).status_code == 404


def test_a_firms_work_does_not_pass_to_the_next_firm(client_of, official, consultant, rival, version_of):
    building = version_of("accepted").building
    assign(official, [building.pk], rival.firm)
    assert [client_of(user).get(report_url(building)).status_code for user in (consultant, rival)] == [
        404,
        404,
    ]


def test_a_report_has_the_sheet_and_says_who_acknowledged_a_warning(
    client_of, official, version_of, run_jobs
):
    version = version_of("submitted", changed({"foundation.piles.0.shear_kn": 7980}))
    url = f"/submissions/{version.pk}/report/"
    before = report_text(client_of(official).get(url))
    assert ("the total of all the piles" in before, "Not acknowledged" in before) == (True, True)
    assert "rests on values that are not yet checked" in before
    reviews.accept(official, version.pk, acknowledged=[version.preview["review"]["warnings"][0]["key"]])
    run_jobs()
    after = report_text(client_of(official).get(url))
    [signed] = Standing.objects.get(pk=version.building_id).assessment.record["secondary"]["acknowledged"]
    assert (signed["by"] in after, "Not acknowledged" in after, "Record id" in after) == (True, False, True)


@pytest.mark.parametrize("state", ["draft", "accepted"])
def test_a_refined_primary_is_named_for_what_it_is(client_of, consultant, version_of, state):
    size = {"use": "other", "storeys": 4, "height_m": 14.9, "short_side_m": 12, "weight_kn_m": 600}
    version = version_of(state, example("refined_primary", size))
    text = report_text(client_of(consultant).get(f"/submissions/{version.pk}/report/"))
    assert "Kind of judgement Refined primary judgement" in text
    assert "does not check scour or debris" in text
    assert "the secondary judgement" not in text.lower()
