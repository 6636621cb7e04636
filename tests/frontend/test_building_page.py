import pytest
import shapely

from assessments.services.judging import judge_buildings
from buildings.services.register import update_building
from core.staleness import inputs_changed
from tests.factories import make_building
from tests.frontend.pages import form_of, page_of, report_text, text_of

VERDICT = "//*[@id='verdict']"


@pytest.fixture
def client(client_of, official):
    return client_of(official)


def url(building, action=""):
    return f"/buildings/{building.pk}/{action}"


def test_a_safe_building_shows_the_published_ratios(client, judged):
    response = client.get(url(judged()))
    assert "meets all three requirements" in text_of(response, VERDICT)
    # Umemoto et al.'s city housing.
    ratios = text_of(response, "//*[@id='ratios']//td[@class='number']")
    assert ratios == "6.63 35.02 2.69 2.08"
    assert "6.3 m or more" in text_of(response, "//*[@id='ratios']")


def test_what_is_missing_links_to_its_field(client, client_of, viewer, judged):
    building = judged(short_side_m=None)
    response = client.get(url(building))
    assert "if its short side is at least 6.3 m" in text_of(response, VERDICT)
    assert page_of(response).xpath("//ul[@class='missing']//a/@href") == [
        url(building, "edit/#id_short_side_m")
    ]
    assert page_of(client.get(url(building, "edit/"))).xpath("//*[@id='id_short_side_m'][@class='wanted']")
    assert text_of(client_of(viewer).get(url(building)), "//ul[@class='missing']") == "Missing: Short side"


def test_a_stale_pass_is_not_shown_as_current(client, official, judged):
    building = judged()
    update_building(official, building.pk, building.version, {"depth_m": 9.0})
    response = client.get(url(building))
    assert "Not the current result" in text_of(response, VERDICT)
    assert page_of(client.get(url(building, "status/"))).get("data-poll") == url(building, "status/")
    assert "Pass" not in text_of(client.get("/buildings/"), "//tbody")
    report = client.get(f"/buildings/assessments/{building.standing.assessment_id}/report/")
    assert "has changed since this result" in report_text(report)

    judge_buildings([building.pk])
    assert "Needs secondary judgement" in text_of(client.get(url(building)), VERDICT)
    assert b"data-poll" not in client.get(url(building, "status/")).content


def test_an_archived_building_waits_for_no_judgement(client, official, judged):
    building = judged(archived=True)
    inputs_changed(official)
    response = client.get(url(building))
    assert "Not the current result" in text_of(response, VERDICT)
    assert not page_of(response).xpath("//*[@data-poll]")


def test_a_building_that_was_never_judged_says_so(client):
    building = make_building(name="<b>ビル</b>", unread={"storeys": "数階"})
    response = client.get(url(building))
    assert text_of(response, "//h1") == "<b>ビル</b>"
    assert text_of(response, "//title") == "<b>ビル</b> | Takadai"
    assert "Waiting for a new result" in text_of(response)
    assert "数階" in text_of(response, "//*[@id='facts']")


def test_an_override_is_shown_beside_the_value_that_it_replaces(client, judged):
    building = judged()
    override = url(building, "override/depth_m/")
    client.post(override, form_of(client.get(override)) | {"value": "３．２", "reason": "Survey of 2026"})
    judge_buildings([building.pk])
    expected = "Overridden by official, in place of 2.5 m. Reason: Survey of 2026"
    response = client.get(url(building))
    assert f"3.2 m{expected}" in text_of(response, "//*[@id='site']")
    (report,) = page_of(response).xpath("//a[contains(@href, '/report/')]/@href")
    assert expected in report_text(client.get(report))

    client.post(override, form_of(client.get(override)) | {"value": "", "reason": "Withdrawn"})
    judge_buildings([building.pk])
    assert "Overridden" not in text_of(client.get(url(building)), "//*[@id='site']")
    assert client.get(url(building, "override/storeys/")).status_code == 404


def test_an_estimate_is_confirmed_once(client, judged):
    building = judged(short_side_m=None, geometry=shapely.box(136.85, 35.09, 136.8505, 35.0902))
    assert "rests on an estimate of: Short side" in text_of(client.get(url(building)))
    confirm = f"/buildings/assessments/{building.standing.assessment_id}/confirm/"
    client.post(confirm, {"note": "Sheet A-3"})
    assert "Sheet A-3" in text_of(client.get(url(building)), "//*[@id='estimates']")
    assert "confirm: Short side" not in text_of(client.get(url(building)), VERDICT)
    assert "no estimate left" in text_of(client.post(confirm), status=409)


def test_a_past_assessment_and_its_report_keep_their_own_figures(client, api_of, official, judged):
    building = judged(name="𠮷田・髙橋ビル")
    past = building.standing.assessment
    update_building(official, building.pk, building.version, {"short_side_m": 5.0})
    judge_buildings([building.pk])

    page = text_of(client.get(f"/buildings/assessments/{past.pk}/"))
    report = report_text(api_of(official).get(f"/api/v1/assessments/{past.pk}/report/"))
    for text in (page, report):
        assert all(part in text for part in ("This is a past result", "35.02", "13 m", "𠮷田・髙橋ビル"))
    for part in (
        f"Record id {past}",
        "Rule version",
        "Registration number",
        "Scour and debris",
        "Entered by",
    ):
        assert part in report
    assert past.input_hash in report.replace(" ", "")


def test_the_api_gives_the_report_to_a_client_that_accepts_only_pdf(api_of, viewer, judged):
    path = f"/api/v1/assessments/{judged().standing.assessment_id}/report/"
    assert "Conclusion" in report_text(api_of(viewer).get(path, HTTP_ACCEPT="application/pdf"))


def test_judging_again_leads_to_its_job(client, judged, run_jobs):
    building = judged()
    for path in (url(building, "judge/"), "/buildings/judge/"):
        response = client.post(path)
        assert response.url == f"/jobs/{run_jobs()[0].pk}/"
    assert building.assessments.count() == 1
