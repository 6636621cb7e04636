import pytest
import shapely
from django.core.files.uploadedfile import SimpleUploadedFile

from core.models import CitySettings
from designations.services import decisions, pre_existing
from tests.designations.steps import DOOR_CODE, designated, edit, in_days, judged, proposed

API = "/api/v1"


def test_the_whole_workflow(official, approver, api_of):
    desk, chief, building = api_of(official), api_of(approver), judged()
    at_building = f"{API}/buildings/{building.pk}"
    made = desk.post(f"{API}/designations/", {"building": building.pk, "basis": "emergency_site"})
    url = f"{API}/designations/{made.json()['id']}"
    assert made.status_code == 201
    assert [obstacle["code"] for obstacle in made.json()["obstacles"]] == ["consent", "unlocking"]
    assert chief.post(f"{url}/approve/").status_code == 409

    paper = {"kind": "consent", "signed_on": "2020-04-01", "file": SimpleUploadedFile("同意.html", b"<p>")}
    paper_id = desk.post(f"{at_building}/papers/", paper, format="multipart").json()["id"]
    assert chief.get(f"{API}/papers/{paper_id}/file/")["Content-Disposition"].startswith("attachment")
    unlocking = {"by_day": "open", "by_night": DOOR_CODE}
    assert desk.put(f"{at_building}/unlocking/", unlocking, HTTP_IF_MATCH='"0"').status_code == 200
    assert desk.put(f"{at_building}/unlocking/", unlocking, HTTP_IF_MATCH='"0"').status_code == 412

    assert chief.post(f"{url}/approve/", HTTP_IF_MATCH=made["ETag"]).status_code == 412
    assert chief.post(f"{url}/approve/", HTTP_IF_MATCH=chief.get(f"{url}/")["ETag"]).json()["confirmed"]
    assert desk.get(f"{at_building}/").json()["designation"] == "designated"
    assert desk.get(f"{url}/notices/designation-public/").status_code == 200

    report = {"kind": "route", "reported_on": str(in_days(0)), "description": "Stair removed"}
    assert desk.post(f"{at_building}/change-reports/", report).status_code == 201
    (listed,) = chief.get(f"{API}/designations/?under_review=true").json()["results"]
    assert listed["review_reasons"][0]["change_report"]
    assert chief.post(f"{url}/revoke/", {}).status_code == 400
    assert chief.post(f"{url}/revoke/", {"reason": "No way up"}).json()["state"] == "revoked"


def test_approving_many(official, approver, api_of):
    proposal = proposed(official)
    seen = [{"id": proposal.pk, "version": proposal.version}, {"id": proposal.pk + 1, "version": 1}]
    outcomes = api_of(approver).post(f"{API}/designations/approve/", {"designations": seen}).json()
    assert outcomes["approved"] == [proposal.pk]
    assert [item["id"] for item in outcomes["refused"]] == [proposal.pk + 1]


def test_listing_takes_no_query_for_each_row(official, api_of, django_assert_max_num_queries):
    for _ in range(8):
        proposed(official)
    api = api_of(official)
    with django_assert_max_num_queries(8):
        assert len(api.get(f"{API}/designations/").json()["results"]) == 8


@pytest.fixture
def town(official, approver):
    """One degree of latitude is 110.9 km here, so "far" is 1,109 m from "near"."""
    judged(name="candidate")
    near = designated(official, approver, name="near", phone="000-1111", manager="A private owner")
    far = judged(name="far", geometry=shapely.Point(136.85, 35.10), short_side_m=None, ward="North")
    pre_existing.adopt(official, [far.pk])
    return near


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("", ["near", "far"]),
        ("confirmed=true", ["near"]),
        ("tsunami=incomplete", ["far"]),
        ("ward=North", ["far"]),
        ("bbox=136.8,35.095,136.9,35.2", ["far"]),
        ("near=136.85,35.10&within_m=1100", ["far"]),
        ("near=136.85,35.10&within_m=1120", ["far", "near"]),
    ],
)
def test_designated_buildings_by_status_area_and_distance(town, system, api_of, query, names):
    results = api_of(system).get(f"{API}/designated-buildings/?{query}").json()["results"]
    assert [site["name"] for site in results] == names


def test_designated_buildings_as_geojson(town, system, api_of):
    near, _ = api_of(system).get(f"{API}/designated-buildings/?format=geojson").json()["features"]
    assert near["geometry"] == {"type": "Point", "coordinates": [136.85, 35.09]}
    assert near["properties"]["designations"] == [
        {"basis": "emergency_site", "designated_on": str(in_days(0))}
    ]


@pytest.mark.parametrize("count", [3, 12])
@pytest.mark.parametrize(
    ("route", "queries"),
    [
        ("designated-buildings/", 4),  # the token, its rate limit, the buildings, their designations
        ("designated-buildings/?offset=2&near=136.85,35.10", 4),
        ("designated-buildings/changes/", 9),  # and the entries, numbered under a lock in a transaction
    ],
)
def test_designated_buildings_take_a_fixed_number_of_queries(
    official, system, api_of, django_assert_max_num_queries, route, queries, count
):
    pre_existing.adopt(official, [judged(geometry=shapely.Point(136.85, 35.09)).pk for _ in range(count)])
    api = api_of(system)
    api.get(f"{API}/{route}")  # a token's first use is noted
    with django_assert_max_num_queries(queries):
        results = api.get(f"{API}/{route}").json()["results"]
    assert len(results) >= count - 2


def test_the_feed_tells_of_designation_edit_result_and_revocation(official, approver, system, api_of):
    api, cursor = api_of(system), 0

    def news():
        nonlocal cursor
        url, entries = f"{API}/designated-buildings/changes/?after={cursor}&limit=1", []
        while url:
            page = api.get(url).json()
            url, cursor, entries = page["next"], page["cursor"], entries + page["results"]
        return entries

    designation = designated(official, approver)
    edit(official, judged(), name="a candidate is no news")
    assert [entry["change"] for entry in news()] == ["designated"]
    assert news() == []
    edit(official, designation.building, judge=False, name="Renamed")
    assert [entry["building"]["name"] for entry in news()] == ["Renamed"]
    edit(official, designation.building, short_side_m=3.0)
    assert [entry["building"]["under_review"] for entry in news()] == [True, True]
    decisions.revoke(approver, designation.pk, None, "Too narrow")
    assert [(entry["change"], entry["building"]["designated"]) for entry in news()] == [("revoked", False)]


def test_open_data_is_off_until_turned_on_and_holds_nothing_private(town, client):
    assert client.get(f"{API}/open-data/").status_code == 404
    CitySettings.objects.create(pk=1, name="Example", open_data=True)
    assert client.get(f"{API}/open-data/?tsunami=pass").status_code == 400
    response = client.get(f"{API}/open-data/")
    assert [site["name"] for site in response.json()["results"]] == ["near", "far"]
    assert set(response.json()["results"][0]) == {
        *("id", "name", "name_kana", "address", "ward", "latitude", "longitude", "geometry"),
        *("refuge_floor", "capacity", "listed_capacity", "usable_capacity", "designations", "confirmed"),
    }
    assert len(client.get(f"{API}/open-data/?near=136.85,35.10&within_m=50").json()["results"]) == 1
