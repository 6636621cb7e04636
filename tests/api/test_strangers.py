"""What a programmer who is new to the API may well send."""

import pytest

from core.models import Event
from tests.designations.steps import designated, edit, in_days, judged

API = "/api/v1/"


@pytest.mark.parametrize("route", ["buildings/", "designated-buildings/", "exports/buildings.csv"])
@pytest.mark.parametrize(("name", "value"), [("status", "pass"), ("confirmed", "1"), ("stale", "no")])
def test_a_filter_that_cannot_be_applied_is_refused(api_of, system, route, name, value):
    response = api_of(system).get(API + route, {name: value, "limit": 5})
    assert response.status_code == 400
    assert [error["field"] for error in response.json()["errors"]] == [name]


def test_a_form_cannot_wipe_the_flags_that_it_leaves_out(api_of, official):
    building = judged(base_isolated=True)
    url, headers = f"{API}buildings/{building.pk}/", {"If-Match": "*"}
    assert api_of(official).patch(url, {"name": "x"}, format="multipart", headers=headers).status_code == 415
    assert api_of(official).patch(url, {"name": "x"}, headers=headers).json()["facts"]["base_isolated"]


def test_a_download_may_be_asked_for_by_its_own_type(api_of, system):
    response = api_of(system).get(
        f"{API}designations/ledger/", headers={"Accept": "application/octet-stream"}
    )
    assert b"".join(response.streaming_content).startswith(b"PK")


def test_a_designated_building_says_when_its_result_is_stale(api_of, official, approver):
    edit(official, designated(official, approver).building, judge=False, depth_m=15.0)
    (site,) = api_of(official).get(f"{API}designated-buildings/").json()["results"]
    assert (site["overall"], site["stale"]) == (None, True)


def test_a_cursor_that_the_feed_never_gave_is_refused(api_of, official, approver):
    designated(official, approver)
    api, url = api_of(official), f"{API}designated-buildings/changes/"
    cursor = api.get(url).json()["cursor"]
    assert api.get(url, {"after": cursor}).json()["results"] == []
    assert api.get(url, {"after": cursor + 1}).status_code == 409


def test_the_feed_follows_a_result_that_no_edit_of_the_building_caused(
    api_of, official, approver, admin, run_jobs
):
    designated(official, approver)
    api, url = api_of(admin), f"{API}designated-buildings/changes/"
    cursor = api.get(url).json()["cursor"]
    api.patch(f"{API}city/", {"name": "試験市", "refuge_margin_m": 1}, headers={"If-Match": "*"})
    gone_stale = api.get(url, {"after": cursor}).json()
    run_jobs()
    judged_again = api.get(url, {"after": gone_stale["cursor"]}).json()
    for page in (gone_stale, judged_again):
        assert [entry["change"] for entry in page["results"]] == ["changed"]


def test_a_change_reports_file_comes_back(api_of, official, approver, calculation_file):
    api, url = (
        api_of(official),
        f"{API}buildings/{designated(official, approver).building_id}/change-reports/",
    )
    report = {"kind": "route", "reported_on": in_days(0), "description": "Stair moved"}
    plain = api.post(url, report).json()
    filed = api.post(url, report | {"file": calculation_file}, format="multipart").json()
    assert (plain["file_name"], filed["file_name"]) == (None, "計算書.pdf")
    assert api.get(f"{API}change-reports/{plain['id']}/file/").status_code == 404
    download = api.get(f"{API}change-reports/{filed['id']}/file/")
    assert b"".join(download.streaming_content) == b"%PDF-1.7 calculation"


def test_a_workers_judgement_says_who_and_why(api_of, official, run_jobs):
    building, api = judged(), api_of(official)
    api.patch(f"{API}buildings/{building.pk}/", {"depth_m": 3}, headers={"If-Match": "*"})
    (job,) = run_jobs()
    events = api.get(f"{API}buildings/{building.pk}/history/", {"topic": "judgement"}).json()["results"]
    assert [(event["actor"], event["job"], event["reason"]) for event in events] == [
        ("official", job.pk, "The building's data or its accepted submission had changed."),
        (None, None, "It had not been judged before."),
    ]


def test_a_new_note_to_the_same_firm_is_in_the_history(api_of, official, consultant, assigned_building):
    body = {"buildings": [assigned_building.pk], "firm": consultant.firm.name, "note": "By March"}
    for _ in range(2):
        api_of(official).post(f"{API}assignments/", body)
    event = Event.objects.get(kind="submission.note_changed")
    assert (event.actor, event.reason) == (official, "By March")
