import json

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from assessments.explain.secondary_record import explain_record
from assessments.models import Assignment, Standing
from assessments.services.assignments import assign
from assessments.services.judging import judge_buildings
from assessments.services.submissions import Entry, save_drafts
from buildings.services.register import update_building
from core.models import Firm
from tests.assessments.secondary.cases import REGISTERED, changed, example, judge
from tests.factories import make_building


def url(name, *args):
    return reverse(name, args=args)


def test_an_official_assigns_several_buildings(official, consultant, client_of):
    buildings = [make_building(**REGISTERED | {"name": name}) for name in ("東棟", "西棟")]
    address = f"{url('assignment-add')}?building={buildings[0].pk}&building={buildings[1].pk}&building=x"
    client = client_of(official)
    assert "西棟" in client.get(address).text
    client.post(address, {"firm": consultant.firm_id, "note": "By March."})
    assert "東棟" in client_of(consultant).get(url("home")).text
    assert "By March." in client_of(consultant).get(url("assignment-detail", buildings[0].pk)).text
    client.post(url("assignment-end", buildings[0].pk))
    assert list(Assignment.objects.values_list("pk", flat=True)) == [buildings[1].pk]


def test_from_preview_to_the_buildings_page(
    version_of, consultant, official, client_of, calculation_file, run_jobs
):
    draft, firm, city = version_of(), client_of(consultant), client_of(official)
    page = url("submission-detail", draft.pk)
    assert "0.79 m to spare" in firm.get(page).text
    assert city.get(page).status_code == 404
    firm.post(url("submission-attach", draft.pk), {"attachments": [calculation_file]})
    assert f'value="{draft.pk}"' in firm.get(url("submission-list"), {"state": "draft"}).text
    firm.post(url("submission-submit"), {"submission": draft.pk})

    assert page in city.get(url("home")).text
    assert "計算書.pdf" in city.get(page).text
    assert "Tell the consultant" in city.post(url("submission-review", draft.pk), {"decision": "return"}).text
    city.post(url("submission-review", draft.pk), {"decision": "accept"})
    run_jobs()
    text = city.get(url("building-detail", draft.building_id)).text
    for words in (
        "Sliding (face: north)",
        "0.79 m to spare",
        "Pressure on the face",
        "Flooded, and the air escapes",
    ):
        assert words in text


def test_a_comment_stays_text(version_of, official, consultant, client_of):
    version = version_of("submitted", changed({"faces.0.name": "<b>南</b>"}))
    client_of(official).post(
        url("submission-review", version.pk), {"decision": "return", "comment": "<i>杭</i>"}
    )
    for address in (url("submission-detail", version.pk), url("assignment-detail", version.building_id)):
        text = client_of(consultant, "ja").get(address).text
        assert "&lt;i&gt;杭" in text
        assert "<b>南" not in text


def test_another_firm_gets_404(version_of, make_user, client_of, api_of, calculation_file):
    version = version_of("submitted", attachments=[calculation_file])
    rival = make_user("consultant", "rival", firm=Firm.objects.create(name="Another Firm"))
    file_pk = version.files.get().pk
    pages = [url(name, version.pk) for name in ("submission-detail", "submission-document")]
    pages += [url("assignment-detail", version.building_id), url("submission-file", version.pk, file_pk)]
    client, api = client_of(rival), api_of(rival)
    assert {client.get(page).status_code for page in pages} == {404}
    assert api.get(url("api-submission-detail", version.pk)).status_code == 404
    assert api.get(url("api-submission-file", version.pk, file_pk)).status_code == 404
    assert api.post(url("api-submission-submit", version.pk)).status_code == 404
    assert [
        api.get(url(name)).json()["results"] for name in ("api-submission-list", "api-assignment-list")
    ] == [[], []]


def test_the_downloaded_document_gives_the_stored_result(version_of, viewer, client_of):
    version = version_of("accepted")
    document = json.loads(client_of(viewer).get(url("submission-document", version.pk)).getvalue())
    record = Standing.objects.get().assessment.record
    assert judge(document, detail=True) == record["secondary"]["result"]
    titles = [section.title for section in explain_record(record)]
    assert len(titles) == len(set(titles)) > 10


@pytest.mark.parametrize("facts", [{"depth_m": None}, {"storeys": 9, "height_m": 27}, {"depth_m": 9}])
def test_pages_show_a_submission_that_cannot_be_judged(facts, version_of, official, client_of):
    version = version_of("accepted", changed(buoyancy="curve", net_weight_curve=[[0, 28400], [3.2, 15000]]))
    update_building(official, version.building_id, version.building.version, facts)
    judge_buildings([version.building_id])
    for page in (url("submission-detail", version.pk), url("building-detail", version.building_id)):
        text = client_of(official).get(page).text
        assert "no longer fits" in text or "no inundation depth" in text
        assert "to spare" not in text


def test_the_api_from_assignment_to_acceptance(official, consultant, api_of, calculation_file, run_jobs):
    building, city, firm = make_building(**REGISTERED), api_of(official), api_of(consultant)
    assignment = {"buildings": [building.pk], "firm": consultant.firm.name}
    assert city.post(url("api-assignment-list"), assignment).json() == {"changed": 1}
    assert firm.get(url("api-assignment-list")).json()["results"][0]["storeys"] == 4

    faulty = [
        {"building": building.pk, "document": changed({"storeys.0.weight_kn": 570})},
        {"building": 99999, "document": 3},
    ]
    errors = firm.post(url("api-submission-list"), {"entries": faulty}).json()["errors"]
    assert [each["field"] for each in errors] == [
        "entries.0.document.storeys.0.weight_kn",
        "entries.1.building",
    ]

    body = {
        "entries": json.dumps([{"building": building.pk, "document": example()}]),
        "attachments": [calculation_file],
    }
    [draft] = firm.post(url("api-submission-list"), body, format="multipart").json()["results"]
    assert (draft["state"], draft["preview_status"]) == ("draft", "pass")
    assert (
        firm.post(url("api-submission-submit", draft["id"])).json()["judgement"]["result"]["passes"] is True
    )
    assert (
        city.get(url("api-submission-file", draft["id"], draft["files"][0]["id"]))
        .getvalue()
        .startswith(b"%PDF")
    )
    assert city.post(url("api-submission-return", draft["id"]), {}).status_code == 400
    assert city.post(url("api-submission-accept", draft["id"]), {}).json()["state"] == "accepted"
    assert city.post(url("api-submission-accept", draft["id"]), {}).status_code == 409
    run_jobs()
    assert city.get(f"/api/v1/buildings/{building.pk}/").json()["tsunami"] == "pass"
    assert (
        len(
            city.get(url("api-submission-list"), {"building": building.pk, "state": "accepted"}).json()[
                "results"
            ]
        )
        == 1
    )


@pytest.mark.parametrize("changes", [{"statements.scour_safe": False}, {"faces.0.storey_capacity_kn": []}])
def test_no_depth_is_called_spare_without_a_pass(changes, version_of, consultant, client_of):
    text = client_of(consultant).get(url("submission-detail", version_of(document=changed(changes)).pk)).text
    assert "The least safety ratio is 1.60" in text
    assert "to spare" not in text


@pytest.mark.parametrize(
    "name", ["submission-list", "assignment-list", "api-submission-list", "api-assignment-list"]
)
def test_a_longer_list_takes_no_more_queries(
    name, version_of, official, consultant, client_of, calculation_file
):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            assert client.get(url(name)).status_code == 200
        return len(captured)

    version_of("accepted", attachments=[b"calculation"])
    client = client_of(consultant)
    queries()
    few = queries()
    more = [make_building(**REGISTERED).pk for _ in range(3)]
    assign(official, more, consultant.firm)
    save_drafts(consultant, [Entry(pk, example()) for pk in more], [calculation_file])
    assert queries() == few
