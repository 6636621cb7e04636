import pytest
import shapely
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from assessments.services.judging import judge_buildings
from tests.factories import SAFE_HOUSING, make_building

pytestmark = pytest.mark.django_db
URL = "/api/v1/buildings/"
NEW = {
    **{name: SAFE_HOUSING[name] for name in SAFE_HOUSING.keys() - {"geometry"}},
    "latitude": 35.09,
    "longitude": 136.85,
}


@pytest.fixture
def api(api_of, official):
    return api_of(official)


@pytest.fixture
def names(api):
    """Three judged buildings, and a function that lists the names that a query finds."""
    narrow = {"name": "ﾐﾅﾄ ﾋﾞﾙ", "short_side_m": 6.0, "geometry": shapely.Point(136.85, 35.10)}
    buildings = [
        make_building(**SAFE_HOUSING),
        make_building(**SAFE_HOUSING | narrow),
        make_building(name="100%"),
    ]
    make_building(name="archived", archived=True)
    judge_buildings([building.pk for building in buildings])
    return lambda **query: [row["name"] for row in api.get(URL, query).json()["results"]]


def test_a_new_building_is_stale_until_a_worker_has_judged_it(api, run_jobs):
    created = api.post(URL, NEW)
    assert created.status_code == 201
    assert (created.json()["tsunami"], created.json()["stale"]) == (None, True)
    run_jobs()
    url = f"{URL}{created.json()['id']}/"
    building = api.get(url).json()
    assert [building[key] for key in ("tsunami", "seismic", "refuge")] == ["pass"] * 3
    assert (building["stale"], building["designation"], building["facts"]["storeys"]) == (
        False,
        "candidate",
        6,
    )
    assert building["ratios"]["sliding_pile"] == pytest.approx(2.08, abs=0.005)
    (assessment,) = api.get(url + "assessments/").json()["results"]
    assert (assessment["id"], assessment["author"]) == (building["assessment"], "official")
    kinds = [event["kind"] for event in api.get(url + "history/").json()["results"]]
    assert kinds == ["judgement.recorded", "building.added"]


def test_a_change_needs_the_etag_that_was_read(api):
    url = f"{URL}{make_building().pk}/"
    etag = api.get(url)["ETag"]
    assert api.patch(url, {"storeys": 4}).status_code == 428
    assert api.patch(url, {"storeys": 4}, headers={"If-Match": etag}).status_code == 200
    assert api.patch(url, {"storeys": 9}, headers={"If-Match": etag}).status_code == 412
    assert api.get(url).json()["facts"]["storeys"] == 4


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({"depht_m": 5}, "depht_m"),
        ({"depth_m": "NaN"}, "depth_m"),
        ({"geometry": {"type": "Point"}}, "GeoJSON"),
        ({"latitude": 35.0}, "longitude"),
    ],
)
def test_bad_input_is_a_problem_document_that_names_the_cause(api, body, cause):
    response = api.post(URL, {"name": "x"} | body)
    assert (response.status_code, response["Content-Type"]) == (400, "application/problem+json")
    assert cause in response.content.decode()


def test_filters(names):
    assert names() == ["試験住宅", "ﾐﾅﾄ ﾋﾞﾙ", "100%"]
    assert names(tsunami=["pass", "incomplete"]) == ["試験住宅", "100%"]
    assert names(q="みなとびる") == ["ﾐﾅﾄ ﾋﾞﾙ"]
    assert names(q="％") == ["100%"]
    assert names(missing="structure") == ["100%"]
    assert names(archived="true") == ["archived"]
    assert names(ordering="least_ratio") == ["ﾐﾅﾄ ﾋﾞﾙ", "試験住宅", "100%"]
    assert names(bbox="136.8,35.095,136.9,35.2") == ["ﾐﾅﾄ ﾋﾞﾙ"]
    assert names(updated_since=timezone.now().isoformat()) == []
    assert "archived" in names(updated_since="2020-01-01T00:00:00Z")


def test_distance_from_a_point(names):
    # At this latitude 0.01° along the meridian is 1,109 m.
    assert names(near="136.85,35.10", within_m=1100) == ["ﾐﾅﾄ ﾋﾞﾙ"]
    assert names(near="136.85,35.10", within_m=1120) == ["ﾐﾅﾄ ﾋﾞﾙ", "試験住宅"]


@pytest.mark.parametrize("query", ["bbox=1,2,3", "near=35,136", "near=nan,1", "within_m=5", "tsunami=safe"])
def test_a_filter_that_cannot_be_applied_is_refused(api, query):
    assert api.get(f"{URL}?{query}").status_code == 400


def test_geojson(api, names):
    page = api.get(URL, {"format": "geojson", "limit": 1}).json()
    (feature,) = page["features"]
    assert feature["geometry"] == {"type": "Point", "coordinates": [136.85, 35.09]}
    assert feature["properties"]["tsunami"] == "pass"
    assert "format=geojson" in page["next"]


def test_the_number_of_queries_does_not_grow_with_the_page(api, names, django_assert_num_queries):
    api.get(URL)
    with CaptureQueriesContext(connection) as one_row:
        api.get(URL, {"limit": 1})
    with django_assert_num_queries(len(one_row)):
        api.get(URL)
